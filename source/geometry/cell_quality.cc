#include "geometry/cell_quality.h"
#include "reference/simplex.h"
#include <deque>
#include <functional>

namespace DoGIP::internal
{
  namespace
  {
    /** The jacobian_coefficients() on a part of a cell. */
    std::vector<double>
    coefficients_on(const Cell &cell, const Simplex &part)
    {
      // The Jacobian is Σ λ_v J_v. So a coefficient is the mean of the determinants whose columns
      // come from the vertices that its multi-index names, in any order.
      const unsigned int      dim = cell.dim, n = dim + 1;
      std::array<Jacobian, 4> at_vertices{};
      for (unsigned int v = 0; v < n; ++v)
        at_vertices[v] = cell.unchecked_jacobian(part.vertices[v]);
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
  } // namespace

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
    return coefficients_on(cell, Simplex(cell.dim));
  }

  double
  true_least_jacobian(const Cell &cell)
  {
    // The coefficients at the vertices of a part are values. A part is halved while its bound is
    // clearly below the least value so far.
    constexpr double       accuracy  = 1e-2;
    constexpr unsigned int max_parts = 500;
    double                 least     = 1;
    std::deque<Simplex>    open(cell.is_curved() ? 1 : 0, Simplex(cell.dim));
    for (unsigned int n_parts = 0; n_parts < max_parts && !open.empty();
         ++n_parts, open.pop_front())
      {
        const std::vector<double> coefficients = coefficients_on(cell, open.front());
        for (unsigned int v = 0; v <= cell.dim; ++v)
          least = std::min(least, coefficients[vertex_node(cell.dim, cell.dim, v)]);
        if (*std::min_element(coefficients.begin(), coefficients.end()) <
            least - accuracy * std::abs(least))
          {
            const auto halves = open.front().bisect();
            open.insert(open.end(), {halves.first, halves.second});
          }
      }
    return least;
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
