#include "bench/many_solves.h"

#include <dogip/solvers/solver.h>

#include "bench/methods.h"
#include "bench/solves.h"
#include "bench/timing.h"
#include "common/console/console.h"

namespace DoGIP::applications
{
  namespace
  {
    template <int dim>
    Coefficient<dim>
    conductivity_of(const Operator<dim> &matrix, const Vector &u)
    {
      return Coefficient<dim>::from_solution(
        matrix, u, [](const dealii::Point<dim> & /*point*/, const double value) {
          return PicardRun::conductivity(value);
        });
    }

    template <int dim>
    PicardRun
    iterate_with_dogip(Operator<dim> matrix)
    {
      SolverOptions options{CheckedSolve::tolerance};
      options.keeps_preconditioner = true;
      Solver<dim> solver(matrix, options);
      Vector      rhs, solution;
      matrix.compute_rhs(rhs, {1.});
      solver.solve(solution, rhs);

      PicardRun run;
      for (Stopwatch watch; run.seconds.size() < PicardRun::n_steps;
           run.seconds.push_back(watch.lap()))
        {
          matrix.update_coefficients({conductivity_of(matrix, solution)});
          run.iterations.push_back(solver.solve(solution, rhs).n_iterations);
        }
      run.energy = rhs * solution;
      return run;
    }

    /** The seconds of a product, of a solve without its setup, and of each way to new weights. */
    template <int dim>
    nlohmann::ordered_json
    time_updates(const Operator<dim>              &laplace,
                 const dealii::Triangulation<dim> &triangulation,
                 const unsigned int                n_rounds)
    {
      Vector rhs, u, scratch;
      laplace.compute_rhs(rhs, {1.});
      Solver<dim>(laplace, {CheckedSolve::tolerance}).solve(u, rhs);
      scratch.reinit(u);
      dealii::Vector<double> densities(triangulation.n_active_cells());
      for (unsigned int c = 0; c < densities.size(); ++c)
        densities[c] = 1 + 0.5 * std::sin(c);

      Operator<dim> matrix, mass, changed = laplace;
      matrix.reinit(laplace, {conductivity_of(laplace, u)});
      mass.reinit(laplace, {0., 1.});
      Solver<dim>               solver(matrix, {CheckedSolve::tolerance});
      const std::vector<double> seconds = time_in_turns(
        {[&] { matrix.vmult(scratch, u); }, [&] { solver.solve(scratch = 0, rhs); },
         [&] { changed.update_coefficients({conductivity_of(laplace, u)}); },
         [&] {
           changed.update_coefficients({Coefficient<dim>::per_cell(triangulation, densities)});
         },
         [&] { changed.equ(100, mass, 0.5, matrix); }},
        n_rounds);
      return {{"product", seconds[0]},
              {"solve_without_setup", seconds[1]},
              {"weights_from_solution", seconds[2]},
              {"weights_per_cell", seconds[3]},
              {"sum_of_operators", seconds[4]}};
    }
  } // namespace

  template <int dim>
  nlohmann::ordered_json
  measure_many_solves(const Workload<dim>      &workload,
                      const IntegrationControl &control,
                      const unsigned int        n_rounds)
  {
    const Operator<dim>    laplace = make_operator(workload, {Form::moment, control});
    nlohmann::ordered_json report  = {
       {"seconds", time_updates(laplace, workload.dof_handler.get_triangulation(), n_rounds)}};

    std::vector<std::pair<std::string, PicardRun>> runs = {{"dogip", iterate_with_dogip(laplace)}};
    for (const char *name : {"matrixfree-simd", "matrixfree"})
      if (const Candidate peer = create_method(name, workload, control);
          peer.picard && runs.size() == 1)
        runs.emplace_back(name, peer.picard());
    // The peer's small rule leaves an error that falls with the size of the cells.
    constexpr double max_mismatch = 1e-2;
    for (const auto &[name, run] : runs)
      {
        if (!(std::abs(run.energy / runs[0].second.energy - 1) < max_mismatch))
          throw std::logic_error("Picard's iteration with " + name +
                                 " has reached another solution.");
        report["picard"].push_back({{"method", name},
                                    {"seconds_per_step", median(run.seconds)},
                                    {"iterations", run.iterations},
                                    {"energy", run.energy}});
      }
    return report;
  }

  template decltype(measure_many_solves<2>) measure_many_solves<2>;
  template decltype(measure_many_solves<3>) measure_many_solves<3>;
} // namespace DoGIP::applications
