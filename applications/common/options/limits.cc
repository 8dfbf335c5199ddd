#include "common/options/limits.h"

#include <dogip/base/memory.h>
#include <dogip/base/types.h>

#include <deal.II/base/polynomial_space.h>

#include "common/console/messages.h"

namespace DoGIP::applications
{
  void
  check_degree(const unsigned int dim, const unsigned int degree)
  {
    DOGIP_REQUIRE(degree >= 1 && degree <= max_degree(dim), "--degree is ", degree,
                  ", but must be 1 to ", max_degree(2), " on triangles and 1 to ", max_degree(3),
                  " on tetrahedra.");
  }

  void
  check_size(const unsigned int dim, const double n_cells, const ProblemSize &size)
  {
    const unsigned int degree = size.degree, n_components = size.has_vectors ? dim : 1;
    check_degree(dim, degree);
    const double  n_dofs = n_box_cells(dim, degree) / (dim == 2 ? 4 : 36) * n_cells * n_components;
    constexpr int max_n_dofs = std::numeric_limits<int>::max();
    DOGIP_REQUIRE(n_cells <= max_n_cells && n_dofs <= max_n_dofs, "The problem has ", n_cells,
                  " cells and about ", n_dofs, " DoFs, but the limits are ", max_n_cells,
                  " cells and ", max_n_dofs, " DoFs. Use a coarser mesh or a lower degree.");

    // Less than any run takes: deal.II's mesh, the vectors of the solver, and a matrix with 12
    // bytes for a seventh of the cell matrices' entries at degree 1, and half of them above.
    const double cell_bytes =
      (dim == 2 ? 250 : 550) +
      (size.has_matrix ?
         12. * n_components * n_components *
           std::pow(dim == 2 ? dealii::PolynomialSpace<2>::n_polynomials(degree + 1) :
                               dealii::PolynomialSpace<3>::n_polynomials(degree + 1),
                    2) /
           (degree == 1 ? 7 : 2) :
         0);
    const double needed = cell_bytes * n_cells + 150 * n_dofs,
                 available =
                   dealii::Utilities::MPI::sum(memory_per_rank(MPI_COMM_WORLD), MPI_COMM_WORLD);
    DOGIP_REQUIRE(needed <= available, "The problem has ", n_cells, " cells and about ", n_dofs,
                  " DoFs. That needs more than ", std::floor(needed / 1e9),
                  " GB, but the memory is limited to ", std::floor(available / 1e9),
                  " GB. Use a coarser mesh, a lower degree or more machines.");
  }
} // namespace DoGIP::applications
