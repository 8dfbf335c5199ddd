#ifndef dogip_applications_common_options_mesh_problem_h
#define dogip_applications_common_options_mesh_problem_h

#include "common/formulas/expression_fields.h"
#include "common/options/fit_settings.h"
#include "common/options/image_settings.h"
#include "common/reports/json_values.h"
#include "common/options/limits.h"
#include "common/options/load_mesh.h"
#include "common/options/solver_settings.h"
#include <dogip/dogip.h>

namespace DoGIP::applications
{
  /** The options that all programs for a boundary value problem on a user's mesh share. */
  struct MeshProblem
  {
    /** Those that come before the program's own, in its help. */
    void
    add_mesh_options(CommandLine &options);

    /** Those that come after them. */
    void
    add_other_options(CommandLine &options);

    /** What --info asks for. Collective. */
    void
    print_info() const;

    std::string              mesh, material_array, output;
    ImageSettings            image;
    unsigned int             degree = 2;
    std::vector<std::string> probes;
    SolverSettings           settings;
    FitSettings              interface;
    bool                     json = false, info = false;
  };

  /** What a run has read. */
  struct Inputs
  {
    /** Collective. @p conditions are the entries of all options with a TAG. With @p has_vectors,
     * the solution is a vector. */
    Inputs(const MeshProblem                           &problem,
           const std::vector<std::vector<std::string>> &conditions,
           bool                                         has_vectors);

    Stopwatch            watch;
    std::optional<Image> image;
    FitOptions<3>        fit;
    AnyMesh              mesh;
  };

  /** The steps from a mesh to a solution and its figures that do not depend on the equation. All
   * are collective. */
  template <int dim>
  class Run
  {
  public:
    using Vector = typename Operator<dim>::VectorType;

    Run(const MeshProblem &problem, Inputs &inputs, unsigned int n_components);

    /** Call it once all options have been turned into coefficients. */
    void
    distribute_dofs(const dealii::FiniteElement<dim> &fe);

    /** Find the probes, call compute_rhs(vector), and solve. @p everywhere is the operator's
     * material. */
    void
    solve(const Operator<dim>                              &matrix,
          const Coefficient<dim>                           &everywhere,
          const std::function<IntegrationReport(Vector &)> &compute_rhs);

    /** Write the output with these fields, if there is to be one. */
    void
    write(const std::function<OutputFields<dim>()> &make_fields) const;

    /** Under their JSON keys. */
    nlohmann::ordered_json
    figures(const Operator<dim> &matrix) const;

    const Mesh<dim>            &mesh;
    const ExpressionFields<dim> fields;
    dealii::DoFHandler<dim>     dof_handler;
    /** Absent if there are no holes. */
    Coefficient<dim>                material;
    std::vector<dealii::Point<dim>> points;
    std::optional<Probes<dim>>      probes;
    Vector                          solution;
    SolverReport                    report;

  private:
    const MeshProblem     &problem;
    Stopwatch             &watch;
    const unsigned int     n_components;
    nlohmann::ordered_json fit_figures, seconds;
    IntegrationReport      data;
  };

  /** The lines of a summary that tell how a run went. */
  std::string
  describe_run(const nlohmann::ordered_json &result);

  /** A line of a table: a title, and a number or a list of them. */
  std::string
  table_row(const std::string &title, const nlohmann::ordered_json &values);

} // namespace DoGIP::applications

#endif
