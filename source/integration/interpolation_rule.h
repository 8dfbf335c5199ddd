#ifndef dogip_internal_integration_interpolation_rule_h
#define dogip_internal_integration_interpolation_rule_h

#include "reference/multi_index.h"

namespace DoGIP::internal
{
  /**
   * Integrates a function through its interpolant. The moments of degree n of a polynomial of
   * degree p take only dim P_p values this way, whatever n is, while a Gauss rule needs
   * ((n+p)/2+1)^dim.
   */
  class InterpolationRule
  {
  public:
    static constexpr unsigned int min_degree = 3, max_degree = 10;

    /** The shared instance for these arguments. */
    static const InterpolationRule &
    get(unsigned int dim, unsigned int degree, unsigned int moment_degree);

    /**
     * @param degree The degree p of the interpolant, from min_degree to max_degree.
     * @param moment_degree The degree n of the monomials that it is integrated against.
     */
    InterpolationRule(unsigned int dim, unsigned int degree, unsigned int moment_degree);

    /** The root mean squares of the interpolant's parts of the three highest degrees, top first. */
    using Tail = std::array<double, 3>;

    /**
     * Compute the moments of the interpolant.
     *
     * @param[in] values The function at each of the `points`.
     * @param[out] moments Needs room for result_size() entries. The moments come first.
     * @return The sizes of the highest degrees, from which the caller can estimate the error.
     */
    Tail
    apply(const double *values, double *moments) const;

    /** The mean of the interpolant, from the moments that apply() has given. */
    double
    mean(const double *moments) const;

    /** The number of entries that apply() writes: the moments, then scratch space. */
    unsigned int
    result_size() const
    {
      return n_rows;
    }

    /**
     * Lagrange nodes, moved inwards by a hair. They see a jump that clips a corner, which Gauss
     * points miss, and not one that follows a face.
     */
    std::vector<Barycentric> points;

  private:
    unsigned int n_rows;
    /** Where the coefficients of each part of the Tail start in the result, lowest degree first. */
    std::array<unsigned int, 4> tail_starts{};
    std::vector<double>         matrix, mean_factors;
  };
} // namespace DoGIP::internal

#endif
