#ifndef dogip_internal_integration_sampled_function_h
#define dogip_internal_integration_sampled_function_h

#include <algorithm>
#include <functional>

#include "reference/simplex.h"

namespace DoGIP::internal
{
  using ScalarFunction = std::function<double(const Barycentric &)>;

  /** What the values of a function on a lattice of degree 4 tell about it on a simplex. */
  class SampledFunction
  {
  public:
    SampledFunction(const ScalarFunction &function, const Simplex &simplex);

    /** Whether the function surely has one sign, taking values up to @p noise for zero. */
    bool
    has_one_sign(const double noise) const
    {
      return lower_bound >= -noise || upper_bound <= noise;
    }

    bool
    changes_sign(const double noise) const
    {
      return lowest < -noise && highest > noise;
    }

    /** The samples, in the simplex's own coordinates, that lack this sign by more than @p noise. */
    std::vector<Barycentric>
    points_without(int sign, double noise) const;

    /** Whether no sample's sign contradicts that of the linear function with these vertex values.
     */
    bool
    has_signs_of(const Barycentric &linear) const;

    /** Whether each sign fills a fair share of the simplex, so that neither is a small feature. */
    bool
    is_balanced() const;

    /** The sign where it has one. Zero counts as positive. */
    bool
    is_negative() const
    {
      return lowest + highest < 0;
    }

    /** Whether a quadratic fits hardly better than a plane, as at a kink. */
    bool
    is_rough() const
    {
      return quadratic_misfit > 0.1 * linear_misfit;
    }

    /**
     * The smallest slope along the edge from i to j over the largest, or a negative number if they
     * differ in sign. The lattice spans 3/4 of the simplex, so from 1/4 on a quadratic is monotone.
     * With @p is_cautious, and always for a small feature, the slopes are reduced by what the
     * misfit to a quadratic could hide.
     */
    double
    monotonicity(unsigned int i, unsigned int j, bool is_cautious = true) const;

    Barycentric vertex_values{};
    double      lowest, highest;
    /** What the function is unlikely to exceed between the samples. */
    double lower_bound, upper_bound;
    /** The largest distances to the linear and the quadratic interpolant. */
    double linear_misfit = 0, quadratic_misfit = 0;

  private:
    static constexpr unsigned int degree = 4;

    unsigned int                               dim;
    std::array<double, n_monomials(3, degree)> values{};
  };

  /**
   * The sign of a function whose values at the vertices and the centre of a simplex are much
   * further from zero than from each other. Otherwise zero.
   */
  template <typename Function>
  int
  evident_sign(const Function &function, const Simplex &simplex)
  {
    double lowest = function(simplex.map(centroid(simplex.dim))), highest = lowest;
    for (unsigned int v = 0; v <= simplex.dim; ++v)
      {
        const double value = function(simplex.vertices[v]);
        lowest             = std::min(lowest, value);
        highest            = std::max(highest, value);
      }
    return std::max(lowest, -highest) <= 3 * (highest - lowest) ? 0 : highest < 0 ? -1 : 1;
  }

  /** The parameters in (0, 1) at which a function changes sign between two points, unsorted. */
  void
  append_roots(const ScalarFunction &function,
               const Barycentric    &from,
               const Barycentric    &to,
               bool                  is_monotone,
               double                noise,
               std::vector<double>  &roots);
} // namespace DoGIP::internal

#endif
