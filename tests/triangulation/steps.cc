#include "base/error.h"
#include "mesh/box_mesh.h"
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

  TEST(triangulation_steps, ThePartsOfABoxAreThoseOfTheWhole)
  {
    for (const unsigned int dim : {2, 3})
      for (const unsigned int n_ranks : {2, 3, 7, 16})
        {
          const internal::SimplexMesh whole = internal::make_box(dim, {7, 9, 4}, {1, 2, 3}, 0.1);
          std::vector<internal::MeshPart>        parts;
          std::map<std::uint32_t, std::uint32_t> owners;
          for (unsigned int rank = 0; rank < n_ranks; ++rank)
            {
              const internal::MeshPart &part = parts.emplace_back(
                internal::make_box_part(dim, {7, 9, 4}, {1, 2, 3}, 0.1, rank, n_ranks));
              for (std::size_t c = 0; c < part.owners.size(); ++c)
                {
                  const std::uint32_t number = part.global_cells[c];
                  EXPECT_EQ(owners.emplace(number, part.owners[c]).first->second, part.owners[c]);
                  EXPECT_EQ(part.mesh.geometry(c).vertices, whole.geometry(number).vertices);
                  EXPECT_EQ(part.mesh.cells[c].boundary_ids, whole.cells[number].boundary_ids);
                }
            }
          ASSERT_EQ(owners.size(), whole.cells.size());

          // A part holds the cells that share a vertex with its own, and no others.
          std::map<std::uint32_t, std::set<std::uint32_t>> ranks_at;
          for (const auto &[c, owner] : owners)
            for (unsigned int v = 0; v <= dim; ++v)
              ranks_at[whole.cells[c].vertices[v]].insert(owner);
          std::vector<std::set<std::uint32_t>> expected(n_ranks);
          for (const auto &[c, owner] : owners)
            for (unsigned int v = 0; v <= dim; ++v)
              for (const std::uint32_t rank : ranks_at[whole.cells[c].vertices[v]])
                expected[rank].insert(c);
          for (unsigned int rank = 0; rank < n_ranks; ++rank)
            EXPECT_EQ(parts[rank].global_cells,
                      std::vector(expected[rank].begin(), expected[rank].end()));
        }
  }
} // namespace DoGIP::tests
