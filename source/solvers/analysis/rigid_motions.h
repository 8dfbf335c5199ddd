#ifndef dogip_internal_solvers_analysis_rigid_motions_h
#define dogip_internal_solvers_analysis_rigid_motions_h

#include "dofs/discretization.h"

namespace DoGIP::internal
{
  /** A number for each rigid motion: the translations along the axes, then the rotations about
   * them. */
  using Motion = std::array<double, 6>;

  /** Collective. The position of the node of each DoF of this rank's cells, by its local index. */
  std::vector<Position>
  positions_of_dofs(const DoFLayout &layout, const CellList &cells);

  /** Collective. For each local DoF of a displacement, the coordinate of its node along its own
   * axis. */
  std::vector<double>
  coordinates_of_dofs(const DoFLayout &layout, const CellList &cells);

  /** The position of a DoF's node, given the result of coordinates_of_dofs(). */
  inline Position
  position_of_dof(const std::vector<double> &coordinates,
                  const unsigned int         dim,
                  const std::uint32_t        dof)
  {
    const double *const node = &coordinates[dof - dof % dim];
    return {node[0], node[1], dim == 3 ? node[2] : 0};
  }

  /** One component of each unit motion, at the end of an @p arm from the centre. In 2D the third is
   * the rotation. */
  inline Motion
  rigid_motions(const unsigned int dim, const Position &arm, const unsigned int component)
  {
    Position axis{};
    axis[component]       = 1;
    const Position moment = cross(arm, axis);
    return dim == 2 ? Motion{axis[0], axis[1], moment[2]} :
                      Motion{axis[0], axis[1], axis[2], moment[0], moment[1], moment[2]};
  }

  /**
   * A ball around a rigid piece. The piece's rotations are about the centre, and a unit rotation
   * moves the surface by one, so that all six motions have the same size.
   */
  struct Ball
  {
    /** One component of each unit motion at a point. */
    Motion
    motions_at(const unsigned int dim, const Position &point, const unsigned int component) const
    {
      return rigid_motions(dim, shifted({}, difference(point, centre), radius > 0 ? 1 / radius : 0),
                           component);
    }

    /** The axis of a motion's rotation, times its angle. */
    Position
    rotation(unsigned int dim, const Motion &motion) const;

    /** Describe a motion in words, such as "a translation along x". */
    std::string
    describe(unsigned int dim, const Motion &motion) const;

    Position centre;
    /** The radius is zero for a single node, which cannot rotate. */
    double radius;
  };
} // namespace DoGIP::internal

#endif
