#ifndef dogip_internal_solvers_trilinos_anasazi_lobpcg_h
#define dogip_internal_solvers_trilinos_anasazi_lobpcg_h

#include <AnasaziBasicEigenproblem.hpp>
#include <AnasaziBasicSort.hpp>
#include <AnasaziLOBPCG.hpp>
#include <AnasaziSVQBOrthoManager.hpp>
#include <AnasaziStatusTest.hpp>

#include <optional>

#include "solvers/trilinos/back_end.h"

namespace DoGIP::internal
{
  /** A linear map on all columns of one of Trilinos' vectors: (result, argument). */
  template <typename Vector>
  using AnasaziMap = std::function<void(Vector &, const Vector &)>;
} // namespace DoGIP::internal

namespace Anasazi
{
  /** Lets Anasazi apply a function, so that no operator of Epetra or Tpetra has to be imitated. */
  template <typename Vector>
  class OperatorTraits<double, Vector, DoGIP::internal::AnasaziMap<Vector>>
  {
  public:
    static void
    Apply(const DoGIP::internal::AnasaziMap<Vector> &map, const Vector &src, Vector &dst)
    {
      map(dst, src);
    }
  };
} // namespace Anasazi

namespace DoGIP::internal
{
  /** A stopping test for Anasazi that passes when a function says so. */
  template <typename Vector>
  class EigenStatusTest : public Anasazi::StatusTest<double, Vector, AnasaziMap<Vector>>
  {
  public:
    explicit EigenStatusTest(std::function<bool()> is_done)
      : is_done(std::move(is_done))
    {}

    Anasazi::TestStatus
    checkStatus(Anasazi::Eigensolver<double, Vector, AnasaziMap<Vector>> * /*solver*/) override
    {
      return status = is_done() ? Anasazi::Passed : Anasazi::Failed;
    }

    Anasazi::TestStatus
    getStatus() const override
    {
      return status;
    }

    std::vector<int>
    whichVecs() const override
    {
      return {};
    }

    int
    howMany() const override
    {
      return 0;
    }

    void
    reset() override
    {
      status = Anasazi::Undefined;
    }

    void
    clearStatus() override
    {
      reset();
    }

    std::ostream &
    print(std::ostream &out, int /*indent*/) const override
    {
      return out;
    }

  private:
    const std::function<bool()> is_done;
    Anasazi::TestStatus         status = Anasazi::Undefined;
  };

  /** run_lobpcg() on Trilinos' vectors. on_column(map, j, dst, src) must apply a LinearMap to the
   * column j of two of them. */
  template <typename Vector, typename Function>
  void
  run_anasazi(const BlockIteration &iteration, Vector &vectors, const Function &on_column)
  {
    using Teuchos::rcpFromRef;
    using Map    = AnasaziMap<Vector>;
    using Traits = Anasazi::MultiVecTraits<double, Vector>;
    std::optional<Anasazi::LOBPCG<double, Vector, Map>> solver;

    const auto on_all_columns = [&](const LinearMap &function) -> Map {
      return [&](Vector &dst, const Vector &src) {
        for (int j = 0; j < Traits::GetNumberVecs(src); ++j)
          on_column(function, j, dst, src);
      };
    };
    const Map mass = on_all_columns(iteration.mass);
    // Anasazi repeats an orthogonalisation until it succeeds, which rounding can prevent. So too
    // many products within one iteration count as a breakdown.
    constexpr unsigned int max_products = 20;
    unsigned int           n_products   = 0;
    const Map              stiffness    = [&](Vector &dst, const Vector &src) {
      if (++n_products > max_products)
        throw Anasazi::OrthoError("The block cannot be made orthonormal.");
      on_all_columns(iteration.stiffness)(dst, src);
    };
    const Map inverse = [&](Vector &corrections, const Vector &residuals) {
      n_products        = 0;
      const auto values = solver->getRitzValues();
      for (int j = 0; j < iteration.block_size; ++j)
        on_column(
          [&](double *dst, const double *src) {
            iteration.preconditioner(j, values[j].realpart, dst, src);
          },
          j, corrections, residuals);
    };

    Anasazi::BasicEigenproblem<double, Vector, Map> problem(rcpFromRef(mass), rcpFromRef(stiffness),
                                                            rcpFromRef(vectors));
    problem.setPrec(rcpFromRef(inverse));
    problem.setHermitian(true);
    problem.setNEV(iteration.block_size);
    problem.setProblem();

    Anasazi::BasicSort<double>                     falling("LR");
    Anasazi::OutputManager<double>                 printer;
    EigenStatusTest<Vector>                        test(iteration.is_done);
    Anasazi::SVQBOrthoManager<double, Vector, Map> orthogonalizer(rcpFromRef(stiffness));
    Teuchos::ParameterList                         defaults;
    solver.emplace(rcpFromRef(problem), rcpFromRef(falling), rcpFromRef(printer), rcpFromRef(test),
                   rcpFromRef(orthogonalizer), defaults);

    try
      {
        solver->iterate();
      }
    catch (const Anasazi::AnasaziError &)
      {
        // This is a breakdown, which the caller knows by not having stopped the run.
      }
    if (solver->isInitialized())
      Traits::Assign(*solver->getRitzVectors(), vectors);
    solver.reset();
  }
} // namespace DoGIP::internal

#endif
