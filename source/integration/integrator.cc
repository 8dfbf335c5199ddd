#include "integration/integrator.h"

#include "base/error.h"
#include "reference/monomials.h"

namespace DoGIP::internal
{
  Integrator::Integrator(const Integrand           integrand,
                         const unsigned int        dim,
                         const unsigned int        degree,
                         const IntegrationControl &control)
    : settings{integrand,
               dim,
               degree,
               control.tolerance,
               control.max_evaluations_per_cell,
               unit_moments(dim, degree)}
  {
    if (!(control.tolerance > 0 && control.tolerance < 1))
      fail("The integration tolerance must lie between 0 and 1, but is ", control.tolerance, '.');
    // Narrow peaks may together take the work of this many rough cells, which is some seconds.
    constexpr std::size_t spare_cells = 250;
    workspace.spare_evaluations       = spare_cells * settings.max_evaluations;
  }

  const CellIntegral &
  Integrator::integrate(const Field &field, const Cell &cell, const CellRequest &request)
  {
    const Field    &local_field = field.on_cell(cell);
    MomentCollector collector(settings, local_field, cell, request, workspace, result);
    local_field.integrate(collector, Simplex(settings.dim));
    const double magnitude = collector.finish();

    const double measure = cell.measure();
    const double weight  = cell.is_curved() ? 1 : measure;
    totals.error += weight * collector.found.error;
    totals.magnitude += weight * magnitude;
    totals.measure += measure;
    return result;
  }
} // namespace DoGIP::internal
