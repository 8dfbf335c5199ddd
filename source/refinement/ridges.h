#ifndef dogip_internal_refinement_ridges_h
#define dogip_internal_refinement_ridges_h

#include <functional>

#include "fitting/editable_mesh.h"

// A ridge is where the faces of a cell meet: an edge in 3D, and a vertex in 2D.

namespace DoGIP::internal
{
  /** The corner of one cell at a ridge. */
  struct Wedge
  {
    /** The angle between the two faces, inside the cell. */
    double
    angle() const
    {
      return std::acos(std::clamp(-dot(normals[0], normals[1]), -1., 1.));
    }

    std::uint32_t cell;
    /** The cell's vertices on the ridge, which in 2D are the same, and those opposite its two
     * faces. */
    std::array<unsigned int, 2> ends, opposite_vertices;
    /** The outward unit normals of those faces in the middle of the ridge, also on a curved cell.
     */
    std::array<Position, 2> normals;
  };

  /** Call visit(ridge, wedges) for each ridge whose vertices are all @p wanted, with the wedges of
   * all cells around it. */
  void
  for_each_ridge(const SimplexMesh                                                   &mesh,
                 const std::vector<bool>                                             &wanted,
                 const std::function<void(const Edge &, const std::vector<Wedge> &)> &visit);

  /** Whether each vertex lies on a face that has an id. */
  std::vector<bool>
  vertices_on_tagged_faces(const SimplexMesh &mesh);
} // namespace DoGIP::internal

#endif
