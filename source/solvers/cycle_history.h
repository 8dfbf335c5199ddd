#ifndef dogip_internal_solvers_cycle_history_h
#define dogip_internal_solvers_cycle_history_h

#include "solvers/scaled_matrix.h"

namespace DoGIP::internal
{
  /** What decides whether a cycle that was built for one matrix can serve the next: how far the
   * cells have drifted, and what that has cost CG. */
  class CycleHistory
  {
  public:
    /** Begin with the matrix for which a cycle has just been built by this @p plan. */
    CycleHistory(const ScaledMatrix &matrix, const Plan &plan);

    /**
     * Collective. The range of the factors by which the cells of another matrix on the same DoFs
     * are stiffer. Nothing if that matrix differs in more than such factors, or needs a new cycle
     * for another reason.
     */
    std::optional<Interval>
    drift_of(const ScaledMatrix &matrix) const;

    /** Whether keeping the cycle has cost more iterations than a new one would. */
    bool
    is_worn() const
    {
      return lost_iterations > setup_iterations;
    }

    /** Count a run of CG, in which r·z has fallen by this many digits. */
    void
    count_pass(bool is_kept, double n_iterations, double n_digits);

    /** Plan::small_eigenvalue for the first matrix. */
    const double small_eigenvalue;

  private:
    /** For each cell, its reaction and the energy of each vertex's hat function, with the factor of
     * the matrix. The energies also show a tensor that turns. */
    std::vector<std::array<float, 5>> cells;
    MatrixFacts                       facts;
    unsigned int                      n_null_modes;

    /** A new cycle costs as much as so many iterations. */
    double setup_iterations;
    /** The iterations and the digits with the first matrix, and the iterations that others have
     * needed beyond that rate. */
    double fresh_iterations = 0, fresh_digits = 0, lost_iterations = 0;
  };
} // namespace DoGIP::internal

#endif
