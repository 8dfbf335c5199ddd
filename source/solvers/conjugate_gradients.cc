#include "solvers/conjugate_gradients.h"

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
  unsigned int
  run_conjugate_gradients(const DoFLayout   &layout,
                          const LinearMap   &matrix,
                          const LinearMap   &preconditioner,
                          double            *solution,
                          const double      *rhs,
                          const double       reduction,
                          const unsigned int max_iterations)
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

    unsigned int    n_products = 0;
    const LinearMap counted    = [&](double *dst, const double *src) {
      ++n_products;
      matrix(dst, src);
    };
    Belos::LinearProblem<double, Epetra_MultiVector, LinearMap> problem(
      rcpFromRef(counted), rcpFromRef(x), rcpFromRef(b));
    problem.setRightPrec(rcpFromRef(preconditioner));
    problem.setProblem();

    Teuchos::ParameterList parameters;
    parameters.set("Convergence Tolerance", reduction);
    parameters.set("Maximum Iterations", static_cast<int>(std::min<unsigned int>(
                                           max_iterations, std::numeric_limits<int>::max())));
    // Belos describes a breakdown on its stream before it throws.
    std::ostringstream ignored;
    parameters.set("Output Stream", Teuchos::RCP<std::ostream>(rcpFromRef(ignored)));
    Belos::PseudoBlockCGSolMgr<double, Epetra_MultiVector, LinearMap> solver(
      rcpFromRef(problem), rcpFromRef(parameters));
    try
      {
        solver.solve();
        return solver.getNumIters();
      }
    catch (const Belos::BelosError &)
      {
        return n_products;
      }
  }
} // namespace DoGIP::internal
