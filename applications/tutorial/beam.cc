// A steel cantilever under its own weight: elasticity on an FESystem.

#include <dogip/dogip.h>

#include <deal.II/base/conditional_ostream.h>
#include <deal.II/fe/fe_system.h>

#include <iostream>

using namespace dealii;

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const ConditionalOStream out(std::cout, Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0);
  const double             length = 1, height = 0.05, young = 210e9, weight = 77e3;

  const auto mesh = DoGIP::make_box_mesh<3>({40, 2, 2}, {length, height, height}, MPI_COMM_WORLD);
  DoFHandler<3> dof_handler(*mesh.triangulation);
  DoGIP::distribute_dofs(dof_handler, FESystem<3>(DoGIP::FE_SimplexLagrange<3>(2), 3));

  // The boundary 0 is the side x = 0. A component that is left out would be free.
  const DoGIP::Supports<3>  wall = {{0, {0., 0., 0.}}};
  DoGIP::ElasticOperator<3> stiffness;
  stiffness.reinit(*mesh.mapping, dof_handler,
                   DoGIP::make_support_constraints<3>(*mesh.mapping, dof_handler, wall),
                   {young, /*poisson*/ 0.3});

  const DoGIP::ElasticLoad<3>                load = {/*force*/ {0., 0., -weight}};
  LinearAlgebra::distributed::Vector<double> rhs, displacement;
  stiffness.compute_rhs(rhs, load);
  DoGIP::Solver<3>(stiffness).solve(displacement, rhs);

  const DoGIP::Probes<3> tip(stiffness, {Point<3>(length, height / 2, height / 2)});
  const double           sag = -tip.values(displacement)[0][2];
  const double support = DoGIP::compute_reactions<3>(stiffness, displacement, load, wall)[0][2];
  out << "The wall carries " << support << " N. The tip sags by " << sag
      << " m, and in beam theory by "
      << 1.5 * weight * std::pow(length, 4) / (young * height * height) << " m.\n";
}
