#include "terms/vector_weights.h"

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
  assign_general(const CellIntegral &integral, const EntriesAt &append, CellWeights &weights)
  {
    const unsigned int dim = weights.shape.dim, n_entries = weights.shape.n_entries,
                       n_moments = weights.shape.set_size;
    weights.rows.clear();
    weights.kind = integral.constant ? WeightKind::constant : WeightKind::general;
    if (integral.constant)
      return append(centroid(dim), 1, weights.rows);

    weights.rows.resize(std::size_t(n_entries) * n_moments);
    const MomentSums         sums{dim, weights.shape.degree, n_entries, weights.rows.data()};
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
        for (std::size_t e = 0; e < n_entries; ++e)
          for (std::size_t a = 0; a < n_moments; ++a)
            weights.rows[e * n_moments + a] += entries[e] * moments[a];
      }
  }
} // namespace DoGIP::internal
