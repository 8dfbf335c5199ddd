#ifndef dogip_internal_estimation_estimated_modes_h
#define dogip_internal_estimation_estimated_modes_h

#include "estimation/estimated_function.h"

namespace DoGIP::internal
{
  /**
   * A ModalProblem on one mesh, with the errors of its eigenvalues. To leading order, that of a
   * pair (λ, x) is the error of the energy of the static problem K u = λ M x. So the lower degrees
   * solve that, and no modes have to be matched between the degrees. All functions are collective.
   */
  template <int dim>
  class EstimatedModes
  {
  public:
    using ResultType = ModalResult<dim>;

    /** The result has the degree of the @p options. The @p mesh must stay as it is while this
     * object is used. */
    EstimatedModes(const ModalProblem<dim>  &problem,
                   const AdaptiveState<dim> &mesh,
                   ProblemOptions            options);

    /** The modes that are not rigid motions. */
    std::vector<const EstimatedFunction *>
    functions() const;

    /** The result with its errors. It has no cycles. */
    Estimate<ResultType> outcome;

  private:
    /** Find the error of a mode's eigenvalue, from the modes of the highest degree and the
     * solutions of the three degrees. */
    void
    add_mode(unsigned int                           mode,
             const ResultType                      &top,
             std::vector<DistributedVector<double>> solutions,
             const AdaptiveState<dim>              &mesh);

    std::deque<EstimatedFunction> modes;
  };
} // namespace DoGIP::internal

#endif
