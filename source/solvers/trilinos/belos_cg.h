#ifndef dogip_internal_solvers_trilinos_belos_cg_h
#define dogip_internal_solvers_trilinos_belos_cg_h

#include <BelosLinearProblem.hpp>
#include <BelosPseudoBlockCGSolMgr.hpp>

#include "solvers/trilinos/back_end.h"

namespace DoGIP::internal
{
  /** A linear map on Trilinos' vectors: (result, argument). */
  template <typename Vector>
  using BelosMap = std::function<void(Vector &, const Vector &)>;
} // namespace DoGIP::internal

namespace Belos
{
  /** Lets Belos apply a function, so that no operator of Epetra or Tpetra has to be imitated. */
  template <typename Vector>
  class OperatorTraits<double, Vector, DoGIP::internal::BelosMap<Vector>>
  {
  public:
    static void
    Apply(const DoGIP::internal::BelosMap<Vector> &map,
          const Vector                            &src,
          Vector                                  &dst,
          const ETrans /*transpose*/ = NOTRANS)
    {
      map(dst, src);
    }

    static bool
    HasApplyTranspose(const DoGIP::internal::BelosMap<Vector> & /*map*/)
    {
      return true;
    }
  };
} // namespace Belos

namespace DoGIP::internal
{
  /**
   * run_conjugate_gradients() on Trilinos' vectors with one column. on_entries(map, dst, src) must
   * apply a LinearMap to two of them.
   */
  template <typename Vector, typename Function>
  void
  run_belos(const LinearMap        &matrix,
            const LinearMap        &preconditioner,
            Vector                 &solution,
            const Vector           &rhs,
            const IterationMonitor &monitor,
            const Function         &on_entries)
  {
    using Teuchos::rcpFromRef;
    using Map = BelosMap<Vector>;

    // Belos' CG takes no stopping test of ours. It has just updated the solution when it calls the
    // preconditioner, so an exception from there ends it in a consistent state.
    struct Stop
    {};
    const LinearMap monitored = [&](double *dst, const double *src) {
      preconditioner(dst, src);
      if (monitor(src, dst))
        throw Stop();
    };
    const Map product = [&](Vector &dst, const Vector &src) { on_entries(matrix, dst, src); },
              inverse = [&](Vector &dst, const Vector &src) { on_entries(monitored, dst, src); };
    Belos::LinearProblem<double, Vector, Map> problem(rcpFromRef(product), rcpFromRef(solution),
                                                      rcpFromRef(rhs));
    problem.setRightPrec(rcpFromRef(inverse));
    // This spares a product with zero.
    problem.setInitResVec(rcpFromRef(rhs));
    problem.setProblem();

    Teuchos::ParameterList parameters;
    parameters.set("Convergence Tolerance", 0.);
    parameters.set("Maximum Iterations", std::numeric_limits<int>::max());
    // Belos describes a breakdown on its stream before it throws.
    std::ostringstream ignored;
    parameters.set("Output Stream", Teuchos::RCP<std::ostream>(rcpFromRef(ignored)));
    try
      {
        Belos::PseudoBlockCGSolMgr<double, Vector, Map>(rcpFromRef(problem), rcpFromRef(parameters))
          .solve();
      }
    catch (const Stop &)
      {}
    catch (const Belos::BelosError &)
      {}
  }
} // namespace DoGIP::internal

#endif
