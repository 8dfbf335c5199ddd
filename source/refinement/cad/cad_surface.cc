#include "refinement/cad/cad_surface.h"

#include "base/error.h"
#include "reference/simplex.h"
#include "refinement/cad/cad_model.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A vertex lies on an entity if it is within this share of the size of the part. Meshes are
     * often written with six digits. */
    constexpr double vertex_tolerance = 2e-5;

    /** The middle of an edge or a face may be off its entity by this share of its size. A third of
     * a circle has 0.29. */
    constexpr double middle_tolerance = 0.35;

    /** The diagonal of a box. */
    double
    diagonal_of(const std::array<Interval, 3> &box)
    {
      return std::hypot(box[0].length(), box[1].length(), box[2].length());
    }

    /** The ratio of two units of length that is nearest to a measured one. */
    double
    nearest_unit_ratio(const double measured)
    {
      double nearest = 1;
      for (int power = -9; power <= 9; ++power)
        for (const double imperial : {1., 25.4, 1 / 25.4, 304.8, 1 / 304.8, 12., 1 / 12.})
          // Only a clearly better match displaces a metric one, since a coarse mesh is smaller than
          // its part.
          if (const double ratio = std::pow(10., power) * imperial;
              std::abs(std::log(ratio / measured)) <
              std::min(std::abs(std::log(nearest / measured)), imperial == 1 ? HUGE_VAL : 0.04))
            nearest = ratio;
      return nearest;
    }

    class CadSurface : public Surface
    {
    public:
      CadSurface(const std::string               &path,
                 const SimplexMesh               &mesh,
                 const std::vector<LabelledFace> &faces)
        : model(read_cad_model(path))
      {
        std::array<Interval, 3> of_mesh, of_model;
        for (unsigned int axis = 0; axis < 3; ++axis)
          {
            of_mesh[axis] = extent_of(mesh.vertices.data(), mesh.vertices.size(), axis);
            for (const CadEntity &entity : model.faces.empty() ? model.edges : model.faces)
              for (const double end : {entity.box[axis].lowest, entity.box[axis].highest})
                of_model[axis].include(end);
          }
        scale     = nearest_unit_ratio(diagonal_of(of_mesh) / diagonal_of(of_model));
        tolerance = vertex_tolerance * diagonal_of(of_mesh);

        for (const LabelledFace &face : faces)
          {
            const Cell     geometry = mesh.curved_geometry(face.cell).face(face.opposite_vertex);
            const Position centre   = geometry.position(centroid(geometry.dim));
            of_faces.push_back(find_entity(
              mesh.dim == 3 ? model.faces : model.edges,
              {geometry.vertices.begin(), geometry.vertices.begin() + mesh.dim}, centre));
            if (of_faces.back() == nullptr &&
                mesh.cells[face.cell].neighbours[face.opposite_vertex] == no_node)
              fail("The geometry '", path, "' does not fit the mesh: it has no ",
                   mesh.dim == 3 ? "face" : "edge", " where the mesh has its boundary at ",
                   to_string(centre, mesh.dim),
                   ". Give the file that the mesh was made from, in the same position.");
          }
        for (const auto &[edge, labels] : labelled_edges(mesh))
          if (of_faces[labels.first] != of_faces[labels.second] ||
              faces[labels.first].id != faces[labels.second].id)
            {
              const Position &a = mesh.vertices[edge.first], &b = mesh.vertices[edge.second];
              if (const CadEntity *const curve =
                    find_entity(model.edges, {a, b}, between(a, b, 0.5)))
                of_edges[labels] = curve;
            }
      }

      bool
      covers(const std::uint32_t label) const override
      {
        return of_faces[label] != nullptr;
      }

      Position
      middle(const Position & /*a*/,
             const Position & /*b*/,
             const Position  &guess,
             const LabelPair &labels) const override
      {
        if (const auto curve = of_edges.find(labels); curve != of_edges.end())
          return onto(curve->second, guess);
        return onto(of_faces[labels.second], of_faces[labels.first] == of_faces[labels.second] ?
                                               guess :
                                               onto(of_faces[labels.first], guess));
      }

      Position
      exact_vertex(const Position &vertex, const LabelPair &labels) const override
      {
        return middle(vertex, vertex, vertex, labels);
      }

    private:
      /** The point of an entity that is nearest to a point of the mesh. */
      Position
      project(const CadEntity &entity, const Position &point) const
      {
        return shifted({}, entity.project(shifted({}, point, 1 / scale)), scale);
      }

      /** Project on an entity that is curved. On a flat one, the rounding of the mesh's file would
       * only bend cells. */
      Position
      onto(const CadEntity *entity, const Position &point) const
      {
        return entity == nullptr || entity->is_flat ? point : project(*entity, point);
      }

      /** Of the entities on which all @p vertices lie, the one nearest to the @p centre between
       * them. Null if there is none. */
      const CadEntity *
      find_entity(const std::vector<CadEntity> &entities,
                  const std::vector<Position>  &vertices,
                  const Position               &centre) const
      {
        const CadEntity *best      = nullptr;
        double           best_miss = middle_tolerance * std::max(distance(vertices[0], vertices[1]),
                                                                 distance(vertices[0], vertices.back()));
        for (const CadEntity &entity : entities)
          {
            const auto is_in_box = [&](const Position &vertex) {
              bool is_inside = true;
              for (unsigned int axis = 0; axis < 3; ++axis)
                is_inside = is_inside &&
                            vertex[axis] > scale * entity.box[axis].lowest - tolerance &&
                            vertex[axis] < scale * entity.box[axis].highest + tolerance;
              return is_inside;
            };
            const auto is_on_entity = [&](const Position &vertex) {
              return distance(project(entity, vertex), vertex) < tolerance;
            };
            if (std::all_of(vertices.begin(), vertices.end(), is_in_box) &&
                std::all_of(vertices.begin(), vertices.end(), is_on_entity))
              if (const double miss = distance(project(entity, centre), centre); miss < best_miss)
                {
                  best      = &entity;
                  best_miss = miss;
                }
          }
        return best;
      }

      const CadModel model;
      /** The length of the model's unit, in the units of the mesh. */
      double scale;
      /** How far a vertex may miss its entity, in the units of the mesh. */
      double tolerance;
      /** The entity of each label, which is null for an inner face that the model lacks. */
      std::vector<const CadEntity *> of_faces;
      /** The curves of the first mesh's edges that lie between two entities or two ids. */
      std::map<LabelPair, const CadEntity *> of_edges;
    };
  } // namespace

  std::unique_ptr<const Surface>
  read_cad_surface(const std::string               &path,
                   const SimplexMesh               &mesh,
                   const std::vector<LabelledFace> &faces)
  {
    return std::make_unique<CadSurface>(path, mesh, faces);
  }
} // namespace DoGIP::internal
