#ifndef dogip_applications_common_options_problem_settings_h
#define dogip_applications_common_options_problem_settings_h

#include "common/formulas/entry_parser.h"
#include "common/options/fit_settings.h"
#include "common/options/image_settings.h"
#include "common/options/solver_settings.h"

namespace DoGIP::applications
{
  /** What a run has read from its files. */
  struct Inputs
  {
    AnyMesh              mesh;
    std::optional<Image> image;
    /** The time that reading and building them took. */
    double seconds;
  };

  /** The options that all programs for a boundary value problem on a user's mesh share. */
  struct ProblemSettings
  {
    /** Add the options that come before the program's own in its help. */
    void
    add_mesh_options(CommandLine &options);

    /** Add the options that come after the program's own. */
    void
    add_other_options(CommandLine &options);

    /** Print what --info asks for. Collective. */
    void
    print_info() const;

    /**
     * Check the options, and read the mesh and the image. Collective.
     *
     * @param conditions The entries of all options with a TAG.
     * @param has_vectors Whether the solution is a vector, and so takes more memory.
     */
    Inputs
    read_inputs(const std::vector<std::vector<std::string>> &conditions, bool has_vectors) const;

    /** The points of --probe. */
    template <int dim>
    std::vector<dealii::Point<dim>>
    read_probes() const;

    /** How the library is to solve the problem, with its messages on the console. */
    ProblemOptions
    problem_options() const
    {
      return {degree, solver.operator_options(), solver.solver_options(), show_message};
    }

    /** Write the file of --output, if there is to be one. Collective. */
    template <int dim>
    void
    write_output(const Result<dim> &result) const
    {
      if (output.empty())
        return;
      show_progress("Writing " + output);
      result.write_vtu(output);
    }

    std::string              mesh, material_array, output;
    ImageSettings            image;
    unsigned int             degree = 2;
    std::vector<std::string> probes;
    SolverSettings           solver;
    FitSettings              interface;
    bool                     json = false, info = false;
  };
} // namespace DoGIP::applications

#endif
