// Step 7: the stiffest cantilever that a quarter of a box can make. Each cell has a density ρ, and
// the modulus E = E₀ + (1 - E₀) ρ³, which makes it wasteful to be neither full nor empty. The
// compliance a(u, u) then has the derivative -E'(ρ)/E times the cell's energy.
//
// An argument gives the number of cells across the width, which must be even.

#include <dogip/dogip.h>

#include <deal.II/base/conditional_ostream.h>

using namespace dealii;
using Coefficient       = DoGIP::Coefficient<3>;
using DistributedVector = LinearAlgebra::distributed::Vector<double>;

namespace
{
  /** Smooths numbers on the cells by solving -r² Δs + s = x. Without that, the design would be a
   * checkerboard. The filter is symmetric, so it takes derivatives back too. */
  class Filter
  {
  public:
    Filter(const DoGIP::Mesh<3> &mesh, const double radius)
      : triangulation(*mesh.triangulation)
      , dof_handler(triangulation)
    {
      DoGIP::distribute_dofs(dof_handler, DoGIP::FE_SimplexLagrange<3>(1));
      matrix.reinit(*mesh.mapping, dof_handler, DoGIP::make_constraints(*mesh.mapping, dof_handler),
                    {radius * radius, 1.});
      mass.reinit(matrix, {0., 1.});
      solver.initialize(matrix);
      mass.initialize_dof_vector(one);
      one     = 1;
      volumes = mass.compute_cell_energies(one, one);
    }

    Vector<double>
    operator()(const Vector<double> &values)
    {
      DistributedVector rhs, smooth;
      matrix.compute_load(rhs, {Coefficient::per_cell(triangulation, values)});
      solver.solve(smooth, rhs);
      Vector<double> means = mass.compute_cell_energies(smooth, one);
      for (unsigned int c = 0; c < means.size(); ++c)
        means[c] = volumes[c] > 0 ? means[c] / volumes[c] : 0;
      return means;
    }

    /** Zero on the cells of other ranks. */
    Vector<double> volumes;

  private:
    const Triangulation<3> &triangulation;
    DoFHandler<3>           dof_handler;
    DoGIP::Operator<3>      matrix, mass;
    DoGIP::Solver<3>        solver;
    DistributedVector       one;
  };

  /** Move material to where it gains most, by the optimality criterion. The price at which the
   * volume is right is found by bisection. */
  void
  improve(Vector<double>       &design,
          const Vector<double> &gains,
          const Vector<double> &volumes,
          const double          volume)
  {
    const Vector<double> old = design;
    for (double low = 1e-20, high = 1e20; high > 1.0001 * low;)
      {
        const double price = std::sqrt(low * high);
        for (unsigned int c = 0; c < design.size(); ++c)
          design[c] = std::clamp(old[c] * std::sqrt(std::max(gains[c], 0.) / price),
                                 std::max(old[c] - 0.2, 1e-3), std::min(old[c] + 0.2, 1.));
        (Utilities::MPI::sum(design * volumes, MPI_COMM_WORLD) > volume ? low : high) = price;
      }
  }
} // namespace

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const ConditionalOStream out(std::cout, Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0);
  const unsigned int       n = argc > 1 ? Utilities::string_to_int(argv[1]) : 4;
  const auto       mesh  = DoGIP::make_box_mesh<3>({4 * n, n, 2 * n}, {4, 1, 2}, MPI_COMM_WORLD);
  constexpr double share = 0.25, least_modulus = 1e-3;

  // The side x = 0 is clamped, and a strip at the bottom of the other end is pulled down.
  DoGIP::ElasticProblem<3> problem;
  problem.young             = 1.;
  problem.poisson           = 0.3;
  problem.displacement["0"] = {0., 0., 0.};
  problem.traction["1"]     = {
        0., 0., Coefficient::from_level_set([](const Point<3> &p) { return p[2] - 0.25; }, -1., 0.)};
  const DoGIP::DiscreteElasticProblem<3> solid(problem, mesh, {/*degree*/ 2});

  DoGIP::ElasticOperator<3> stiffness = solid.matrix;
  DoGIP::Solver<3>          solver(stiffness, {/*tolerance*/ 1e-4});
  Filter                    filter(mesh, 0.4 / n);
  const unsigned int        n_cells = mesh.triangulation->n_active_cells();
  Vector<double>            design(n_cells), density, young(n_cells);
  design = share;
  DistributedVector u;
  for (unsigned int step = 0; step < 30; ++step)
    {
      density = filter(design);
      for (unsigned int c = 0; c < n_cells; ++c)
        young[c] =
          least_modulus + (1 - least_modulus) * std::pow(density[c] = std::max(density[c], 0.), 3);
      stiffness.update_coefficients({Coefficient::per_cell(*mesh.triangulation, young), 0.3});
      const double compliance = solver.solve(u, solid.rhs).energy;
      out << "Compliance " << compliance << '\n';

      // What a cell gains from more material, per volume.
      Vector<double> gains = stiffness.compute_cell_energies(u, u);
      for (unsigned int c = 0; c < n_cells; ++c)
        if (filter.volumes[c] > 0)
          gains[c] *=
            3 * (1 - least_modulus) * density[c] * density[c] / young[c] / filter.volumes[c];
      improve(design, filter(gains), filter.volumes, share * mesh.bounding_box.volume());
    }

  DoGIP::OutputFields<3> fields{{{"displacement", &u}}};
  fields.cell_scalars["density"].assign(density.begin(), density.end());
  DoGIP::write_vtu("topology.vtu", *mesh.mapping, solid.dof_handler, fields);
}
