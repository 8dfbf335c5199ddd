#ifndef dogip_internal_operators_integration_reports_h
#define dogip_internal_operators_integration_reports_h

#include <deal.II/base/mpi.h>

#include "integration/integrator.h"

// The bookkeeping that the integrations of weights and of loads share.

namespace DoGIP::internal
{
  /** The first report, with the greater counts and error of two integrations over the same cells.
   */
  inline IntegrationReport
  worse_of(IntegrationReport first, const IntegrationReport &second)
  {
    first.n_cut_cells        = std::max(first.n_cut_cells, second.n_cut_cells);
    first.n_inaccurate_cells = std::max(first.n_inaccurate_cells, second.n_inaccurate_cells);
    first.estimated_error    = std::max(first.estimated_error, second.estimated_error);
    return first;
  }

  /** Collective. Join the reports of all ranks. */
  inline IntegrationReport
  combine_ranks(const IntegrationReport &report, MPI_Comm communicator)
  {
    namespace MPI = dealii::Utilities::MPI;
    return {MPI::sum(report.n_cut_cells, communicator),
            MPI::sum(report.n_inaccurate_cells, communicator),
            MPI::max(report.estimated_error, communicator),
            MPI::sum(report.n_cells_with_holes, communicator),
            MPI::sum(report.n_narrow_gaps, communicator),
            MPI::sum(report.n_thin_barriers, communicator)};
  }

  /** Collective. Add the estimated error of the integral over all cells, relative to that of |f|.
   */
  inline void
  add_overall_error(const Integrator::Totals &totals,
                    const double              tolerance,
                    MPI_Comm                  communicator,
                    IntegrationReport        &report)
  {
    const double magnitude = dealii::Utilities::MPI::sum(totals.magnitude, communicator),
                 error     = dealii::Utilities::MPI::sum(totals.error, communicator);
    if (error > 0)
      report.estimated_error = std::max(report.estimated_error, error / std::max(magnitude, error));
    // Cells can each meet the tolerance, and yet hold far less of the integral than of its error.
    if (error > 1e4 * tolerance * magnitude && totals.error > 0)
      report.n_inaccurate_cells = std::max<std::uint64_t>(report.n_inaccurate_cells, 1);
  }

  /** Count a cell once, however many of its integrands are cut or inaccurate. */
  inline void
  count_cell(const IntegrationReport &cell, IntegrationReport &totals)
  {
    totals.n_cut_cells += cell.n_cut_cells > 0 ? 1 : 0;
    totals.n_inaccurate_cells += cell.n_inaccurate_cells > 0 ? 1 : 0;
    totals.estimated_error = std::max(totals.estimated_error, cell.estimated_error);
  }

  /** Report the progress after a cell. Cells with a jump can be slow, so each of them is reported.
   */
  inline void
  show_progress(const IntegrationControl &control,
                const unsigned int        cell,
                const unsigned int        n_cells,
                const CellIntegral       &integral)
  {
    if (control.progress && (cell % 64 == 0 || integral.has_jump))
      control.progress(1. * cell / n_cells);
  }

} // namespace DoGIP::internal

#endif
