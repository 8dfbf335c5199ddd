#ifndef dogip_internal_estimation_estimated_function_h
#define dogip_internal_estimation_estimated_function_h

#include <dogip/drivers/accuracy.h>

#include "estimation/refinement_plan.h"
#include "fe/check_degree.h"
#include "triangulation/adaptive_state.h"

// What the estimates of a solution and of a mode have in common.

namespace DoGIP::internal
{
  /** The estimate compares this many successive degrees, so the highest is at least this one. */
  constexpr unsigned int n_degrees = 3;

  /** One function at three degrees, with the errors of its cells and of its figures. */
  struct EstimatedFunction
  {
    /** Let the errors of a result's cells be at least this function's, times a factor. */
    void
    raise_cell_errors(dealii::Vector<float> &cell_errors, const double factor = 1) const
    {
      const Discretization &discretization = *series.top().discretization;
      cell_errors.grow_or_shrink(discretization.cells->n_active_cells());
      for (unsigned int c = 0; c < discretization.layout->n_cells; ++c)
        {
          float &error = cell_errors[discretization.cells->active_index(c)];
          error        = std::max<float>(
            error, factor * std::sqrt(cells->errors[cells->number_of(c)].square +
                                             cells->records[cells->number_of(c)].to_reported));
        }
    }

    DegreeSeries                series;
    std::optional<MeshEstimate> cells;
    SolverOptions               solver_options;

    /** The figures of the errors of a result, with the scales of its values, and for each its error
     * and its places on this rank. */
    std::vector<Figure>               figures;
    std::vector<FigureError>          errors;
    std::vector<std::vector<Hotspot>> hotspots;
  };

  /** The global number of each locally owned cell, by active_cell_index(). */
  template <int dim>
  std::vector<std::uint32_t>
  global_numbers(const Mesh<dim> &mesh)
  {
    std::vector<std::uint32_t> numbers(mesh.triangulation->n_active_cells());
    for (const auto &cell : mesh.triangulation->active_cell_iterators())
      if (cell->is_locally_owned())
        numbers[cell->active_cell_index()] = global_number(cell);
    return numbers;
  }

} // namespace DoGIP::internal

#endif
