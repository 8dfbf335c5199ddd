// Step 5: adaptive refinement of tetrahedra, in the spirit of deal.II's step-6.
//
// The body is Fichera's corner, a cube with one octant cut away. The solution of -Δu = 1 is
// singular along the three re-entrant edges, so a uniform mesh wastes nearly all of its DoFs.

#include <dogip/dogip.h>

#include <deal.II/base/conditional_ostream.h>
#include <deal.II/distributed/shared_tria.h>
#include <deal.II/grid/grid_generator.h>

#include <iostream>

using namespace dealii;

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const ConditionalOStream out(std::cout, Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0);

  // Any triangulation of simplices will do. Where it has manifolds, the new vertices follow them.
  Triangulation<3>                   cubes;
  parallel::shared::Triangulation<3> tetrahedra(MPI_COMM_WORLD);
  GridGenerator::hyper_L(cubes);
  GridGenerator::convert_hypercube_to_simplex_mesh(cubes, tetrahedra);
  DoGIP::AdaptiveMesh<3> mesh(tetrahedra);

  DoGIP::HeatProblem<3> problem;
  problem.source           = 1.;
  problem.dirichlet["all"] = 0.;

  // Each cycle solves, estimates the error of each cell, and refines the cells that hold most of
  // it.
  for (unsigned int cycle = 0; cycle < 4; ++cycle)
    {
      const auto result = DoGIP::estimate(problem, mesh, {/*degree*/ 3});
      out << result.cycles.back().n_dofs << " DoFs give the energy " << result.values.energy
          << " ± " << result.errors.energy << '\n';
      mesh.refine_by_errors(result.values.cell_errors);
    }

  // This call runs such a loop until the figures have an accuracy, and takes longer steps.
  const auto result = DoGIP::solve_to_accuracy(problem, mesh, {/*accuracy*/ 3e-4});
  out << result.cycles.back().n_dofs << " DoFs give the energy " << result.values.energy << " ± "
      << result.errors.energy << '\n';
}
