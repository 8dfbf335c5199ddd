// Step 2: the heat equation ∂u/∂t = Δu with the Crank-Nicolson scheme,
//
//   (M/τ + A/2) u_new = (M/τ - A/2) u_old,
//
// where M is the mass matrix and A the stiffness matrix. The time step τ doubles twice. M and A are
// integrated once, and one solver serves all steps.

#include <dogip/dogip.h>

#include <deal.II/base/conditional_ostream.h>

using namespace dealii;

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const ConditionalOStream out(std::cout, Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0);

  // The sides x = 0 and x = 1 are held, and the others are insulated.
  DoGIP::HeatProblem<2> problem;
  problem.dirichlet["0"] = 1.;
  problem.dirichlet["1"] = 2.;
  const DoGIP::DiscreteHeatProblem<2> steady(problem, DoGIP::make_box_mesh<2>(8, MPI_COMM_WORLD),
                                             {/*degree*/ 3});

  // An operator that is made from another one shares its DoFs. A solve with this one projects.
  DoGIP::Operator<2> mass;
  mass.reinit(steady.matrix, {0., 1.});
  LinearAlgebra::distributed::Vector<double> rhs, u, error, of_boundary;
  const auto project = [&](const double amplitude, auto &projection) {
    const auto exact = [=](const Point<2> &p) {
      return 1 + p[0] + amplitude * std::sin(numbers::PI * p[0]);
    };
    mass.compute_rhs(rhs, {exact});
    DoGIP::Solver<2>(mass).solve(projection, rhs);
  };
  project(1, u);

  // The solver notices when its operator changes, and renews its preconditioner only if that pays.
  DoGIP::Operator<2>   left = mass, right;
  DoGIP::SolverOptions options;
  options.keeps_preconditioner = true;
  DoGIP::Solver<2> solver(left, options);
  double           time = 0;
  for (const double time_step : {0.0005, 0.001, 0.002})
    {
      left.equ(1 / time_step, mass, 0.5, steady.matrix);
      right.equ(1 / time_step, mass, -0.5, steady.matrix);
      left.compute_rhs(of_boundary);
      for (unsigned int n = 0; n < 30; ++n, time += time_step)
        {
          // Unlike vmult(), vmult_plain() also reads the old values on the Dirichlet boundary.
          right.vmult_plain(rhs, u);
          rhs += of_boundary;
          solver.solve(u, rhs);
        }
    }

  // The sine decays with exp(-π² t).
  project(std::exp(-numbers::PI * numbers::PI * time), error);
  error -= u;
  out << "L2 error: " << std::sqrt(mass.bilinear_form(error, error)) << '\n';
}
