#ifndef dogip_integration_integration_control_h
#define dogip_integration_integration_control_h

#include <cstdint>
#include <functional>

namespace DoGIP
{
  /** How accurately coefficients, sources and fluxes are integrated. */
  struct IntegrationControl
  {
    /**
     * The allowed error of a cell's weights, relative to the size of the coefficient on that cell.
     */
    double tolerance = 1e-8;

    /**
     * How often a rough function is evaluated on one cell before subdivision gives up. A level set
     * may use a hundred times as many evaluations.
     */
    unsigned int max_evaluations_per_cell = 40000;

    /** If set, it is called now and then with the fraction of this rank's cells that is done. */
    std::function<void(double)> progress;
  };

  /** What an integration found, over all ranks. */
  struct IntegrationReport
  {
    /** The number of cells in which a level set or an image makes the integrand jump. */
    std::uint64_t n_cut_cells = 0;

    /** The number of cells on which the limit on evaluations was reached before the tolerance. */
    std::uint64_t n_inaccurate_cells = 0;

    /**
     * The larger of two estimates: the worst relative error on a cell, and the error of the whole
     * integral relative to the integral of the absolute value.
     */
    double estimated_error = 0;

    /**
     * The number of cells in which all coefficients of an operator vanish, everywhere or in a part.
     */
    std::uint64_t n_cells_with_holes = 0;
    /**
     * The approximate number of places where a hole is too narrow for the mesh to resolve, so that
     * the discrete problem conducts across it.
     */
    std::uint64_t n_narrow_gaps = 0;

    /**
     * The approximate number of places where a soft or insulating layer is too thin for the mesh to
     * resolve, and so loses its resistance.
     */
    std::uint64_t n_thin_barriers = 0;
  };
} // namespace DoGIP

#endif
