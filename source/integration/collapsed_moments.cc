#include "integration/collapsed_moments.h"

#include <cmath>

#include "base/cache.h"
#include "kernels/moment_kernels.h"
#include "reference/monomial_value.h"
#include "reference/quadrature.h"

namespace DoGIP::internal
{
  const CollapsedMoments &
  CollapsedMoments::get(const unsigned int dim,
                        const unsigned int n_points,
                        const unsigned int degree)
  {
    static Cache<std::array<unsigned int, 3>, CollapsedMoments> cache;
    return cache.get({dim, n_points, degree},
                     [&] { return CollapsedMoments(dim, n_points, degree); });
  }

  CollapsedMoments::CollapsedMoments(const unsigned int dim,
                                     const unsigned int n_points,
                                     const unsigned int degree)
    : powers(degree + 1)
  {
    const SimplexRule &face   = simplex_rule(dim - 1, 2 * n_points - 1);
    const LineRule    &layers = gauss_rule(n_points, dim - 1);
    n_face_points             = face.points.size();
    for (unsigned int p = 0; p <= degree; ++p)
      {
        Power &power = powers[p];
        for (unsigned int i = 0; i < n_points; ++i)
          power.of_layers.push_back(layers.weights[i] * std::pow(layers.points[i], p) *
                                    std::pow(1 - layers.points[i], degree - p));
        const std::vector<MultiIndex> exponents = multi_indices(dim - 1, degree - p);
        const std::size_t             n_rows    = padded(exponents.size());
        power.of_face.resize(n_rows * n_face_points);
        for (std::size_t a = 0; a < exponents.size(); ++a)
          {
            power.places.push_back(position(dim, raised(exponents[a], dim, p)));
            for (std::size_t q = 0; q < n_face_points; ++q)
              power.of_face[q * n_rows + a] =
                face.weights[q] * monomial(exponents[a], face.points[q]);
          }
      }
  }

  void
  CollapsedMoments::apply(const double *values, double *moments) const
  {
    thread_local std::vector<double> on_face, of_face;
    on_face.resize(padded(n_face_points));
    of_face.resize(padded(powers[0].places.size()));
    for (const Power &power : powers)
      {
        multiply_by_columns(values, n_face_points, power.of_layers.size(), power.of_layers.data(),
                            on_face.data());
        multiply_by_columns(power.of_face.data(), padded(power.places.size()), n_face_points,
                            on_face.data(), of_face.data());
        for (std::size_t a = 0; a < power.places.size(); ++a)
          moments[power.places[a]] = of_face[a];
      }
  }
} // namespace DoGIP::internal
