#ifndef dogip_internal_problems_heat_system_h
#define dogip_internal_problems_heat_system_h

#include <dogip/problems/heat_problem.h>

#include "operators/operator_state.h"
#include "problems/heat_data.h"
#include "problems/superposition.h"
#include "solvers/fixed_point.h"

namespace DoGIP::internal
{
  /**
   * Moves a DiscreteHeatProblem to other times and solutions, and integrates only what changes with
   * them. Loads here have Slots::plain, so that their entries sum to the heat that they supply. All
   * functions are collective.
   */
  template <int dim>
  class HeatSystem
  {
  public:
    using Vector = DistributedVector<double>;

    explicit HeatSystem(DiscreteHeatProblem<dim> &discrete);

    HeatSystem(const HeatSystem &) = delete;

    /** The data of a problem on its mesh. */
    static const HeatData &
    data_of(const DiscreteHeatProblem<dim> &discrete)
    {
      return *discrete.data;
    }

    /** A finite element function near a field. Weighted with the capacity, it holds the same heat.
     */
    Vector
    project(const FieldPointer &field) const;

    /** A function as a field. */
    FieldPointer
    field_of(const Vector &u) const;

    /** Make the matrix and the loads those of a time, linearised at @p u. Returns whether the
     * matrix has changed. */
    bool
    linearize(double time, const Vector &u);

    /** Give a function the boundary values of the last linearisation. */
    void
    impose_values(Vector &u) const;

    /** The loads less the product of the matrix with @p u: the heat that each DoF gains per time.
     */
    Vector
    inflow(const Vector &u) const;

    /** ∫ f - c u. */
    double
    generated_power(const Vector &u);

    /** The capacity in the material, at a time. A law of u gives its mean between two functions. */
    FieldPointer
    capacity_between(double time, const Vector &first, const Vector &second) const;

    /** The range of a function at the nodes in the material. */
    Interval
    range_of(const Vector &u) const;

    /** The nonlinear problem with this correction, and the sizes that suit temperatures. */
    FixedPointProblem
    fixed_point_problem(std::function<Vector(const Vector &)> correction) const;

    /** Let the discrete problem give the figures of the last linearisation. @p storage is that of
     * balance_of(). */
    void
    publish(const Vector &storage, unsigned int n_nonlinear_iterations);

    /** Refuse a range of temperatures that lies below the absolute zero by more than this share of
     * it, if the body radiates. */
    void
    check_absolute_temperature(const Interval &range, double allowed_share) const;

    /** Warn if the body radiates, and its temperatures up to @p highest look like degrees Celsius.
     */
    void
    warn_if_celsius(double highest);

    DiscreteHeatProblem<dim> &discrete;
    const HeatData           &data;
    const DoFLayout          &layout;

    /** The laws see u only within this range, and beyond it get the nearest end. */
    Interval law_range = {-HUGE_VAL, HUGE_VAL};

  private:
    Vector
    integrate(const ComponentLoad &load) const;

    /** The inhomogeneities for the Dirichlet values that a map gives. */
    Vector
    interpolate_values(PieceMap map) const;

    /** The loads on the faces that depend on t or u, or on the others. */
    Vector
    integrate_faces(const HeatState &at, bool are_varying) const;

    const Holes holes;
    HeatState   state;
    /** What the terms in the cells depend on, what that on the faces does, and what any data do. */
    const Dependence of_cells, of_transfer, of_all;
    /** The operator without the term on the faces. It is null until the matrix first changes. */
    std::shared_ptr<const OperatorState<double>> cells;
    /** ∫ c φ_i. It is empty until it is needed. */
    Vector reaction_integrals;

    Superposition sources, values;
    const Vector  constant_face_load;
    Vector        source_load, face_load, inhomogeneities;
  };
} // namespace DoGIP::internal

#endif
