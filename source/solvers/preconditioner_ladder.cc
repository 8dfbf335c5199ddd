#include "solvers/preconditioner_ladder.h"

#include "solvers/multigrid/algebraic_multigrid.h"

namespace DoGIP::internal
{
  namespace
  {

    /** Above this degree, the monomials lose too many digits for float. */
    constexpr unsigned int max_float_degree = 6;

    /** Whether some errors can be so much softer than others that Jacobi or AMG overlook them. */
    bool
    can_hide_errors(const StiffnessRange &stiffness)
    {
      constexpr double harmless_contrast = 1e5;
      return stiffness.highest > harmless_contrast * stiffness.lowest ||
             stiffness.anisotropy > strong_anisotropy;
    }

    /** Collective. Whether a level may be singular. The coarse ones drop the constraints between
     * DoFs. */
    bool
    is_loose(const ScaledMatrix &matrix)
    {
      return dealii::Utilities::MPI::max(
               matrix.null_space->size() > 0 || matrix.layout.has_masters() ? 1 : 0,
               matrix.layout.communicator()) == 1;
    }
  } // namespace

  PreconditionerLadder::PreconditionerLadder(const ScaledMatrix  &matrix,
                                             const SolverOptions &options,
                                             LevelLayouts         old_layouts)
    : layouts(std::move(old_layouts))
    , matrix(matrix)
    , cluster_contrast(std::max(options.cluster_contrast, ContrastCell::threshold))
  {

    if (options.preconditioner == Preconditioner::multigrid)
      build(Rung::standard);
    else if (options.preconditioner == Preconditioner::amg)
      build_assembled(false);
  }

  void
  PreconditionerLadder::build_assembled(const bool is_cautious)
  {
    const auto amg = std::make_shared<AlgebraicMultigrid>(
      matrix.cell_operator, matrix.factor,
      AlgebraicMultigrid::Options{1, matrix.stiffness.anisotropy > strong_anisotropy, is_cautious,
                                  matrix.state->discretization->cells.get(), is_loose(matrix)});
    cycle = [amg](double *dst, const double *src) { amg->apply(dst, src); };
    if (matrix.layout.basis->degree == 1 &&
        (matrix.layout.is_displacement ? !is_loose(matrix) : matrix.null_space->size() == 0) &&
        matrix.is_uniform() && !is_cautious)
      assembled_product = [amg](double *dst, const double *src) { amg->multiply(dst, src); };
  }

  bool
  PreconditionerLadder::build(const Rung next)
  {
    if (next == Rung::more_patches && !matrix.stiffness.has_mild_anisotropy)
      return false;
    const double       threshold = next == Rung::standard ? strong_anisotropy :
                                   next == Rung::direct   ? 0 :
                                                            mild_anisotropy;
    const StiffPatches patches(matrix.cell_operator, matrix.stiffness, threshold);
    if ((next == Rung::more_patches || next == Rung::direct) && patches.empty())
      return false;

    rung                  = next;
    lacks_aligned_patches = patches.lacks_aligned_patches;
    cycle = assembled_product      = nullptr;
    const bool         is_cautious = rung >= Rung::cautious;
    const unsigned int degree      = matrix.layout.basis->degree;
    if (degree == 1 && patches.empty())
      {
        build_assembled(is_cautious);
        return true;
      }

    std::optional<std::vector<unsigned int>> cluster_cells;
    if (matrix.cell_contrast > cluster_contrast && degree > 1 && rung != Rung::direct)
      {
        cluster_cells.emplace();
        for (const ContrastCell &cell : matrix.state->contrast_cells)
          if (cell.contrast > cluster_contrast)
            cluster_cells->push_back(cell.cell);
      }
    if (layouts.empty() || layouts.front().get() != &matrix.layout)
      layouts = make_level_layouts(matrix.cell_operator.dofs);
    cycle =
      make_multigrid(matrix.cell_operator, layouts,
                     {matrix.diagonal, matrix.factor, cluster_cells, patches,
                      matrix.is_uniform() && degree <= max_float_degree && !is_cautious,
                      is_cautious, matrix.state->discretization->cells.get(), is_loose(matrix)});
    return true;
  }

  bool
  PreconditionerLadder::climb(const bool after_breakdown)
  {
    for (const Rung next : {Rung::standard, Rung::more_patches, Rung::cautious, Rung::direct})
      if (next > rung && build(next))
        return true;
    if (!after_breakdown || rung == Rung::diagonal || can_hide_errors(matrix.stiffness))
      return false;
    rung  = Rung::diagonal;
    cycle = assembled_product = nullptr;
    return true;
  }

  bool
  PreconditionerLadder::is_too_slow(const std::vector<double> &history) const
  {
    // At these rates, ten digits would take more than 50 and more than 400 iterations.
    const std::size_t window =
      rung == Rung::standard && matrix.stiffness.has_mild_anisotropy ? 12 : 100;
    // Only the clusters of the multigrid cope with cells that a hole nearly empties.
    return (rung >= Rung::standard || !matrix.state->holes.empty()) && rung < Rung::direct &&
           history.size() > window && history.back() > 1e-5 * history[history.size() - 1 - window];
  }

  bool
  PreconditionerLadder::sees_all_errors() const
  {
    return rung != Rung::requested || !can_hide_errors(matrix.stiffness);
  }

  void
  PreconditionerLadder::apply(double *dst, const double *src) const
  {
    if (cycle)
      cycle(dst, src);
    else
      std::transform(src, src + matrix.layout.n_owned, matrix.diagonal.begin(), dst,
                     std::divides<>());
    matrix.layout.for_owned_constrained([&](const std::uint32_t dof) { dst[dof] = 0; });
    for (const std::uint32_t dof : matrix.void_dofs)
      dst[dof] = 0;
    matrix.islands->add_correction(dst, src, matrix.factor);
    matrix.null_space->project_correction(dst);
  }

  void
  PreconditionerLadder::multiply(double *dst, const double *src) const
  {
    assembled_product ? assembled_product(dst, src) : matrix.apply(dst, src);
  }
} // namespace DoGIP::internal
