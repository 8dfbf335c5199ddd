#ifndef dogip_internal_solvers_analysis_rigid_motions_h
#define dogip_internal_solvers_analysis_rigid_motions_h

#include "dofs/discretization.h"

namespace DoGIP::internal
{
  /** A number for each rigid motion: the translations along the axes, then the rotations about
   * them. */
  using Motion = std::array<double, 6>;

  /** Collective. For each local DoF of a displacement, the coordinate of its node along its own
   * axis. */
  std::vector<double>
  coordinates_of_dofs(const DoFLayout &layout, const CellList &cells);

  /** The position of a DoF's node, from those. */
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
   * An orthonormal basis of the motions that change no constraint, translations first.
   *
   * @param gram By rows, the sum of v vᵀ over the constraints, where v holds what each unit motion
   * changes.
   */
  std::vector<Motion>
  free_motions(unsigned int dim, const double *gram);

  /** Words for a motion whose arms are measured from @p centre, in units of @p radius. */
  std::string
  describe_motion(unsigned int dim, const Motion &motion, const Position &centre, double radius);
} // namespace DoGIP::internal

#endif
