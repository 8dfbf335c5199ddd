#ifndef dogip_solvers_solver_plan_h
#define dogip_solvers_solver_plan_h

#include <string>
#include <vector>

namespace DoGIP
{
  /** The preconditioners of a Solver. */
  enum class Preconditioner
  {
    /** A V-cycle over the degree. Its last level is factorised where that pays, and gets Trilinos'
       AMG otherwise. */
    multigrid,
    /** The inverse diagonal: enough for projections and short time steps. */
    jacobi,
    /** Trilinos' AMG on the assembled matrix, which takes much memory at high degree. */
    amg
  };

  /** The preconditioner that was chosen for a matrix. doc/method.md, "The plan", gives the rules.
   */
  struct SolverPlan
  {
    /** The regions on which the smoother solves exactly, because their cells are anisotropic. */
    enum class Patches
    {
      none,
      strongly_anisotropic,
      mildly_anisotropic,
      /** The whole matrix is factorised, and there is no smoother. */
      whole_bodies
    };

    /** The plan in a few words, such as "multigrid over the degrees 4, 2, 1, in float". */
    std::string
    describe() const;

    /** At degree 1 the multigrid consists of its AMG, unless there are patches. */
    Preconditioner preconditioner = Preconditioner::multigrid;

    /** The degrees of the multigrid's levels. The last one is assembled. */
    std::vector<unsigned int> degrees = {};

    /** Whether the levels that are not assembled run in `float`. */
    bool uses_float = false;

    /** Whether the smoother solves exactly on clusters of cells inside which a coefficient jumps.
     */
    bool has_clusters = false;

    /** Where else the smoother solves exactly. */
    Patches patches = Patches::none;

    /** Whether a patch was left out, since its factors would take too long or more than
     * SolverOptions::factor_memory. */
    bool omits_patches = false;

    /** Whether speed is given up for wider margins against rounding and poor estimates of
     * eigenvalues. */
    bool is_cautious = false;

    /** The degree of the last level if that is factorised, or 0 if it gets AMG. */
    unsigned int factorized_degree = 0;
  };
} // namespace DoGIP

#endif
