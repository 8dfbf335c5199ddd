#include "solvers/eigen/block_iteration.h"

#include "solvers/trilinos/back_end.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A run that has not lowered the error by this factor within so many iterations is too slow.
     */
    constexpr double      slow_block_reduction = 1e-2;
    constexpr std::size_t block_window         = 12;

    /** After so many runs that have not halved the error, it is given up. */
    constexpr unsigned int max_idle_runs = 3;

    /**
     * Preconditions the residuals of a block, and learns their errors on the way. The relative
     * error of a Ritz value μ is about r·K⁻¹r/μ², divided by its relative distance to the
     * eigenvalues beyond the block.
     */
    class BlockMonitor
    {
    public:
      BlockMonitor(const PlannedPreconditioner &preconditioner,
                   const unsigned int           n_wanted,
                   const unsigned int           block_size,
                   const double                 tolerance)
        : preconditioner(preconditioner)
        , matrix(preconditioner.matrix)
        , n_wanted(n_wanted)
        , tolerance(tolerance)
        , columns(block_size)
      {}

      void
      precondition(const unsigned int j, const double value, double *dst, const double *src)
      {
        // A vector that has converged and stays in its place needs no further cycle.
        constexpr double margin = 0.1;
        residual.assign(src, src + matrix.layout.n_owned);
        matrix.null_space->project_residual(residual.data());
        const double unit = matrix.normalize(residual);
        if (error_of(j) < margin * tolerance &&
            std::abs(value - columns[j].value) < tolerance * value)
          {
            std::copy(residual.begin(), residual.end(), dst);
            return;
          }
        preconditioner.apply(dst, residual.data());

        const double product =
          std::abs(inner_product(matrix.layout, dst, residual.data())) * unit * unit;
        columns[j] = {value, product / value / value / preconditioner.get_plan().small_eigenvalue};
      }

      /** The largest error of the wanted eigenvalues, before the last iteration. */
      double
      error() const
      {
        double largest = 0;
        for (unsigned int j = 0; j < n_wanted; ++j)
          largest = std::isnan(error_of(j)) ? HUGE_VAL : std::max(largest, error_of(j));
        return largest;
      }

    private:
      /** A Ritz value μ, and its r·K⁻¹r/μ². */
      struct Column
      {
        double value = 0, residual_square = HUGE_VAL;
      };

      /** The relative error of a Ritz value. Without a gap, the size of the residual still bounds
       * it. */
      double
      error_of(const unsigned int j) const
      {
        // No gap counts as wider than this, which leaves room for what one cycle misses of the
        // inverse.
        constexpr double widest_gap = 0.1;
        const double     square     = columns[j].residual_square,
                     gap            = std::abs(1 - columns.back().value / columns[j].value);
        return square / std::fmin(std::fmax(gap, std::sqrt(square)), widest_gap);
      }

      const PlannedPreconditioner &preconditioner;
      const ScaledMatrix          &matrix;
      const unsigned int           n_wanted;
      const double                 tolerance;
      std::vector<Column>          columns;
      LargeArray<double>           residual;
    };
  } // namespace

  SolverReport
  iterate_on_block(const Pencil          &pencil,
                   PlannedPreconditioner &preconditioner,
                   const unsigned int     n_known,
                   const unsigned int     n_wanted,
                   const SolverOptions   &options,
                   Block                 &vectors)
  {
    MPI_Comm     communicator = pencil.layout.communicator();
    const int    block_size   = vectors.cols() - n_known;
    const double tolerance    = std::max(options.tolerance, thresholds::least_error);
    while (!preconditioner.get_plan().sees_all_errors && preconditioner.fall_back())
      continue;

    // K gives the null space no norm, so all vectors are kept orthogonal to it with M.
    Block inertias(vectors.rows(), n_known);
    for (unsigned int j = 0; j < n_known; ++j)
      pencil.apply_mass(inertias.col(j).data(), vectors.col(j).data());
    const auto deflate = [&](double *vector) {
      for (unsigned int j = 0; j < n_known; ++j)
        Eigen::Map<Eigen::VectorXd>(vector, vectors.rows()) -=
          inner_product<double>(pencil.layout, inertias.col(j).data(), vector) * vectors.col(j);
    };
    for (Eigen::Index j = n_known; j < vectors.cols(); ++j)
      deflate(vectors.col(j).data());

    SolverReport report;
    double       least_error = HUGE_VAL;
    // Each run starts with fresh products, which the iteration only updates.
    for (unsigned int n_idle_runs = 0;
         n_idle_runs < max_idle_runs && report.n_iterations < options.max_iterations;)
      {
        BlockMonitor        monitor(preconditioner, n_wanted, block_size, tolerance);
        std::vector<double> errors;
        const std::size_t   window =
          block_window * (preconditioner.get_plan().stage == Stage::standard ? 1 : 3);
        const auto is_done = [&] {
          errors.push_back(monitor.error());
          collectively(communicator, [&] {
            if (options.progress)
              options.progress(report.n_iterations, errors.back());
          });
          const bool is_slow =
            errors.size() > window + 1 &&
            errors.back() > slow_block_reduction * errors[errors.size() - 1 - window];
          return errors.back() <= tolerance || is_slow ||
                 report.n_iterations++ >= options.max_iterations;
        };
        run_lobpcg(communicator, pencil.layout.n_owned,
                   {[&](double *dst, const double *src) { pencil.apply_stiffness(dst, src); },
                    [&](double *dst, const double *src) { pencil.apply_mass(dst, src); },
                    [&](const unsigned int j, const double value, double *dst, const double *src) {
                      monitor.precondition(j, value, dst, src);
                      deflate(dst);
                    },
                    is_done, block_size},
                   vectors.col(n_known).data());

        report.energy_error           = monitor.error();
        const bool has_gained         = report.energy_error < least_error / 2;
        least_error                   = std::min(least_error, report.energy_error);
        report.reached_rounding_floor = !has_gained && report.energy_error > tolerance &&
                                        report.energy_error < thresholds::doubtful_error;
        if (report.energy_error <= tolerance || report.reached_rounding_floor)
          {
            report.residual = std::sqrt(report.energy_error);
            report.plan     = preconditioner.get_plan();
            return report;
          }
        // A small error that falls slowly is more likely one of rounding.
        const bool has_new_cycle =
          report.energy_error > thresholds::doubtful_error && preconditioner.fall_back();
        n_idle_runs += has_gained || has_new_cycle ? 0 : 1;
      }
    throw ExcNoConvergence(
      report.n_iterations, report.energy_error,
      concatenate(
        "After ", report.n_iterations, " iterations the estimated error of the eigenvalues is ",
        report.energy_error,
        ". Allow more iterations or a higher tolerance, or ask for another number of modes."));
  }
} // namespace DoGIP::internal
