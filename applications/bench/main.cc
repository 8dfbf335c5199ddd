#include <iomanip>

#include "bench/benchmark.h"
#include "bench/paper_tables.h"
#include "common/console/console.h"
#include "common/options/command_line.h"
#include "common/options/load_mesh.h"
#include "common/reports/inventory.h"

namespace DoGIP::applications
{
  namespace
  {
    struct Column
    {
      const char *title, *key;
      int         width;
      double      factor = 1;
      /** The decimals to print. A negative number asks for that many significant digits. */
      int decimals = 0;
    };

    std::string
    table(const nlohmann::ordered_json &rows, const std::vector<Column> &columns)
    {
      std::ostringstream text;
      for (const Column &column : columns)
        text << std::setw(column.width) << column.title;
      for (const auto &row : rows)
        {
          text << '\n';
          for (const Column &column : columns)
            {
              text << std::setw(column.width)
                   << (column.decimals < 0 ? std::defaultfloat : std::fixed)
                   << std::setprecision(std::abs(column.decimals));
              if (const auto value = row.value(column.key, nlohmann::ordered_json("-"));
                  value.is_number())
                text << value.get<double>() * column.factor;
              else
                text << value.get<std::string>();
            }
        }
      return text.str();
    }

    std::string
    describe_tables(const nlohmann::ordered_json &report)
    {
      return table(report["rows"], {{"problem", "problem", 10},
                                    {"dim", "dim", 4},
                                    {"N", "N", 6},
                                    {"k", "degree", 3},
                                    {"mem A", "mem_A", 11},
                                    {"mem DoGIP", "mem_dogip", 11},
                                    {"nnz B", "nnz_B", 7},
                                    {"mem.", "memory_efficiency", 6, 1, 2},
                                    {"comp.", "computational_efficiency", 7, 1, 2},
                                    {"CSR MB", "csr_bytes", 8, 1e-6},
                                    {"moment MB", "moment_form_bytes", 11, 1e-6}});
    }

    std::string
    describe_benchmark(const nlohmann::ordered_json &report, const bool with_solves)
    {
      std::vector<Column> columns = {{"method", "method", 15},
                                     {"MDoF/s", "dofs_per_second", 8, 1e-6, 1},
                                     {"B/DoF", "bytes_per_dof", 8, 1, 1},
                                     {"difference", "relative_difference", 12, 1, -2},
                                     {"% of", "fraction_of_bound", 6, 100},
                                     {"bound", "bound", 11},
                                     {"details", "details", 22}};
      if (with_solves)
        columns.insert(columns.end(), {{"solve s", "seconds_to_solution", 9, 1, 2},
                                       {"iterations", "iterations", 11}});
      std::string text = concatenate(
        report["dim"], "D ", report["problem"].get<std::string>(), ", ",
        report["coefficient"].get<std::string>(), " coefficient, degree ", report["degree"], ", ",
        report["n_dofs"], " DoFs, ", report["n_ranks"], " rank(s)\n", std::setprecision(3),
        "Machine: ", report["machine"]["bytes_per_second"].get<double>() / 1e9, " GB/s, ",
        report["machine"]["multiply_adds_per_second"].get<double>() / 1e9, " G multiply-adds/s\n\n",
        table(report["results"], columns));
      for (const auto &entry : report["skipped"])
        text += concatenate('\n', entry["method"].get<std::string>(),
                            " did not run: ", entry["reason"].get<std::string>(), '.');
      return text;
    }

    std::string
    describe_many_solves(const nlohmann::ordered_json &report)
    {
      nlohmann::ordered_json steps;
      const auto            &times = report["seconds"];
      for (const auto &entry : times.items())
        steps.push_back(
          {{"step", entry.key()},
           {"seconds", entry.value()},
           {"products", entry.value().get<double>() / times["product"].get<double>()}});
      return table(steps, {{"", "step", 22},
                           {"seconds", "seconds", 10, 1, -3},
                           {"products", "products", 10, 1, 1}}) +
             "\n\n" +
             table(report["picard"], {{"Picard's iteration", "method", 22},
                                      {"s per step", "seconds_per_step", 12, 1, -3}});
    }

    void
    run(const int argc, const char *const *argv)
    {
      CommandLine options(
        "dogip-bench",
        "Compares DoGIP with deal.II's MatrixFree and an assembled Trilinos matrix, in one run.",
        "  dogip-bench --degree 4\n  mpirun -n 2 dogip-bench --degree 3 --coefficient cut --solve "
        "--json\n  dogip-bench --paper-tables\n");
      BenchmarkSettings settings;
      bool              json = false, paper_tables = false, info = false;
      options.begin_group("Problem");
      options.add("dim", settings.dim, "2 or 3");
      options.add("degree", settings.degree, "The polynomial degree");
      options.add("dofs", settings.n_dofs,
                  "Use the distorted square or cube with about this many DoFs");
      options.add_path("mesh", settings.mesh, "Use this mesh instead");
      options.add_choice("order", settings.order, {"hilbert", "file", "file-renumbered"},
                         "The order of a file's cells and DoFs");
      options.add_choice("problem", settings.problem, {"diffusion", "projection", "elasticity"},
                         "The operator");
      options.add_choice(
        "coefficient", settings.coefficient, {"constant", "smooth", "tensor", "cut"},
        "'cut' is a ball with a contrast of 100 (default: smooth, and constant for elasticity)");
      options.add("integration-tolerance", settings.integration_tolerance,
                  "The relative error of the weights");
      options.begin_group("What to measure");
      options.add("methods", settings.methods, "LIST", "The methods to run; csr always does");
      options.add("rounds", settings.n_rounds, "Report the median of this many turns");
      options.add_flag("solve", settings.solve, "Also time a whole solve to 1e-8, with its setup");
      options.add_flag("many-solves", settings.many_solves,
                       "Time new coefficients and Picard's iteration instead");
      options.add_flag("paper-tables", paper_tables, "Compute the tables of the paper instead");
      options.begin_group("Results");
      options.add_flag("json", json, "Print one JSON object instead of the table");
      options.add_flag("info", info, "Print what the mesh holds, and stop");
      if (!options.parse(argc, argv))
        return;
      if (info)
        return print_inventory(mesh_for_inventory(settings.mesh, ""), std::nullopt, json);

      if (settings.coefficient.empty())
        settings.coefficient =
          settings.problem == "elasticity" || settings.many_solves ? "constant" : "smooth";
      const nlohmann::ordered_json report =
        paper_tables ? compute_paper_tables() : run_benchmark(settings);
      print(json                 ? report.dump(2) :
            paper_tables         ? describe_tables(report) :
            settings.many_solves ? describe_many_solves(report) :
                                   describe_benchmark(report, settings.solve));
    }
  } // namespace
} // namespace DoGIP::applications

int
main(const int argc, const char *const *argv)
{
  return DoGIP::applications::run_program([&] { DoGIP::applications::run(argc, argv); });
}
