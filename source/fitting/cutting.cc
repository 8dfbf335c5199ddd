#include "fitting/cutting.h"
#include "fitting/freedom.h"
#include "geometry/cell_quality.h"

namespace DoGIP::internal
{
  namespace
  {
    /**
     * A vertex snaps, that is, moves onto the interface, over at most this share of an edge. The
     * value is empirical.
     */
    constexpr double snap_reach = 0.3;

    /**
     * A vertex that cannot move onto the interface moves away from it, if it is nearer than this
     * share of an edge. The value is empirical.
     */
    constexpr double push_reach = 0.2;

    /**
     * No move lowers a cell's shape_quality() below the lesser of two bounds: fair_quality, and
     * least_kept_quality times its present quality.
     */
    constexpr double fair_quality = 0.2, least_kept_quality = 0.9;

    /** A vertex this near the interface lies on it, even if it cannot move. */
    constexpr double negligible_distance = 1e-5;

    /** Splitting one periodic side can give the other new crossings, a few times over. */
    constexpr unsigned int max_split_rounds = 8;

    class Cutting
    {
    public:
      Cutting(const LevelSet &level_set, EditableMesh &editor)
        : level_set(level_set)
        , editor(editor)
        , mesh(editor.mesh)
      {
        std::vector<double> values(mesh.vertices.size(), NAN), scales(values.size(), 0.);
        for (const MeshCell &cell : mesh.cells)
          for (unsigned int v = 0; v <= mesh.dim; ++v)
            {
              double &value = values[cell.vertices[v]];
              if (std::isnan(value))
                value = level_set(mesh.vertices[cell.vertices[v]]);
              for (unsigned int w = 0; w <= mesh.dim; ++w)
                scales[cell.vertices[w]] = std::max(scales[cell.vertices[w]], std::abs(value));
            }
        constexpr double rounding = 1e-13;
        for (std::size_t v = 0; v < values.size(); ++v)
          signs.push_back(std::abs(values[v]) <= rounding * scales[v] ? 0 : values[v] < 0 ? -1 : 1);
      }

      /** Call act(edge, t) for the edges that are crossed within @p reach of their first end,
       * nearest first. */
      template <typename Action>
      void
      for_near_crossings(const double reach, const Action &act)
      {
        std::vector<std::pair<double, Edge>> near;
        for (const Edge &edge : crossed_edges())
          if (const double t = root(edge); std::min(t, 1 - t) < reach)
            near.emplace_back(std::min(t, 1 - t), t < 0.5 ? edge : Edge(edge.second, edge.first));
        std::sort(near.begin(), near.end());
        for (const auto &entry : near)
          if (const Edge &edge = entry.second; is_crossed(edge))
            if (const double t = root(edge); t < reach)
              act(edge, t);
      }

      void
      snap(const Edge &edge, const double t)
      {
        // A vertex within a thin layer must stay there, or the layer would vanish.
        const bool is_in_layer =
          level_set.side(editor.point_on(edge, -std::min(snap_reach, 4 * t))) != signs[edge.first];
        const Position move = difference(editor.point_on(edge, t), mesh.vertices[edge.first]);
        if ((!is_in_layer && try_to_move(edge.first, move, 0)) || t < negligible_distance)
          signs[edge.first] = 0;
      }

      void
      push_away(const Edge &edge, const double t)
      {
        const Position move =
          Freedom(editor, {edge.first, edge.first})
            .project(difference(editor.point_on(edge, t - snap_reach), mesh.vertices[edge.first]));
        for (const double share : {1., 0.5})
          if (const Position part = shifted({}, move, share);
              level_set.side(shifted(mesh.vertices[edge.first], part, 2)) == signs[edge.first] &&
              try_to_move(edge.first, part, signs[edge.first]))
            return;
      }

      /** Split the crossed edges, the longest first. Returns whether there were any. */
      bool
      split_all()
      {
        std::vector<Edge> edges  = crossed_edges();
        const auto        length = [&](const Edge &edge) {
          return distance(mesh.vertices[edge.first], mesh.vertices[edge.second]);
        };
        std::stable_sort(edges.begin(), edges.end(),
                         [&](const Edge &a, const Edge &b) { return length(a) > length(b); });
        const std::size_t n_vertices = signs.size();
        for (const Edge &edge : edges)
          if (is_crossed(edge) && !editor.cells_around(edge).empty())
            split(edge, root(edge));
        return signs.size() > n_vertices;
      }

      std::vector<int> signs;

