#ifndef dogip_internal_geometry_cell_polynomial_h
#define dogip_internal_geometry_cell_polynomial_h

#include "geometry/cell.h"
#include "reference/lagrange_basis.h"

namespace DoGIP::internal
{
  /** The entry (c, a) is the derivative of the component c of a function along the axis a. */
  using Gradient = std::array<Position, 3>;

  /** The gradient in space, from the derivatives along each reference axis and the rows of J⁻¹. */
  inline Gradient
  push_forward(const std::array<Position, 3> &along_axes, const std::array<Position, 3> &inverse)
  {
    const auto of_component = [&](const unsigned int c) {
      return shifted(
        shifted(shifted({}, inverse[0], along_axes[0][c]), inverse[1], along_axes[1][c]),
        inverse[2], along_axes[2][c]);
    };
    return {of_component(0), of_component(1), of_component(2)};
  }

  /** A finite element function of up to three components on one cell, for evaluation at any point.
   */
  class CellPolynomial
  {
  public:
    explicit CellPolynomial(const LagrangeBasis &basis);

    /** Become the function with these values at the nodes. */
    void
    assign(const std::vector<Position> &at_nodes);

    Position
    value(const Barycentric &point) const;

    /** The derivatives of all components along each reference axis. */
    std::array<Position, 3>
    derivatives(const Barycentric &point) const;

    /** Bounds on the first component on the whole cell: the range of its Bernstein coefficients. */
    Interval
    bounds() const;

  private:
    const unsigned int            dim;
    const std::vector<MultiIndex> exponents, lower_exponents;
    std::vector<double>           to_monomials, multinomials;
    /** For each of the lower_exponents β and each vertex v, the place of β + e_v. */
    std::vector<MultiIndex> raised_places;
    /** The monomial coefficients of the function, less its value at the first node, and that value.
     */
    std::vector<Position> coefficients;
    Position              offset{};
    /** The monomial coefficients of its derivatives. */
    std::vector<std::array<Position, 3>> slopes;
  };
} // namespace DoGIP::internal

#endif
