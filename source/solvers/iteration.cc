#include "solvers/iteration.h"

#include "solvers/analysis/lanczos.h"
#include "solvers/linear_system.h"
#include "solvers/trilinos/back_end.h"

namespace DoGIP::internal
{
  namespace
  {

    /** The three relative measures that must all be small. */
    struct Errors
    {
      bool
      is_within(const Errors &bounds) const
      {
        return residual <= bounds.residual && solution <= bounds.solution &&
               energy <= bounds.energy;
      }

      double residual = HUGE_VAL, solution = HUGE_VAL, energy = HUGE_VAL;
    };

    enum class PassEnd
    {
      /** CG's own residual has met the targets, or has fallen as far as it can be believed. */
      done,
      out_of_iterations,
      too_slow,
      breakdown
    };

    /** One run of CG, from the true residual. */
    struct Pass
    {
      Errors targets;
      /** The unit of its vectors. */
      double size;
      /** Whether only the residual is too large, and may be at its floor. Such a pass is kept
       * short. */
      bool is_polish = false;
      /** LinearSystem::least_residual(), once the solution is about known. */
      std::optional<double> least_residual = {};
      /** r·z before each iteration. */
      std::vector<double> products = {};
      LanczosRecord       record   = {};
      /** The errors as CG's own residual shows them. */
      Errors  errors = {};
      PassEnd end    = PassEnd::breakdown;
    };

    /** How a solve has ended. */
    struct IterationResult
    {
      SolverReport report;
      /** Why it did not converge. Empty if it did. */
      std::string failure;
    };

    /** The passes of CG for one right-hand side. */
    class Iteration
    {
    public:
      Iteration(PlannedPreconditioner &preconditioner,
                LinearSystem          &system,
                const SolverOptions   &options)
        : matrix(preconditioner.matrix)
        , layout(matrix.layout)
        , preconditioner(preconditioner)
        , plan(preconditioner.get_plan())
        , system(system)
        , options(options)
        , tolerances{options.tolerance,
                     std::max(options.tolerance,
                              matrix.state->holes.empty() ? thresholds::least_error :
                                                            thresholds::least_error_at_holes),
                     std::max(options.tolerance, thresholds::least_error)}
      {
        collectively(layout.communicator(), [&] { step.resize(layout.n_owned); });
      }

      /** Run passes until the errors are small, at their floor, or beyond help. */
      IterationResult
      run()
      {
        if (system.relative_residual <= options.tolerance)
          errors = errors_of(system.residual);
        Errors best;
        // After a pass that rounding may have ended, a short one tells whether more can be gained.
        bool is_trial = false;
        while (!errors.is_within(tolerances) || !plan.sees_all_errors)
          {
            if (errors.is_within(tolerances))
              {
                if (!fall_back())
                  return result(breakdown_message());
                continue;
              }
            best                   = {std::min(best.residual, errors.residual),
                                      std::min(best.solution, errors.solution), std::min(best.energy, errors.energy)};
            const bool    is_first = std::isinf(best.solution);
            const PassEnd end      = run_pass(targets(is_trial));
            if (errors.is_within(tolerances))
              continue;
            if (end == PassEnd::out_of_iterations)
              return result(limit_message());

            const bool has_gained = has_gained_on(best);
            is_trial              = is_first;
            if (end == PassEnd::done && has_gained)
              continue;
            // CG's own residual differs from the true one by rounding errors alone.
            const bool is_at_floor =
              plan.sees_all_errors &&
              errors.residual <= std::max(options.tolerance, system.residual_floor());
            const double error =
              end == PassEnd::done ? errors.solution : std::max(errors.solution, errors.energy);
            if (is_at_floor && error <= (end == PassEnd::done ? thresholds::worthless_error :
                                                                thresholds::doubtful_error))
              break;
            if (fall_back())
              best = {};
            else if (end == PassEnd::too_slow)
              is_patient = true;
            else if (is_at_floor && errors.solution <= thresholds::worthless_error)
              break;
            else
              return result(breakdown_message());
          }
        return result("");
      }

    private:
      /** The errors at which the next pass ends. A trial aims at a small gain only. */
      Errors
      targets(const bool is_trial) const
      {
        using thresholds::trial_reduction;
        if (!is_trial)
          return tolerances;
        return {std::max(tolerances.residual / 2, trial_reduction * errors.residual),
                std::max(tolerances.solution / 2, trial_reduction * errors.solution),
                std::max(tolerances.energy / 2, trial_reduction * trial_reduction * errors.energy)};
      }

      /** Whether a measure that was too large has halved. */
      bool
      has_gained_on(const Errors &best) const
      {
        const auto has_halved = [&](const double Errors::*const measure) {
          return best.*measure > tolerances.*measure && errors.*measure < best.*measure / 2;
        };
        return has_halved(&Errors::residual) || has_halved(&Errors::solution) ||
               has_halved(&Errors::energy);
      }

      /** Turn to a sturdier preconditioner, if there is one, and let it judge the errors. */
      bool
      fall_back()
      {
        if (!preconditioner.fall_back())
          return false;
        least_eigenvalue = 1;
        errors           = errors_of(system.residual);
        return true;
      }

