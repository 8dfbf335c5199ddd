// Step 2: the heat equation ∂u/∂t = Δu with the Crank-Nicolson scheme,
//
//   (M/τ + A/2) u_new = (2M/τ - (M/τ + A/2)) u_old,
//
// where M is the mass matrix and A the stiffness matrix. One solver serves all steps.

#include <dogip/dogip.h>

#include <deal.II/base/conditional_ostream.h>

using namespace dealii;

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const ConditionalOStream out(std::cout, Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0);
  constexpr unsigned int   n_steps   = 50;
  constexpr double         time_step = 0.002;

  // The left side of a step. The sides x = 0 and x = 1 are held, and the others are insulated.
  DoGIP::HeatProblem<2> problem;
  problem.diffusion      = 0.5;
  problem.reaction       = 1 / time_step;
  problem.dirichlet["0"] = 1.;
  problem.dirichlet["1"] = 2.;
  const DoGIP::DiscreteHeatProblem<2> step(problem, DoGIP::make_box_mesh<2>(8, MPI_COMM_WORLD),
                                           {/*degree*/ 3});

  // An operator that is made from another one shares its DoFs. A solve with this one projects.
  DoGIP::Operator<2> mass;
  mass.reinit(step.matrix, {0., 1.});
  LinearAlgebra::distributed::Vector<double> rhs, u, error, product(step.rhs);
  const auto project = [&](const double amplitude, auto &projection) {
    const auto exact = [=](const Point<2> &p) {
      return 1 + p[0] + amplitude * std::sin(numbers::PI * p[0]);
    };
    mass.compute_rhs(rhs, {exact});
    DoGIP::Solver<2>(mass).solve(projection, rhs);
  };
  project(1, u);

  DoGIP::Solver<2> solver(step.matrix);
  for (unsigned int n = 0; n < n_steps; ++n)
    {
      // Unlike vmult(), vmult_plain() also reads the old values on the Dirichlet boundary.
      mass.vmult_plain(rhs, u);
      step.matrix.vmult_plain(product, u);
      rhs.sadd(2 / time_step, -1, product);
      rhs += step.rhs;
      solver.solve(u, rhs);
    }

  // The sine decays with exp(-π² t).
  project(std::exp(-numbers::PI * numbers::PI * n_steps * time_step), error);
  error -= u;
  out << "L2 error: " << std::sqrt(mass.bilinear_form(error, error)) << '\n';
}
