#include "solvers/policy/factor_costs.h"

#include <cmath>

#include <tuple>

#include "reference/multi_index.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The times of the steps in nanoseconds, on one core with AVX2. Only their ratios matter. */
    namespace time_for
    {
      /** Per DoF in 3D, and half of it in 2D: one iteration of CG with the levels above the last.
       */
      constexpr double cycle = 200;
      /** Per entry of the matrix of degree 1: the setup of the AMG, and its part in an iteration.
       */
      constexpr double amg_setup = 190, amg_cycle = 14;
      /** Per entry of a cell's matrix: its assembly, and in a cluster its factors and their part in
       * an iteration. */
      constexpr double assembly = 15, cluster_setup = 100, cluster_cycle = 30;
      /** The factorisation: per vertex for its order, per operation, per entry of the factor, and
       * per node. */
      constexpr double dissection = 6000, operation = 0.03, factor_entry = 12, factor_node = 3500;
      /** One solve with the factors: per entry, and per node. */
      constexpr double solve_entry = 2.2, solve_node = 300;
    } // namespace time_for

    /** The size of the matrix of one degree, and of its factor. */
    struct LevelSize
    {
      LevelSize(const MatrixFacts  &facts,
                const MeshCounts   &mesh,
                const VertexFactor &factor,
                const unsigned int  degree)
      {
        // A line through n vertices has 1 + degree (n - 1) nodes.
        const double layers = mesh.n_layers(facts.dim),
                     across = (1 + degree * (layers - 1)) / layers;
        // These many DoFs stand for each vertex of a cut, which runs across the wall.
        const double in_cut = facts.n_components * across * std::pow(degree, facts.dim - 2);
        n_rows              = mesh.n_vertices * in_cut * degree;
        n_cell_entries      = std::pow(facts.n_components * n_monomials(facts.dim, degree), 2);
        // The nodes between the cuts add to the factor, which matters more for its size.
        n_entries    = factor.n_entries * in_cut * in_cut * std::pow(degree, 0.7);
        n_operations = factor.n_operations * std::pow(in_cut, 3) * std::pow(degree, 0.3);
      }

      double n_rows, n_cell_entries, n_entries, n_operations;
    };

    /** CG's iterations if the levels end at a degree that is factorised, or with 0 at the AMG. */
    double
    expected_iterations(const MatrixFacts &facts, const MeshCounts &mesh, const unsigned int degree)
    {
      const double with_exact_level = 12 * facts.mean_aspect;
      if (degree > 1 || facts.null_modes != NullModes::rigid_motions)
        return with_exact_level;
      // Linear cells are far too stiff in bending if a wall has one layer of them, and aggregates
      // even if it has several.
      const double thinness = 2 / mesh.n_layers(facts.dim);
      return with_exact_level * (1 + 1.5 * std::pow(thinness, 4)) *
             (degree == 1 ? 1 : 1 + thinness / 2);
    }
  } // namespace

  double
  MeshCounts::n_layers(const unsigned int dim) const
  {
    // Euler's formula gives the number of vertices on the boundary, which form two layers.
    const double n_outer = dim == 2 ? 2 * n_edges - 3 * n_cells : n_edges - n_vertices - n_cells;
    return std::max(
      2., std::min(2 * n_vertices / std::max(n_outer, 1.), std::pow(n_vertices, 1. / dim)));
  }

  VertexFactor
  VertexFactor::low_guess(const MeshCounts &mesh, const unsigned int dim)
  {
    // A square plate that s vertices cut in half takes about 20 s³ operations. A rod takes less.
    const double layers = mesh.n_layers(dim),
                 cut    = dim == 2 ? layers : std::sqrt(mesh.n_vertices * layers);
    return {10 * std::max(cut * cut, mesh.n_vertices), 4 * cut * cut * cut};
  }

  LastLevel
  choose_last_level(const MatrixFacts  &facts,
                    const MeshCounts   &mesh,
                    const VertexFactor &factor,
                    const FactorBudget &budget)
  {
    const LevelSize finest(facts, mesh, factor, facts.degree);
    const double    linear_entries =
      (mesh.n_vertices + 2 * mesh.n_edges) * facts.n_components * facts.n_components;
    const double cluster_entries = facts.n_cluster_cells * finest.n_cell_entries;
    // Whatever has slowed CG down will do so with any last level.
    const double setback = std::max(1., budget.least_iterations /
                                          expected_iterations(facts, mesh, budget.earlier_degree));
    // The time with smoothed levels above a last one, which takes the given time in each iteration.
    const auto with_levels = [&](const unsigned int last_degree, const double on_last_level) {
      return cluster_entries * time_for::cluster_setup +
             budget.n_solves * setback * expected_iterations(facts, mesh, last_degree) *
               (finest.n_rows * time_for::cycle * (facts.dim == 3 ? 1 : 0.5) +
                cluster_entries * time_for::cluster_cycle + on_last_level);
    };

    unsigned int best      = budget.earlier_degree;
    double       best_time = best > 0 ? HUGE_VAL :
                                        linear_entries * time_for::amg_setup +
                                    with_levels(0, linear_entries * time_for::amg_cycle);
    for (const unsigned int degree : {1U, std::min(2U, facts.degree), facts.degree})
      {
        const LevelSize level(facts, mesh, factor, degree);
        // The fronts, and three copies of the matrix, take about as much as half of the factor.
        if (degree < budget.earlier_degree || 12 * level.n_entries > budget.max_bytes ||
            level.n_operations > thresholds::max_operations * facts.n_ranks)
          continue;
        // Further ranks speed the factors up less than they do the iterations.
        const double slowdown = std::sqrt(facts.n_ranks);
        const double setup    = mesh.n_vertices * time_for::dissection +
                             mesh.n_cells * level.n_cell_entries * time_for::assembly +
                             slowdown * (level.n_operations * time_for::operation +
                                         level.n_entries * time_for::factor_entry +
                                         level.n_rows / facts.n_components * time_for::factor_node),
                     solve               = slowdown * (level.n_entries * time_for::solve_entry +
                                         level.n_rows / facts.n_components * time_for::solve_node);
        constexpr double n_direct_solves = 3;
        const double     time =
          setup + (degree == facts.degree ? budget.n_solves * n_direct_solves * solve :
                                            with_levels(degree, solve));
        // Among endless times, the higher level has the better chance.
        if (time <= best_time)
          std::tie(best, best_time) = std::pair(degree, time);
      }
    return {best, expected_iterations(facts, mesh, best)};
  }
} // namespace DoGIP::internal
