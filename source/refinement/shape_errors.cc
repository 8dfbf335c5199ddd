#include "refinement/shape_errors.h"

#include "reference/simplex.h"
#include "refinement/ridges.h"

// A parabola through three points of an arc with the angle θ and the length h misses it by
// δ = θ³ h/512 at most, and meets the next parabola at the angle θ³/32 = 16 δ/h. The stress at a
// round hole is then off by about half that angle.

namespace DoGIP::internal
{
  namespace
  {
    constexpr double slope_per_miss = 16;

    /** Two faces that meet at a larger angle, in radians, form a true corner. */
    constexpr double largest_kink = 0.35;

    /** The vertices of the reference simplex on the face opposite one of them. */
    std::vector<unsigned int>
    vertices_of_face(const unsigned int dim, const unsigned int opposite_vertex)
    {
      std::vector<unsigned int> vertices;
      for (unsigned int v = 0; v <= dim; ++v)
        if (v != opposite_vertex)
          vertices.push_back(v);
      return vertices;
    }

    /** The length of the part of @p vector that is perpendicular to @p direction. */
    double
    length_across(const Position &vector, const Position &direction)
    {
      return norm(cross(vector, direction)) / norm(direction);
    }

    /** Gives the distance of the true surface from the point at a quarter of the edge from the
     * vertex i to j. */
    using QuarterMiss =
      std::function<double(unsigned int i, unsigned int j, const Position &point)>;

    /** The misfit of a face, from the quarters of its edges, where a parabola through the ends and
     * the middle misses most. */
    Misfit
    misfit_of(const Cell &cell, const unsigned int opposite_vertex, const QuarterMiss &miss_at)
    {
      const Simplex                   whole(cell.dim);
      const std::vector<unsigned int> vertices = vertices_of_face(cell.dim, opposite_vertex);
      const double share = cell.face(opposite_vertex).measure() * reference_volume(cell.dim - 1) /
                           (cell.dim * (cell.dim - 1));
      // A triangle misses a sphere about twice as much in its interior as on its edges.
      const double interior_factor = cell.dim - 1;
      Misfit       misfit;
      for (const unsigned int i : vertices)
        for (const unsigned int j : vertices)
          if (i != j)
            {
              const double miss =
                miss_at(i, j, cell.position(between(whole.vertices[i], whole.vertices[j], 0.25)));
              const double noise = rounding_margin * cell.resolution() * cell.size();
              if (miss > noise)
                misfit.include(
                  {interior_factor * share * miss,
                   slope_per_miss * miss / distance(cell.vertices[i], cell.vertices[j])});
            }
      return misfit;
    }

    /** The largest angle by which an edge of a labelled face turns. A bend in the face's plane
     * counts only where it borders on another id. */
    double
    largest_turn(const SimplexMesh               &mesh,
                 const std::vector<LabelledFace> &faces,
                 const LabelledFace              &face,
                 const std::map<Edge, LabelPair> &edges)
    {
      const Cell     cell    = mesh.geometry(face.cell);
      const Corners &corners = mesh.cells[face.cell].vertices;
      double         turn    = 0;
      for (unsigned int e = 0; e < n_symmetric(mesh.dim); ++e)
        if (const auto [i, j] = edge_vertices[e];
            i != face.opposite_vertex && j != face.opposite_vertex)
          {
            const Position span      = difference(cell.vertices[j], cell.vertices[i]),
                           bend      = difference(mesh.edge_points[face.cell][e],
                                                  between(cell.vertices[i], cell.vertices[j], 0.5));
            const auto [first, last] = edges.at(sorted({corners[i], corners[j]}));
            const double sagitta     = faces[first].id != faces[last].id ?
                                         length_across(bend, span) :
                                         std::abs(dot(bend, cell.outward_normal(face.opposite_vertex)));
            turn                     = std::max(turn, 8 * sagitta / norm(span));
          }
      return turn;
    }
  } // namespace

