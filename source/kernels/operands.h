#ifndef dogip_internal_kernels_operands_h
#define dogip_internal_kernels_operands_h

#include <cstdint>

#include "reference/multi_index.h"

// What the kernels can compute. The matrix of a cell is a sum of a few summands. Each has an
// operand, which selects its kernel, and weights, which a Term in terms/ has integrated. All code
// that depends on the operand is a switch without a default, so the compiler lists the places where
// a new one is missing.

namespace DoGIP::internal
{
  /** What a summand multiplies. That decides its double grid, and how its weights are stored. */
  enum class Operand : std::uint8_t
  {
    /** The summand is ∫ c u v, and acts on each component alike. */
    values,
    /** The summand is ∫ M∇u·∇v, and acts on each component alike. */
    gradients,
    /** The summand is ∫ λ div u div v + 2μ ε(u):ε(v) on a straight cell. Its entries are J⁻¹ by
       rows, λ and μ. */
    strains,
    /** The summand is ∫ K_pq g_p(u) g_q(v), where g_{c dim + r} is the derivative of the component
       c along the reference axis r. */
    displacement_gradients,
    /** The summand is ∫ μ curl u · curl v on a straight tetrahedron. Its entries are J⁻¹ by rows, a
       zero and μ. */
    curls,
    /** The summand approximates that of the strains on a quadratic cell, for a preconditioner. Each
       monomial β of the gradient has its own J⁻¹ by rows, and λ and μ follow them all. If those
       are the inverses at the points β/|β|, rigid motions have no strain, since the Jacobian's
       Bernstein coefficients are its values there. */
    bent_strains
  };

  /** The most summands that an operator can have. */
  constexpr unsigned int max_summands = 8;

  /** One item for each summand of an operator. */
  template <typename Item>
  using PerSummand = std::array<Item, max_summands>;

  /** How a summand's weights are stored. Each kind can express those before it. */
  enum class WeightKind : std::uint8_t
  {
    /** The summand is absent. */
    none,
    /** Factors that multiply the weights of the coefficient 1, which all cells share. */
    constant,
    /** Factors that multiply one set of weights. Not for values and displacement gradients. */
    scaled,
    /** A set of weights for each entry of the coefficient. */
    general
  };

  /** The double grid of an operand on one element, and the rows that its weights take. */
  struct WeightShape
  {
    constexpr WeightShape(const Operand      operand,
                          const unsigned int dim,
                          const unsigned int element_degree)
      : operand(operand)
      , dim(dim)
    {
      switch (operand)
        {
          case Operand::values:
            has_gradients = false;
            break;
          case Operand::gradients:
            n_entries = n_symmetric(dim);
            break;
          case Operand::displacement_gradients:
            n_coupled = dim;
            n_entries = n_symmetric(dim * dim);
            break;
          case Operand::strains:
          case Operand::curls:
            n_coupled  = dim;
            n_unscaled = dim * dim;
            n_entries  = n_unscaled + 2;
            break;
          case Operand::bent_strains:
            n_coupled  = dim;
            n_unscaled = dim * dim * n_monomials(dim, element_degree - 1);
            n_entries  = n_unscaled + 2;
            break;
        }
      // Products of two polynomials of degree k have the degree 2k, and those of gradients 2k - 2.
      degree   = has_gradients ? 2 * element_degree - 2 : 2 * element_degree;
      set_size = n_monomials(dim, degree);
    }

    /** Whether there is a kernel for weights of this kind. */
    constexpr bool
    can_have(const WeightKind kind) const
    {
      if (operand == Operand::bent_strains)
        return kind <= WeightKind::constant;
      return kind == WeightKind::scaled ? operand == Operand::gradients || n_unscaled > 0 :
                                          kind != WeightKind::general || n_unscaled == 0;
    }

    constexpr unsigned int
    n_factors(const WeightKind kind) const
    {
      return kind == WeightKind::constant || kind == WeightKind::scaled ? n_entries : 0;
    }

    constexpr unsigned int
    n_sets(const WeightKind kind) const
    {
      return kind == WeightKind::general ? n_entries : kind == WeightKind::scaled ? 1 : 0;
    }

    /** The factors come first, then one set of weights after the other. */
    constexpr unsigned int
    n_rows(const WeightKind kind) const
    {
      return n_factors(kind) + n_sets(kind) * set_size;
    }

    /**
     * The coefficient between the parts p and q of the operand, where the weights are stored as
     * factors and row(i) gives the factor i. The part c dim + r is the derivative of the component
     * c along the reference axis r. Only with bent strains does it depend on the monomials @p beta
     * and @p gamma that the two parts multiply.
     */
    template <typename Row>
    double
    factor(const unsigned int p,
           const unsigned int q,
           const Row         &row,
           const unsigned int beta  = 0,
           const unsigned int gamma = 0) const
    {
      const auto isotropic = [&](const double sign_of_transpose, const unsigned int first,
                                 const unsigned int second) {
        const unsigned int c = p / dim, r = first + p % dim * dim, d = q / dim,
                           s = second + q % dim * dim;
        double shear         = sign_of_transpose * row(r + d) * row(s + c);
        for (unsigned int a = 0; a < dim && c == d; ++a)
          shear += row(r + a) * row(s + a);
        return row(n_unscaled + 1) * shear +
               (sign_of_transpose > 0 ? row(n_unscaled) * row(r + c) * row(s + d) : 0);
      };
      switch (operand)
        {
          case Operand::strains:
            return isotropic(1, 0, 0);
          case Operand::bent_strains:
            return isotropic(1, beta * dim * dim, gamma * dim * dim);
          case Operand::curls:
            return isotropic(-1, 0, 0);
          case Operand::values:
          case Operand::gradients:
          case Operand::displacement_gradients:
            break;
        }
      return row(symmetric(p, q));
    }

    Operand      operand;
    unsigned int dim;
    /** Whether the operand consists of derivatives, so that a constant function has no energy. */
    bool has_gradients = true;
    /** The number of components that the operand takes together. */
    unsigned int n_coupled = 1;
    /** The number of independent entries of the coefficient, once the geometry is in it. */
    unsigned int n_entries = 1;
    /** The number of the first entries that are pure geometry, and do not grow with the
     * coefficient. */
    unsigned int n_unscaled = 0;
    /** The degree and the dimension of the double-grid space. */
    unsigned int degree = 0, set_size = 0;
  };
} // namespace DoGIP::internal

#endif
