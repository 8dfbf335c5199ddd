#ifndef dogip_internal_integration_sampled_function_h
#define dogip_internal_integration_sampled_function_h

#include <algorithm>
#include <functional>
#include <optional>

#include "base/interval.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  /**
   * Above this monotonicity() a function counts as monotone: the 1/4 of a quadratic, plus a margin.
   */
  constexpr double monotone_threshold = 0.3;

  /** The accuracy of a root on a line of length 1, near rounding. Closer points count as one. */
  constexpr double root_tolerance = 1e-14;

  /** The evaluations charged for a piece, to bound the bisections of a cell. Empirical. */
  constexpr int evaluations_per_piece = 20;

  /** For evident_sign(), values must lie this many times their spread from zero. Empirical. */
  constexpr int evident_sign_margin = 3;

  using ScalarFunction = std::function<double(const Barycentric &)>;

  /**
   * Judges the shape of a function on a simplex, usually a level set: its signs, its smoothness and
   * the directions in which it is monotone. All is estimated from one set of samples, on a lattice
   * of degree 4.
   */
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

    /** Whether there are samples of both signs, further from zero than @p noise. */
    bool
    changes_sign(const double noise) const
    {
      return lowest < -noise && highest > noise;
    }

    /** The points, in the simplex's own coordinates, where sign * value is at most @p noise. */
    std::vector<Barycentric>
    points_without(int sign, double noise) const;

    /** Whether the samples agree in sign with the linear function that has these vertex values. */
    bool
    has_signs_of(const Barycentric &linear) const;

    /** Whether each sign fills a fair share of the simplex, so that neither is a small feature. */
    bool
    is_balanced() const;

    /** For a function with one sign, whether that is negative. Zero counts as positive. */
    bool
    is_negative() const
    {
      return lowest + highest < 0;
    }

    /** Whether a quadratic fits hardly better than a plane, as at a kink. */
    bool
    is_rough() const
    {
      return quadratic_misfit > rough_misfit_ratio * linear_misfit;
    }

    /**
     * The smallest slope along the edge from i to j over the largest, or a negative number if they
     * differ in sign. The lattice spans 3/4 of the simplex, so from 1/4 on a quadratic is monotone.
     * With @p is_cautious, and always for a small feature, the slopes are reduced by what the
     * misfit to a quadratic could hide.
     */
    double
    monotonicity(unsigned int i, unsigned int j, bool is_cautious = true) const;

    /**
     * For a quadratic function, the plane on which it turns from falling to rising or back, along
     * the edge on which it curves most.
     *
     * @return The vertex values of its slope along that edge. Nothing unless the function is
     * constant on that plane to within @p noise, as that of a flat layer is, and the plane passes
     * through the simplex.
     */
    std::optional<Barycentric>
    middle_of_layer(double noise) const;

    Barycentric vertex_values{};
    /** The extremes of the samples. */
    double lowest, highest;
    /** What the function is unlikely to exceed between the samples. */
    double lower_bound, upper_bound;
    /** The largest distances to the linear and the quadratic interpolant. */
    double linear_misfit = 0, quadratic_misfit = 0;

  private:
    static constexpr unsigned int degree = 4;

    /** The ratio of the two misfits above which a function is rough. Empirical. */
    static constexpr double rough_misfit_ratio = 0.1;

    unsigned int                               dim;
    std::array<double, n_monomials(3, degree)> values{};
    /** The Bernstein coefficients of the quadratic interpolant, by the two vertices of each. */
    std::array<Barycentric, 4> bernstein{};
  };

  /**
   * The sign of a function whose values at the vertices and the centre of a simplex are much
   * further from zero than from each other. Otherwise zero.
   */
  template <typename Function>
  int
  evident_sign(const Function &function, const Simplex &simplex)
  {
    Interval range =
      interval_of(&simplex.vertices[0], &simplex.vertices[0] + simplex.dim + 1, function);
    range.include(function(simplex.map(centroid(simplex.dim))));
    return range.magnitude() <= evident_sign_margin * range.length() ? 0 :
           range.highest < 0                                         ? -1 :
                                                                       1;
  }

  /**
   * Find where a function changes sign on the line between two points.
   *
   * @param is_monotone Whether there is at most one root, so that the two ends tell if it exists.
   * @param noise Values up to this size count as zero in the search for several roots.
   * @param roots The parameters of the roots, in (0, 1), are appended to this, unsorted.
   * @return The values at the two ends, if the function is monotone.
   */
  std::optional<std::array<double, 2>>
  append_roots(const ScalarFunction &function,
               const Barycentric    &from,
               const Barycentric    &to,
               bool                  is_monotone,
               double                noise,
               std::vector<double>  &roots);
} // namespace DoGIP::internal

#endif
