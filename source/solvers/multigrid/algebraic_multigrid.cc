#include "solvers/multigrid/algebraic_multigrid.h"

#include "operators/distributed_rows.h"
#include "solvers/analysis/null_space.h"
#include "solvers/analysis/vector_operations.h"

namespace DoGIP::internal
{
  namespace
  {
    /**
     * While it lives, std::rand() and std::srand() work on a state of their own. MueLu seeds them
     * in each setup, which would make a caller's Monte Carlo loop repeat its samples.
     */
    class OwnRandomNumbers
    {
    public:
      OwnRandomNumbers()
        : callers_state(initstate(1, reinterpret_cast<char *>(state.data()), sizeof(state)))
      {}

      ~OwnRandomNumbers()
      {
        setstate(callers_state);
      }

    private:
      std::array<std::int32_t, 32> state{};
      char *const                  callers_state;
    };

    /** All but the modes. */
    AggregationSettings
    aggregation_settings(const DoFLayout &layout, const AlgebraicMultigrid::Options &options)
    {
      AggregationSettings settings{};
      settings.n_cycles       = options.is_cautious ? 1 : options.n_cycles;
      settings.is_anisotropic = options.is_anisotropic;
      settings.is_cautious    = options.is_cautious;
      // The threshold lets aggregates end at jumps. Between displacements that hurts: at a contrast
      // of 1000 it doubles the iterations.
      settings.threshold = layout.is_displacement    ? 0 :
                           options.is_anisotropic    ? 0.03 :
                           layout.basis->degree == 1 ? 0.01 :
                                                       0.02;
      // A factorisation of 1000 rows costs less than the messages of further levels. After three
      // levels the aggregates no longer follow a stiff direction. So an anisotropic matrix is
      // factorised by then, if that is cheap.
      const GlobalIndex cheap_size  = layout.basis->dim == 2 ? 100000 : 5000,
                        coarse_size = options.is_anisotropic ? layout.partitioner->size() / 20 : 0;
      settings.coarse_size          = std::clamp<GlobalIndex>(coarse_size, 1000, cheap_size);
      settings.n_components         = layout.n_components;
      settings.n_modes =
        layout.is_displacement ? n_symmetric(layout.n_components) : layout.n_components;
      return settings;
    }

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
    hold_floating_parts(const CellOperator<double>        &cell_operator,
                        const AlgebraicMultigrid::Options &options,
                        std::vector<double>               &diagonal)
    {
      const DoFLayout &layout = cell_operator.layout();
      if (layout.is_displacement)
        {
          // Springs at all nodes, far softer than a compact body's softest deformation.
          const double spring = options.is_loose ? 1e-4 * std::pow(layout.partitioner->size(),
                                                                   -2. / layout.basis->dim) :
                                                   0;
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

    /** Collective. The vectors that coarse levels must keep, in turn and after the scaling: the
     * constants, or the rigid motions. */
    std::vector<double>
    smooth_modes(const DoFLayout           &layout,
                 const CellList            *cells,
                 const std::vector<double> &scales,
                 const unsigned int         n_modes)
    {
      const unsigned int  dim = layout.basis->dim;
      std::vector<double> modes(n_modes * scales.size() + 1, 0.), coordinates;
      Interval            range;
      if (layout.is_displacement)
        {
          coordinates = coordinates_of_dofs(layout, *cells);
          range       = range_of(layout, [&](const std::uint32_t i) { return coordinates[i]; });
        }
      const double unit = power_of_two_near(range.magnitude());
      for (std::size_t i = 0; i < scales.size(); ++i)
        {
          Motion values{};
          values[i % layout.n_components] = 1;
          if (layout.is_displacement)
            values = rigid_motions(dim, shifted({}, position_of_dof(coordinates, dim, i), 1 / unit),
                                   i % dim);
          for (std::size_t j = 0; j < n_modes; ++j)
            modes[j * scales.size() + i] = scales[i] * values[j];
        }
      return modes;
    }
  } // namespace

  AlgebraicMultigrid::AlgebraicMultigrid(const CellOperator<double> &cell_operator,
                                         const double                factor,
                                         const Options              &options)
    : scales(cell_operator.layout().n_owned)
    , scaled(scales.size())
  {
    const DoFLayout &layout = cell_operator.layout();
    if (layout.partitioner->size() == 0)
      return;
    const double shift =
      rounding_of_cell_matrices(layout.basis->degree) * (options.is_cautious ? 1e3 : 1);
    const GlobalIndex first_row = layout.partitioner->local_range().first;
    OwnedRows         rows = sum_over_ranks(layout, assemble_local_rows(cell_operator, {}, shift));
    for (std::size_t i = 0; i < scales.size(); ++i)
      scaled[i] = diagonal_entry(rows, first_row, i);

    hold_floating_parts(cell_operator, options, scaled);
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

    AggregationSettings settings = aggregation_settings(layout, options);
    std::vector<double> modes    = smooth_modes(layout, options.cells, scales, settings.n_modes);
    settings.modes               = modes.data();
    const OwnRandomNumbers for_trilinos;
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
