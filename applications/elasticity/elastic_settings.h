#ifndef dogip_applications_elasticity_elastic_settings_h
#define dogip_applications_elasticity_elastic_settings_h

#include "common/options/material_settings.h"
#include "common/options/problem_settings.h"

namespace DoGIP::applications
{
  /** The options of dogip-elasticity. */
  struct ElasticSettings : ProblemSettings
  {
    void
    add_to(CommandLine &options)
    {
      add_mesh_options(options);
      options.begin_group("Material");
      material.add_to(options);
      options.add("density", density, "\"[WHERE:] EXPR\"",
                  "The mass per volume, for gravity and modes");
      options.begin_group("Supports");
      options.add("displacement", displacement, "\"TAG: UX; UY[; UZ]\"",
                  "A given displacement; a component may be 'free'");
      options.add("sliding", sliding, "TAG",
                  "A plane of symmetry or a support without friction, flat or curved");
      options.begin_group("Loads");
      options.add("total-force", total_force, "\"TAG: FX; FY[; FZ]\"",
                  "A force, spread evenly over the faces");
      options.add("traction", traction, "\"TAG: TX; TY[; TZ]\"", "A force per area");
      options.add("pressure", pressure, "\"TAG: EXPR\"",
                  "A pressure, which pushes on the body if it is positive");
      options.add("force", force, "\"[WHERE:] FX; FY[; FZ]\"", "A force per volume");
      options.add("gravity", gravity, "\"GX; GY[; GZ]\"", "The acceleration of gravity");
      options.begin_group("Thermal stress");
      options.add("expansion", expansion, "\"[WHERE:] EXPR\"",
                  "The coefficient of thermal expansion");
      options.add("temperature", temperature, "\"[WHERE:] EXPR\"", "The temperature");
      options.add_path(
        "thermal", thermal,
        "Instead: a parameter file of dogip-solve, whose problem is solved on this mesh first");
      options.add("reference-temperature", reference_temperature,
                  "The temperature at which the body has no stress (default 0)");
      add_other_options(options);
    }

    /** The entries of all options with a TAG, each as "TAG: ...". */
    std::vector<std::vector<std::string>>
    conditions() const
    {
      std::vector<std::string> tags = sliding;
      for (std::string &tag : tags)
        tag += ':';
      return {displacement, traction, pressure, total_force, tags};
    }

    /** The problem, read with a parser for its mesh and its level set. */
    template <int dim>
    ElasticProblem<dim>
    read_problem(EntryParser<dim> &parser) const
    {
      ElasticProblem<dim> problem   = material.read(parser);
      problem.probes                = read_probes<dim>();
      problem.reports               = reports;
      problem.sliding               = sliding;
      problem.reference_temperature = reference_temperature;
      if (!gravity.empty())
        problem.gravity = parse_vector<dim>("gravity", gravity);
      parser.read(problem.density, density, Place::cells);
      parser.read(problem.force, force, Place::cells);
      parser.read(problem.displacement, displacement, Place::boundary);
      parser.read(problem.traction, traction, Place::boundary);
      parser.read(problem.pressure, pressure, Place::boundary);
      parser.read(problem.total_force, total_force, Place::boundary);
      parser.read(problem.expansion, expansion, Place::cells);
      parser.read(problem.temperature, temperature, Place::cells);
      return problem;
    }

    MaterialSettings         material;
    std::vector<std::string> density, displacement, sliding, total_force, traction, pressure, force,
      expansion, temperature;
    std::string gravity, thermal;
    double      reference_temperature = 0;
  };
} // namespace DoGIP::applications

#endif
