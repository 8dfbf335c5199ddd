#include "support/expect_error.h"
#include "support/meshes.h"

namespace DoGIP::tests
{
  TEST(without_mpi, EachEntranceSaysWhatIsMissing)
  {
    if (Utilities::MPI::job_supports_mpi())
      GTEST_SKIP();
    Triangulation<2> triangulation;
    CellData<2>      cell(3);
    cell.vertices = {0, 1, 2};
    triangulation.create_triangulation({{0, 0}, {1, 0}, {0, 1}}, {cell}, {});
    DoFHandler<2> dof_handler(triangulation);
    distribute_dofs(dof_handler, FE_SimplexLagrange<2>(3));
    const Mapping<2>         &mapping = linear_mapping<2>();
    AffineConstraints<double> constraints;
    for (const std::function<void()> &use : std::vector<std::function<void()>>{
           [&] { make_box_mesh<2>(2, MPI_COMM_WORLD); },
           [&] { read_mesh("none.msh", MPI_COMM_WORLD); },
           [&] { read_image("none.tif", MPI_COMM_WORLD); },
           [&] { check_output_path("u.vtu", MPI_COMM_WORLD); },
           [&] { make_constraints(mapping, dof_handler); },
           [&] { make_periodicity_constraints(mapping, dof_handler, {0}, constraints); },
           [&] { Operator<2>().reinit(mapping, dof_handler, constraints, {1.}); },
           [&] { Decomposition<2>(mapping, dof_handler, BilinearForm::diffusion, 1.); },
           [&] { homogenize<2>(mapping, dof_handler, 1.); },
           [&] { write_vtu<2>("u.vtu", mapping, dof_handler, {}); }})
      expect_error({"MPI_InitFinalize"}, use);
  }
} // namespace DoGIP::tests
