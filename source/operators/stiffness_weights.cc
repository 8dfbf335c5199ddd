#include "operators/stiffness_weights.h"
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

    void
    assign_isotropic(const Stiffness &stiffness, const Integrator &integrator, CellWeights &weights)
    {
      const Cell &cell = integrator.cell();
      // J⁻¹ loses its unit, so that it suits float on any mesh.
      const double                  length = cell.size(), size = integrator.extremes().highest;
      const std::array<Position, 3> inverse = cell.affine_jacobian().inverse();
      const auto [lambda, mu] = stiffness.lame(cell, cell.position(centroid(cell.dim)),
                                               size * (cell.measure() / length / length));
      weights.rows.clear();
      for (unsigned int i = 0; i < cell.dim * cell.dim; ++i)
        weights.rows.push_back(length * inverse[i / cell.dim][i % cell.dim]);
      weights.rows.insert(weights.rows.end(), {lambda, mu});
      weights.kind = integrator.is_constant() ? WeightKind::constant : WeightKind::scaled;
      for (std::size_t a = 0; a < integrator.moments().size() && !integrator.is_constant(); ++a)
        weights.rows.push_back(integrator.moments()[a] / size);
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
    if (!integrator.pieces || (integrator.is_constant() && stiffness.is_isotropic()))
      return assign_isotropic(stiffness, integrator, isotropic);

    const auto append = [&](const Barycentric &point, const double weight,
                            std::vector<double> &entries) {
      (cell.dim == 2 ? append_entries<2> :
                       append_entries<3>)(stiffness.at(cell, cell.position(point)),
                                          cell.unchecked_jacobian(point), weight, entries);
    };
    general.rows.clear();
    general.kind = integrator.is_constant() ? WeightKind::constant : WeightKind::general;
    if (integrator.is_constant())
      return append(centroid(cell.dim), 1, general.rows);

    const unsigned int n_entries = n_symmetric(cell.dim * cell.dim);
    general.rows.resize(std::size_t(n_entries) * n_monomials(cell.dim, integrator.degree));
    const MomentSums         sums{cell.dim, integrator.degree, n_entries, general.rows.data()};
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
        append(part.map(centroid(cell.dim)), part.fraction * reference_volume(cell.dim), entries);
      }
    if (!simplices.empty())
      add_simplex_moments(simplices, entries, sums);
  }
} // namespace DoGIP::internal
