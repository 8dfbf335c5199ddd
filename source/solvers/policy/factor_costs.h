#ifndef dogip_internal_solvers_policy_factor_costs_h
#define dogip_internal_solvers_policy_factor_costs_h

#include "solvers/policy/matrix_facts.h"

// A model of the time that a solve takes if one level of the multigrid is factorised. It decides
// between a few iterations with large factors and many with small ones, or with AMG.

namespace DoGIP::internal
{
  /** The size of a mesh on all ranks. Periodic partners count once. */
  struct MeshCounts
  {
    /** About the number of layers of vertices across the body's walls, and so at least 2. */
    double
    n_layers(unsigned int dim) const;

    double n_vertices = 0, n_edges = 0, n_cells = 0;
  };

  /** The Cholesky factor of a matrix with one row for each vertex: its size, and its work. */
  struct VertexFactor
  {
    /** A guess from the size of a mesh alone, that few bodies undercut. */
    static VertexFactor
    low_guess(const MeshCounts &mesh, unsigned int dim);

    double n_entries = 0, n_operations = 0;
  };

  /** What the factors of a level may cost. */
  struct FactorBudget
  {
    /** The memory on all ranks together. */
    double max_bytes;
    /** CG is known to need at least so many iterations with the degree that has been factorised so
     * far, where 0 stands for AMG. No lower one is chosen. */
    double       least_iterations;
    unsigned int earlier_degree = 0;
    /** The number of solves that share the factors. */
    double n_solves = 1;
  };

  /** How the multigrid ends, and the iterations that are expected with that. */
  struct LastLevel
  {
    /** 0 stands for AMG. */
    unsigned int factorized_degree = 0;
    double       n_iterations      = 0;
    /** Whether a higher level would be factorised if CG turned out slow. */
    bool can_rise = false;
  };

  /** The last level that promises the shortest solve. */
  LastLevel
  choose_last_level(const MatrixFacts  &facts,
                    const MeshCounts   &mesh,
                    const VertexFactor &factor,
                    const FactorBudget &budget);
} // namespace DoGIP::internal

#endif
