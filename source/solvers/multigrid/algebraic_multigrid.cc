#include "solvers/multigrid/algebraic_multigrid.h"

#include "operators/distributed_rows.h"
#include "solvers/analysis/null_space.h"
#include "solvers/analysis/vector_operations.h"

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

    /** Collective. Raise a diagonal so that its matrix is regular. */
    void
    hold_floating_parts(const CellOperator<double> &cell_operator,
                        const AmgPlan              &plan,
                        std::vector<double>        &diagonal)
    {
      const DoFLayout &layout = cell_operator.layout();
      if (plan.null_modes == NullModes::rigid_motions)
        {
          const double spring = plan.spring_for(layout.partitioner->size(), layout.basis->dim);
          for (double &entry : diagonal)
            entry *= 1 + spring;
          return;
        }
      // Doubling one entry of each part leaves the solution for a compatible right-hand side a
      // solution.
      const Parts parts = floating_parts(layout, cell_operator.weights, diagonal);
      for (const GlobalIndex root : parts.roots)
        if (layout.partitioner->in_local_range(root))
          diagonal[layout.partitioner->global_to_local(root)] *= 2;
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

  AlgebraicMultigrid::AlgebraicMultigrid(const CellOperator<double> &cell_operator,
                                         const double                factor,
                                         const AmgPlan              &plan,
                                         const CellList             &cells)
    : scales(cell_operator.layout().n_owned)
    , scaled(scales.size())
  {
    const DoFLayout &layout = cell_operator.layout();
    if (layout.partitioner->size() == 0)
      return;
    const double shift = rounding_of_cell_matrices(layout.basis->degree) * plan.rounding_margin;
    const GlobalIndex first_row = layout.partitioner->local_range().first;
    OwnedRows         rows = sum_over_ranks(layout, assemble_local_rows(cell_operator, {}, shift));
    for (std::size_t i = 0; i < scales.size(); ++i)
      scaled[i] = diagonal_entry(rows, first_row, i);

    hold_floating_parts(cell_operator, plan, scaled);
    // The rows of DoFs in holes are empty.
    std::replace(scaled.begin(), scaled.end(), 0., 1.);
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

    const bool          has_rotations = plan.null_modes == NullModes::rigid_motions;
    std::vector<double> modes = has_rotations ? scaled_rigid_motions(layout, cells, scales) :
                                                scaled_constants(layout, scales);
    // ML refuses a null pointer, also on a rank without rows.
    modes.reserve(1);
    const AggregationSettings settings{
      plan, int(plan.coarse_size_for(layout.partitioner->size(), layout.basis->dim)),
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
