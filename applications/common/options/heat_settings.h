#ifndef dogip_applications_common_options_heat_settings_h
#define dogip_applications_common_options_heat_settings_h

#include <dogip/drivers/transient.h>

#include "common/options/problem_settings.h"

namespace DoGIP::applications
{
  /** The options of dogip-solve, which dogip-elasticity reads too for a thermal problem. */
  struct HeatSettings : ProblemSettings
  {
    /** Add all options, read them, and check them. Returns false if all is done. Collective. */
    bool
    parse(CommandLine &options, int argc, const char *const *argv);

    bool
    is_transient() const
    {
      return time.end_time > 0;
    }

    /** The entries of all options with a TAG. */
    std::vector<std::vector<std::string>>
    conditions() const
    {
      return {dirichlet, neumann, robin, radiation, heat_flow};
    }

    /** The problem, read with a parser for its mesh and its level set. */
    template <int dim>
    HeatProblem<dim>
    read_problem(EntryParser<dim> &parser) const;

    std::vector<std::string> diffusion, reaction, source, dirichlet, neumann, robin, radiation,
      capacity, initial, power, heat_flow;
    TimeOptions           time;
    std::optional<double> absolute_zero;
    double                stefan_boltzmann = HeatProblem<2>().stefan_boltzmann;

  private:
    void
    add_options(CommandLine &options, double &zero);

    /** Check the options for a problem in time, or their absence. */
    void
    check_time(const CommandLine &options);
  };
} // namespace DoGIP::applications

#endif
