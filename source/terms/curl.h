#ifndef dogip_internal_terms_curl_h
#define dogip_internal_terms_curl_h

#include "terms/term.h"
#include "terms/vector_weights.h"

namespace DoGIP::internal
{
  /**
   * The term ∫ N curl u · curl v + s div u div v of a vector potential in 3D, with a scalar or a
   * tensor N. The penalty s > 0 on the divergence makes the potential unique. On straight cells it
   * is a summand of its own, so that an energy can leave it out.
   */
  class CurlTerm : public Term
  {
  public:
    /** The number of summands that come before the penalty. */
    static constexpr unsigned int n_curl_summands = 2;

    CurlTerm(const FieldPointer &resistivity, const double penalty)
      : Term({"resistivity", Integrand::Kind::of_gradients},
             resistivity,
             {Operand::curls, Operand::displacement_gradients, Operand::strains},
             NullModes::constants)
      , penalty(penalty)
    {}

    const CellIntegral &
    integrate(const Cell &cell, Integrator &integrator, CellWeights *weights) const override
    {
      CellWeights        &isotropic = weights[0], &general = weights[1], &divergence = weights[2];
      const bool          needs_rule = cell.is_curved() || coefficient->is_tensor;
      const CellIntegral &integral   = integrator.integrate(*coefficient, cell, {needs_rule});
      if (!cell.is_curved())
        assign_factors(cell, {penalty, 0}, divergence);
      if (!needs_rule)
        assign_isotropic(cell, integral, {0, integral.extremes.highest}, isotropic);
      else
        assign_general(
          integral,
          [&](const Barycentric &point, const double weight, std::vector<double> &entries) {
            append_entries(coefficient->value(cell, cell.position(point)).components,
                           cell.is_curved() ? penalty : 0, cell.unchecked_jacobian(point), weight,
                           entries);
          },
          general);
      return integral;
    }

    Components
    flux(const Cell & /*cell*/,
         const Position & /*point*/,
         const Gradient & /*gradient*/) const override
    {
      return {};
    }

  private:
    /** Append @p weight times the entries of the coefficient K of Operand::displacement_gradients.
     */
    static void
    append_entries(const Components    &tensor,
                   const double         own_penalty,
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
            entries.push_back(factor *
                              (dot(weighted, curls[q]) +
                               own_penalty * inverse[p % 3][p / 3] * inverse[q % 3][q / 3]));
        }
    }

    const double penalty;
  };
} // namespace DoGIP::internal

#endif
