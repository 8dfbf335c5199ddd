#ifndef dogip_internal_sliding_sliding_supports_h
#define dogip_internal_sliding_sliding_supports_h

#include <dogip/triangulation/mesh.h>

#include "results/reactions.h"
#include "sliding/sliding_nodes.h"

namespace DoGIP::internal
{
  /** Supports with u·n = 0 and no shear, on flat or curved faces. The condition holds at each node.
   * All functions are collective. */
  class SlidingSupports
  {
  public:
    /**
     * Add the conditions to some closed @p constraints, which are closed again.
     * @param names The group of each id that slides, as messages quote it.
     * @throws ExcInvalidInput if a group has no material, or if a displacement moves a node off its
     * surface.
     */
    template <int dim>
    SlidingSupports(const Mesh<dim>                                         &mesh,
                    const dealii::DoFHandler<dim>                           &dof_handler,
                    const std::map<dealii::types::boundary_id, std::string> &names,
                    const FieldPointer                                      &material,
                    dealii::AffineConstraints<double>                       &constraints);

    /** Find the reactions, and take them off the internal_forces_of() a solution. What is left
     * belongs to other supports. */
    Reactions
    take_reactions(const OperatorState<double>      &state,
                   const DistributedVector<double>  &solution,
                   const std::vector<ComponentLoad> &loads,
                   std::vector<double>              &forces) const;

    /** A group whose flat faces have been taken for a curved surface, if there is one. */
    std::string smoothed_group;

  private:
    /** The reactions where a displacement holds a node along the normal too. The residual cannot
     * tell the two apart, so the stress does. */
    void
    take_shared_reactions(const OperatorState<double>     &state,
                          const DistributedVector<double> &solution,
                          std::vector<double>             &forces,
                          Reactions                       &reactions) const;

    std::set<dealii::types::boundary_id> ids;
    /** The nodes, with only the surfaces that add a constraint. */
    std::vector<SlidingNode> nodes;
    /** The normals along which a displacement already holds a node, by its first DoF and the id of
     * the face. */
    std::map<std::pair<GlobalIndex, unsigned int>, Position> shared_normals;
  };
} // namespace DoGIP::internal

#endif
