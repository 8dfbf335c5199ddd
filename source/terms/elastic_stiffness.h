#ifndef dogip_internal_terms_elastic_stiffness_h
#define dogip_internal_terms_elastic_stiffness_h

#include <numeric>

#include "coefficients/stiffness.h"
#include "terms/term.h"
#include "terms/vector_weights.h"

namespace DoGIP::internal
{
  /**
   * The term ∫ C ε(u) : ε(v). A straight cell of one isotropic material, or of one that only a
   * scalar scales, gets the few weights of Operand::strains. Any other gets those of
   * Operand::displacement_gradients, all from one rule, so that rigid motions have no energy to
   * rounding.
   */
  class ElasticStiffnessTerm : public Term
  {
  public:
    explicit ElasticStiffnessTerm(const Stiffness &stiffness)
      : Term({"stiffness", Integrand::Kind::of_gradients},
             stiffness.size,
             {Operand::strains, Operand::displacement_gradients},
             NullModes::rigid_motions)
      , stiffness(stiffness)
    {}

    const CellIntegral &
    integrate(const Cell &cell, Integrator &integrator, CellWeights *weights) const override
    {
      CellWeights        &isotropic = weights[0], &general = weights[1];
      const bool          needs_rule = cell.is_curved() || !stiffness.is_proportional(cell);
      const CellIntegral &integral   = integrator.integrate(*coefficient, cell, {needs_rule});
      if (integral.vanishes())
        return integral;
      const auto lame_for = [&](const double size) {
        return stiffness.lame(cell, cell.position(centroid(cell.dim)), size);
      };
      if (!needs_rule || (integral.constant && stiffness.is_isotropic(cell)))
        assign_isotropic(cell, integral, lame_for(integral.extremes.highest), isotropic);
      else if (!integral.rule.density_moments.empty() && stiffness.is_proportional(cell))
        assign_curved_isotropic(cell, integral, lame_for(integral.extremes.highest), general);
      else
        assign_general(
          integral,
          [&](const Barycentric &point, const double weight, std::vector<double> &entries) {
            (cell.dim == 2 ? append_entries<2> :
                             append_entries<3>)(stiffness.at(cell, cell.position(point)),
                                                cell.unchecked_jacobian(point), weight, entries);
          },
          general);
      return integral;
    }

    bool
    approximate(const Cell &cell, CellWeights &weights) const override
    {
      const Position centre = cell.position(centroid(cell.dim));
      return coefficient->on_cell(cell).is_cellwise_constant && stiffness.is_proportional(cell) &&
             assign_bent(
               cell, stiffness.lame(cell, centre, coefficient->value(cell, centre).components[0]),
               weights);
    }

    Components
    flux(const Cell &cell, const Position &point, const Gradient &gradient) const override
    {
      const Voigt      matrix = stiffness.at(cell, point);
      const Components strain = {gradient[0][0],
                                 gradient[1][1],
                                 gradient[2][2],
                                 gradient[1][2] + gradient[2][1],
                                 gradient[0][2] + gradient[2][0],
                                 gradient[0][1] + gradient[1][0]};
      Components       stress{};
      for (unsigned int i = 0; i < stress.size(); ++i)
        stress[i] = std::inner_product(strain.begin(), strain.end(), matrix[i].begin(), 0.);
      return stress;
    }

  private:
    /** Append @p weight times the entries of K, which is |det J| C_{ca,db} J⁻¹_{ra} J⁻¹_{sb} for
     * the parts (c, r) and (d, s). */
    template <unsigned int dim>
    static void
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

    const Stiffness stiffness;
  };
} // namespace DoGIP::internal

#endif
