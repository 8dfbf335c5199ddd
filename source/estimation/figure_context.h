#ifndef dogip_internal_estimation_figure_context_h
#define dogip_internal_estimation_figure_context_h

#include <dogip/problems/problem.h>

#include "geometry/points.h"
#include "mesh/simplex_mesh.h"
#include "problems/groups.h"

namespace DoGIP::internal
{
  /** What the errors of the figures need to know of a problem on its mesh. */
  struct FigureContext
  {
    const std::map<std::string, std::set<dealii::types::boundary_id>> &group_ids;
    const std::map<std::string, ResultGroup>                          &reported_groups;
    std::vector<Position>                                              probes;
    /** Whether a probe may miss the mesh, as at Probes. */
    bool has_curved_boundary;
    /** The vertices of each id of points or lines that has Dirichlet values. */
    std::map<unsigned int, std::vector<Position>> pins;
    /** The relative error from the solver and from an integration that has met its tolerance. */
    double solver_error;
    /** The relative error of an integration that has not, and the imbalance that the solver has
     * removed. */
    double integration_miss, imbalance;
  };

  /** The context of a problem and of its solve. */
  template <int dim>
  FigureContext
  context_of(const DiscreteProblem<dim>            &discrete,
             const std::vector<dealii::Point<dim>> &probes,
             const SolverReport                    &report)
  {
    const Mesh<dim>         &mesh           = discrete.mesh;
    const IntegrationReport &integration    = discrete.integration_report;
    const double             of_integration = std::min(integration.estimated_error,
                                                       discrete.options.operator_options.integration.tolerance);
    FigureContext            context{discrete.group_ids,
                          discrete.reported_groups,
                          {},
                          has_curved_boundary(mesh),
                          {},
                          std::max(report.solution_error, report.energy_error) + of_integration,
                          integration.n_inaccurate_cells > 0 ? integration.estimated_error : 0,
                          report.imbalance};
    for (const dealii::Point<dim> &probe : probes)
      context.probes.push_back(to_position(probe));
    for (const auto &[id, pins] : mesh.pins)
      for (const auto &ends : pins)
        for (const dealii::Point<dim> &end : ends)
          context.pins[id].push_back(to_position(end));
    return context;
  }

  /** Whether a cell, or its face opposite a vertex, belongs to a group. */
  inline bool
  belongs_to(const MeshCell &cell, const unsigned int opposite_vertex, const ResultGroup &group)
  {
    return group.ids.count(group.is_of_faces ? cell.boundary_ids[opposite_vertex] : cell.material) >
           0;
  }
} // namespace DoGIP::internal

#endif