  std::vector<FaceDoubt>
  find_doubts(const SimplexMesh &mesh, const std::vector<LabelledFace> &faces)
  {
    std::vector<FaceDoubt> doubts(faces.size());
    if (mesh.edge_points.empty())
      return doubts;
    // Files round the middles of straight edges.
    constexpr double                least_turn = 1e-4;
    const std::map<Edge, LabelPair> edges      = labelled_edges(mesh);
    for (std::size_t label = 0; label < faces.size(); ++label)
      if (const double turn = largest_turn(mesh, faces, faces[label], edges); turn > least_turn)
        doubts[label] = {
          std::pow(turn, 3) / 32,
          mesh.geometry(faces[label].cell).face(faces[label].opposite_vertex).size()};

    for_each_ridge(mesh, vertices_on_tagged_faces(mesh),
                   [&](const Edge & /*ridge*/, const std::vector<Wedge> &wedges) {
                     std::map<std::uint32_t, Position> normals;
                     for (const Wedge &wedge : wedges)
                       for (unsigned int side = 0; side < 2; ++side)
                         if (const std::uint32_t label =
                               mesh.cells[wedge.cell].boundary_ids[wedge.opposite_vertices[side]];
                             label != no_node)
                           normals[label] = wedge.normals[side];
                     for (const auto &[label, normal] : normals)
                       for (const auto &other : normals)
                         if (const double kink = norm(cross(normal, other.second));
                             doubts[label].size > 0 && kink < largest_kink)
                           doubts[label].kink = std::max(doubts[label].kink, kink);
                   });
    return doubts;
  }

  std::vector<ShapeError>
  measure_shape(const SimplexMesh            &mesh,
                const SurfaceFollower        *follower,
                const std::vector<FaceDoubt> &doubts)
  {
    std::vector<ShapeError>         errors(mesh.cells.size());
    const std::map<Edge, LabelPair> edges =
      follower != nullptr ? labelled_edges(mesh) : std::map<Edge, LabelPair>();
    for (std::size_t c = 0; c < mesh.cells.size(); ++c)
      for (unsigned int v = 0; v <= mesh.dim; ++v)
        {
          const std::uint32_t label = mesh.cells[c].boundary_ids[v];
          if (label == no_node)
            continue;
          if (follower != nullptr && follower->surface->covers(label))
            {
              const Cell cell = mesh.curved_geometry(c);
              errors[c].measured.include(misfit_of(
                cell, v, [&](const unsigned int i, const unsigned int j, const Position &point) {
                  const Corners  &corners = mesh.cells[c].vertices;
                  const Position &a       = follower->true_position(mesh, corners[i]),
                                 &b       = follower->true_position(mesh, corners[j]);
                  const LabelPair labels  = edges.at(sorted({corners[i], corners[j]}));
                  const Position  guess   = cell.position(
                       between(Simplex(mesh.dim).vertices[i], Simplex(mesh.dim).vertices[j], 0.5));
                  const Position middle = follower->surface->middle(a, b, guess, labels);
                  return length_across(
                    difference(follower->surface->middle(a, middle, point, labels), point),
                    difference(middle, a));
                }));
            }
          else if (const auto [kink, first_size] = doubts[label]; kink > 0)
            {
              // A kink is a weak singularity, so the stress there drifts by its angle each time
              // that the face is halved. The logarithm counts those halvings.
              const Cell face = mesh.geometry(c).face(v);
              errors[c].doubted.include(
                {face.measure() * reference_volume(face.dim) * kink * first_size / slope_per_miss,
                 kink * (1 + std::max(std::log2(first_size / face.size()), 0.))});
            }
        }
    return errors;
  }

  void
  add_interface_misfits(const SimplexMesh       &mesh,
                        const LevelSet          &level_set,
                        std::vector<ShapeError> &errors)
  {
    // The fit has appended the group of the interface. Cells that the interface still crosses have
    // exact weights.
    const std::set<unsigned int> &ids = mesh.boundaries.back().ids;
    for (std::size_t c = 0; c < mesh.cells.size(); ++c)
      for (unsigned int v = 0; v <= mesh.dim && mesh.cells[c].side != 0; ++v)
        if (ids.count(mesh.cells[c].boundary_ids[v]) > 0)
          {
            const Cell     cell   = mesh.curved_geometry(c);
            const Position normal = cell.outward_normal(v);
            const double   size = cell.face(v).size(), step = 1e-3 * size;
            errors[c].measured.include(misfit_of(
              cell, v, [&](unsigned int /*i*/, unsigned int /*j*/, const Position &point) {
                const double rise = level_set(shifted(point, normal, step)) -
                                    level_set(shifted(point, normal, -step));
                return std::fmin(std::abs(2 * step * level_set(point) / rise), size);
              }));
          }
  }
} // namespace DoGIP::internal
