#include "solvers/trilinos/algebraic_multigrid.h"

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>
#include <Teuchos_ParameterList.hpp>
#include <ml_MultiLevelPreconditioner.h>

#include "solvers/analysis/null_space.h"
#include "solvers/trilinos/conjugate_gradients.h"
#include "solvers/trilinos/distributed_matrix.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Epetra takes no null pointer, even on a rank without entries, and has no constant view. */
    Epetra_Vector
    view_of(const Epetra_CrsMatrix &matrix, const double *values)
    {
      static double nothing = 0;
      return {View, matrix.RowMap(), values != nullptr ? const_cast<double *>(values) : &nothing};
    }

    Teuchos::ParameterList
    ml_parameters(const DoFLayout &layout, const AlgebraicMultigrid::Options &options)
    {
      Teuchos::ParameterList parameters;
      ML_Epetra::SetDefaults("SA", parameters);
      parameters.set("ML output", 0);
      // Where a rank's border cuts a stiff line, aggregates that end there would leave nodes out.
      parameters.set("aggregation: type", options.is_anisotropic ? "MIS" : "Uncoupled");
      // Couplings below this share of the diagonal do not join nodes, so aggregates end at jumps.
      // Between displacements that hurts: at a contrast of 1000 it doubles the iterations.
      parameters.set("aggregation: threshold", layout.is_displacement    ? 0 :
                                               options.is_anisotropic    ? 0.03 :
                                               layout.basis->degree == 1 ? 0.01 :
                                                                           0.02);
      // Three sweeps damp the upper nine tenths of the spectrum, which aggregates cannot represent.
      // Gauss-Seidel is damped, since it acts like Jacobi across ranks.
      parameters.set("smoother: type",
                     options.is_cautious ? "symmetric Gauss-Seidel" : "Chebyshev");
      parameters.set("smoother: damping factor", 0.8);
      parameters.set("smoother: sweeps", 3);
      parameters.set("smoother: Chebyshev alpha", 10.);
      parameters.set("cycle applications", options.is_cautious ? 1 : int(options.n_cycles));
      // A factorisation of this size costs less than the messages of further levels.
      parameters.set("coarse: type", "Amesos-KLU");
      // ML halves its threshold on each level, and after three of them no longer follows a stiff
      // direction. So an anisotropic matrix is factorised by then, if that is cheap.
      const GlobalIndex cheap_size  = layout.basis->dim == 2 ? 100000 : 5000,
                        coarse_size = options.is_anisotropic ? layout.partitioner->size() / 20 : 0;
      parameters.set("coarse: max size",
                     int(std::clamp<GlobalIndex>(coarse_size, 1000, cheap_size)));
      parameters.set("initialize random seed", true);
      return parameters;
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
      const NullSpace null_space(layout, cell_operator.weights, diagonal);
      for (const GlobalIndex root : null_space.roots)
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

  struct AlgebraicMultigrid::Trilinos
  {
    std::shared_ptr<Epetra_CrsMatrix>                    matrix;
    std::unique_ptr<ML_Epetra::MultiLevelPreconditioner> cycle;
  };

  AlgebraicMultigrid::AlgebraicMultigrid(const CellOperator<double> &cell_operator,
                                         const double                factor,
                                         const Options              &options)
    : trilinos(std::make_unique<Trilinos>())
    , scales(cell_operator.layout().n_owned)
    , scaled(scales.size())
  {
    const DoFLayout &layout = cell_operator.layout();
    if (layout.partitioner->size() == 0)
      return;
    const double shift =
      rounding_of_cell_matrices(layout.basis->degree) * (options.is_cautious ? 1e3 : 1);
    trilinos->matrix =
      make_distributed_matrix(layout, assemble_local_rows(cell_operator, {}, shift));
    Epetra_CrsMatrix &matrix = *trilinos->matrix;
    Epetra_Vector     work   = view_of(matrix, scaled.data());
    matrix.ExtractDiagonalCopy(work);

    hold_floating_parts(cell_operator, options, scaled);
    // The rows of DoFs in holes are empty.
    std::replace(scaled.begin(), scaled.end(), 0., 1.);
    matrix.ReplaceDiagonalValues(work);

    for (std::size_t i = 0; i < scales.size(); ++i)
      {
        const double root = scaled[i] > 0 ? std::sqrt(scaled[i]) : 1;
        scales[i]         = root * std::sqrt(factor);
        scaled[i]         = 1 / root;
      }
    matrix.LeftScale(work);
    matrix.RightScale(work);

    const int n = layout.n_components, n_modes = layout.is_displacement ? n_symmetric(n) : n;
    std::vector<double>    modes      = smooth_modes(layout, options.cells, scales, n_modes);
    Teuchos::ParameterList parameters = ml_parameters(layout, options);
    parameters.set("null space: type", "pre-computed");
    parameters.set("null space: dimension", n_modes);
    parameters.set("PDE equations", n);
    parameters.set("null space: vectors", modes.data());
    trilinos->cycle = std::make_unique<ML_Epetra::MultiLevelPreconditioner>(matrix, parameters);
  }

  AlgebraicMultigrid::~AlgebraicMultigrid()
  {
    const std::lock_guard lock(trilinos_mutex());
    trilinos.reset();
  }

  void
  AlgebraicMultigrid::apply(double *dst, const double *src) const
  {
    if (!trilinos->cycle)
      return;
    std::transform(src, src + scales.size(), scales.begin(), scaled.begin(), std::divides<>());
    Epetra_Vector result = view_of(*trilinos->matrix, dst);
    const int     status =
      trilinos->cycle->ApplyInverse(view_of(*trilinos->matrix, scaled.data()), result);
    AssertThrow(status == 0, dealii::ExcMessage("Trilinos ML failed."));
    std::transform(dst, dst + scales.size(), scales.begin(), dst, std::divides<>());
  }

  void
  AlgebraicMultigrid::multiply(double *dst, const double *src) const
  {
    std::transform(scales.begin(), scales.end(), src, scaled.begin(), std::multiplies<>());
    Epetra_Vector result = view_of(*trilinos->matrix, dst);
    const int status = trilinos->matrix->Apply(view_of(*trilinos->matrix, scaled.data()), result);
    AssertThrow(status == 0, dealii::ExcMessage("Epetra's product failed."));
    std::transform(scales.begin(), scales.end(), dst, dst, std::multiplies<>());
  }
} // namespace DoGIP::internal
