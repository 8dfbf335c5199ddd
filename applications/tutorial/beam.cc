// Step 4: a steel cantilever under its own weight, stated as a problem and solved in one call.

#include <dogip/dogip.h>

#include <deal.II/base/conditional_ostream.h>

#include <iostream>

using namespace dealii;

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const ConditionalOStream out(std::cout, Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0);
  const double             length = 1, height = 0.05, young = 210e9, weight = 77e3;

  // The boundary 0 of a box is its side x = 0. A component that is left out would be free.
  DoGIP::ElasticProblem<3> beam;
  beam.young             = young;
  beam.poisson           = 0.3;
  beam.force             = {0., 0., -weight};
  beam.displacement["0"] = {0., 0., 0.};
  beam.probes            = {Point<3>(length, height / 2, height / 2)};

  const auto mesh   = DoGIP::make_box_mesh<3>({40, 2, 2}, {length, height, height}, MPI_COMM_WORLD);
  const auto result = DoGIP::solve(beam, mesh, {/*degree*/ 2});
  out << "The wall carries " << result.reactions.at("0")[2] << " N. The tip sags by "
      << -result.probes[0].displacement[2] << " m, and in beam theory by "
      << 1.5 * weight * std::pow(length, 4) / (young * height * height) << " m.\n";
}
