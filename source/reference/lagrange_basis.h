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

    /** Tabulate the basis: the entry (q, i) is the value of the polynomial i at the point q. */
    Matrix
    values(const std::vector<Barycentric> &points) const;

    /**
     * Tabulate a partial derivative: the entry (q, i) is the polynomial i, differentiated along
     * each of the reference @p axes in turn, at the point q.
     */
    Matrix
    derivatives(const std::vector<Barycentric>  &points,
                const std::vector<unsigned int> &axes) const;

    /** One entry of derivatives(), for the polynomial @p i at one point, at a small part of the
     * cost. */
    long double
    derivative(unsigned int                     i,
               const Barycentric               &point,
               const std::vector<unsigned int> &axes) const;

    /**
     * Tabulate the gradients: the entry (q dim + r, i) is the derivative of the polynomial i along
     * the reference axis r at the point q.
     */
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
