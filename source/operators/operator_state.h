#ifndef dogip_internal_operators_operator_state_h
#define dogip_internal_operators_operator_state_h

#include <dogip/operators/operator.h>

#include "base/collective.h"
#include "operators/cell_operator.h"
#include "operators/integrate_load.h"
#include "operators/integrate_weights.h"
#include "operators/thermal_load.h"
#include "terms/elastic_stiffness.h"

namespace DoGIP::internal
{
  /** What an Operator holds. New coefficients make a new state, so a state never changes. */
  template <typename Number>
  struct OperatorState
  {
    const DoFLayout &
    layout() const
    {
      return *discretization->layout;
    }

    /** Whether this is the state of an ElasticOperator. */
    bool
    is_elastic() const
    {
      return terms.has<ElasticStiffnessTerm>();
    }

    /** The number of summands of the terms in the cells. That of the faces follows them. */
    unsigned int
    n_cell_summands() const
    {
      return cell_operator.weights.n_summands() - (terms.transfer.empty() ? 0 : 1);
    }

    /** Collective. The effect of Terms::thermal_strain, which the first call integrates. */
    const ThermalLoad &
    thermal_load() const
    {
      if (!known_thermal_load)
        known_thermal_load = integrate_thermal_load(*discretization, holes, terms, control);
      return *known_thermal_load;
    }

    std::shared_ptr<const Discretization> discretization;
    CellOperator<Number>                  cell_operator;
    IntegrationControl                    control;
    IntegrationReport                     report;
    std::vector<ContrastCell>             contrast_cells;
    Holes                                 holes = {};
    /**
     * The terms of the bilinear form. After the weights are integrated, only right-hand sides and
     * results evaluate their coefficients again.
     */
    Terms terms = {};
    /** See IntegratedWeights. */
    std::vector<TwoPhaseCell> jump_cells = {};

    /**
     * Whether a floating part's solution must have an integral of zero. If not, and if there are
     * holes, its mean at the nodes is made zero, which spares a second integration of the cut
     * cells.
     */
    bool needs_exact_means = true;
    /** Whether this is a sum in which an operator has a negative factor. */
    bool has_negative_factor = false;

    /** The diagonal of the matrix, which the first call of Operator::el() computes. */
    mutable std::vector<Number> diagonal = {};

    /** The latest distributions of vectors that all ranks have found to fit the layout. */
    mutable std::vector<std::shared_ptr<const void>> known_distributions = {};

    mutable std::optional<ThermalLoad> known_thermal_load = {};
  };

  /** Collective. Make the state of an operator by integrating the coefficients of its terms. */
  template <typename Number>
  std::shared_ptr<OperatorState<Number>>
  make_state(const std::shared_ptr<const Discretization> &discretization,
             const Terms                                 &terms,
             const OperatorOptions                       &options);

  /** Collective. The state of an operator without a term on faces, with such a term added. The
   * cells are not integrated again. */
  std::shared_ptr<OperatorState<double>>
  with_face_term(const OperatorState<double> &state, const FieldsById &transfer);

  /**
   * Collective. Compute the right-hand side b = Cᵀ(f - A g). C resolves the constraints, f holds
   * the loads, and g has the inhomogeneities, if there are any, at the constrained DoFs and zeros
   * elsewhere.
   */
  template <typename Number>
  IntegrationReport
  assemble_rhs(const OperatorState<Number>      &state,
               const std::vector<ComponentLoad> &loads,
               const std::vector<double>        &inhomogeneities,
               Number                           *rhs);

  struct OperatorAccess
  {
    template <int dim, typename Number>
    static void
    set_state(Operator<dim, Number> &op, decltype(Operator<dim, Number>::state) state)
    {
      op.state = std::move(state);
    }

    template <int dim, typename Number>
    static const std::shared_ptr<const OperatorState<Number>> &
    state(const Operator<dim, Number> &op)
    {
      DOGIP_REQUIRE(op.state != nullptr, "The operator is empty. Call reinit() first.");
      return op.state;
    }

    /** The state of an ElasticOperator, which a reinit() of its base class may have made a scalar
     * one. */
    template <int dim, typename Number>
    static const OperatorState<Number> &
    elastic_state(const Operator<dim, Number> &op)
    {
      DOGIP_REQUIRE(state(op)->is_elastic(),
                    "The elastic operator has no stiffness, since it was last set up as a plain "
                    "Operator. Call ElasticOperator::reinit().");
      return *op.state;
    }
  };
} // namespace DoGIP::internal

#endif
