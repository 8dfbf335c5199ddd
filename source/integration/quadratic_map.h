#ifndef dogip_internal_integration_quadratic_map_h
#define dogip_internal_integration_quadratic_map_h

#include "geometry/cell.h"

namespace DoGIP::internal
{
  /**
   * The Jacobian of a quadratic cell, as polynomials in the barycentric coordinates.
   *
   * A product of two gradients brings the factor |det J| J⁻¹_p J⁻¹_q, for two entries p and q of
   * the inverse. That is the polynomial A_p A_q over |det J|, where A = det J J⁻¹ is the adjugate.
   * So the moments of all such factors times a scalar c follow from those of the one *density*
   * c/|det J|, of a higher degree, and only that needs a rule.
   *
   * Lengths are in units of the cell's size, so that no power of them overflows.
   */
  class QuadraticMap
  {
  public:
    explicit QuadraticMap(const Cell &cell);

    /** By how much the degree of the density's moments exceeds that of the results. */
    static constexpr unsigned int
    extra_degree(const unsigned int dim)
    {
      return 2 * (dim - 1);
    }

    /** The density for c = 1 at the points of the rule with @p n_points per direction. It is
     * negative where the cell is tangled. */
    void
    find_densities(unsigned int n_points, std::vector<double> &densities) const;

    /** Some polynomials of extra_degree(), as the rows of a matrix for multiply_by_columns(). */
    struct Polynomials
    {
      unsigned int        size;
      std::vector<double> coefficients;
    };

    /** The products A_p A_q in the order of symmetric(), where p = r dim + a is the entry (r, a).
     */
    Polynomials
    products() const;

    /** The entries of A Aᵀ, in the order of symmetric(). */
    Polynomials
    metric() const;

    /** The moments of a @p degree of each polynomial times the density, one polynomial after the
     * other. */
    void
    find_moments(const Polynomials         &polynomials,
                 const std::vector<double> &density_moments,
                 unsigned int               degree,
                 std::vector<double>       &moments) const;

  private:
    /** Call add(b, c, column) for each pair of monomials of A, with the coefficients of their
     * product. */
    template <typename Function>
    Polynomials
    multiply_adjugates(unsigned int size, const Function &add) const;

    const unsigned int dim;
    const double       length;
    /** For each monomial of degree dim - 1, the coefficients of the rows of A. */
    std::array<std::array<Position, 3>, n_monomials(3, 2)> adjugate{};
    /** The coefficients of det J, with the sign that makes it positive on a straight cell. */
    std::array<double, n_monomials(3, 3)> determinant{};
  };
} // namespace DoGIP::internal

#endif
