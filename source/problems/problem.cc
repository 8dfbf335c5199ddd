#include <dogip/fe/fe_simplex_lagrange.h>
#include <dogip/problems/warnings.h>

#include <deal.II/fe/fe_system.h>

#include "operators/integration_reports.h"
#include "operators/operator_state.h"
#include "problems/groups.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** For each active cell the greatest number of a group that has one of its faces, or -1. Seen
       * from outside, the cells then show the groups. */
      template <int dim>
      std::vector<double>
      tags_of_cells(const Mesh<dim> &mesh, const CellList &cells)
      {
        std::map<unsigned int, double> numbers;
        for (const MeshGroup &group : mesh.boundaries)
          for (const unsigned int id : group.ids)
            numbers[id] = std::max<double>(numbers[id], group.number.value_or(id));
        std::vector<double> tags(cells.n_active_cells(), -1);
        for (const CellList::TaggedFace &face : cells.tagged_faces())
          if (double &tag = tags[cells.active_index(face.cell)]; numbers.count(face.id) > 0)
            tag = std::max(tag, numbers[face.id]);
        return tags;
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  void
  Result<dim>::write_vtu(const std::string &path) const
  {
    DOGIP_REQUIRE(discrete != nullptr, "This result does not come from a driver such as solve(). "
                                       "Call DiscreteProblem::write_vtu() instead.");
    discrete->write_vtu(path, solution, cell_errors);
  }

  template <int dim>
  DiscreteProblem<dim>::DiscreteProblem(const Problem<dim>   &problem,
                                        const Mesh<dim>      &mesh,
                                        const ProblemOptions &options)
    : mesh(mesh)
    , options(options)
    , warnings(mesh.warnings)
  {
    DOGIP_REQUIRE(
      mesh.triangulation && mesh.mapping,
      "The mesh needs a triangulation and a mapping. Take it from read_mesh() or make_box_mesh().");
    dof_handler.reinit(*mesh.triangulation);
    for (const std::string &name : problem.reports)
      reported_groups[name] = internal::find_result_group(mesh, name);
  }

  template <int dim>
  MessageHandler
  DiscreteProblem<dim>::message_handler()
  {
    return [this](const MessageKind kind, const std::string &text) {
      if (kind == MessageKind::warning)
        warnings.push_back(text);
      internal::send(options.on_message, kind, text);
    };
  }

  template <int dim>
  void
  DiscreteProblem<dim>::distribute_dofs(const unsigned int n_components)
  {
    internal::send(options.on_message, MessageKind::progress, "Numbering the DoFs");
    const FE_SimplexLagrange<dim> fe(options.degree);
    if (n_components == 1)
      DoGIP::distribute_dofs(dof_handler, fe);
    else
      DoGIP::distribute_dofs(dof_handler, dealii::FESystem<dim>(fe, n_components));
  }

  template <int dim>
  void
  DiscreteProblem<dim>::finish_setup(const Coefficient<dim>                   &material,
                                     const std::vector<dealii::Point<dim>>    &points,
                                     const std::function<IntegrationReport()> &compute_rhs)
  {
    const auto warn = [&](const auto &...parts) {
      internal::send(message_handler(), MessageKind::warning, parts...);
    };
    const double tolerance = options.operator_options.integration.tolerance;
    integration_report     = get_matrix().get_integration_report();
    for (const std::string &text : warnings_of(integration_report, tolerance, "the coefficients"))
      warn(text);
    if (integration_report.n_thin_barriers > 0)
      warn(
        "At about ", integration_report.n_thin_barriers,
        " places a layer of the weaker material is too thin for the mesh. Its two sides share DoFs "
        "there, so much of its resistance is lost. Let the mesh follow it, or refine until it is "
        "two cells wide.");
    if (integration_report.n_cells_with_holes > 0)
      solid = material;
    probes.emplace(get_matrix(), points, internal::has_curved_boundary(mesh));

    const IntegrationReport loads = compute_rhs();
    for (const std::string &text : warnings_of(loads, tolerance, "the right-hand side"))
      warn(text);
    integration_report = internal::worse_of(integration_report, loads);

    // Loads that balance on the true shape miss that on the mesh by its errors.
    constexpr double integration_margin = 10, max_explained = 0.05;
    double          &allowed = options.solver_options.max_imbalance;
    allowed =
      std::max(allowed, std::min(integration_margin * loads.estimated_error + mesh.geometry_error,
                                 max_explained));
  }

  template <int dim>
  void
  DiscreteProblem<dim>::evaluate_integrals(const VectorType   &solution,
                                           const SolverReport &report,
                                           Result<dim>        &result) const
  {
    result.solution                 = solution;
    result.solver_report            = report;
    result.energy                   = report.energy;
    result.warnings                 = warnings;
    std::vector<std::string> doubts = warnings_of(report);
    // A heated body that is held all round has a stress, but need not move.
    const bool is_heated =
      internal::OperatorAccess::state(get_matrix())->terms.thermal_strain != nullptr;
    if (solution.linfty_norm() == 0 && rhs.linfty_norm() == 0 && !is_heated)
      doubts.emplace_back("Nothing loads the body, so the solution is zero. Give a load, or a "
                          "boundary value that is not zero, on the material.");
    for (const std::string &text : doubts)
      internal::send(options.on_message, MessageKind::warning, result.warnings.emplace_back(text));

    Operator<dim> mass;
    mass.reinit(get_matrix(), {{}, solid.empty() ? 1. : solid});
    VectorType one;
    mass.initialize_dof_vector(one);
    const unsigned int n_components = dof_handler.get_fe().n_components();
    for (unsigned int c = 0; c < n_components; ++c)
      {
        for (unsigned int i = 0; i < one.locally_owned_size(); ++i)
          one.local_element(i) = i % n_components == c ? 1 : 0;
        result.integral.push_back(mass.bilinear_form(one, solution));
      }
    result.volume  = mass.bilinear_form(one, one);
    result.l2_norm = std::sqrt(mass.bilinear_form(solution, solution));
  }

  template <int dim>
  void
  DiscreteProblem<dim>::write_vtu(const std::string           &path,
                                  const VectorType            &solution,
                                  const dealii::Vector<float> &cell_errors) const
  {
    write_fields(path, output_fields(solution), cell_errors);
  }

  template <int dim>
  void
  DiscreteProblem<dim>::write_fields(const std::string           &path,
                                     OutputFields<dim>            fields,
                                     const dealii::Vector<float> &cell_errors) const
  {
    fields.material                     = solid;
    fields.cell_scalars["boundary_tag"] = internal::tags_of_cells(
      mesh, *internal::OperatorAccess::state(get_matrix())->discretization->cells);
    if (cell_errors.size() > 0)
      fields.cell_scalars["error"].assign(cell_errors.begin(), cell_errors.end());
    DoGIP::write_vtu<dim>(path, *mesh.mapping, dof_handler, fields);
  }

  template struct Result<2>;
  template struct Result<3>;
  template class DiscreteProblem<2>;
  template class DiscreteProblem<3>;
} // namespace DoGIP