      /**
       * The error of w is (BA)⁻¹z for z = Br, and that of the energy is r·(BA)⁻¹z. So both follow
       * from z and the least eigenvalue of BA. @p size is the unit of the vectors.
       */
      Errors
      estimate(const double    relative_residual,
               const double   *correction,
               const double    product,
               const double    size,
               const Interval &range_of_w) const
      {
        const double gain = size / std::min(least_eigenvalue, plan.small_eigenvalue);
        const double change =
          matrix.range_in_material([&](const std::uint32_t i) { return correction[i]; })
            .magnitude();
        if (!std::isfinite(product) || product < 0)
          return {relative_residual};
        return {relative_residual,
                change == 0 ? 0 : gain * change / system.solution_scale(range_of_w),
                product == 0 ? 0 : gain * product * size / system.energy_scale()};
      }

      /** The errors that a residual stands for. */
      Errors
      errors_of(LargeArray<double> residual)
      {
        const double size = matrix.normalize(residual);
        preconditioner.apply(step.data(), residual.data());
        return estimate(system.relative_residual, step.data(),
                        inner_product(layout, residual.data(), step.data()), size, system.range);
      }

      /** Run CG from the true residual, add its result, and measure the errors. */
      PassEnd
      run_pass(const Errors &targets)
      {
        Pass pass{targets, matrix.normalize(system.residual)};
        // Before the first pass the energy is not known.
        if (!std::isfinite(errors.energy))
          pass.targets.energy = HUGE_VAL;
        pass.is_polish = errors.is_within({HUGE_VAL, tolerances.solution, tolerances.energy}) &&
                         errors.residual <= system.residual_floor();
        run_conjugate_gradients(
          layout.communicator(), layout.n_owned,
          [&](double *dst, const double *src) {
            preconditioner.multiply(dst, src);
            ++n_iterations;
            if (const double curvature = inner_product(layout, dst, src); curvature > 0)
              pass.record.add(pass.products.back(), curvature);
          },
          [&](double *dst, const double *src) { preconditioner.apply(dst, src); }, step.data(),
          system.residual.data(),
          [&](const double *residual, const double *correction) {
            return ends_pass(residual, correction, pass);
          });

        preconditioner.count_pass(pass.products);
        if (!std::isfinite(inner_product(layout, step.data(), system.residual.data())))
          std::fill(step.begin(), step.end(), 0.);
        system.advance(step.data(), pass.size);
        // No pass is spent on a residual that cannot be met.
        if (pass.least_residual > options.tolerance)
          tolerances.residual = system.residual_floor();
        // Where no error can hide, a true residual within the tolerance confirms CG's own.
        errors = {};
        if (pass.end == PassEnd::done && matrix.facts.is_uniform() &&
            system.relative_residual <= options.tolerance)
          errors = {system.relative_residual, pass.errors.solution,
                    pass.size / least_eigenvalue * pass.products.back() * pass.size /
                      system.energy_scale()};
        if (!errors.is_within(tolerances))
          errors = errors_of(system.residual);
        return pass.end;
      }

      /** Whether r·z, given for all iterations of a pass, falls so slowly that the next stage pays.
       */
      bool
      is_too_slow(const std::vector<double> &products) const
      {
        return plan.window > 0 && products.size() > plan.window &&
               products.back() >
                 thresholds::slow_reduction * products[products.size() - 1 - plan.window];
      }

      /** Judge CG's own residual before an iteration. */
      bool
      ends_pass(const double *residual, const double *correction, Pass &pass)
      {

        const double relative =
          pass.size * std::sqrt(inner_product(layout, residual, residual)) / system.rhs_norm;
        collectively(layout.communicator(), [&] {
          if (options.progress)
            options.progress(n_iterations, relative);
        });
        const double product =
          pass.products.emplace_back(inner_product(layout, residual, correction));
        pass.errors = {};
        if (!(product >= 0 && std::isfinite(product)))
          return true;

        const bool is_spent = product <= thresholds::spent_reduction * pass.products.front() ||
                              (pass.is_polish && pass.products.size() > thresholds::max_polish);
        if (!pass.least_residual &&
            product <= thresholds::settled_reduction * pass.products.front())
          pass.least_residual = system.least_residual(step.data(), pass.size);
        pass.targets.residual = std::max(pass.targets.residual, pass.least_residual.value_or(0));
        if (relative <= pass.targets.residual || is_spent)
          {
            const Interval range = matrix.range_in_material(
              [&](const std::uint32_t i) { return system.w[i] + pass.size * step[i]; });
            pass.errors = estimate(relative, correction, product, pass.size, range);
            if ((pass.errors.is_within(pass.targets) || is_spent) && !pass.record.empty())
              {
                least_eigenvalue =
                  std::min(least_eigenvalue, std::max(pass.record.extremes().first, 1e-16));
                pass.errors = estimate(relative, correction, product, pass.size, range);
              }
          }
        if (pass.errors.is_within(pass.targets) || is_spent)
          pass.end = PassEnd::done;
        else if (n_iterations >= options.max_iterations)
          pass.end = PassEnd::out_of_iterations;
        else if (!is_patient && is_too_slow(pass.products))
          pass.end = PassEnd::too_slow;
        return pass.end != PassEnd::breakdown;
      }

