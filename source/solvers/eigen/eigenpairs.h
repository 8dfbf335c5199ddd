#ifndef dogip_internal_solvers_eigen_eigenpairs_h
#define dogip_internal_solvers_eigen_eigenpairs_h

#include <dogip/solvers/solver.h>

#include "operators/operator_state.h"

namespace DoGIP::internal
{
  /** The lowest solutions of K x = λ M x. */
  struct Eigenpairs
  {
    /** The eigenvalues in rising order. Those of the null space of K are exactly zero. */
    std::vector<double> values;
    /** The eigenvectors, with xᵀ M x = 1. They fulfil the homogeneous constraints. */
    std::vector<DistributedVector<double>> vectors;
    SolverReport                           report;
  };

  /**
   * Collective. Find the @p n lowest eigenpairs of two operators on the same DoFs.
   * SolverOptions::tolerance bounds the relative error of the eigenvalues. The signs of the
   * vectors, and their choice where an eigenvalue is repeated, do not depend on the ranks.
   *
   * @throws ExcInvalidInput if there are not so many, or ExcNoConvergence.
   */
  Eigenpairs
  find_eigenpairs(const std::shared_ptr<const OperatorState<double>> &stiffness,
                  const OperatorState<double>                        &mass,
                  unsigned int                                        n,
                  SolverOptions                                       options);
} // namespace DoGIP::internal

#endif
