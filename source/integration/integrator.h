#ifndef dogip_internal_integration_integrator_h
#define dogip_internal_integration_integrator_h

#include "integration/moment_collector.h"

namespace DoGIP::internal
{
  /**
   * Integrates a field against the barycentric monomials of one degree, on one cell after the
   * other. Each cell gets a MomentCollector, to which the field hands its smooth pieces.
   */
  class Integrator
  {
  public:
    Integrator(Integrand                 integrand,
               unsigned int              dim,
               unsigned int              degree,
               const IntegrationControl &control);

    /** Integrate a field over a cell or a face. The result is valid until the next call. */
    const CellIntegral &
    integrate(const Field &field, const Cell &cell, const CellRequest &request = {});

    /** Sums over all cells so far: the estimated error, the integral of |f|, and the measure. */
    struct Totals
    {
      double error = 0, magnitude = 0, measure = 0;
    };

    const Totals &
    get_totals() const
    {
      return totals;
    }

    const IntegrationSettings settings;

  private:
    MomentCollector::Workspace workspace;
    CellIntegral               result;
    Totals                     totals;
  };
} // namespace DoGIP::internal

#endif
