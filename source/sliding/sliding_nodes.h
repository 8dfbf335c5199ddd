#ifndef dogip_internal_sliding_sliding_nodes_h
#define dogip_internal_sliding_sliding_nodes_h

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/lac/affine_constraints.h>

#include "dofs/dof_layout.h"
#include "integration/field.h"

namespace DoGIP::internal
{
  /** Normals that differ by less than this angle belong to one plane, whose coordinates may have
   * single precision. */
  constexpr double flat_angle = 1e-5;

  /** A smooth surface on which a node slides. */
  struct SlidingSurface
  {
    /** The unit normal at the node. */
    Position normal;
    /** The angle by which that may be off, since the faces of the mesh only approximate the
     * surface. It is zero on a plane. */
    double doubt;
    /** The ids of its faces at the node, with their shares of its reaction. */
    std::map<unsigned int, double> shares;
  };

  /** A node on the faces of sliding supports. Where those meet at a crease, it has several
   * surfaces. */
  struct SlidingNode
  {
    /** The first of its DoFs. */
    GlobalIndex dof;
    Position    position;
    /** The values of the components that a displacement prescribes. */
    std::array<std::optional<double>, 3> fixed;
    std::vector<SlidingSurface>          surfaces;
  };

  /** The nodes of the faces with some ids, on all ranks. */
  struct SlidingNodes
  {
    /** In the order of their DoFs. */
    std::vector<SlidingNode> nodes;
    /** The positions and the components of this rank's DoFs that a displacement prescribes. */
    std::vector<std::pair<Position, unsigned int>> fixed_dofs;
  };

  /**
   * Collective. Find the nodes of the faces with these @p ids that the @p material reaches. All
   * ranks get all of them, and so make the same choices.
   * @param constraints Those of the displacements and of hanging nodes.
   * @param crease The least angle between two faces at which they are different surfaces.
   */
  template <int dim>
  SlidingNodes
  find_sliding_nodes(const dealii::Mapping<dim>                 &mapping,
                     const dealii::DoFHandler<dim>              &dof_handler,
                     const std::set<dealii::types::boundary_id> &ids,
                     const FieldPointer                         &material,
                     const dealii::AffineConstraints<double>    &constraints,
                     double                                      crease);
} // namespace DoGIP::internal

#endif
