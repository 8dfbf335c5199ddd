#include "mesh/mesh_topology.h"

#include <algorithm>
#include <numeric>

#include "base/error.h"
#include "geometry/point_lookup.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  namespace
  {
    /**
     * Tell on which side of a face an oriented cell lies, from the parity of the permutation that
     * sorts the vertices of the face. Two proper neighbours give different results.
     */
    bool
    side_of(const Corners &corners, const unsigned int opposite_vertex)
    {
      unsigned int n_swaps = opposite_vertex;
      for (unsigned int i = 0; i < 4; ++i)
        for (unsigned int j = 0; j < i; ++j)
          n_swaps +=
            i != opposite_vertex && j != opposite_vertex && corners[j] > corners[i] ? 1 : 0;
      return n_swaps % 2 == 1;
    }

    struct CellFace
    {
      FaceKey       key;
      std::uint32_t cell, opposite_vertex;
    };

    /** The faces of all cells, with equal ones side by side. */
    std::vector<CellFace>
    sorted_faces(const SimplexMesh &mesh)
    {
      const auto for_each_face = [&](const auto &visit) {
        for (std::uint32_t c = 0; c < mesh.cells.size(); ++c)
          for (unsigned int v = 0; v <= mesh.dim; ++v)
            visit(CellFace{face_key(mesh.cells[c].vertices, v), c, v});
      };
      // A counting sort by the lowest vertex, then a sort within each bucket.
      std::vector<std::size_t> starts(mesh.vertices.size() + 2, 0);
      for_each_face([&](const CellFace &face) { ++starts[face.key[0] + 2]; });
      std::partial_sum(starts.begin(), starts.end(), starts.begin());
      std::vector<CellFace> faces(starts.back());
      for_each_face([&](const CellFace &face) { faces[starts[face.key[0] + 1]++] = face; });
      for (std::size_t v = 0; v < mesh.vertices.size(); ++v)
        std::sort(faces.begin() + starts[v], faces.begin() + starts[v + 1],
                  [](const CellFace &a, const CellFace &b) { return a.key < b.key; });
      return faces;
    }
  } // namespace

  FaceKey
  face_key(const Corners &corners, const unsigned int opposite_vertex)
  {
    FaceKey key;
    for (unsigned int i = 0; i < key.size(); ++i)
      key[i] = corners[i < opposite_vertex ? i : i + 1];
    std::sort(key.begin(), key.end());
    return key;
  }

  void
  orient_cells(SimplexMesh &mesh)
  {
    for (std::size_t c = 0; c < mesh.cells.size(); ++c)
      {
        const Cell geometry = mesh.geometry(c);
        geometry.check_not_flat();
        if (geometry.affine_jacobian().determinant() > 0)
          continue;
        std::swap(mesh.cells[c].vertices[0], mesh.cells[c].vertices[1]);
        if (!mesh.edge_points.empty())
          {
            std::swap(mesh.edge_points[c][1], mesh.edge_points[c][2]);
            std::swap(mesh.edge_points[c][3], mesh.edge_points[c][4]);
          }
      }
  }

  void
  connect_cells(SimplexMesh &mesh)
  {
    for (MeshCell &cell : mesh.cells)
      cell.neighbours.fill(no_node);
    const std::vector<CellFace> faces = sorted_faces(mesh);
    for (std::size_t i = 0; i + 1 < faces.size(); ++i)
      if (const CellFace &a = faces[i], &b = faces[i + 1]; a.key == b.key)
        {
          MeshCell &first = mesh.cells[a.cell], &second = mesh.cells[b.cell];
          if (first.neighbours[a.opposite_vertex] != no_node ||
              side_of(first.vertices, a.opposite_vertex) ==
                side_of(second.vertices, b.opposite_vertex))
            fail("The mesh is tangled: the cell at ",
                 to_string(mesh.geometry(b.cell).position(centroid(mesh.dim)), mesh.dim),
                 " overlaps its neighbour. Mesh that region again.");
          first.neighbours[a.opposite_vertex]  = b.cell;
          second.neighbours[b.opposite_vertex] = a.cell;
        }
  }

  void
  check_no_seams(const SimplexMesh &mesh)
  {
    // Two faces coincide if their centres are closer than this share of a face's size.
    constexpr double seam_tolerance = 1e-6;

    PointLookup<std::size_t> centres;
    mesh.for_each_boundary_face([&](const std::size_t c, const unsigned int v) {
      const Cell     face   = mesh.geometry(c).face(v);
      const Position centre = face.position(centroid(face.dim));
      if (centres.find(centre, seam_tolerance * face.size()) != nullptr)
        fail("The cells at ", to_string(centre, mesh.dim),
             " touch, but do not share their points. Merge duplicate points, as ParaView's Clean "
             "to Grid does. For an intended crack, use gmsh's format.");
      centres.insert(centre, c);
    });
  }
} // namespace DoGIP::internal
