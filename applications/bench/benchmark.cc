#include "bench/benchmark.h"

#include <dogip/dogip.h>

#include <random>

#include "base/dealii_versions.h"
#include "bench/coefficients.h"
#include "bench/many_solves.h"
#include "bench/methods.h"
#include "bench/simplex_rules.h"
#include "bench/solves.h"
#include "bench/timing.h"
#include "common/console/console.h"
#include "common/options/limits.h"
#include "common/options/load_mesh.h"
#include <deal.II/fe/fe_system.h>

namespace DoGIP::applications
{
  namespace
  {
    namespace MPI = dealii::Utilities::MPI;
    using Json    = nlohmann::ordered_json;

    std::vector<std::string>
    method_names(const std::string &list)
    {
      const auto known = dealii::Utilities::split_string_list(BenchmarkSettings().methods),
                 names = dealii::Utilities::split_string_list(list);
      for (const std::string &name : names)
        DOGIP_REQUIRE(std::count(known.begin(), known.end(), name) == 1, "--methods has '", name,
                      "', but the methods are ", BenchmarkSettings().methods, '.');
      // The assembled matrix always runs, as the check of the others.
      std::vector<std::string> chosen;
      std::copy_if(known.begin(), known.end(), std::back_inserter(chosen),
                   [&](const std::string &name) {
                     return name == "csr" || std::count(names.begin(), names.end(), name) > 0;
                   });
      return chosen;
    }

    /** Each method's relative distance to the reference's product with a random vector. */
    template <int dim>
    std::vector<double>
    compare_products(const Workload<dim>                        &workload,
                     const std::vector<std::unique_ptr<Method>> &methods,
                     Method                                     &reference)
    {
      std::mt19937                           engine(MPI::this_mpi_process(MPI_COMM_WORLD));
      std::uniform_real_distribution<double> random(-1, 1);
      std::vector<double>                    argument;
      for (const auto dof : workload.dof_handler.locally_owned_dofs())
        argument.push_back(workload.constraints.is_constrained(dof) ? 0 : random(engine));
      const auto multiply = [&](Method &method) {
        std::copy(argument.begin(), argument.end(), method.src());
        method.vmult();
      };
      multiply(reference);

      std::vector<double> differences;
      for (const auto &method : methods)
        {
          multiply(*method);
          double error = 0, norm = 0;
          for (std::size_t i = 0; i < argument.size(); ++i)
            {
              error += std::pow(method->dst()[i] - reference.dst()[i], 2);
              norm += std::pow(reference.dst()[i], 2);
            }
          error = MPI::sum(error, MPI_COMM_WORLD);
          norm  = MPI::sum(norm, MPI_COMM_WORLD);
          differences.push_back(error == 0 ? 0 : std::sqrt(error / norm));
        }
      return differences;
    }

    /**
     * The distances to DoGIP's product when that is given the quadrature rule of MatrixFree. The
     * error of the rule is then the same, and the two must agree to rounding.
     */
    template <int dim>
    std::vector<double>
    compare_with_same_rule(const Workload<dim>                        &workload,
                           const std::vector<std::unique_ptr<Method>> &methods)
    {
      const auto rule = smallest_dealii_rule<dim>(
        least_rule_degree(workload.dof_handler.get_fe().degree, workload.is_projection));
      Workload<dim>     sampled     = workload;
      Coefficient<dim> &coefficient = workload.is_elasticity() ? sampled.young :
                                      workload.is_projection   ? sampled.coefficients.reaction :
                                                                 sampled.coefficients.diffusion;
      coefficient =
        coefficient.with_quadrature([&](const auto & /*cell*/) { return std::optional(*rule); });
      return compare_products(workload, methods, *create_method("dogip", sampled, {}).create());
    }

