// Step 6: a soap film over a bent frame, by Newton's method. The film u has the least area,
//
//   -∇·(a ∇u) = 0  with  a = 1/√(1 + |∇u|²).
//
// The residual is the product of u with the operator for the coefficient a. Its derivative is the
// operator for the tensor a I - a³ ∇u ⊗ ∇u. Both are coefficients of the last solution.

#include <dogip/dogip.h>

#include <deal.II/base/conditional_ostream.h>

using namespace dealii;
using Coefficient = DoGIP::Coefficient<2>;

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const ConditionalOStream out(std::cout, Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0);

  // The frame lies on Scherk's surface, which is therefore the solution.
  const auto scherk = [](const Point<2> &p) { return std::log(std::cos(p[1]) / std::cos(p[0])); };
  DoGIP::HeatProblem<2> problem;
  problem.dirichlet["all"] = scherk;
  const DoGIP::DiscreteHeatProblem<2> laplace(problem, DoGIP::make_box_mesh<2>(8, MPI_COMM_WORLD),
                                              {/*degree*/ 4});

  // The first guess is harmonic, and has the right boundary values.
  LinearAlgebra::distributed::Vector<double> u, residual(laplace.rhs), update(laplace.rhs);
  DoGIP::Operator<2>                         secant = laplace.matrix, tangent = laplace.matrix;
  DoGIP::SolverOptions                       options;
  options.keeps_preconditioner = true;
  DoGIP::Solver<2> solver(tangent, options);
  solver.solve(u, laplace.rhs);

  const auto tension = [](const Point<2> & /*p*/, double /*u*/, const Tensor<1, 2> &slope) {
    return 1 / std::sqrt(1 + slope.norm_square());
  };
  const auto derivative = [&](const Point<2> &p, const double height, const Tensor<1, 2> &slope) {
    const double a = tension(p, height, slope);
    return a * unit_symmetric_tensor<2>() - a * a * a * symmetrize(outer_product(slope, slope));
  };
  for (unsigned int step = 0; step < 10; ++step)
    {
      // The residual is zero on the boundary, and so the update is too.
      secant.update_coefficients({Coefficient::from_solution(secant, u, tension)});
      secant.vmult_plain(residual, u);
      const double size = residual.l2_norm();
      out << "Residual " << size << '\n';
      if (size < 1e-9)
        break;
      tangent.update_coefficients({Coefficient::from_solution(tangent, u, derivative)});
      update = 0;
      solver.solve(update, residual);
      u -= update;
    }

  // A solve with the mass matrix projects Scherk's surface onto the elements.
  DoGIP::Operator<2> mass;
  mass.reinit(secant, {0., 1.});
  mass.compute_rhs(residual, {scherk});
  DoGIP::Solver<2>(mass).solve(update, residual);
  update -= u;
  const double error = std::sqrt(mass.bilinear_form(update, update));
  out << "L2 error " << error << '\n';
}
