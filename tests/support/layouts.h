#ifndef dogip_tests_support_layouts_h
#define dogip_tests_support_layouts_h

#include "dofs/read_dof_handler.h"
#include "operators/operator_state.h"
#include "support/reference_system.h"

// For the tests of the library's inner parts, which work on arrays of the owned entries.

namespace DoGIP::tests
{
  /** The values of a function at the owned DoFs of a layout on these cells. */
  inline std::vector<double>
  nodal_values(const internal::DoFLayout                               &layout,
               const internal::CellList                                &cells,
               const std::function<double(const internal::Position &)> &function)
  {
    std::vector<double> values(layout.n_owned);
    internal::Cell      cell;
    for (unsigned int c = 0; c < layout.n_cells; ++c)
      {
        cells.get(c, cell);
        for (unsigned int node = 0; node < layout.basis->size(); ++node)
          if (const std::uint32_t dof = layout.dof(layout.index(c, node)); dof < layout.n_owned)
            values[dof] = function(cell.position(layout.basis->nodes[node]));
      }
    return values;
  }

  /** Seeded values that differ from rank to rank. */
  inline std::vector<double>
  random_entries(const std::size_t n, const unsigned int seed)
  {
    const Vector<double> values =
      random_values(n, seed + 100 * Utilities::MPI::this_mpi_process(MPI_COMM_WORLD));
    return {values.begin(), values.end()};
  }

  inline double
  global_product(const std::vector<double> &u, const std::vector<double> &v)
  {
    return Utilities::MPI::sum(std::inner_product(u.begin(), u.end(), v.begin(), 0.),
                               MPI_COMM_WORLD);
  }
} // namespace DoGIP::tests

#endif
