#ifndef dogip_internal_reference_lagrange_basis_h
#define dogip_internal_reference_lagrange_basis_h

#include <dogip/base/types.h>

#include "reference/matrix.h"
#include "reference/multi_index.h"

namespace DoGIP::internal
{
  /** The Lagrange nodes in the order of multi_indices(). Degree 0 has its node at the centre. */
  std::vector<Barycentric>
  lagrange_nodes(unsigned int dim, unsigned int degree, NodeFamily family);

  /** The Lagrange polynomials of one degree on the reference simplex. */
  class LagrangeBasis
  {
  public:
    /** The shared instance for these arguments. */
    static const LagrangeBasis &
    get(unsigned int dim, unsigned int degree, NodeFamily family);

    unsigned int
    size() const
    {
      return nodes.size();
    }

    /** The entry (q, i) is the polynomial i at the point q. */
    Matrix
    values(const std::vector<Barycentric> &points) const;

    /** The entry (q, i) is its derivative along each of the reference @p axes in turn. */
    Matrix
    derivatives(const std::vector<Barycentric>  &points,
                const std::vector<unsigned int> &axes) const;

    /** One entry of derivatives(), for the polynomial @p i at one point, at a small part of the
     * cost. */
    long double
    derivative(unsigned int                     i,
               const Barycentric               &point,
               const std::vector<unsigned int> &axes) const;

    /** The entry (q dim + r, i) is its derivative along the reference axis r. */
    Matrix
    gradients(const std::vector<Barycentric> &points) const;

    unsigned int             dim, degree;
    NodeFamily               family;
    std::vector<Barycentric> nodes;

    /**
     * The entry (α, i) is the coefficient of λ^α in the polynomial i. It vanishes unless the node i
     * lies in the closure of entity(α).
     */
    Matrix to_monomials;
  };
} // namespace DoGIP::internal

#endif
