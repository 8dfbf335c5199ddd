#ifndef dogip_internal_integration_column_integration_h
#define dogip_internal_integration_column_integration_h

#include <cmath>
#include <map>
#include <optional>

#include "integration/moment_collector.h"
#include "integration/sampled_function.h"
#include "reference/quadrature.h"

namespace DoGIP::internal
{
  /**
   * Integrates across a curved interface by nested one-dimensional Gauss rules, after R. Saye (SIAM
   * J. Sci. Comput. 37, 2015), on simplices instead of boxes.
   *
   * A simplex is swept by columns parallel to an edge along which the level set is monotone. Each
   * column is split at its root. The column integrals are smooth over the base, except where the
   * root leaves through the top or the bottom: so the base, one dimension lower, has those two
   * restrictions as its level sets. Each rule is checked against a Lobatto rule, which also sees
   * kinks near the ends, and halved where they differ.
   */
  class ColumnIntegration
  {
  public:
    /**
     * @param noise The size of the level set's rounding errors.
     * @param sides The field where the level set is negative, and the field elsewhere.
     */
    ColumnIntegration(ScalarFunction                      level_set,
                      double                              noise,
                      const std::array<const Field *, 2> &sides,
                      MomentCollector                    &collector);

    /**
     * The edge that the columns are parallel to, by its two vertices. Its quality is the least
     * SampledFunction::monotonicity() of the functions along it.
     */
    struct Direction
    {
      unsigned int from = 0, to = 1;
      double       quality     = -HUGE_VAL;
      bool         is_monotone = false;
    };

    /** The edge of highest quality. See SampledFunction::monotonicity() for @p is_cautious. */
    static Direction
    best_direction(unsigned int                        dim,
                   const std::vector<SampledFunction> &functions,
                   bool                                is_cautious);

    /**
     * Add the integral over a patch to the collector.
     *
     * @param inner The level sets of the sides' own interfaces on this patch.
     * @param is_inner_monotone Whether all of those are monotone along the direction.
     */
    void
    integrate(const Simplex                     &patch,
              const Direction                   &direction,
              const std::vector<ScalarFunction> &inner,
              bool                               is_inner_monotone);

    /**
     * The work spent on the collector's cell so far, as a fraction of its budget. Once this reaches
     * 1, no rule is refined any more.
     */
    static double
    share_of_work(const MomentCollector &collector);

    /** Whether each side has received any weight. */
    std::array<bool, 2> is_side_present = {false, false};

  private:
    /**
     * A few integrals by which two rules are compared in place of all moments: those of the
     * integrand times (n + 1) λ_i^n for each of the four i, and of the integrand alone. The last
     * entry is their estimated error.
     */
    using Probe = std::array<double, 6>;

    /**
     * Integrates what lies over a point of a base, times @p weight. The quadrature points are
     * stored only if @p keep is set; it is not for a rule that merely checks another.
     */
    using Integrand = std::function<Probe(const Barycentric &point, double weight, bool keep)>;

    /**
     * Integrates along the line between two points, times @p weight. The quadrature points are
     * stored only if @p keep is set.
     */
    using LineIntegral = std::function<
      Probe(const Barycentric &from, const Barycentric &to, double weight, bool keep)>;

    /** A quadrature point, held back since its rule may still be rejected. */
    struct WeightedValue
    {
      Barycentric  point;
      double       weight;
      Components   value;
      unsigned int side;
    };

    /** Integrate over a simplex as a family of parallel lines, calling @p line for each. */
    Probe
    sweep(const Simplex                     &simplex,
          const Direction                   &direction,
          const std::vector<ScalarFunction> &functions,
          const LineIntegral                &line);

    /**
     * Integrate over the base of a sweep, where the integrand is smooth between the zeros of the @p
     * functions.
     */
    Probe
    integrate_base(const Simplex                     &base,
                   const std::vector<ScalarFunction> &functions,
                   const Integrand                   &integrand);

    /** Integrate along a line in a base, in panels between the roots of the @p functions. */
    Probe
    integrate_line(const Barycentric                 &from,
                   const Barycentric                 &to,
                   const std::vector<ScalarFunction> &functions,
                   bool                               is_monotone,
                   const Integrand                   &integrand,
                   double                             weight,
                   bool                               keep);

    /** Integrate the sides' fields along a column, in pieces between the level sets' roots. */
    Probe
    integrate_column(const Barycentric &from,
                     const Barycentric &to,
                     bool               is_monotone,
                     double             weight,
                     bool               keep);

    /** Integrate at(t, weight, keep) from a to b, halving until the rule agrees with @p check. */
    template <typename Function>
    Probe
    integrate_panel(const Function &at,
                    const LineRule &check,
                    double          a,
                    double          b,
                    double          weight,
                    bool            keep);

    /** Store a quadrature point if @p keep is set, and return its contribution to a Probe. */
    Probe
    add_point(const Barycentric &point,
              double             weight,
              unsigned int       side,
              const Components  &value,
              bool               keep);

    const ScalarFunction               level_set;
    const double                       noise;
    const std::array<const Field *, 2> sides;
    MomentCollector                   &collector;
    const unsigned int                 n_points;
    const LineRule                    &gauss, &lobatto, &finer_gauss, &exact_gauss;
    /** For the present patch: the inner level sets, and what each side is if there are none. */
    std::vector<ScalarFunction>  inner_level_sets;
    bool                         has_monotone_inner = false;
    std::array<const Field *, 2> simple_sides{};
    /** The integrands of the constant fields that have occurred. */
    std::map<const Field *, Components> constants;
    std::vector<WeightedValue>          kept;
    std::vector<double>                 column_breaks;
  };
} // namespace DoGIP::internal

#endif
