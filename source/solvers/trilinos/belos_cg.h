#ifndef dogip_internal_solvers_trilinos_belos_cg_h
#define dogip_internal_solvers_trilinos_belos_cg_h

#include <BelosLinearProblem.hpp>
#include <BelosPseudoBlockCGIter.hpp>
#include <BelosStatusTest.hpp>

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
  /** A stopping test for Belos that passes when a function says so. */
  template <typename Vector>
  class FunctionStatusTest : public Belos::StatusTest<double, Vector, BelosMap<Vector>>
  {
  public:
    explicit FunctionStatusTest(std::function<bool()> is_done)
      : is_done(std::move(is_done))
    {}

    Belos::StatusType
    checkStatus(Belos::Iteration<double, Vector, BelosMap<Vector>> * /*iteration*/) override
    {
      return status = is_done() ? Belos::Passed : Belos::Failed;
    }

    Belos::StatusType
    getStatus() const override
    {
      return status;
    }

    void
    reset() override
    {
      status = Belos::Undefined;
    }

    void
    print(std::ostream &out, int /*indent*/) const override
    {
      this->printStatus(out, status);
    }

  private:
    const std::function<bool()> is_done;
    Belos::StatusType           status = Belos::Undefined;
  };

  /** Give Belos' CG its first residual. Older versions of Trilinos take it as a part of the state,
   * and newer ones beside it. */
  template <typename Iteration, typename Vector>
  void
  start_iteration(Iteration &iteration, const Teuchos::RCP<Vector> &residual)
  {
    auto state = iteration.getState();
    if constexpr (std::is_invocable_v<decltype(&Iteration::initializeCG), Iteration &,
                                      decltype(state) &>)
      {
        state.R = residual;
        iteration.initializeCG(state);
      }
    else
      iteration.initializeCG(state, residual);
  }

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

    // Belos asks its status test right after it has preconditioned the residual.
    const double   *residual = nullptr, *correction = nullptr;
    const LinearMap watched = [&](double *dst, const double *src) {
      preconditioner(dst, src);
      residual   = src;
      correction = dst;
    };
    FunctionStatusTest<Vector> test([&] { return monitor(residual, correction); });

    const Map product = [&](Vector &dst, const Vector &src) { on_entries(matrix, dst, src); },
              inverse = [&](Vector &dst, const Vector &src) { on_entries(watched, dst, src); };
    Belos::LinearProblem<double, Vector, Map> problem(rcpFromRef(product), rcpFromRef(solution),
                                                      rcpFromRef(rhs));
    problem.setRightPrec(rcpFromRef(inverse));
    // This spares a product with zero.
    problem.setInitResVec(rcpFromRef(rhs));
    problem.setProblem();
    problem.setLSIndex({0});

    Belos::OutputManager<double>                  printer;
    Teuchos::ParameterList                        defaults;
    Belos::PseudoBlockCGIter<double, Vector, Map> iteration(
      rcpFromRef(problem), rcpFromRef(printer), rcpFromRef(test), defaults);
    start_iteration(iteration, Teuchos::rcp_const_cast<Vector>(rcpFromRef(rhs)));
    try
      {
        iteration.iterate();
      }
    catch (const Belos::BelosError &)
      {
        // This is a breakdown, which the caller knows by the monitor not having stopped CG.
      }
  }
} // namespace DoGIP::internal

#endif
