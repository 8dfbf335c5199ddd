#include "mesh/geometry_error.h"

#include <cmath>

#include "mesh/mesh_topology.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  namespace
  {
    /** In radians. A larger angle is a true corner. A chamfer's 45 degrees lie above it. */
    constexpr double corner_angle = 0.7;

    /** A boundary face with its boundary id and the error estimated on it. */
    struct SurfaceFace
    {
      std::uint32_t id;
      double        measure;
      Position      normal;
      double        error = 0;
    };

    /** The largest angle by which an edge of a second-order face turns. */
    double
    turning_angle(const SimplexMesh &mesh, const std::size_t c, const unsigned int opposite_vertex)
    {
      const Cell cell  = mesh.geometry(c);
      double     angle = 0;
      for (unsigned int edge = 0; edge < n_symmetric(mesh.dim); ++edge)
        if (const auto [i, j] = edge_vertices[edge]; i != opposite_vertex && j != opposite_vertex)
          {
            const Position &a = cell.vertices[i], &b = cell.vertices[j];
            const double    sagitta = distance(mesh.edge_points[c][edge], between(a, b, 0.5));
            angle                   = std::max(angle, 8 * sagitta / distance(a, b));
          }
      return angle;
    }
  } // namespace

  double
  estimate_geometry_error(const SimplexMesh &mesh)
  {
    // For a disc whose sides turn by θ, a source and a flux miss their balance by θ²/16 of their
    // size, and at second order by θ⁴/960. These factors leave a margin, also for a ball.
    const double kink_factor = mesh.dim == 2 ? 1. / 6 : 0.6,
                 bend_factor = mesh.dim == 2 ? 0.005 : 0.02;

    std::vector<SurfaceFace>       faces;
    std::map<FaceKey, std::size_t> face_at_ridge;
    const auto                     add_face = [&](const std::size_t c, const unsigned int v) {
      const Cell   cell = mesh.geometry(c);
      SurfaceFace &face = faces.emplace_back(
                            SurfaceFace{mesh.cells[c].boundary_ids[v], cell.face(v).measure(), cell.outward_normal(v)});
      if (!mesh.edge_points.empty())
        {
          face.error = bend_factor * std::pow(turning_angle(mesh, c, v), 4);
          return;
        }
      // At first order, compare normals across each ridge, where two boundary faces meet.
      const FaceKey key = face_key(mesh.cells[c].vertices, v);
      for (unsigned int i = 0; i < mesh.dim; ++i)
        if (const auto [entry, is_new] = face_at_ridge.emplace(
                                  face_key({key[0], key[1], key[2], no_node}, i), faces.size() - 1);
            !is_new)
          {
            SurfaceFace &other = faces[entry->second];
            const double angle =
              std::atan2(norm(cross(face.normal, other.normal)), dot(face.normal, other.normal));
            for (SurfaceFace *side : {&face, &other})
              side->error += angle < corner_angle ? kink_factor * angle * angle / mesh.dim : 0;
          }
    };
    for (std::size_t c = 0; c < mesh.cells.size(); ++c)
      for (unsigned int v = 0; v <= mesh.dim; ++v)
        if (const MeshCell &cell = mesh.cells[c];
            cell.boundary_ids[v] != no_node &&
            (cell.neighbours[v] == no_node || !mesh.edge_points.empty()))
          add_face(c, v);

    std::map<std::uint32_t, std::pair<double, double>> sums;
    for (const SurfaceFace &face : faces)
      {
        sums[face.id].first += face.measure * face.error;
        sums[face.id].second += face.measure;
      }
    double worst = 0;
    for (const auto &[id, sum] : sums)
      worst = std::max(worst, sum.first / sum.second);
    return worst;
  }
} // namespace DoGIP::internal