      std::string
      limit_message() const
      {

        if (errors.residual > thresholds::max_growth)
          return concatenate("After ", n_iterations,
                             " iterations the relative residual has grown to ", errors.residual,
                             ". ", diagnosis());
        return concatenate("After ", n_iterations, " iterations the relative residual is ",
                           errors.residual, " and the estimated error ",
                           std::max(errors.solution, errors.energy),
                           ". Allow more iterations, or a higher tolerance.");
      }

      std::string
      breakdown_message() const
      {
        return concatenate(
          "After ", n_iterations, " iterations the relative residual is ", system.relative_residual,
          ", and neither more iterations nor another preconditioner can help. ", diagnosis());
      }

      /** The likeliest reason why the matrix cannot be solved with. */
      std::string
      diagnosis() const
      {
        const std::string start = "The matrix is beyond double precision: ";
        if (matrix.stiffness.anisotropy > thresholds::extreme_contrast)
          return start +
                 "some cells conduct over 1e10 times better in one direction than in "
                 "another, or not at all in one. Make the tensor or the cells less extreme, "
                 "or fix the solution where the good direction meets the boundary.";
        const double contrast =
          std::max(matrix.facts.contrast_within_cells, matrix.facts.contrast_between_cells);
        if (contrast > thresholds::extreme_contrast)
          return concatenate(start, "the coefficient has a contrast of ", contrast,
                             ". Let the mesh follow the interfaces, or lower the contrast to 1e10, "
                             "which hardly changes the solution.");
        return start + "it is singular or indefinite. Check that the boundary conditions determine "
                       "the solution, and that no quadrature of your own has too few points or "
                       "negative weights.";
      }

      /** Report on the present solution. One that has blown up fails, even if no @p failure is
       * known yet. */
      IterationResult
      result(std::string failure)
      {
        // No residual shows the errors that rounding has left in the data.
        double data_error = system.weight_rounding();
        if (const auto lost = system.lost_load())
          data_error = std::max(data_error, errors_of(*lost).solution);

        SolverReport report{n_iterations, system.relative_residual};
        report.reached_rounding_floor = failure.empty() && report.residual > options.tolerance;
        report.solution_error = std::max({errors.solution, data_error, system.offset_rounding()});
        report.energy_error   = std::max(errors.energy, data_error);
        report.is_doubtful    = std::max(report.solution_error, report.energy_error) >
                             std::max(options.tolerance, thresholds::doubtful_error);
        report.energy              = system.unscaled_energy();
        report.imbalance           = system.imbalance;
        report.plan                = plan;
        report.kept_preconditioner = preconditioner.is_kept();
        // The other measures are relative to the solution, and so shrink as that blows up. These
        // two grow with it. Where the residual is small, a defect is only the rounding of u in a
        // good conductor.
        const bool has_blown_up = !(data_error <= thresholds::blown_up_share) ||
                                  (report.is_doubtful && report.residual > options.tolerance &&
                                   !(system.energy_defect() <= thresholds::blown_up_share));
        if (failure.empty() && has_blown_up)
          failure = breakdown_message();
        return {report, failure};
      }

      const ScaledMatrix    &matrix;
      const DoFLayout       &layout;
      PlannedPreconditioner &preconditioner;
      /** The preconditioner's plan, which changes when it falls back. */
      const Plan          &plan;
      LinearSystem        &system;
      const SolverOptions &options;
      /** The residual's is raised if rounding puts it out of reach. */
      Errors tolerances;

      LargeArray<double> step;
      /** The errors of the present solution. */
      Errors       errors;
      unsigned int n_iterations = 0;
      /** The least eigenvalue of the preconditioned matrix, as far as CG has seen. */
      double least_eigenvalue = 1;
      /** Set once there is no faster preconditioner left to turn to. */
      bool is_patient = false;
    };
  } // namespace

  SolverReport
  solve_system(PlannedPreconditioner &preconditioner,
               double                *solution,
               const double          *rhs,
               SolverOptions          options,
               const double           least_reduction)
  {
    const ScaledMatrix &matrix = preconditioner.matrix;
    LinearSystem        system(matrix, rhs, options.max_imbalance);
    system.try_guess(solution);
    if (least_reduction < 1)
      options.tolerance =
        std::min(options.tolerance,
                 std::max(least_reduction * system.relative_residual, thresholds::least_error));
    const auto [report, failure] = Iteration(preconditioner, system, options).run();
    system.get_solution(solution);
    if (matrix.facts.is_singular)
      {
        matrix.null_space->remove_means(solution, matrix.basis_integrals);
        system.distribute_constraints(solution);
      }
    AssertThrow(failure.empty(), ExcNoConvergence(report.n_iterations, report.residual, failure));
    return report;
  }
} // namespace DoGIP::internal