    private:
      bool
      is_crossed(const Edge &edge) const
      {
        return signs[edge.first] * signs[edge.second] < 0;
      }

      std::vector<Edge>
      crossed_edges() const
      {
        std::set<Edge> edges;
        for (std::uint32_t c = 0; c < mesh.cells.size(); ++c)
          for (unsigned int e = 0; e < n_symmetric(mesh.dim); ++e)
            if (is_crossed(editor.edge_of(c, e)))
              edges.insert(editor.edge_of(c, e));
        return {edges.begin(), edges.end()};
      }

      /**
       * Where the interface crosses an edge, as a share of its length. A vertex that has its sign
       * from a split edge may in fact lie on the other side, and then counts as the crossing.
       */
      double
      root(const Edge &edge) const
      {
        return level_set.root([&](const double t) { return editor.point_on(edge, t); })
          .value_or(level_set.side(mesh.vertices[edge.first]) == signs[edge.first] ? 1 : 0);
      }

      /** Move a vertex and its images, and give it a new sign, unless that spoils the cells around.
       */
      bool
      try_to_move(const std::uint32_t vertex, const Position &move, const int sign)
      {
        const Freedom freedom(editor, {vertex, vertex});
        if (!freedom.allows(move))
          return false;
        const std::vector<Edge>                       images = editor.images({vertex, vertex});
        std::vector<std::pair<std::uint32_t, double>> floors;
        for (const Edge &image : images)
          for (const std::uint32_t c : editor.cells_around(image))
            {
              const Cell cell = editor.geometry(c);
              if (cell.is_curved() || signs[image.first] == 0)
                return false;
              floors.emplace_back(c,
                                  std::min(fair_quality, least_kept_quality * shape_quality(cell)));
            }

        std::vector<std::pair<Position, int>> before;
        for (const auto &[v, same] : images)
          {
            const Position old     = before.emplace_back(mesh.vertices[v], signs[v]).first;
            mesh.vertices[v]       = shifted(old, freedom.project(move));
            const bool has_arrived = sign == 0 && level_set.side(shifted(old, move, 1 - 1e-9)) !=
                                                    level_set.side(shifted(old, move, 1 + 1e-9));
            signs[v] = v == vertex ? sign : has_arrived ? 0 : level_set.side(mesh.vertices[v]);
          }

        // A cell with all its vertices on a smooth interface is flat, or has a corner of 180
        // degrees.
        const bool is_good = std::all_of(floors.begin(), floors.end(), [&](const auto &entry) {
          const Corners &corners = mesh.cells[entry.first].vertices;
          return shape_quality(mesh.geometry(entry.first)) >= entry.second &&
                 std::any_of(corners.begin(), corners.begin() + mesh.dim + 1,
                             [&](const std::uint32_t v) { return signs[v] != 0; });
        });
        for (std::size_t i = 0; i < images.size() && !is_good; ++i)
          std::tie(mesh.vertices[images[i].first], signs[images[i].first]) = before[i];
        return is_good;
      }

      void
      split(const Edge &edge, const double t)
      {
        if (std::min(t, 1 - t) < negligible_distance)
          {
            signs[t < 0.5 ? edge.first : edge.second] = 0;
            return;
          }
        std::vector<int> new_signs;
        for (const Edge &image : editor.images(edge))
          {
            if (!editor.can_split(image, t))
              return;
            // Where the level set is not periodic, an image is split without need.
            new_signs.push_back(!is_crossed(image) ?
                                  std::clamp(signs[image.first] + signs[image.second], -1, 1) :
                                std::abs(root(image) - t) < negligible_distance ?
                                  0 :
                                  level_set.side(editor.point_on(image, t)));
          }
        editor.split(edge, t);
        signs.insert(signs.end(), new_signs.begin(), new_signs.end());
      }

      const LevelSet &level_set;
      EditableMesh   &editor;
      SimplexMesh    &mesh;
    };
  } // namespace

  std::vector<int>
  cut_along(const LevelSet &level_set, EditableMesh &editor)
  {
    Cutting cutting(level_set, editor);
    cutting.for_near_crossings(snap_reach,
                               [&](const Edge &edge, const double t) { cutting.snap(edge, t); });
    cutting.for_near_crossings(
      push_reach, [&](const Edge &edge, const double t) { cutting.push_away(edge, t); });
    for (unsigned int round = 0; round < max_split_rounds && cutting.split_all();)
      ++round;
    return std::move(cutting.signs);
  }
} // namespace DoGIP::internal
