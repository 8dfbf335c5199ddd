#ifndef dogip_internal_integration_collapsed_moments_h
#define dogip_internal_integration_collapsed_moments_h

#include "reference/multi_index.h"

namespace DoGIP::internal
{
  /**
   * Moments from values at the points of simplex_rule(). That rule stacks scaled copies of a face's
   * rule, and a monomial is one of the face times a factor for the layer. So the layers are summed
   * first, which leaves one small product for each power of the last coordinate.
   */
  class CollapsedMoments
  {
  public:
    /** The shared instance for these arguments. */
    static const CollapsedMoments &
    get(unsigned int dim, unsigned int n_points, unsigned int degree);

    /** For the rule with @p n_points per direction, and the monomials of a @p degree. */
    CollapsedMoments(unsigned int dim, unsigned int n_points, unsigned int degree);

    /** Write the moments of a function. @p values must be readable for column_padding entries past
     * the last point. */
    void
    apply(const double *values, double *moments) const;

  private:
    /** What belongs to one power of the last coordinate. */
    struct Power
    {
      /** The weight of each layer. */
      std::vector<double> of_layers;
      /** The matrix from values on the face to its moments, by columns, and the places of those
       * among all moments. */
      std::vector<double>       of_face;
      std::vector<unsigned int> places;
    };

    unsigned int       n_face_points = 1;
    std::vector<Power> powers;
  };
} // namespace DoGIP::internal

#endif
