#include "common/options/heat_settings.h"

#include <filesystem>

namespace DoGIP::applications
{
  void
  HeatSettings::add_options(CommandLine &options, double &zero)
  {
    add_mesh_options(options);
    options.begin_group("Material and sources");
    options.add(
      "diffusion", diffusion, "\"[WHERE:] EXPR\"",
      "M: a scalar, or with ';' between its diagonal or all its components by rows (default 1)");
    options.add("reaction", reaction, "\"[WHERE:] EXPR\"", "c (default 0)");
    options.add("source", source, "\"[WHERE:] EXPR\"", "f, a power per volume (default 0)");
    options.add("power", power, "\"[WHERE:] W\"", "A power, spread evenly over the material");
    options.add("capacity", capacity, "\"[WHERE:] EXPR\"",
                "C, the heat capacity per volume (default 1)");
    options.begin_group("Conditions on faces");
    options.add("dirichlet", dirichlet, "\"TAG: EXPR\"", "A given u");
    options.add("neumann", neumann, "\"TAG: EXPR\"", "An inflow per area: M grad u . n");
    options.add("heat-flow", heat_flow, "\"TAG: W\"",
                "A power that flows in, spread evenly over the faces");
    options.add("robin", robin, "\"TAG: H; AMBIENT\"",
                "Convection: an inflow of H (AMBIENT - u), with H >= 0");
    options.add("radiation", radiation, "\"TAG: EMISSIVITY; AMBIENT\"",
                "An inflow of EMISSIVITY sigma (AMBIENT^4 - u^4), in absolute temperatures");
    options.add("absolute-zero", zero,
                "For radiation: -273.15 if u is in degrees Celsius (default 0)");
    options.add("stefan-boltzmann", stefan_boltzmann, "sigma, for other units than SI");
    options.begin_group("Time");
    options.add("end-time", time.end_time, "Solve in time, from t = 0 to this");
    options.add(
      "initial", initial, "\"[WHERE:] EXPR\"",
      "u at t = 0, or 'steady'; without --end-time, the first guess of a nonlinear problem");
    options.add("time-tolerance", time.tolerance,
                "The error from the steps, relative to the range of u");
    options.add("time-step", time.step, "A fixed step instead");
    options.add(
      "report-every", time.report_every,
      "The time between reports, and between the files of a .pvd series (default: a twentieth)");
    add_other_options(options);
  }

  void
  HeatSettings::check_time(const CommandLine &options)
  {
    const auto steady  = std::remove(initial.begin(), initial.end(), "steady");
    time.starts_steady = steady != initial.end();
    initial.erase(steady, initial.end());
    for (const auto &[name, value] :
         {std::pair("end-time", time.end_time), std::pair("time-tolerance", time.tolerance),
          std::pair("time-step", time.step), std::pair("report-every", time.report_every)})
      if (options.was_given(name))
        {
          DOGIP_REQUIRE(value > 0, "--", name, " must be positive, but is ", value, '.');
          DOGIP_REQUIRE(is_transient(), "--", name, " needs an --end-time.");
        }
    if (!is_transient())
      return;
    DOGIP_REQUIRE(n_modes == 0, "Give either --modes or --end-time, but not both.");
    DOGIP_REQUIRE(
      !has_errors(),
      "--estimate and --accuracy are for steady problems. In time, --time-tolerance bounds the "
      "error from the steps, and a second run with a higher --degree shows that from the mesh.");
    if (time.step > 0 && options.was_given("time-tolerance"))
      note("--time-tolerance has no effect with a fixed --time-step.");
    // A name that ends in .vtu gets the solution at the end, and the series is written beside it.
    const bool is_single = has_extension(output, ".vtu");
    time.output = is_single ? std::filesystem::path(output).replace_extension(".pvd").string() :
                              std::exchange(output, {});
  }

  bool
  HeatSettings::parse(CommandLine &options, const int argc, const char *const *argv)
  {
    double zero = 0;
    add_options(options, zero);
    if (!options.parse(argc, argv))
      return false;
    take_note_of(options);
    check_time(options);
    if (options.was_given("absolute-zero"))
      absolute_zero = zero;
    return true;
  }

  template <int dim>
  HeatProblem<dim>
  HeatSettings::read_problem(EntryParser<dim> &parser) const
  {
    HeatProblem<dim> problem;
    problem.inside           = parser.inside;
    problem.probes           = read_probes<dim>();
    problem.reports          = reports;
    problem.absolute_zero    = absolute_zero;
    problem.stefan_boltzmann = stefan_boltzmann;
    parser.end_time          = time.end_time;
    parser.allows_u          = false;
    parser.read(problem.power, power, Place::cells);
    parser.read(problem.heat_flow, heat_flow, Place::boundary);
    parser.read(problem.dirichlet, dirichlet, Place::boundary);
    parser.read(problem.initial, initial, Place::cells);
    parser.allows_u = true;
    parser.read(problem.diffusion, diffusion, Place::cells);
    parser.read(problem.reaction, reaction, Place::cells);
    parser.read(problem.source, source, Place::cells);
    parser.read(problem.capacity, capacity, Place::cells);
    parser.read(problem.neumann, neumann, Place::boundary);
    parser.read(problem.robin, robin, Place::boundary);
    parser.read(problem.radiation, radiation, Place::boundary);

    return problem;
  }

  template HeatProblem<2>
  HeatSettings::read_problem(EntryParser<2> &) const;
  template HeatProblem<3>
  HeatSettings::read_problem(EntryParser<3> &) const;
} // namespace DoGIP::applications
