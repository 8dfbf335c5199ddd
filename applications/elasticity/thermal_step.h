#ifndef dogip_applications_elasticity_thermal_step_h
#define dogip_applications_elasticity_thermal_step_h

#include <dogip/problems/elastic_problem.h>

#include <filesystem>

#include "common/options/heat_settings.h"
#include "common/reports/heat_report.h"

namespace DoGIP::applications
{
  /** The problem of dogip-solve that --thermal names. It gives an elastic body its temperature. All
   * functions are collective. */
  class ThermalStep
  {
  public:
    /** Read the parameter file. The elastic problem takes its mesh if it has none, and else must
     * name the same. */
    ThermalStep(const std::string &path, ProblemSettings &elastic)
      // With errors, the two volumes come from different degrees and cycles.
      : least_share(elastic.has_errors() ? 1 - 1e-3 : 1 - 1e-5)
    {
      CommandLine      options("dogip-solve", "", "");
      const std::array arguments = {"dogip-solve", path.c_str()};
      settings.parse(options, arguments.size(), arguments.data());
      options.read_cases(settings, {});
      for (const char *name : {"degree", "estimate", "accuracy", "modes"})
        if (options.was_given(name))
          note(
            concatenate("The option '", name, "' in '", path,
                        "' has no effect, since the elastic problem decides how both are solved."));
      // Its files belong to runs of dogip-solve.
      settings.time.output.clear();
      if (elastic.mesh.empty())
        elastic.mesh = settings.mesh;
      std::error_code missing;
      if (!settings.mesh.empty() && settings.mesh != elastic.mesh &&
          !std::filesystem::equivalent(settings.mesh, elastic.mesh, missing))
        note(concatenate("The thermal problem is solved on the mesh '", elastic.mesh,
                         "', and not on its own, '", settings.mesh, "'."));
      DOGIP_REQUIRE(
        (!settings.interface.fit && !elastic.interface.fit) ||
          settings.interface.level_set.empty() ||
          (elastic.interface.fit && settings.interface.level_set == elastic.interface.level_set),
        "The thermal and the elastic problem share a mesh. So if one is fitted, both need --fit "
        "and the same --level-set.");
      DOGIP_REQUIRE(!settings.is_transient() || !elastic.has_errors(),
                    "--estimate and --accuracy need a steady thermal problem, but '", path,
                    "' has an end time.");
    }

    /** The function for ElasticProblem::temperature_on. In time, that is the temperature at the
     * end. This object must outlive it. */
    template <int dim>
    auto
    temperature_on(const Mesh<dim> &given)
    {
      const std::optional<Scan> scan = settings.image.read();
      EntryParser<dim>          parser(given, settings.interface.level_set,
                              scan ? std::optional(scan->image) : std::nullopt);
      return [this, problem = settings.read_problem(parser)](const Mesh<dim>      &mesh,
                                                             const ProblemOptions &options) {
        if (settings.is_transient())
          {
            const TransientResult<dim> result =
              solve_in_time(problem, mesh, settings.time, options);
            report = transient_report(problem, result, 0);
            return result.temperature();
          }
        Estimate<HeatResult<dim>> outcome;
        outcome.values = solve(problem, mesh, options);
        report         = heat_report(problem, outcome, 0);
        return outcome.values.temperature();
      };
    }

    /** Add the last thermal solve to the JSON of the elastic one. */
    void
    add_to(nlohmann::ordered_json &elastic_report) const
    {
      const double own = report["volume"], of_body = elastic_report["volume"];
      DOGIP_REQUIRE(own >= least_share * of_body, "The thermal problem has the volume ", own,
                    " and the elastic body ", of_body,
                    ", so a part of that has no temperature. Give both the same holes.");
      elastic_report["thermal"] = report;
    }

    HeatSettings settings;

  private:
    /** The share of the elastic body's volume that the thermal one must have. */
    double                 least_share;
    nlohmann::ordered_json report;
  };
} // namespace DoGIP::applications

#endif
