// Step 1: solve -Δu = f in parallel with elements of degree 4, and watch the error fall.

#include <dogip/dogip.h>

#include <deal.II/base/conditional_ostream.h>
#include <deal.II/numerics/vector_tools.h>

using namespace dealii;

namespace
{
  constexpr unsigned int degree = 4;

  double
  exact(const Point<3> &p)
  {
    return std::sin(3 * p[0]) * std::cos(2 * p[1]) * std::exp(p[2]);
  }

  double
  solve_and_measure_error(const unsigned int n_intervals)
  {
    // DoGIP::read_mesh<3>("part.msh", MPI_COMM_WORLD) would give a mesh from a file. Your own
    // Triangulation and Mapping work as well.
    const DoGIP::Mesh<3> mesh = DoGIP::make_box_mesh<3>(n_intervals, MPI_COMM_WORLD);
    DoFHandler<3>        dof_handler(*mesh.triangulation);
    DoGIP::distribute_dofs(dof_handler, DoGIP::FE_SimplexLagrange<3>(degree));

    DoGIP::BoundaryValues<3> dirichlet;
    for (const types::boundary_id id : mesh.boundary_ids("all"))
      dirichlet[id] = exact;
    const auto constraints = DoGIP::make_constraints(*mesh.mapping, dof_handler, dirichlet);

    // The braces hold the diffusion and, if there is one, the reaction. No matrix is assembled.
    DoGIP::Operator<3> laplace;
    laplace.reinit(*mesh.mapping, dof_handler, constraints, {1.});

    // The right-hand side includes the Dirichlet values, and so will the solution.
    LinearAlgebra::distributed::Vector<double> rhs, solution;
    laplace.compute_rhs(rhs, {[](const Point<3> &p) { return 12 * exact(p); }});
    DoGIP::Solver<3>(laplace).solve(solution, rhs);

    // From here on it is plain deal.II, but for a rule of higher order than deal.II has.
    solution.update_ghost_values();
    Vector<double> errors(mesh.triangulation->n_active_cells());
    VectorTools::integrate_difference(
      *mesh.mapping, dof_handler, solution, ScalarFunctionFromFunctionObject<3>(exact), errors,
      DoGIP::QGaussJacobiSimplex<3>(degree + 2), VectorTools::L2_norm);
    DoGIP::write_vtu("poisson.vtu", *mesh.mapping, dof_handler, {{{"u", &solution}}});
    return VectorTools::compute_global_error(*mesh.triangulation, errors, VectorTools::L2_norm);
  }
} // namespace

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const ConditionalOStream out(std::cout, Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0);

  const double coarse = solve_and_measure_error(3), fine = solve_and_measure_error(6);
  out << "L2 errors: " << coarse << ", " << fine << '\n'
      << "Rate: " << std::log2(coarse / fine) << '\n';
}
