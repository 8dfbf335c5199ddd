#include <gtest/gtest.h>

#include <filesystem>

#include "fe/components.h"
#include "support/reference_system.h"

namespace DoGIP::tests
{
  TEST(results_vector_output, AVectorFunctionHasItsComponentsAtEachPoint)
  {
    const Space<2>    space(distributed_box<2>(3), 3);
    DistributedVector rotation(internal::dofs_of_nodes(space.dof_handler.locally_owned_dofs(), 2),
                               MPI_COMM_WORLD);
    std::map<types::global_dof_index, Point<2>> nodes;
    const FiniteElement<2>                     &fe = space.dof_handler.get_fe();
    std::vector<types::global_dof_index>        dofs(fe.n_dofs_per_cell());
    for (const auto &cell : space.dof_handler.active_cell_iterators())
      if (cell->is_locally_owned())
        {
          cell->get_dof_indices(dofs);
          for (unsigned int i = 0; i < dofs.size(); ++i)
            nodes[dofs[i]] =
              space.mapping->transform_unit_to_real_cell(cell, fe.unit_support_point(i));
        }
    for (const types::global_dof_index node : space.dof_handler.locally_owned_dofs())
      {
        rotation[2 * node]     = -nodes[node][1];
        rotation[2 * node + 1] = nodes[node][0];
      }
    const std::string path =
      "rotation_" + std::to_string(Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD)) + ".vtu";
    write_vtu<2>(path, *space.mapping, space.dof_handler, {{}, {}, {{"turn", &rotation}}});
    const std::string text = read_text(path, "output", MPI_COMM_WORLD);
    if (Utilities::MPI::this_mpi_process(MPI_COMM_WORLD) == 0)
      std::filesystem::remove(path);

    // The array of this name in the last piece. Its first 8 bytes hold its size.
    const auto array = [&](const std::string &name) {
      const std::size_t start =
        text.find('\n',
                  text.rfind("Name=\"" + name + "\" type=\"Float64\" NumberOfComponents=\"3\"")) +
        1;
      const std::vector<unsigned char> bytes =
        Utilities::decode_base64(text.substr(start, text.find('\n', start) - start));
      std::vector<std::array<double, 3>> values((bytes.size() - 8) / 24);
      std::memcpy(values.data(), bytes.data() + 8, 24 * values.size());
      return values;
    };
    const auto points = array("points"), values = array("turn");
    ASSERT_EQ(values.size(), points.size());
    EXPECT_GE(points.size(), 10U);
    for (std::size_t i = 0; i < points.size(); ++i)
      EXPECT_LT(std::hypot(values[i][0] + points[i][1], values[i][1] - points[i][0], values[i][2]),
                1e-13);
  }
} // namespace DoGIP::tests
