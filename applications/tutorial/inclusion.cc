// Step 3: a conducting disc grows in a plate, on a mesh that knows nothing of it. For each radius
// only the weights and the preconditioner are made anew.
//
// The last lines compare the exact weights with those of a plain Gauss rule.

#include <dogip/dogip.h>

#include <deal.II/base/conditional_ostream.h>

using namespace dealii;

namespace
{
  constexpr unsigned int degree   = 3;
  constexpr double       contrast = 100;

  DoGIP::Coefficient<2>
  disc(const double radius)
  {
    const auto level_set = [radius](const Point<2> &p) {
      return p.distance_square({0.5, 0.5}) - radius * radius;
    };
    return DoGIP::Coefficient<2>::from_level_set(level_set, contrast, 1.);
  }

  /** Lord Rayleigh's series for a square array of discs, which the plate is one cell of. */
  double
  rayleigh(const double radius)
  {
    const double f = numbers::PI * radius * radius, t = (1 + contrast) / (1 - contrast);
    const double higher = 0.305827 * std::pow(f, 4) * t / (t * t - 1.402958 * std::pow(f, 8)) +
                          0.013362 * std::pow(f, 8) / t;
    return 1 - 2 * f / (t + f - higher);
  }
} // namespace

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const ConditionalOStream out(std::cout, Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0);

  const DoGIP::Mesh<2> mesh = DoGIP::make_box_mesh<2>(32, MPI_COMM_WORLD);
  DoFHandler<2>        dof_handler(*mesh.triangulation);
  DoGIP::distribute_dofs(dof_handler, DoGIP::FE_SimplexLagrange<2>(degree));
  const auto constraints =
    DoGIP::make_constraints<2>(*mesh.mapping, dof_handler, {{0, 0.}, {1, 1.}});

  DoGIP::Operator<2> matrix;
  matrix.reinit(*mesh.mapping, dof_handler, constraints, {1.});
  DoGIP::Solver<2>                           solver(matrix);
  LinearAlgebra::distributed::Vector<double> rhs, solution;

  // With a unit drop across a unit square, the energy is the plate's effective conductivity. The
  // solver notices the new coefficient, and starts from the previous solution.
  const auto conductivity = [&](const DoGIP::Coefficient<2> &coefficient) {
    matrix.update_coefficients({coefficient});
    matrix.compute_rhs(rhs);
    solver.solve(solution, rhs);
    return matrix.bilinear_form(solution, solution);
  };

  for (const double radius : {0.1, 0.2, 0.3})
    {
      const double found = conductivity(disc(radius));
      out << "Radius " << radius << ": " << matrix.get_integration_report().n_cut_cells
          << " cut cells, conductivity " << found << ", true " << rayleigh(radius) << '\n';
    }
  DoGIP::write_vtu("inclusion.vtu", *mesh.mapping, dof_handler, {{{"u", &solution}}});

  const DoGIP::QGaussJacobiSimplex<2> gauss(degree + 1);
  const double                        with_gauss = conductivity(disc(0.3).with_quadrature(
    [&](const auto                        &/*cell*/) { return std::optional<Quadrature<2>>(gauss); }));
  out << "With a Gauss rule: " << with_gauss << '\n';
}
