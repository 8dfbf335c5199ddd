#ifndef dogip_internal_problems_discrete_modes_h
#define dogip_internal_problems_discrete_modes_h

#include <dogip/problems/modal_problem.h>

#include "operators/operator_state.h"

namespace DoGIP::internal
{
  /** A ModalProblem on one mesh at one degree. All functions are collective. */
  template <int dim>
  class DiscreteModes
  {
  public:
    /** Compute the stiffness. */
    DiscreteModes(const ModalProblem<dim> &problem,
                  const Mesh<dim>         &mesh,
                  const ProblemOptions    &options);

    /** Compute the `mass`, and find the modes. */
    ModalResult<dim>
    solve();

    /** The body without its loads. */
    std::shared_ptr<DiscreteProblem<dim>>        body;
    std::shared_ptr<const OperatorState<double>> mass;

  private:
    unsigned int n_modes;
    double       start = MPI_Wtime();
    /** The density or the capacity, and what messages call it. */
    FieldPointer density;
    const char  *density_name;
  };
} // namespace DoGIP::internal

#endif
