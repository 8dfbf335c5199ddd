#include <gtest/gtest.h>

#include "support/layouts.h"

namespace DoGIP::tests
{
  TEST(dofs_halo, ReadsEachNodesValueAndAddsByTheTranspose)
  {
    const Space<2> space(locally_refined_square(4), 2);
    const auto     discretization = internal::read_dof_handler(
          *space.mapping, space.dof_handler, internal::copy_lines(space.constraints()));
    const internal::DoFLayout &layout = *discretization->layout;
    internal::Halo<double>     halo(layout);
    const auto quadratic = [](const internal::Position &p) { return p[0] * p[1] + 2 * p[0]; };
    for (const internal::Slots slots : {internal::Slots::plain, internal::Slots::resolved})
      {
        // A hanging node must get its value from its masters, and ignore its own entry.
        std::vector<double> values = nodal_values(layout, *discretization->cells, quadratic);
        if (slots == internal::Slots::resolved)
          layout.for_owned_constrained([&](const std::uint32_t dof) { values[dof] = -7; });
        halo.read(values.data(), slots);
        internal::Cell cell;
        for (unsigned int c = 0; c < layout.n_cells; ++c)
          {
            discretization->cells->get(c, cell);
            for (unsigned int node = 0; node < layout.basis->size(); ++node)
              EXPECT_NEAR(halo.at(values.data(), layout.index(c, node)),
                          quadratic(cell.position(layout.basis->nodes[node])), 1e-14);
          }

        const std::vector<double> read(halo.data(),
                                       halo.data() + layout.zero_slot() - layout.n_owned),
          loads = random_entries(read.size(), 1);
        std::vector<double> sums(layout.n_owned, 0.);
        std::copy(loads.begin(), loads.end(), halo.data());
        halo.add(sums.data(), slots);
        EXPECT_NEAR(global_product(sums, values), global_product(loads, read), 1e-12);
      }
  }
} // namespace DoGIP::tests
