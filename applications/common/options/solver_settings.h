#ifndef dogip_applications_common_options_solver_settings_h
#define dogip_applications_common_options_solver_settings_h

#include "common/console/console.h"
#include "common/options/command_line.h"

namespace DoGIP::applications
{
  /** The options for accuracy and method that the programs share. */
  struct SolverSettings
  {
    void
    add_to(CommandLine &command_line)
    {
      command_line.add_choice("kernel", kernel, {"moment", "nodal"},
                              "The form of the operator; moment is the faster");
      command_line.add_choice("preconditioner", preconditioner, {"multigrid", "jacobi", "amg"},
                              "The preconditioner of CG");
      command_line.add("tolerance", tolerance, "The relative residual, and the estimated error");
      command_line.add("integration-tolerance", integration_tolerance,
                       "The relative error of the weights");
      command_line.add("max-iterations", max_iterations, "The most iterations of CG");
      command_line.add("factor-memory", factor_memory,
                       "The GB on each rank for factorising a level or thin cells; with 0 the last "
                       "level gets AMG (default: a third of the memory)");
    }

    void
    check() const
    {
      DOGIP_REQUIRE(tolerance > 0 && tolerance < 1, "--tolerance must lie between 0 and 1, but is ",
                    tolerance, '.');
      DOGIP_REQUIRE(integration_tolerance > 0 && integration_tolerance < 1,
                    "--integration-tolerance must lie between 0 and 1, but is ",
                    integration_tolerance, '.');
      DOGIP_REQUIRE(!(factor_memory < 0), "--factor-memory must not be negative, but is ",
                    factor_memory, '.');
    }

    OperatorOptions
    operator_options() const
    {
      OperatorOptions options;
      options.form                  = kernel == "nodal" ? Form::nodal : Form::moment;
      options.integration.tolerance = integration_tolerance;
      options.integration.progress  = show_integration_progress;
      return options;
    }

    SolverOptions
    solver_options() const
    {
      SolverOptions options{tolerance, max_iterations,
                            preconditioner == "jacobi" ? Preconditioner::jacobi :
                            preconditioner == "amg"    ? Preconditioner::amg :
                                                         Preconditioner::multigrid,
                            show_solver_progress};
      if (!std::isnan(factor_memory))
        options.factor_memory = 1e9 * factor_memory;
      return options;
    }

    std::string kernel = "moment", preconditioner = "multigrid";
    double      tolerance        = SolverOptions().tolerance,
           integration_tolerance = IntegrationControl().tolerance;
    unsigned int max_iterations  = 5000;
    /** Not a number unless it is given. */
    double factor_memory = NAN;
  };
} // namespace DoGIP::applications

#endif
