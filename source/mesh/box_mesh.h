#ifndef dogip_internal_mesh_box_mesh_h
#define dogip_internal_mesh_box_mesh_h

#include "mesh/simplex_mesh.h"

namespace DoGIP::internal
{
  /**
   * Mesh a box with one corner at the origin. Each cube of the grid is split into dim! simplices
   * around the same diagonal, so that opposite sides of an undistorted box match.
   *
   * @param distortion Vertices move at random by up to this share of an interval along each axis.
   * Those on the boundary slide within their sides.
   */
  SimplexMesh
  make_box(unsigned int                       dim,
           const std::array<unsigned int, 3> &n_intervals,
           const Position                    &lengths,
           double                             distortion);

  /**
   * Make one rank's part of the mesh of make_box(), without building the rest. The ranks own
   * blocks of whole cubes.
   */
  MeshPart
  make_box_part(unsigned int                       dim,
                const std::array<unsigned int, 3> &n_intervals,
                const Position                    &lengths,
                double                             distortion,
                unsigned int                       rank,
                unsigned int                       n_ranks);
} // namespace DoGIP::internal

#endif
