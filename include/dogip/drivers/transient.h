#ifndef dogip_drivers_transient_h
#define dogip_drivers_transient_h

#include <dogip/problems/heat_problem.h>

namespace DoGIP
{
  /** How solve_in_time() goes from t = 0 to the end. */
  struct TimeOptions
  {
    /** The time at which it ends. */
    double end_time = 0;

    /** The error that the steps may cause at the reported times, relative to the range of u over
     * the history. */
    double tolerance = 1e-4;

    /** If not zero, the length of all steps, in place of the tolerance. They are shortened to meet
     * reported times and breakpoints. */
    double step = 0;

    /** The time between two reports. With zero it is a twentieth of the whole, or the next multiple
     * of a fixed step. */
    double report_every = 0;

    /** Whether u starts as the steady solution at t = 0. HeatProblem::initial is then only the
     * first guess for that. */
    bool starts_steady = false;

    /** If not empty, a .pvd file for ParaView. Each report adds a .vtu file beside it, so what was
     * written survives an interrupt. */
    std::string output = {};
  };

  /** The figures at one reported time. It has no solution and no discrete problem. */
  template <int dim>
  struct Moment : HeatResult<dim>
  {
    /** The time. */
    double t = 0;

    /** The heat that the body has stored since t = 0. It is the sum of the next two. */
    double stored_heat = 0;

    /** The heat from the source less that lost to the reaction, since t = 0. */
    double generated_heat = 0;

    /** The heat that has come in through the faces since t = 0. */
    double received_heat = 0;
  };

  /** The solution at the end time, and the way there. */
  template <int dim>
  struct TransientResult : HeatResult<dim>
  {
    /** The reports, from t = 0 to the end. */
    std::vector<Moment<dim>> history;

    /** The steps that were taken. Each has five stages. */
    unsigned int n_steps = 0;

    /** The steps that were tried and found too long. */
    unsigned int n_rejected_steps = 0;
  };

  /**
   * Solve a HeatProblem in time, by an L-stable Runge-Kutta method of fourth order. It conserves
   * heat, also if the capacity depends on u. Collective.
   *
   * @throws ExcInvalidInput if the problem does not fit the mesh, or has no initial value.
   * @throws ExcNoConvergence if the steps become too short, as in a thermal runaway.
   */
  template <int dim>
  TransientResult<dim>
  solve_in_time(const HeatProblem<dim> &problem,
                const Mesh<dim>        &mesh,
                const TimeOptions      &time,
                const ProblemOptions   &options = {});
} // namespace DoGIP

#endif
