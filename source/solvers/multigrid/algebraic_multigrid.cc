#include "solvers/multigrid/algebraic_multigrid.h"

#include "operators/distributed_rows.h"
#include "solvers/analysis/vector_operations.h"
#include "solvers/multigrid/regularization.h"

namespace DoGIP::internal
{
  namespace
  {

    double &
    diagonal_entry(OwnedRows &rows, const GlobalIndex first_row, const std::size_t row)
    {
      const GlobalIndex *const columns = rows.columns.data();
      return rows.values[std::lower_bound(columns + rows.starts[row],
                                          columns + rows.starts[row + 1], first_row + row) -
                         columns];
    }

    /** The constant in each component, after the scaling, one vector after the other. */
    std::vector<double>
    scaled_constants(const DoFLayout &layout, const std::vector<double> &scales)
    {
      std::vector<double> modes(layout.n_components * scales.size(), 0.);
      for (std::size_t i = 0; i < scales.size(); ++i)
        modes[i % layout.n_components * scales.size() + i] = scales[i];
      return modes;
    }

    /** Collective. The rigid motions, after the scaling, one vector after the other. */
    std::vector<double>
    scaled_rigid_motions(const DoFLayout           &layout,
                         const CellList            &cells,
                         const std::vector<double> &scales)
    {
      const unsigned int        dim         = layout.basis->dim;
      const std::vector<double> coordinates = coordinates_of_dofs(layout, cells);
      const double              unit        = power_of_two_near(
                            range_of(layout, [&](const std::uint32_t i) { return coordinates[i]; }).magnitude());
      std::vector<double> modes(n_symmetric(dim) * scales.size());
      for (std::size_t i = 0; i < scales.size(); ++i)
        {
          const Motion values = rigid_motions(
            dim, shifted({}, position_of_dof(coordinates, dim, i), 1 / unit), i % dim);
          for (std::size_t j = 0; j < n_symmetric(dim); ++j)
            modes[j * scales.size() + i] = scales[i] * values[j];
        }
      return modes;
    }
  } // namespace

  AlgebraicMultigrid::AlgebraicMultigrid(const CellOperator<double>  &cell_operator,
                                         const double                 factor,
                                         const Plan                  &plan,
                                         const CellList              &cells,
                                         const std::function<void()> &release_operator)
    : scales(cell_operator.layout().n_owned)
    , scaled(scales.size())
  {
    const DoFLayout &layout = cell_operator.layout();
    if (layout.partitioner->size() == 0)
      return;
    const double shift =
      rounding_of_cell_matrices(layout.basis->degree) * plan.regularization.rounding_margin;
    const GlobalIndex first_row = layout.partitioner->local_range().first;
    OwnedRows         rows = sum_over_ranks(layout, assemble_local_rows(cell_operator, {}, shift));
    for (std::size_t i = 0; i < scales.size(); ++i)
      scaled[i] = diagonal_entry(rows, first_row, i);

    regularize(cell_operator, plan.regularization, scaled);
    if (release_operator)
      release_operator();
    for (std::size_t i = 0; i < scales.size(); ++i)
      {
        diagonal_entry(rows, first_row, i) = scaled[i];
        const double root                  = scaled[i] > 0 ? std::sqrt(scaled[i]) : 1;
        scales[i]                          = root * std::sqrt(factor);
        scaled[i]                          = 1 / root;
      }
    matrix =
      std::make_unique<TrilinosMatrix>(layout.communicator(), first_row, std::exchange(rows, {}));
    matrix->scale(scaled.data());

    const bool          has_rotations = plan.regularization.null_modes == NullModes::rigid_motions;
    std::vector<double> modes = has_rotations ? scaled_rigid_motions(layout, cells, scales) :
                                                scaled_constants(layout, scales);
    // ML refuses a null pointer, also on a rank without rows.
    modes.reserve(1);
    const AggregationSettings settings{
      plan.amg, int(plan.amg.coarse_size_for(layout.partitioner->size(), layout.basis->dim)),
      int(layout.n_components),
      int(has_rotations ? n_symmetric(layout.n_components) : layout.n_components), modes.data()};

    matrix->build_multigrid(settings);
  }

  void
  AlgebraicMultigrid::apply(double *dst, const double *src) const
  {
    if (!matrix)
      return;
    std::transform(src, src + scales.size(), scales.begin(), scaled.begin(), std::divides<>());
    matrix->apply_multigrid(dst, scaled.data());
    std::transform(dst, dst + scales.size(), scales.begin(), dst, std::divides<>());
  }

  void
  AlgebraicMultigrid::multiply(double *dst, const double *src) const
  {
    std::transform(scales.begin(), scales.end(), src, scaled.begin(), std::multiplies<>());
    matrix->multiply(dst, scaled.data());
    std::transform(scales.begin(), scales.end(), dst, dst, std::multiplies<>());
  }
} // namespace DoGIP::internal
