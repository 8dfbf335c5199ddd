#include "solvers/trilinos/conjugate_gradients.h"

#include <BelosEpetraAdapter.hpp>
#include <BelosLinearProblem.hpp>
#include <BelosPseudoBlockCGSolMgr.hpp>
#include <Epetra_Map.h>
#include <Epetra_MultiVector.h>

namespace Belos
{
  /** Lets Belos apply a LinearMap, so that no Epetra_Operator has to be imitated. */
  template <>
  class OperatorTraits<double, Epetra_MultiVector, DoGIP::internal::LinearMap>
  {
  public:
    static void
    Apply(const DoGIP::internal::LinearMap &map,
          const Epetra_MultiVector         &src,
          Epetra_MultiVector               &dst,
          const ETrans /*transpose*/ = NOTRANS)
    {
      for (int i = 0; i < src.NumVectors(); ++i)
        map(dst[i], src[i]);
    }

    static bool
    HasApplyTranspose(const DoGIP::internal::LinearMap & /*map*/)
    {
      return true;
    }
  };
} // namespace Belos

namespace DoGIP::internal
{
  void
  run_conjugate_gradients(const DoFLayout        &layout,
                          const LinearMap        &matrix,
                          const LinearMap        &preconditioner,
                          double                 *solution,
                          const double           *rhs,
                          const IterationMonitor &monitor)
  {
    using Teuchos::rcpFromRef;
    const Epetra_Map map =
      layout.partitioner->locally_owned_range().make_trilinos_map(layout.communicator(), false);
    // Epetra takes no null pointer, even for a rank without entries, and has no constant view.
    double             nothing = 0;
    Epetra_MultiVector x(View, map, layout.n_owned > 0 ? solution : &nothing, layout.n_owned, 1);
    const Epetra_MultiVector b(View, map, layout.n_owned > 0 ? const_cast<double *>(rhs) : &nothing,
                               layout.n_owned, 1);
    x.PutScalar(0);

    // Belos' CG takes no stopping test of ours. It has just updated the solution when it calls the
    // preconditioner, so an exception from there ends it in a consistent state.
    struct Stop
    {};
    const LinearMap monitored = [&](double *dst, const double *src) {
      preconditioner(dst, src);
      if (monitor(src, dst))
        throw Stop();
    };
    Belos::LinearProblem<double, Epetra_MultiVector, LinearMap> problem(
      rcpFromRef(matrix), rcpFromRef(x), rcpFromRef(b));
    problem.setRightPrec(rcpFromRef(monitored));
    // This spares a product with zero.
    problem.setInitResVec(rcpFromRef(b));
    problem.setProblem();

    Teuchos::ParameterList parameters;
    parameters.set("Convergence Tolerance", 0.);
    parameters.set("Maximum Iterations", std::numeric_limits<int>::max());
    // Belos describes a breakdown on its stream before it throws.
    std::ostringstream ignored;
    parameters.set("Output Stream", Teuchos::RCP<std::ostream>(rcpFromRef(ignored)));
    try
      {
        Belos::PseudoBlockCGSolMgr<double, Epetra_MultiVector, LinearMap>(rcpFromRef(problem),
                                                                          rcpFromRef(parameters))
          .solve();
      }
    catch (const Stop &)
      {}
    catch (const Belos::BelosError &)
      {}
  }

  std::recursive_mutex &
  trilinos_mutex()
  {
    // It is never destroyed, so that a static Solver finds it at exit.
    static auto *const mutex = new std::recursive_mutex;
    return *mutex;
  }
} // namespace DoGIP::internal