    template <int dim>
    void
    measure_products(const Workload<dim>      &workload,
                     const BenchmarkSettings  &settings,
                     const IntegrationControl &control,
                     Json                     &report)
    {
      std::vector<std::unique_ptr<Method>> methods;
      std::vector<std::function<void()>>   products;
      for (const std::string &name : method_names(settings.methods))
        {
          show_progress("Setting up " + name);
          if (const Candidate candidate = create_method(name, workload, control); candidate.create)
            {
              methods.push_back(candidate.create());
              report["results"].push_back({{"method", name}, {"details", methods.back()->details}});
              products.emplace_back([method = methods.back().get()] { method->vmult(); });
            }
          else
            report["skipped"].push_back({{"method", name}, {"reason", candidate.obstacle}});
        }

      const std::vector<double> differences = compare_products(workload, methods, *methods.back());
      std::vector<double>       same_rule;
      for (std::size_t m = 0; m < methods.size(); ++m)
        {
          const std::string name      = report["results"][m]["method"];
          const bool        uses_rule = name.rfind("matrixfree", 0) == 0;
          if (uses_rule && same_rule.empty())
            same_rule = compare_with_same_rule(workload, methods);
          if (const double error = uses_rule ? same_rule[m] : differences[m];
              !(error < 1e-9 + (uses_rule ? 0 : 100 * control.tolerance)))
            throw std::logic_error(
              concatenate("The product of ", name, " is wrong by ", error, '.'));
          // On a smooth coefficient the rule's error falls with the mesh's own. On a jump it does
          // not.
          if (settings.coefficient == "cut" && differences[m] > 1e-4)
            warn(concatenate("The product of ", name, " differs from the converged one by ",
                             differences[m], ": its quadrature does not resolve the coefficient."));
        }

      const std::vector<double> seconds = time_in_turns(products, settings.n_rounds);
      const MachineLimits       limits  = measure_machine();
      report["machine"]                 = {{"bytes_per_second", limits.bytes_per_second},
                                           {"multiply_adds_per_second", limits.multiply_adds_per_second}};
      const double n_dofs               = workload.dof_handler.n_dofs();
      for (std::size_t m = 0; m < methods.size(); ++m)
        {
          const double bytes         = MPI::sum(methods[m]->bytes, MPI_COMM_WORLD),
                       multiply_adds = MPI::sum(methods[m]->multiply_adds, MPI_COMM_WORLD);
          const double memory_time =
                         (bytes + 2 * sizeof(double) * n_dofs) / limits.bytes_per_second,
                       arithmetic_time = multiply_adds / limits.multiply_adds_per_second;
          report["results"][m].update(
            {{"dofs_per_second", n_dofs / seconds[m]},
             {"bytes_per_dof", bytes / n_dofs},
             {"multiply_adds_per_dof", multiply_adds / n_dofs},
             {"relative_difference", differences[m]},
             {"bound", memory_time > arithmetic_time ? "memory" : "arithmetic"},
             {"fraction_of_bound", std::max(memory_time, arithmetic_time) / seconds[m]}});
        }
    }

    template <int dim>
    void
    measure_solves(const Workload<dim>      &workload,
                   const IntegrationControl &control,
                   const unsigned int        n_rounds,
                   Json                     &report)
    {
      std::map<std::string, std::vector<double>> seconds;
      const bool                                 has_simd_peer =
        std::any_of(report["results"].begin(), report["results"].end(),
                    [](const Json &result) { return result["method"] == "matrixfree-simd"; });
      for (unsigned int round = 0; round < n_rounds; ++round)
        for (Json &result : report["results"])
          if (const std::string name = result["method"];
              (name != "matrixfree" || !has_simd_peer) &&
              create_method(name, workload, control).solve)
            {
              show_progress("Solving with " + name);
              const Candidate    candidate = create_method(name, workload, control);
              Stopwatch          watch;
              const CheckedSolve solve =
                candidate.solve([&] { seconds[name].push_back(watch.lap()); });
              result.update({{"seconds_to_solution", median(seconds[name])},
                             {"iterations", solve.iterations},
                             {"residual", solve.residual},
                             {"energy", solve.energy}});
            }

      // CG's own residual drifts a little from the true one. The energies differ by the rules'
      // errors too.
      double rule_error = 0;
      for (const Json &result : report["results"])
        rule_error = std::max(rule_error, result["relative_difference"].get<double>());
      const double energy = report["results"].back()["energy"];
      for (const Json &result : report["results"])
        if (result.contains("energy") && !(result["residual"] <= 2 * CheckedSolve::tolerance &&
                                           std::abs(result["energy"].get<double>() - energy) <=
                                             (1e-4 + 10 * rule_error) * energy))
          throw std::logic_error(concatenate(
            "The solution of ", result["method"], " is wrong: its residual is ", result["residual"],
            ", and its energy ", result["energy"], " instead of ", energy, '.'));
    }

    template <int dim>
    Json
    describe_halo(const Workload<dim> &workload)
    {
      Workload<dim> without = workload;
      std::tie(without.coefficients, without.young) =
        std::pair(Coefficients<dim>(), Coefficient<dim>());
      const Operator<dim> empty = make_operator(without, {});
      Vector              vector;
      empty.initialize_dof_vector(vector);
      const auto &partitioner = *vector.get_partitioner();
      return {
        {"max_owned_dofs", MPI::max(partitioner.locally_owned_size(), MPI_COMM_WORLD)},
        {"max_exchanged_dofs",
         MPI::max(partitioner.n_ghost_indices() + partitioner.n_import_indices(), MPI_COMM_WORLD)},
        {"max_neighbours",
         MPI::max(partitioner.ghost_targets().size() + partitioner.import_targets().size(),
                  MPI_COMM_WORLD)}};
    }

