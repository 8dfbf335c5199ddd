#ifndef dogip_applications_common_options_problem_settings_h
#define dogip_applications_common_options_problem_settings_h

#include <dogip/drivers/accuracy.h>
#include <dogip/drivers/load_cases.h>
#include <dogip/drivers/steady.h>

#include "common/formulas/entry_parser.h"
#include "common/options/fit_settings.h"
#include "common/options/image_settings.h"
#include "common/options/output_paths.h"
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

  /** The names of some load cases. */
  template <typename Case>
  std::vector<std::string>
  names_of(const LoadCases<Case> &cases)
  {
    std::vector<std::string> names;
    for (const auto &entry : cases)
      names.push_back(entry.first);
    return names;
  }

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

    /** Check what only the command line knows: which options were given. */
    void
    take_note_of(const CommandLine &options);

    /** Whether the figures get errors. */
    bool
    has_errors() const
    {
      return wants_estimate || goal.accuracy > 0;
    }

    /** A mesh whose cells follow --geometry, if that is given. Collective. */
    template <int dim>
    Mesh<dim>
    curved(const Mesh<dim> &given) const
    {
      return geometry.empty() ? given : AdaptiveMesh<dim>(given, geometry).get_mesh();
    }

    /** Solve a problem as the options ask, and write its output. Without has_errors(), only the
     * values of the outcome are set. Collective. */
    template <typename Stated, int dim>
    auto
    run(const Stated &problem, const Mesh<dim> &given, const std::string &case_name = {}) const
    {
      std::optional<AdaptiveMesh<dim>> adaptive;
      if (has_errors())
        adaptive.emplace(given, geometry);
      decltype(estimate(problem, *adaptive)) outcome;
      if (goal.accuracy > 0)
        outcome = solve_to_accuracy(problem, *adaptive, goal, problem_options());
      else if (wants_estimate)
        outcome = estimate(problem, *adaptive, problem_options());
      else
        outcome.values = solve(problem, curved(given), problem_options());
      write_output(outcome.values, case_name);
      return outcome;
    }

    /** Solve load cases as run() does. They share an operator, unless each needs meshes or degrees
     * of its own. Collective. */
    template <typename Stated, int dim>
    auto
    run_cases(const LoadCases<Stated> &cases, const Mesh<dim> &given) const
    {
      std::vector<decltype(run(cases.front().second, given))> outcomes;
      if (has_errors() || cases.front().first.empty())
        for (const auto &[name, problem] : cases)
          outcomes.push_back(run(problem, given, name));
      else
        for (auto &result : solve_load_cases(cases, curved(given), problem_options()))
          {
            write_output(result, cases[outcomes.size()].first);
            outcomes.emplace_back().values = std::move(result);
          }
      return outcomes;
    }

    /** Find the modes of a body as run() does. Collective. */
    template <typename Stated, int dim>
    Estimate<ModalResult<dim>>
    run_modes(const LoadCases<Stated> &cases, const Mesh<dim> &given) const
    {
      DOGIP_REQUIRE(cases.size() == 1, "--modes takes one problem, but the parameter file has ",
                    cases.size(), " load cases. Remove its subsections.");
      return run(ModalProblem<dim>{cases.front().second, n_modes}, given);
    }

    /** Write the file of --output, if there is to be one. Collective. */
    template <typename ResultType>
    void
    write_output(const ResultType &result, const std::string &case_name) const
    {
      if (output.empty())
        return;
      show_progress("Writing " + path_for_case(output, case_name));
      result.write_vtu(path_for_case(output, case_name));
    }

    std::string              mesh, material_array, geometry, output;
    ImageSettings            image;
    unsigned int             degree = 2, n_modes = 0;
    std::vector<std::string> probes, reports;
    /** An accuracy of zero is none. */
    AccuracyOptions goal = {0};
    SolverSettings  solver;
    FitSettings     interface;
    bool            wants_estimate = false, json = false, info = false;
  };
} // namespace DoGIP::applications

#endif
