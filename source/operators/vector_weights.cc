#include "operators/vector_weights.h"
#include "kernels/moment_kernels.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Append @p weight times the entries of K, which is |det J| C_{ca,db} J⁻¹_{ra} J⁻¹_{sb} for
     * the parts (c, r) and (d, s). */
    template <unsigned int dim>
    void
    append_entries(const Voigt         &matrix,
                   const Jacobian      &jacobian,
                   const double         weight,
                   std::vector<double> &entries)
    {
      const std::array<Position, 3> inverse = jacobian.inverse();
      const double                  factor  = weight * std::abs(jacobian.determinant());
      for (unsigned int p = 0; p < dim * dim; ++p)
        {
          Components stress{};
          for (unsigned int a = 0; a < dim; ++a)
            for (unsigned int i = 0; i < stress.size(); ++i)
              stress[i] += factor * inverse[p % dim][a] * matrix[voigt_index(p / dim, a)][i];
          for (unsigned int q = 0; q <= p; ++q)
            {
              double total = 0;
              for (unsigned int b = 0; b < dim; ++b)
                total += stress[voigt_index(q / dim, b)] * inverse[q % dim][b];
              entries.push_back(total);
            }
        }
    }

    /** The same for ∫ N curl u · curl v + s div u div v. */
    void
    append_curl_entries(const Components    &tensor,
                        const double         gauge,
                        const Jacobian      &jacobian,
                        const double         weight,
                        std::vector<double> &entries)
    {
      const std::array<Position, 3> inverse = jacobian.inverse();
      const double                  factor  = weight * std::abs(jacobian.determinant());
      std::array<Position, 9>       curls;
      for (unsigned int p = 0; p < curls.size(); ++p)
        {
          Position axis{}, weighted{};
          axis[p / 3] = 1;
          curls[p]    = cross(inverse[p % 3], axis);
          for (unsigned int i = 0; i < 9; ++i)
            weighted[i / 3] += tensor[symmetric(i / 3, i % 3)] * curls[p][i % 3];
          for (unsigned int q = 0; q <= p; ++q)
            entries.push_back(factor * (dot(weighted, curls[q]) +
                                        gauge * inverse[p % 3][p / 3] * inverse[q % 3][q / 3]));
        }
    }

    /** The factors of Operand::strains and Operand::curls. */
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

    /** The same with the integrator's moments. @p lame holds where its field is greatest. */
    void
    assign_isotropic(const Integrator                &integrator,
                     const std::pair<double, double> &lame,
                     CellWeights                     &weights)
    {
      assign_factors(integrator.cell(), lame, weights);
      if (integrator.is_constant())
        return;
      weights.kind = WeightKind::scaled;
      for (const double moment : integrator.moments())
        weights.rows.push_back(moment / integrator.extremes().highest);
    }

    /** The weights of Operand::displacement_gradients from the integrator's pieces. append(point,
     * weight, entries) adds K there. */
    template <typename Function>
    void
    assign_general(const Integrator &integrator, const Function &append, CellWeights &weights)
    {
      const unsigned int dim = integrator.dim, n_entries = n_symmetric(dim * dim),
                         n_moments = n_monomials(dim, integrator.degree);
      weights.rows.clear();
      weights.kind = integrator.is_constant() ? WeightKind::constant : WeightKind::general;
      if (integrator.is_constant())
        return append(centroid(dim), 1, weights.rows);

      weights.rows.resize(std::size_t(n_entries) * n_moments);
      const MomentSums         sums{dim, integrator.degree, n_entries, weights.rows.data()};
      std::vector<double>      entries;
      std::vector<Barycentric> points;
      for (const auto &[point, weight] : integrator.pieces->points)
        append(points.emplace_back(point), weight, entries);
      if (!points.empty())
        add_point_moments(points, entries, sums);

      entries.clear();
      SimplexList simplices;
      for (const Simplex &part : integrator.pieces->simplices)
        {
          simplices.push_back(part.vertices);
          append(part.map(centroid(dim)), part.fraction * reference_volume(dim), entries);
        }
      if (!simplices.empty())
        add_simplex_moments(simplices, entries, sums);

      for (const auto &[point, moments] : integrator.pieces->regions)
        {
          entries.clear();
          append(point, 1, entries);
          for (std::size_t e = 0; e < n_entries; ++e)
            for (std::size_t a = 0; a < n_moments; ++a)
              weights.rows[e * n_moments + a] += entries[e] * moments[a];
        }
    }
  } // namespace

  void
  integrate_stiffness(const Stiffness &stiffness,
                      const Cell      &cell,
                      Integrator      &integrator,
                      CellWeights     &isotropic,
                      CellWeights     &general)
  {
    integrator.pieces.reset();
    if (cell.is_curved() || !stiffness.is_proportional(cell))
      integrator.pieces.emplace();
    integrator.integrate(*stiffness.guide, cell);
    if (integrator.extremes().magnitude() == 0)
      return;
    if (!integrator.pieces || (integrator.is_constant() && stiffness.is_isotropic(cell)))
      return assign_isotropic(
        integrator,
        stiffness.lame(cell, cell.position(centroid(cell.dim)), integrator.extremes().highest),
        isotropic);
    assign_general(
      integrator,
      [&](const Barycentric &point, const double weight, std::vector<double> &entries) {
        (cell.dim == 2 ? append_entries<2> :
                         append_entries<3>)(stiffness.at(cell, cell.position(point)),
                                            cell.unchecked_jacobian(point), weight, entries);
      },
      general);
  }

  void
  integrate_curls(const CurlFields &fields,
                  const Cell       &cell,
                  Integrator       &integrator,
                  CellWeights      &isotropic,
                  CellWeights      &general,
                  CellWeights      &gauge)
  {
    integrator.pieces = cell.is_curved() || fields.resistivity->is_tensor ?
                          std::optional(Integrator::Pieces()) :
                          std::nullopt;
    integrator.integrate(*fields.resistivity, cell);
    if (!cell.is_curved())
      assign_factors(cell, {fields.gauge, 0}, gauge);
    if (!integrator.pieces)
      return assign_isotropic(integrator, {0, integrator.extremes().highest}, isotropic);
    assign_general(
      integrator,
      [&](const Barycentric &point, const double weight, std::vector<double> &entries) {
        append_curl_entries(fields.resistivity->value(cell, cell.position(point)).components,
                            cell.is_curved() ? fields.gauge : 0, cell.unchecked_jacobian(point),
                            weight, entries);
      },
      general);
  }
} // namespace DoGIP::internal
