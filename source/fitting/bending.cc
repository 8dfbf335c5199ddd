#include "fitting/bending.h"
#include "fitting/freedom.h"
#include "fitting/straightening.h"
#include "geometry/cell_quality.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The interface is looked for within this share of an edge's length from its middle. */
    constexpr double bend_reach = 0.3;

    /** If a bent edge still misses the interface by this share of its length, it spans a crease. */
    constexpr double crease_misfit = 0.025;

    /** Edges are moved until the least_jacobian() of their cells reaches this value. */
    constexpr double fair_jacobian = 0.3;

    /**
     * The number of rounds in which edges are moved to widen cells, and how far each move aims
     * above fair_jacobian. Both are empirical.
     */
    constexpr unsigned int n_yielding_rounds = 30;
    constexpr double       overshoot         = 0.05;

    class Bending
    {
    public:
      explicit Bending(EditableMesh &editor)
        : editor(editor)
      {}

      void
      follow(const LevelSet &level_set, const std::map<Edge, Position> &normals)
      {
        for (const auto &[edge, normal] : normals)
          if (held.count(edge) == 0)
            move_and_hold(edge, way_to_interface(level_set, edge, normal));
      }

      /** Move the middle of an edge, which then no longer gives way to others. */
      void
      move_and_hold(const Edge &edge, const Position &way)
      {
        move(edge, way);
        for (const Edge &image : editor.images(edge))
          held.insert(sorted(image));
      }

      /** Widen the squeezed cells among the given @p cells and among those that have changed. */
      void
      make_room(const std::set<std::uint32_t> &cells = {})
      {
        unchecked.insert(cells.begin(), cells.end());
        for (unsigned int round = 0; round < n_yielding_rounds; ++round)
          for (const std::uint32_t c : std::exchange(unchecked, {}))
            if (least_jacobian(editor.geometry(c)) < fair_jacobian)
              widen(c);
      }

      void
      retreat()
      {
        for (const auto &[edge, change] : changes)
          for (const std::uint32_t c : editor.cells_around(edge))
            unchecked.insert(c);
        take_back(changes, unchecked, least_jacobian, editor);
      }

      /** How far the middles of edges have moved. */
      std::map<Edge, Position> changes;

    private:
      Position
      span(const Edge &edge) const
      {
        return difference(editor.mesh.vertices[edge.second], editor.mesh.vertices[edge.first]);
      }

      /** The move of an edge's middle onto the interface, or zero if there is no good one. */
      Position
      way_to_interface(const LevelSet &level_set, const Edge &edge, const Position &normal) const
      {
        Freedom freedom(editor, edge);
        freedom.forbid(span(edge));
        const Position direction = freedom.project(normal);
        if (!(norm(direction) > 1e-6 * norm(normal)))
          return {};

        const double length = norm(span(edge));
        const auto   search = [&](const Position &start,
                                const double    reach) -> std::optional<Position> {
          const auto way = [&](const double t) {
            return shifted({}, direction, (2 * t - 1) * reach * length / norm(direction));
          };
          const auto root = level_set.root([&](const double t) { return shifted(start, way(t)); });
          return root ? std::optional(way(*root)) : std::nullopt;
        };

        // A short search comes first, since a long one may pass through a thin layer.
        std::optional<Position> way;
        for (const double reach :
             {1e-12, 0.01 * bend_reach, 0.1 * bend_reach, 0.4 * bend_reach, bend_reach})
          if ((way = search(editor.point_on(edge, 0.5), reach)))
            break;
        if (!way || norm(*way) <= 1e-12 * length)
          return {};
        for (const double t : {0.25, 0.75})
          if (!search(shifted(editor.point_on(edge, t), *way, 4 * t * (1 - t)), crease_misfit))
            return {};
        return *way;
      }

      void
      move(const Edge &edge, const Position &way)
      {
        if (way == Position{})
          return;
        for (const Edge &image : editor.images(edge))
          {
            editor.set_bend(image, shifted(editor.bend_of(image), way));
            changes[sorted(image)] = shifted(changes[sorted(image)], way);
            for (const std::uint32_t c : editor.cells_around(image))
              unchecked.insert(c);
          }
      }

      /**
       * Raise the least of a cell's jacobian_coefficients() by the shortest move of the midpoints
       * of its free edges. That coefficient is linear in each midpoint.
       */
      void
      widen(const std::uint32_t c)
      {
        const Cell                straight     = editor.mesh.geometry(c);
        const EdgePoints          points       = editor.edge_points(c);
        const std::vector<double> coefficients = jacobian_coefficients(editor.geometry(c));
        const std::size_t         worst =
          std::min_element(coefficients.begin(), coefficients.end()) - coefficients.begin();

        EdgePoints slopes{};
        double     square = 0;
        for (unsigned int e = 0; e < n_symmetric(straight.dim); ++e)
          if (const Edge edge = editor.edge_of(c, e); held.count(edge) == 0)
            {
              for (unsigned int axis = 0; axis < straight.dim; ++axis)
                {
                  Cell       trial = straight;
                  EdgePoints moved = points;
                  moved[e][axis] += straight.size();
                  trial.bend(moved);
                  slopes[e][axis] = jacobian_coefficients(trial)[worst] - coefficients[worst];
                }
              slopes[e] = Freedom(editor, edge).project(slopes[e]);
              square += dot(slopes[e], slopes[e]);
            }

        const double need = fair_jacobian + overshoot - coefficients[worst];
        if (!(need < bend_reach * std::sqrt(square)))
          return;
        for (unsigned int e = 0; e < n_symmetric(straight.dim); ++e)
          move(editor.edge_of(c, e), shifted({}, slopes[e], need / square * straight.size()));
      }

      EditableMesh &editor;

      /** The edges of the interface, and their images. */
      std::set<Edge> held;

      /** The cells that have changed since their last check. */
      std::set<std::uint32_t> unchecked;
    };
  } // namespace

  std::map<Edge, Position>
  bend_onto(const LevelSet                 &level_set,
            const std::map<Edge, Position> &normals,
            EditableMesh                   &editor)
  {
    Bending bending(editor);
    bending.follow(level_set, normals);
    bending.make_room();
    bending.retreat();
    return bending.changes;
  }

  void
  bend_by(const std::map<Edge, Position> &ways, EditableMesh &editor)
  {
    Bending bending(editor);
    for (const auto &[edge, way] : ways)
      bending.move_and_hold(edge, way);
    bending.make_room();
    bending.retreat();
  }

  std::map<Edge, Position>
  make_room(const std::set<std::uint32_t> &cells, EditableMesh &editor)
  {
    Bending bending(editor);
    bending.make_room(cells);
    return bending.changes;
  }
} // namespace DoGIP::internal
