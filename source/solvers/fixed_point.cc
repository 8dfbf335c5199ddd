#include "solvers/fixed_point.h"

#include <dogip/solvers/solver.h>

#include <Eigen/Dense>

#include <deque>

namespace DoGIP::internal
{
  namespace
  {
    /** Anderson's method: a linear model of how the correction changes with u, from the last few
     * steps. */
    class SecantModel
    {
    public:
      using Vector = DistributedVector<double>;

      /** Take note of a step, and of the change of the correction over it. */
      void
      add(Vector step, Vector change)
      {
        constexpr std::size_t depth = 5;
        if (const double norm = change.l2_norm(); norm > 0)
          {
            steps.push_back(std::move(step /= norm));
            changes.push_back(std::move(change /= norm));
          }
        if (steps.size() > depth)
          forget_oldest();
      }

      /** The step after which the model has the least correction. Old steps are forgotten until the
       * model is stable. */
      Vector
      step_for(const Vector &correction)
      {
        Vector step = correction;
        for (; !steps.empty(); forget_oldest())
          if (const std::optional<Eigen::VectorXd> weights = weights_for(correction))
            {
              for (std::size_t i = 0; i < steps.size(); ++i)
                step.add(-(*weights)[i], steps[i], -(*weights)[i], changes[i]);
              break;
            }
        return step;
      }

    private:
      void
      forget_oldest()
      {
        steps.pop_front();
        changes.pop_front();
      }

      /** The combination of the changes that comes nearest to a correction. Nothing if they are all
       * but dependent, or if the correction grows along some combination of the steps. */
      std::optional<Eigen::VectorXd>
      weights_for(const Vector &correction) const
      {
        constexpr double  least_condition = 1e-10;
        const std::size_t n               = steps.size();
        Eigen::MatrixXd   gram(n, n), mixed(n, n);
        Eigen::VectorXd   products(n);
        for (std::size_t i = 0; i < n; ++i)
          {
            products[i] = changes[i] * correction;
            for (std::size_t j = 0; j < n; ++j)
              std::tie(gram(i, j), mixed(i, j)) =
                std::pair(changes[i] * changes[j], changes[i] * steps[j]);
          }
        const Eigen::LLT<Eigen::MatrixXd> factors(gram);
        if (factors.info() != Eigen::Success || !(factors.rcond() > least_condition))
          return std::nullopt;
        const Eigen::MatrixXd inverse_slopes = factors.solve(mixed);
        if (!(inverse_slopes.eigenvalues().real().maxCoeff() < 0))
          return std::nullopt;
        return factors.solve(products);
      }

      std::deque<Vector> steps, changes;
    };

    /** The correction after a step, which is shortened until there is one. Otherwise the report
     * gets an obstacle. */
    std::optional<SecantModel::Vector>
    correction_after(const FixedPointProblem   &problem,
                     const SecantModel::Vector &u,
                     SecantModel::Vector       &step,
                     FixedPointReport          &report)
    {
      constexpr unsigned int max_cuts = 12;
      for (unsigned int cut = 0; cut < max_cuts; ++cut, step /= 4)
        try
          {
            SecantModel::Vector next = u;
            next += step;
            ++report.n_iterations;
            report.obstacle.clear();
            return problem.correction(next);
          }
        catch (const ExcInvalidInput &error)
          {
            report.obstacle = error.cause;
          }
        catch (const ExcNoConvergence &error)
          {
            report.obstacle = error.cause;
          }
      return std::nullopt;
    }
  } // namespace

  FixedPointReport
  find_fixed_point(const FixedPointProblem   &problem,
                   const double               tolerance,
                   const unsigned int         max_iterations,
                   DistributedVector<double> &u)
  {
    // An error below this that has not fallen for so many steps is the noise of the integration or
    // of rounding.
    constexpr double       noise    = 1e-7;
    constexpr unsigned int patience = 4;
    // A correction that has grown by this factor over the first has run away.
    constexpr double runaway_growth = 1e12;

    FixedPointReport report;
    report.n_iterations = 1;
    SecantModel         model;
    SecantModel::Vector correction = problem.correction(u);
    const double        first_size = problem.size_of(correction);
    double              radius = HUGE_VAL, least_error = HUGE_VAL;
    for (unsigned int n_idle_steps = 0;;)
      {
        SecantModel::Vector step = model.step_for(correction);
        const double        size = problem.size_of(step),
                     largest     = std::max(size, problem.size_of(correction));
        report.error             = largest > 0 ? largest / problem.scale_of(u) : 0;
        n_idle_steps             = report.error < least_error ? 0 : n_idle_steps + 1;
        least_error              = std::min(least_error, report.error);
        if (report.error <= tolerance || (report.error < noise && n_idle_steps >= patience))
          {
            u += correction;
            return {true, false, {}, report.n_iterations, report.error};
          }
        if (report.n_iterations >= max_iterations ||
            (report.runs_away && largest > runaway_growth * first_size))
          return report;

        step *= std::min({size, radius, problem.max_step(u)}) / size;
        const std::optional<SecantModel::Vector> next = correction_after(problem, u, step, report);
        if (!next)
          return report;
        u += step;
        // The radius shrinks if a step has overshot, and grows otherwise.
        const double slope = *next * step, length = problem.size_of(step);
        radius           = slope < 0 && next->l2_norm() > correction.l2_norm() / 2 ?
                             length / 2 :
                             std::max(radius, 2 * length);
        report.runs_away = slope > std::max(correction * step, 0.) && report.error > noise;
        correction.sadd(-1, 1, *next);
        model.add(std::move(step), std::exchange(correction, *next));
      }
  }
} // namespace DoGIP::internal
