#include "terms/vector_weights.h"

#include "integration/quadratic_map.h"
#include "kernels/moment_kernels.h"

namespace DoGIP::internal
{
  void
  assign_factors(const Cell &cell, const std::pair<double, double> &lame, CellWeights &weights)
  {
    // J⁻¹ loses its unit, so that it suits float on any mesh.
    const double                  length = cell.size(), scale = cell.measure() / length / length;
    const std::array<Position, 3> inverse = cell.affine_jacobian().inverse();
    weights.rows.clear();
    for (unsigned int i = 0; i < cell.dim * cell.dim; ++i)
      weights.rows.push_back(length * inverse[i / cell.dim][i % cell.dim]);
    weights.rows.insert(weights.rows.end(), {scale * lame.first, scale * lame.second});
    weights.kind = WeightKind::constant;
  }

  void
  assign_isotropic(const Cell                      &cell,
                   const CellIntegral              &integral,
                   const std::pair<double, double> &lame,
                   CellWeights                     &weights)
  {
    assign_factors(cell, lame, weights);
    if (integral.constant)
      return;
    weights.kind = WeightKind::scaled;
    for (const double moment : integral.moments)
      weights.rows.push_back(moment / integral.extremes.highest);
  }

  void
  assign_curved_isotropic(const Cell                      &cell,
                          const CellIntegral              &integral,
                          const std::pair<double, double> &lame,
                          CellWeights                     &weights)
  {
    const QuadraticMap  map(cell);
    std::vector<double> products;
    map.find_moments(map.products(), integral.rule.density_moments, weights.shape.degree, products);

    const unsigned int dim = cell.dim, n_moments = weights.shape.set_size;
    const double       lambda = lame.first / integral.extremes.highest,
                 mu           = lame.second / integral.extremes.highest;
    weights.kind              = WeightKind::general;
    weights.rows.assign(products.size(), 0.);
    // With the products G, the entry for the parts (c, r) and (d, s) is
    // λ G_{rc,sd} + μ G_{rd,sc} + μ δ_cd Σ_a G_{ra,sa}.
    for (unsigned int p = 0; p < dim * dim; ++p)
      for (unsigned int q = 0; q <= p; ++q)
        {
          const unsigned int c = p / dim, r = p % dim, d = q / dim, s = q % dim;
          double *const      set = &weights.rows[std::size_t(symmetric(p, q)) * n_moments];
          const auto add = [&](const double factor, const unsigned int a, const unsigned int b) {
            const double *const product =
              &products[std::size_t(symmetric(r * dim + a, s * dim + b)) * n_moments];
            for (unsigned int i = 0; i < n_moments; ++i)
              set[i] += factor * product[i];
          };
          add(lambda, c, d);
          add(mu, d, c);
          for (unsigned int a = 0; a < dim && c == d; ++a)
            add(mu, a, a);
        }
  }

  bool
  assign_bent(const Cell &cell, const std::pair<double, double> &lame, CellWeights &weights)
  {
    // Beyond this factor from the straight cell's determinant, CG would need more iterations.
    constexpr double   max_distortion = 2;
    const unsigned int dim = cell.dim, degree = weights.shape.degree / 2;
    const double       length = cell.size(), straight = cell.affine_jacobian().determinant();
    if (cell.geometry_degree > 2 || degree == 0)
      return false;
    weights.rows.clear();
    for (unsigned int b = 0; b < n_monomials(dim, degree); ++b)
      {
        const MultiIndex beta = multi_index(dim, degree, b);
        Barycentric      point{};
        std::transform(beta.begin(), beta.end(), point.begin(),
                       [&](const double power) { return power / degree; });
        const Jacobian jacobian   = cell.unchecked_jacobian(point);
        const double   distortion = jacobian.determinant() / straight;
        if (!(distortion < max_distortion && distortion > 1 / max_distortion))
          return false;
        const std::array<Position, 3> inverse = jacobian.inverse();
        for (unsigned int i = 0; i < dim * dim; ++i)
          weights.rows.push_back(length * std::sqrt(distortion) * inverse[i / dim][i % dim]);
      }
    const double scale = std::abs(straight) / length / length;
    weights.rows.insert(weights.rows.end(), {scale * lame.first, scale * lame.second});
    weights.kind = WeightKind::constant;
    return true;
  }

  void
  add_rule_moments(const CellIntegral &integral, const EntriesAt &append, const MomentSums &sums)
  {
    const unsigned int       dim = sums.dim;
    std::vector<double>      entries;
    std::vector<Barycentric> points;
    for (const auto &[point, weight] : integral.rule.points)
      append(points.emplace_back(point), weight, entries);
    if (!points.empty())
      add_point_moments(points, entries, sums);

    entries.clear();
    SimplexList simplices;
    for (const Simplex &part : integral.rule.simplices)
      {
        simplices.push_back(part.vertices);
        append(part.map(centroid(dim)), part.fraction * reference_volume(dim), entries);
      }
    if (!simplices.empty())
      add_simplex_moments(simplices, entries, sums);

    for (const auto &[point, moments] : integral.rule.regions)
      {
        entries.clear();
        append(point, 1, entries);
        const std::size_t n_moments = n_monomials(dim, sums.degree);
        for (std::size_t e = 0; e < entries.size(); ++e)
          for (std::size_t a = 0; a < n_moments; ++a)
            sums.values[e * n_moments + a] += entries[e] * moments[a];
      }
  }

  void
  assign_general(const CellIntegral &integral, const EntriesAt &append, CellWeights &weights)
  {
    const WeightShape &shape = weights.shape;
    weights.rows.clear();
    weights.kind = integral.constant ? WeightKind::constant : WeightKind::general;
    if (integral.constant)
      return append(centroid(shape.dim), 1, weights.rows);
    weights.rows.resize(std::size_t(shape.n_entries) * shape.set_size);
    add_rule_moments(integral, append,
                     {shape.dim, shape.degree, shape.n_entries, weights.rows.data()});
  }
} // namespace DoGIP::internal
