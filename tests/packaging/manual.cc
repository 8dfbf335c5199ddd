// Runs each block of C++ in the manual, with the names that the pages take for given.

#include <dogip/dogip.h>

#include <deal.II/fe/fe_system.h>
#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_cg.h>

using namespace dealii;

int
main(int argc, char **argv)
{
  const Utilities::MPI::MPI_InitFinalize mpi(argc, argv, 1);
  const DoGIP::Mesh<3>                   given   = DoGIP::make_box_mesh<3>(2, MPI_COMM_WORLD);
  const Mapping<3>                      &mapping = *given.mapping;
  DoFHandler<3>                          dof_handler(*given.triangulation);
  DoGIP::distribute_dofs(dof_handler, DoGIP::FE_SimplexLagrange<3>(3));
  const auto constraints = DoGIP::make_constraints<3>(mapping, dof_handler, {{0, 1.}});

  // The energy of u = 1 + 2x - x² is 4/3, whatever this file is compiled for.
  DoGIP::Operator<3> laplace;
  laplace.reinit(mapping, dof_handler, constraints, {1.});
  LinearAlgebra::distributed::Vector<double> load, parabola;
  laplace.compute_rhs(load, {2.});
  DoGIP::Solver<3>(laplace).solve(parabola, load);
  AssertThrow(std::abs(laplace.bilinear_form(parabola, parabola) - 4. / 3) < 1e-9,
              ExcInternalError());

#if __has_include("manual_blocks.inc")
#  include "manual_blocks.inc"
#endif
}
