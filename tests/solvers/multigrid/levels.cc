#include <gtest/gtest.h>

#include "solvers/multigrid/coarsening.h"
#include "solvers/multigrid/smoother.h"
#include "solvers/multigrid/transfer.h"
#include "support/layouts.h"

namespace DoGIP::tests
{
  TEST(solvers_multigrid, CoarseningFindsTheDoFsOfTheLowerDegree)
  {
    const std::shared_ptr<const Triangulation<3>> mesh = distributed_box<3>(3);
    const Space<3>                                space(mesh, 5);
    const Operator<3>                             matrix = space.make_operator({1.}, {{0, 0.}});
    for (const unsigned int degree : {1, 2, 3})
      {
        // One side of the lattice is fixed.
        const unsigned int n = 3 * degree + 1;
        EXPECT_EQ(internal::coarsen(internal::OperatorAccess::state(matrix)->layout(), degree)
                    ->partitioner->size(),
                  n * n * (n - 1));
      }
  }

  TEST(solvers_multigrid, TransferReproducesPolynomialsAndRestrictsByItsTranspose)
  {
    const Space<3> space(distributed_box<3>(2), 4);
    const auto     fine = internal::read_dof_handler(*space.mapping, space.dof_handler, {});
    for (const unsigned int degree : {1, 2, 3})
      {
        const auto                       coarse = internal::coarsen(*fine->layout, degree);
        const internal::Transfer<double> transfer(*fine->layout, *coarse);
        const auto                       polynomial = [&](const internal::Position &p) {
          return std::pow(1 + p[0] - 2 * p[1] + 0.5 * p[2], degree);
        };
        std::vector<double> error = nodal_values(*fine->layout, *fine->cells, polynomial);
        transfer.prolongate_and_subtract(error.data(),
                                         nodal_values(*coarse, *fine->cells, polynomial).data());
        EXPECT_LT(global_product(error, error), 1e-24) << degree;

        const std::vector<double> u = random_entries(coarse->n_owned, 1),
                                  v = random_entries(error.size(), 2);
        std::vector<double> minus_prolonged(v.size(), 0.), restricted(u.size());
        transfer.prolongate_and_subtract(minus_prolonged.data(), u.data());
        transfer.restrict_to(restricted.data(), v.data());
        EXPECT_NEAR(global_product(restricted, u), -global_product(minus_prolonged, v), 1e-11)
          << degree;
      }
  }

  TEST(solvers_multigrid, SmootherIsSymmetricAndDampsRoughErrors)
  {
    const Space<2>      space(distributed_box<2>(8), 3);
    const Operator<2>   whole  = space.make_operator({1., 1.});
    const auto         &matrix = internal::OperatorAccess::state(whole)->cell_operator;
    const std::size_t   n      = matrix.layout().n_owned;
    std::vector<double> diagonal(n), a = random_entries(n, 1), b = random_entries(n, 2), of_a(n),
                                     of_b(n);
    matrix.compute_diagonal(diagonal.data());
    internal::Smoother<double> smoother(matrix, diagonal, nullptr, {3, 12, 8, 1.2});
    smoother.smooth(of_a.data(), a.data(), true);
    smoother.smooth(of_b.data(), b.data(), true);
    EXPECT_NEAR(global_product(of_a, b), global_product(of_b, a), 1e-11);

    // Three Chebyshev steps for a range of 12 leave at most 0.33 of each mode in it.
    const auto energy = [&] {
      matrix.apply(of_a.data(), a.data());
      return global_product(a, of_a);
    };
    const double before = energy();
    smoother.smooth(a.data(), std::vector<double>(n, 0.).data(), false);
    EXPECT_LT(energy(), 0.33 * 0.33 * before);
  }
} // namespace DoGIP::tests
