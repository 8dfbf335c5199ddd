#include "geometry/cell_quality.h"
#include "reference/simplex.h"
#include <functional>

namespace DoGIP::internal
{
  double
  shape_quality(const Cell &cell)
  {
    double square = 0;
    for (unsigned int edge = 0; edge < n_symmetric(cell.dim); ++edge)
      {
        const Position side =
          difference(cell.vertices[edge_vertices[edge][0]], cell.vertices[edge_vertices[edge][1]]);
        square += dot(side, side) / n_symmetric(cell.dim);
      }
    return cell.affine_jacobian().determinant() /
           (square * std::sqrt(cell.dim == 2 ? 0.75 : 0.5 * square));
  }

  std::vector<double>
  jacobian_coefficients(const Cell &cell)
  {
    // The Jacobian is Σ λ_v J_v. So a coefficient is the mean of the determinants whose columns
    // come from the vertices that its multi-index names, in any order.
    const unsigned int      dim = cell.dim, n = dim + 1;
    std::array<Jacobian, 4> at_vertices{};
    for (unsigned int v = 0; v < n; ++v)
      at_vertices[v] = cell.unchecked_jacobian(Simplex(dim).vertices[v]);

    std::vector<double> sums(n_monomials(dim, dim), 0.), counts = sums;
    const double        straight = cell.affine_jacobian().determinant();
    for (unsigned int choice = 0; choice < (dim == 2 ? n * n : n * n * n); ++choice)
      {
        Jacobian   mixed{dim, dim, {}};
        MultiIndex alpha{};
        for (unsigned int r = 0, rest = choice; r < dim; ++r, rest /= n)
          {
            mixed.tangents[r] = at_vertices[rest % n].tangents[r];
            ++alpha[rest % n];
          }
        sums[position(dim, alpha)] += mixed.determinant();
        counts[position(dim, alpha)] += straight;
      }
    std::transform(sums.begin(), sums.end(), counts.begin(), sums.begin(), std::divides<>());
    return sums;
  }

  double
  least_jacobian(const Cell &cell)
  {
    if (!cell.is_curved())
      return 1;
    const std::vector<double> coefficients = jacobian_coefficients(cell);
    return *std::min_element(coefficients.begin(), coefficients.end());
  }
} // namespace DoGIP::internal
