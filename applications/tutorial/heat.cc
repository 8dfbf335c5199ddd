// Step 2: the heat equation ∂u/∂t = Δu with the Crank-Nicolson scheme,
//
//   (M/τ + A/2) u_new = (M/τ - A/2) u_old,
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

  const DoGIP::Mesh<2> mesh = DoGIP::make_box_mesh<2>(8, MPI_COMM_WORLD);
  DoFHandler<2>        dof_handler(*mesh.triangulation);
  DoGIP::distribute_dofs(dof_handler, DoGIP::FE_SimplexLagrange<2>(3));

  // The left and right sides are held at 1 and 2. The others are insulated.
  const auto constraints =
    DoGIP::make_constraints<2>(*mesh.mapping, dof_handler, {{0, 1.}, {1, 2.}});

  // Operators that are made from another one share its indices and its communication.
  constexpr unsigned int n_steps   = 50;
  constexpr double       time_step = 0.002;
  DoGIP::Operator<2>     system, mass, diffusion;
  system.reinit(*mesh.mapping, dof_handler, constraints, {0.5, 1 / time_step});
  mass.reinit(system, {0., 1.});
  diffusion.reinit(system, {1., 0.});

  // A solve with the mass operator projects a function into the finite element space.
  LinearAlgebra::distributed::Vector<double> rhs, u;
  const auto project = [&](const double amplitude, auto &projection) {
    mass.compute_rhs(rhs, {[=](const Point<2> &p) {
                       return 1 + p[0] + amplitude * std::sin(numbers::PI * p[0]);
                     }});
    DoGIP::Solver<2>(mass).solve(projection, rhs);
  };
  project(1, u);

  // The Dirichlet values give the same term in each step. If they changed, compute_rhs() would
  // take new constraints.
  LinearAlgebra::distributed::Vector<double> boundary_term, product(u);
  system.compute_rhs(boundary_term);
  DoGIP::Solver<2> solver(system);
  unsigned int     n_iterations = 0;
  for (unsigned int step = 0; step < n_steps; ++step)
    {
      // Unlike vmult(), vmult_plain() also reads the old values on the Dirichlet boundary.
      rhs = boundary_term;
      mass.vmult_plain(product, u);
      rhs.add(1 / time_step, product);
      diffusion.vmult_plain(product, u);
      rhs.add(-0.5, product);
      n_iterations += solver.solve(u, rhs).n_iterations;
    }

  // The sine decays with exp(-π² t).
  LinearAlgebra::distributed::Vector<double> error;
  project(std::exp(-numbers::PI * numbers::PI * n_steps * time_step), error);
  error -= u;
  const double norm = std::sqrt(mass.bilinear_form(error, error));
  out << "Iterations per step: " << n_iterations / n_steps << '\n' << "L2 error: " << norm << '\n';
}
