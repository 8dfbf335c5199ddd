#ifndef dogip_internal_kernels_terms_h
#define dogip_internal_kernels_terms_h

#include <cstdint>

#include "reference/multi_index.h"

// The terms of the operator. All other code loops over term_list, and names none of them.

namespace DoGIP::internal
{
  /**
   * What a term multiplies. That decides its double grid and the shape of its
   * weights, which Term gives, and its kernel, which each form has under this name.
   */
  enum class Operand : std::uint8_t
  {
    /** ∫ c u v, for each component alike. */
    values,
    /** ∫ M∇u·∇v, likewise. */
    gradients,
    /** ∫ λ div u div v + 2μ ε(u):ε(v) on a straight cell. Its entries are J⁻¹ by rows, λ and μ. */
    strains,
    /** ∫ K_pq g_p(u) g_q(v), where g_{c dim + r} is the derivative of the component c along the
       reference axis r. */
    displacement_gradients,
    /** ∫ μ curl u · curl v on a straight tetrahedron. Its entries are those of strains, with λ = 0.
     */
    curls
  };
  constexpr unsigned int n_operands = 5;

  /** The place of a coefficient in the problem. */
  struct Role
  {
    /** For messages. */
    const char *name;
    /** Only with gradients may the coefficient be a tensor. */
    Operand operand;
    /** A load may be negative. The coefficient of a term may not. */
    bool is_load = false;
    /** A term on faces is one on their cells whose coefficient is concentrated on the faces. */
    bool is_on_faces = false;
  };

  /** The operator is the sum of these terms. A batch stores their weights in this order. */
  constexpr std::array term_list = {
    Role{"diffusion coefficient", Operand::gradients},
    Role{"reaction coefficient", Operand::values},
    Role{"resistivity", Operand::curls},
    Role{"stiffness", Operand::displacement_gradients},
    Role{"isotropic stiffness", Operand::strains},
    Role{"heat transfer coefficient H", Operand::values, false, true}};
  constexpr unsigned int n_terms = term_list.size();

  /** The term on faces comes last, so that a product can leave it out. */
  constexpr unsigned int face_term = n_terms - 1;
  static_assert(term_list[face_term].is_on_faces);

  /** The first term with an operand. */
  constexpr unsigned int
  term_with(const Operand operand)
  {
    unsigned int t = 0;
    while (term_list[t].operand != operand)
      ++t;
    return t;
  }

  /** One item for each entry of term_list. */
  template <typename Item>
  using PerTerm = std::array<Item, n_terms>;

  /** How a term's weights are stored. Each kind can express those before it. */
  enum class WeightKind : std::uint8_t
  {
    /** The term is absent. */
    none,
    /** Factors that multiply the weights of the coefficient 1, which all cells share. */
    constant,
    /** Factors that multiply one set of weights. Not for values and displacement gradients. */
    scaled,
    /** A set of weights for each entry of the coefficient. */
    general
  };

  /** The double grid of a term on one element, and the rows of its weights. */
  struct Term
  {
    /** Products of two polynomials of degree k have the degree 2k, and those of gradients 2k - 2.
     */
    constexpr Term(const Operand operand, const unsigned int dim, const unsigned int element_degree)
      : operand(operand)
      , degree(operand == Operand::values ? 2 * element_degree : 2 * element_degree - 2)
      , n_coupled(operand == Operand::values || operand == Operand::gradients ? 1 : dim)
      , n_unscaled(operand == Operand::strains || operand == Operand::curls ? dim * dim : 0)
      , n_entries(operand == Operand::values ? 1 :
                  n_unscaled > 0             ? n_unscaled + 2 :
                                               n_symmetric(n_coupled * dim))
      , set_size(n_monomials(dim, degree))
    {}

    constexpr bool
    can_have(const WeightKind kind) const
    {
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

    Operand operand;
    /** The degree of the double-grid space. */
    unsigned int degree;
    /** The components that it takes together. */
    unsigned int n_coupled;
    /** The first entries, which are pure geometry and do not grow with the coefficient. */
    unsigned int n_unscaled;
    /** The independent entries of the coefficient, once the geometry is in it. */
    unsigned int n_entries;
    /** The dimension of the double-grid space. */
    unsigned int set_size;
  };

} // namespace DoGIP::internal

#endif