    template <int dim>
    Json
    run_on(const Mesh<dim> &mesh, const BenchmarkSettings &settings)
    {
      const unsigned int            n_components = settings.problem == "elasticity" ? dim : 1;
      dealii::DoFHandler<dim>       dof_handler(*mesh.triangulation);
      const FE_SimplexLagrange<dim> fe(settings.degree);
      n_components == 1 ? distribute_dofs(dof_handler, fe) :
                          distribute_dofs(dof_handler, dealii::FESystem<dim>(fe, dim));
      if (settings.order == "file-renumbered")
        renumber_for_locality(dof_handler);
      const bool          is_projection = settings.problem == "projection";
      BoundaryValues<dim> zero;
      Supports<dim>       clamps;
      for (const auto id :
           is_projection ? std::set<dealii::types::boundary_id>() : mesh.all_boundary_ids)
        clamps[id].fill(zero[id] = 0.);
      const dealii::AffineConstraints<double> constraints =
        n_components == 1 ? make_constraints(*mesh.mapping, dof_handler, zero) :
                            make_support_constraints<dim>(*mesh.mapping, dof_handler, clamps);
      const auto    mapping = internal::fastest_equivalent(*mesh.mapping);
      Workload<dim> workload{*mapping, dof_handler, constraints, is_projection, false, {}, {}, {}};
      set_coefficient(settings.coefficient, mesh.bounding_box, workload);

      Json               report = {{"dim", dim},
                                   {"degree", settings.degree},
                                   {"problem", settings.problem},
                                   {"coefficient", settings.coefficient},
                                   {"n_cells", mesh.triangulation->n_global_active_cells()},
                                   {"n_dofs", dof_handler.n_dofs()},
                                   {"n_ranks", MPI::n_mpi_processes(MPI_COMM_WORLD)},
                                   {"halo", describe_halo(workload)},
                                   {"results", Json::array()},
                                   {"skipped", Json::array()}};
      IntegrationControl control;
      control.tolerance = settings.integration_tolerance;
      control.progress  = show_integration_progress;
      if (settings.many_solves)
        {
          report.update(measure_many_solves(workload, control, std::min(settings.n_rounds, 3U)));
          return report;
        }
      measure_products(workload, settings, control, report);
      if (settings.solve)
        measure_solves(workload, control, std::min(settings.n_rounds, 3U), report);
      return report;
    }

    ProblemSize
    size_of(const BenchmarkSettings &settings)
    {
      return {settings.degree, true, settings.problem == "elasticity"};
    }

    template <int dim>
    Mesh<dim>
    nearest_box(const BenchmarkSettings &settings)
    {
      check_degree(dim, settings.degree);
      const double n_nodes  = 1. * settings.n_dofs / (settings.problem == "elasticity" ? dim : 1);
      const auto   distance = [&](const double n) {
        return std::abs(std::pow(n * settings.degree + 1, dim) - n_nodes);
      };
      const double below =
        std::max(1., std::floor((std::pow(n_nodes, 1. / dim) - 1) / settings.degree));
      const double n_intervals = distance(below) <= distance(below + 1) ? below : below + 1;
      check_size(dim, n_box_cells(dim, n_intervals), size_of(settings));
      return make_box_mesh<dim>(n_intervals, MPI_COMM_WORLD, 0.1);
    }
  } // namespace

  nlohmann::ordered_json
  run_benchmark(const BenchmarkSettings &settings)
  {
    DOGIP_REQUIRE(settings.dim == 2 || settings.dim == 3, "--dim must be 2 or 3, but is ",
                  settings.dim, '.');
    DOGIP_REQUIRE(settings.n_dofs > 0 && settings.n_rounds > 0,
                  "--dofs and --rounds must be positive.");
    DOGIP_REQUIRE(settings.problem == "diffusion" || settings.coefficient != "tensor",
                  "This problem has a scalar weight, so --coefficient cannot be 'tensor'.");
    DOGIP_REQUIRE(
      !settings.many_solves ||
        (settings.problem == "diffusion" && settings.coefficient == "constant" && !settings.solve),
      "--many-solves has a problem of its own, and takes no --problem, --coefficient or --solve.");
    method_names(settings.methods);
    const auto run = [&](const auto &mesh) { return run_on(mesh, settings); };
    if (!settings.mesh.empty())
      return std::visit(
        run, load_mesh(settings.mesh, size_of(settings),
                       settings.order == "hilbert" ? CellOrder::hilbert : CellOrder::file));
    return settings.dim == 2 ? run(nearest_box<2>(settings)) : run(nearest_box<3>(settings));
  }
} // namespace DoGIP::applications
