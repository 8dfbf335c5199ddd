#include "refinement/surface.h"

#include "fitting/bending.h"
#include "geometry/cell_quality.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Whether two points on an edge of this length differ by more than rounding. */
    bool
    are_apart(const Position &a, const Position &b, const double length)
    {
      return distance(a, b) >
             rounding_margin * std::numeric_limits<double>::epsilon() * (length + norm(a));
    }

    /** Widen the range of labels that an edge or a vertex has. */
    template <typename Key>
    void
    include_labels(std::map<Key, LabelPair> &ranges, const Key &key, const LabelPair &labels)
    {
      LabelPair &range = ranges.emplace(key, labels).first->second;
      range = {std::min(range.first, labels.first), std::max(range.second, labels.second)};
    }

    /** Move a vertex towards a target, as far as its cells keep half of their quality. Returns
     * whether it has arrived. */
    bool
    move_vertex(const std::uint32_t vertex, const Position &target, EditableMesh &editor)
    {
      const auto worst_quality = [&] {
        double worst = 1;
        for (const std::uint32_t c : editor.cells_around({vertex, vertex}))
          {
            const Cell cell = editor.geometry(c);
            worst = std::min(worst, shape_quality(cell) * std::clamp(least_jacobian(cell), 0., 1.));
          }
        return worst;
      };
      Position      &place  = editor.mesh.vertices[vertex];
      const Position start  = place;
      const double   before = worst_quality();
      for (const double share : {1., 0.5, 0.25})
        {
          place = between(start, target, share);
          if (worst_quality() > before / 2)
            return share == 1;
        }
      place = start;
      return false;
    }
  } // namespace

  std::vector<LabelledFace>
  label_faces(SimplexMesh &mesh)
  {
    std::vector<LabelledFace> faces;
    for (std::uint32_t c = 0; c < mesh.cells.size(); ++c)
      for (unsigned int v = 0; v <= mesh.dim; ++v)
        {
          MeshCell           &cell      = mesh.cells[c];
          const std::uint32_t neighbour = cell.neighbours[v];
          if (neighbour < c)
            {
              const MeshCell &other = mesh.cells[neighbour];
              cell.boundary_ids[v] =
                other.boundary_ids[std::find(other.neighbours.begin(), other.neighbours.end(), c) -
                                   other.neighbours.begin()];
            }
          else if (cell.boundary_ids[v] != no_node ||
                   mesh.cells[neighbour].material != cell.material)
            {
              faces.push_back({cell.boundary_ids[v], c, v});
              cell.boundary_ids[v] = faces.size() - 1;
            }
        }
    return faces;
  }

  std::map<Edge, LabelPair>
  labelled_edges(const SimplexMesh &mesh)
  {
    std::map<Edge, LabelPair> edges;
    for (const MeshCell &cell : mesh.cells)
      for (unsigned int v = 0; v <= mesh.dim; ++v)
        for (unsigned int e = 0; e < n_symmetric(mesh.dim) && cell.boundary_ids[v] != no_node; ++e)
          if (const auto [i, j] = edge_vertices[e]; i != v && j != v)
            include_labels(edges, sorted({cell.vertices[i], cell.vertices[j]}),
                           {cell.boundary_ids[v], cell.boundary_ids[v]});
    return edges;
  }

  void
  SurfaceFollower::follow(const std::vector<Edge> &split_edges, EditableMesh &editor)
  {
    const SimplexMesh              &mesh      = editor.mesh;
    const std::map<Edge, LabelPair> edges     = labelled_edges(mesh);
    const std::uint32_t             first_new = mesh.vertices.size() - split_edges.size();
    // This gives the middle of an edge on the surface, or nothing if the guess is there already.
    const auto correction = [&](const Edge &edge, const Position &guess, const LabelPair &labels) {
      const Position &a = true_position(mesh, edge.first), &b = true_position(mesh, edge.second);
      const Position  middle = surface->middle(a, b, guess, labels);
      return are_apart(middle, guess, distance(a, b)) ? std::optional(middle) : std::nullopt;
    };

    // A new vertex has the labels of the edge that it has split. Older vertices come first.
    std::map<std::uint32_t, LabelPair> new_vertices;
    for (const auto &[edge, labels] : edges)
      for (const std::uint32_t vertex : {edge.first, edge.second})
        if (vertex >= first_new)
          include_labels(new_vertices, vertex, labels);
    for (const auto &[vertex, labels] : new_vertices)
      if (const auto target =
            correction(split_edges[vertex - first_new], mesh.vertices[vertex], labels))
        strays[vertex] = *target;
    for (auto stray = strays.begin(); stray != strays.end();)
      stray =
        move_vertex(stray->first, stray->second, editor) ? strays.erase(stray) : std::next(stray);

    std::map<Edge, Position> ways;
    for (const auto &[edge, labels] : edges)
      {
        const Position guess = editor.point_on(edge, 0.5);
        ways[edge]           = difference(correction(edge, guess, labels).value_or(guess), guess);
      }
    bend_by(ways, editor);
  }
} // namespace DoGIP::internal
