#include "fitting/freedom.h"
#include "mesh/mesh_topology.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Directions that differ by less than this angle are the same. */
    constexpr double angle_tolerance = 1e-11;
  } // namespace

  Freedom::Freedom(const EditableMesh &editor, const Edge &edge)
  {
    if (editor.mesh.dim == 2)
      forbid({0, 0, 1});
    for (const Edge &image : editor.images(edge))
      editor.is_pinned(image) ? confine_to({}) : add_faces_around(editor, image);
  }

  Position
  Freedom::project(Position move) const
  {
    for (const Position &direction : forbidden)
      move = shifted(move, direction, -dot(move, direction));
    return forbidden.size() < 3 ? move : Position{};
  }

  bool
  Freedom::allows(const Position &move) const
  {
    return distance(project(move), move) <= angle_tolerance * norm(move);
  }

  void
  Freedom::forbid(const Position &direction)
  {
    // A second projection restores the orthogonality that a small remainder has lost.
    if (const Position rest = project(project(direction));
        norm(rest) > angle_tolerance * norm(direction))
      forbidden.push_back(shifted({}, rest, 1 / norm(rest)));
  }

  void
  Freedom::confine_to(const Position &direction)
  {
    for (const Position &axis : {Position{1, 0, 0}, Position{0, 1, 0}, Position{0, 0, 1}})
      forbid(direction == Position{} ? axis : cross(axis, direction));
  }

  void
  Freedom::add_faces_around(const EditableMesh &editor, const Edge &edge)
  {
    const SimplexMesh &mesh = editor.mesh;
    const auto         span = [&](const std::uint32_t a, const std::uint32_t b) {
      return difference(mesh.vertices[b], mesh.vertices[a]);
    };
    const auto holds_edge = [&](const FaceKey &key) {
      return std::count(key.begin(), key.end(), edge.first) > 0 &&
             std::count(key.begin(), key.end(), edge.second) > 0;
    };

    // For each ridge, id and material: the faces that meet there. Within a surface they are two.
    std::map<std::tuple<FaceKey, std::uint32_t, std::uint32_t>, std::set<FaceKey>> faces_at;
    for (const std::uint32_t c : editor.cells_around(edge))
      for (unsigned int v = 0; v <= mesh.dim; ++v)
        {
          const MeshCell &cell = mesh.cells[c];
          if (cell.boundary_ids[v] == no_node)
            continue;
          const FaceKey face = face_key(cell.vertices, v);
          if (!holds_edge(face))
            continue;

          const Position normal = cross(span(face[0], face[1]),
                                        mesh.dim == 3 ? span(face[0], face[2]) : Position{0, 0, 1});
          forbid(normal);
          for (unsigned int i = 0; i < mesh.dim; ++i)
            {
              if (const Position bend = editor.bend_of({face[i], face[(i + 1) % mesh.dim]});
                  std::abs(dot(bend, normal)) >
                  angle_tolerance * norm(normal) * norm(span(face[0], face[1])))
                confine_to({});
              if (const FaceKey ridge = face_key({face[0], face[1], face[2], no_node}, i);
                  holds_edge(ridge))
                faces_at[{ridge, cell.boundary_ids[v], cell.material}].insert(face);
            }
        }

    for (const auto &[key, faces] : faces_at)
      if (const FaceKey &ridge = std::get<0>(key); faces.size() != 2)
        confine_to(mesh.dim == 3 ? span(ridge[0], ridge[1]) : Position{});
  }
} // namespace DoGIP::internal
