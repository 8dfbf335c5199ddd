#ifndef dogip_internal_time_heat_step_h
#define dogip_internal_time_heat_step_h

#include "problems/heat_system.h"
#include "time/sdirk.h"

namespace DoGIP::internal
{
  /** What one step has given. */
  struct StepResult
  {
    DistributedVector<double> u;
    /** ∫ C ∂u/∂t φ_i at its end, with Slots::plain. */
    DistributedVector<double> storage;
    /** The heat of the step, as in Moment. */
    double stored_heat = 0, generated_heat = 0, received_heat = 0;
    /** The largest estimated error at a node. */
    double error = 0;
    /** If a stage could not be solved, why. */
    std::string failure = {};
  };

  /** Takes single steps of SDIRK4 for a HeatSystem. All functions are collective. */
  template <int dim>
  class HeatStepper
  {
  public:
    using Vector = DistributedVector<double>;

    /** @param tolerance The error that solving a stage may leave, relative to the range of u. */
    HeatStepper(HeatSystem<dim> &system, double tolerance, bool estimates_error);

    /**
     * Take a step from @p u at the time @p start to the time @p end. The system is left linearised
     * at the result.
     * @param seen The range of u so far.
     */
    StepResult
    step(const Vector &u, double start, double end, const Interval &seen);

    /** The report of the last solve, with the iterations of all. */
    SolverReport report;
    unsigned int n_nonlinear_iterations = 0;

  private:
    /** Solve a stage from the guess in stages[i]. Returns why that failed, or nothing. */
    std::string
    solve_stage(unsigned int i, double time, const Interval &seen);

    /** A first guess for a stage, from the two nearest in time that are known. */
    Vector
    predict(unsigned int i) const;

    /** Make `mass` that of the mean capacity between the start and @p u. Returns whether it has
     * changed. */
    bool
    update_mass(double time, const Vector &u);

    /** H(u) - H(start), with the present mass. */
    Vector
    stored_heat(const Vector &u) const;

    /** The correction of a stage at @p u, for the problem that is linearised there. */
    Vector
    correction(double time, const Vector &u, double linear_tolerance);

    /** Solve with the matrix of the stages, for a load with Slots::plain. */
    Vector
    solve(Vector load, double linear_tolerance);

    /** The largest error at a node. The matrix of the stages filters the estimate, which is far too
     * large for stiff modes. */
    double
    estimate_error();

    HeatSystem<dim> &system;
    const double     tolerance;
    const bool       estimates_error;
    const Dependence of_capacity;
    const bool       is_nonlinear;

    /** The matrix of a stage is K + M/(γ h), where h is the `length`. */
    Operator<dim>              mass, matrix;
    double                     length          = 0;
    bool                       is_matrix_stale = true;
    std::optional<Solver<dim>> solver;
    /** The function that is 1 but for the Dirichlet values, and its product with the matrix. */
    Vector level, level_product;

    /** u at the start of the step, and the rate with which it has last changed. */
    Vector start_value, rate;
    /** The U_i and S_i of the step, and Σ_j α_ij S_j for the present stage. */
    std::array<Vector, sdirk::n_stages> stages, heats;
    Vector                              history;
    /** By how much the guess for each stage was last off. */
    sdirk::Row last_corrections{};
  };
} // namespace DoGIP::internal

#endif
