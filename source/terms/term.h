#ifndef dogip_internal_terms_term_h
#define dogip_internal_terms_term_h

#include <algorithm>

#include "geometry/cell_polynomial.h"
#include "integration/integrator.h"
#include "terms/cell_weights.h"
#include "terms/null_modes.h"

namespace DoGIP::internal
{

  /**
   * One term of a symmetric, semi-definite bilinear form. A term says how its coefficient becomes
   * weights for the kernels. Products, diagonals, assembly and the multigrid work on those weights
   * alone, and know no term by name.
   *
   * Each term is a class in a file of this folder, and a line in term_list.h if users can give it.
   * It must give all arguments of the constructor and both pure functions, so a missing part does
   * not compile.
   */
  class Term
  {
  public:
    Term(const Integrand      integrand,
         FieldPointer         coefficient,
         std::vector<Operand> operands,
         const NullModes      null_modes)
      : integrand(integrand)
      , coefficient(std::move(coefficient))
      , operands(std::move(operands))
      , null_modes(null_modes)
    {}

    virtual ~Term() = default;

    /**
     * Integrate the coefficient on a cell with the @p integrator, and return that integral. Set
     * those of the @p weights that the cell needs. There is one for each operand, and all start as
     * absent.
     */
    virtual const CellIntegral &
    integrate(const Cell &cell, Integrator &integrator, CellWeights *weights) const = 0;

    /** Set @p weights of Operand::bent_strains that can stand in for the term's on a curved cell,
     * in a preconditioner. Returns whether there are any. */
    virtual bool
    approximate(const Cell & /*cell*/, CellWeights & /*weights*/) const
    {
      return false;
    }

    /** The term's share of the flux at a point, where the solution has this gradient: -M∇u, or a
     * stress in the order of Voigt. */
    virtual Components
    flux(const Cell &cell, const Position &point, const Gradient &gradient) const = 0;

    /** The coefficient's name in messages, and the values that it may have. */
    const Integrand integrand;
    /** The field that is integrated. Where it is zero for all terms, the domain has a hole. */
    const FieldPointer coefficient;
    /** The operands of the term's summands, which share one double grid. Most cells use the first.
     */
    const std::vector<Operand> operands;
    /** The functions to which the term gives no energy. */
    const NullModes null_modes;
  };

  /** A term ∫ c u v or ∫ M∇u·∇v, whose weights are the moments of its coefficient. It acts on each
   * component alike. */
  class ScalarTerm : public Term
  {
  public:
    using Term::Term;

    const CellIntegral &
    integrate(const Cell &cell, Integrator &integrator, CellWeights *weights) const final
    {
      const CellIntegral &integral = integrator.integrate(*coefficient, cell);
      weights->assign(integrand, cell, integral);
      return integral;
    }
  };

  /** The terms of an operator. */
  struct Terms
  {
    /** Append a term of this class, unless its coefficient is absent. */
    template <typename Kind, typename... Arguments>
    void
    add(const FieldPointer &coefficient, const Arguments &...arguments)
    {
      if (coefficient)
        in_cells.push_back(std::make_shared<const Kind>(coefficient, arguments...));
    }

    /** Whether there is a term of this class. */
    template <typename Kind>
    bool
    has() const
    {
      return std::any_of(in_cells.begin(), in_cells.end(),
                         [](const auto &term) { return dynamic_cast<const Kind *>(term.get()); });
    }

    /** Whether a term in the cells gives a constant function some energy. */
    bool
    has_term_of_values() const
    {
      return std::any_of(in_cells.begin(), in_cells.end(),
                         [](const auto &term) { return term->null_modes == NullModes::none; });
    }

    /** The largest set of functions to which one of the terms gives no energy. */
    NullModes
    null_modes() const
    {
      NullModes largest = NullModes::none;
      for (const auto &term : in_cells)
        largest = std::max(largest, term->null_modes);
      return largest;
    }

    /** The factor of a term in the cells. */
    double
    factor(const std::size_t term) const
    {
      return factors.empty() ? 1 : factors[term];
    }

    /** The sum of Term::flux() over the terms in the cells. */
    Components
    flux(const Cell &cell, const Position &point, const Gradient &gradient) const
    {
      Components total{};
      for (std::size_t t = 0; t < in_cells.size(); ++t)
        {
          const Components own = in_cells[t]->flux(cell, point, gradient);
          for (unsigned int i = 0; i < total.size(); ++i)
            total[i] += factor(t) * own[i];
        }
      return total;
    }

    /** The integrals over the cells. A term with derivatives comes first. */
    std::vector<std::shared_ptr<const Term>> in_cells = {};
    /** The coefficient H of the integral ∫ H u v over the faces with each id. */
    FieldsById transfer = {};
    /** In a sum of operators, the factor of each term in the cells. Otherwise it is empty. */
    std::vector<double> factors = {};
    /** The strain along each axis at which an elastic body has no stress, or null. It is no part of
     * the bilinear form. */
    FieldPointer thermal_strain = {};
  };
} // namespace DoGIP::internal

#endif
