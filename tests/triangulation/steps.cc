#include "base/error.h"
#include "reference/simplex.h"
#include "support/expect_error.h"
#include "support/meshes.h"
#include "triangulation/build_mesh.h"

namespace DoGIP::tests
{
  TEST(triangulation_steps, ChangeTheWholeMeshInTurnBeforeItIsDistributed)
  {
    const auto create = [] { return internal::make_box(2, {6, 6, 1}, {1, 1, 1}, 0); };
    const auto shear  = [](internal::SimplexMesh &mesh) {
      for (internal::Position &vertex : mesh.vertices)
        vertex[0] += vertex[1];
    };
    const auto mark = [](internal::SimplexMesh &mesh) {
      EXPECT_EQ(mesh.cells.size(), 72U);
      for (std::size_t c = 0; c < mesh.cells.size(); ++c)
        mesh.cells[c].material = mesh.geometry(c).position(internal::centroid(2))[0] > 1.5 ? 7 : 0;
    };
    const Mesh<2> mesh =
      std::get<Mesh<2>>(internal::build_mesh(create, {shear, mark}, MPI_COMM_WORLD));
    EXPECT_DOUBLE_EQ(mesh.bounding_box.upper_bound(0), 2);
    for (const auto &cell : mesh.triangulation->active_cell_iterators())
      if (std::abs(cell->center()[0] - 1.5) > 1e-9)
        {
          EXPECT_EQ(cell->material_id() == 7, cell->center()[0] > 1.5);
        }

    const auto refuse = [](internal::SimplexMesh & /*mesh*/) { internal::fail("No good."); };
    expect_error({"No good."}, [&] { internal::build_mesh(create, {refuse}, MPI_COMM_WORLD); });
  }
} // namespace DoGIP::tests
