#include "results/point_search.h"
#include "coefficients/material.h"
#include "geometry/inverse_map.h"
#include "geometry/nearest_point.h"
#include <deal.II/numerics/rtree.h>

namespace DoGIP::internal
{
  namespace
  {
    using SearchPoint = boost::geometry::model::point<double, 3, boost::geometry::cs::cartesian>;

    /** The point of a cell's material that is nearest to @p target, about. */
    ProbePlace
    place_in(const Cell          &cell,
             const unsigned int   number,
             const Fill           fill,
             const MaterialProbe &probe,
             const Position      &target)
    {
      const Barycentric nearest  = nearest_point(cell, target);
      const auto        place_at = [&](const Barycentric &point) {
        return ProbePlace{number, point, distance(cell.position(point), target)};
      };
      if (fill == Fill::all || probe.is_at(cell, nearest))
        return place_at(nearest);

      // Walk from samples of the material towards the point, until the hole begins.
      constexpr unsigned int sample_degree = 6;
      ProbePlace             best;
      for (const Barycentric &solid :
           LagrangeBasis::get(cell.dim, sample_degree, NodeFamily::recursive).nodes)
        if (probe.is_at(cell, solid))
          if (const ProbePlace own = place_at(probe.surface_between(cell, solid, nearest));
              own.distance < best.distance)
            best = own;
      return best;
    }

    /** Collective. Leave each point to the lowest of the ranks that are nearest to it. Returns the
     * least distances. */
    std::vector<double>
    keep_nearest(std::vector<ProbePlace> &places, MPI_Comm communicator)
    {
      namespace MPI = dealii::Utilities::MPI;
      std::vector<double> least(places.size());
      std::transform(places.begin(), places.end(), least.begin(),
                     [](const ProbePlace &place) { return place.distance; });
      MPI::min(least, communicator, least);
      const unsigned int        rank = MPI::this_mpi_process(communicator);
      std::vector<unsigned int> owners(places.size());
      for (std::size_t p = 0; p < places.size(); ++p)
        owners[p] = places[p].distance == least[p] ? rank : dealii::numbers::invalid_unsigned_int;
      MPI::min(owners, communicator, owners);
      for (std::size_t p = 0; p < places.size(); ++p)
        if (owners[p] != rank)
          places[p] = {};
      return least;
    }

    /** Take back the places that miss a straight cell whose faces lie in a flat side. */
    void
    drop_misses_of_flat_sides(const OperatorState<double> &state,
                              const double                 typing_miss,
                              std::vector<ProbePlace>     &places)
    {
      const DoFLayout                       &layout = state.layout();
      const unsigned int                     dim    = layout.basis->dim;
      std::multimap<std::uint32_t, Position> normals;
      Cell                                   cell;
      for (const CellList::TaggedFace &face : state.discretization->cells->tagged_faces())
        {
          state.discretization->cells->get(face.cell, cell);
          for (unsigned int v = 0; v <= dim; ++v)
            if (v != face.opposite_vertex)
              normals.emplace(layout.vertex_dof(face.cell, v),
                              cell.outward_normal(face.opposite_vertex));
        }
      for (ProbePlace &place : places)
        if (std::isfinite(place.distance))
          {
            std::vector<Position> around;
            for (unsigned int v = 0; v <= dim; ++v)
              for (auto [entry, last] = normals.equal_range(layout.vertex_dof(place.cell, v));
                   entry != last && place.point[v] > 0; ++entry)
                around.push_back(entry->second);
            // Faces that meet at under 50 degrees belong to a curved surface. Too few of them, as
            // at the end of a rank, tell nothing.
            bool is_flat = around.size() > 2 * (dim - 1) * (dim - 1);
            for (const Position &a : around)
              for (const Position &b : around)
                is_flat = is_flat && !(dot(a, b) > 0.64 && distance(a, b) > 1e-6);
            state.discretization->cells->get(place.cell, cell);
            if (is_flat && place.distance > typing_miss * cell.size())
              place = {};
          }
    }

    /** Collective. Throw the message for a point that no cell has taken. */
    void
    refuse_point(const OperatorState<double> &state,
                 const MaterialProbe         &probe,
                 const Position              &point)
    {
      const DoFLayout &layout      = state.layout();
      double           to_material = HUGE_VAL, to_mesh = HUGE_VAL;
      collectively(layout.communicator(), [&] {
        Cell cell;
        for (unsigned int c = 0; c < layout.n_cells; ++c)
          {
            state.discretization->cells->get(c, cell);
            if (distance(cell.vertices[0], point) - 2 * cell.size() > to_material)
              continue;
            to_mesh =
              std::min(to_mesh, place_in(cell, c, Fill::all, probe, point).distance / cell.size());
            if (state.holes.fill(c) != Fill::none)
              to_material = std::min(to_material,
                                     place_in(cell, c, state.holes.fill(c), probe, point).distance);
          }
      });
      to_mesh     = dealii::Utilities::MPI::min(to_mesh, layout.communicator());
      to_material = dealii::Utilities::MPI::min(to_material, layout.communicator());
      DOGIP_REQUIRE(false, "The probe at ", to_string(point, layout.basis->dim),
                    to_mesh < 1e-9 ? " lies in a hole, at a distance of about " :
                                     " lies outside the mesh, at a distance of ",
                    to_material, " from the material.");
    }
  } // namespace

  std::vector<ProbePlace>
  find_points(const OperatorState<double> &state,
              const std::vector<Position> &points,
              const bool                   has_curved_boundary)
  {
    namespace geometry             = boost::geometry;
    const DoFLayout        &layout = state.layout();
    std::vector<ProbePlace> places(points.size());
    if (points.empty())
      return places;

    // As shares of a cell's size: what a typed coordinate misses, a flat face that spans 45 degrees
    // of a circle, and a quadratic one.
    constexpr double    typing_miss = 1e-6, flat_miss = 0.1, curved_miss = 0.01;
    const MaterialProbe probe(state.holes.material, layout.basis->dim);
    std::vector<std::pair<SearchPoint, std::size_t>> entries, found;
    for (const Position &point : points)
      entries.emplace_back(SearchPoint(point[0], point[1], point[2]), entries.size());
    const geometry::index::rtree<std::pair<SearchPoint, std::size_t>, geometry::index::linear<16>>
               tree(entries);
    const bool is_linear = state.discretization->cells->is_linear();
    collectively(layout.communicator(), [&] {
      Cell cell;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          if (state.holes.fill(c) == Fill::none)
            continue;
          state.discretization->cells->get(c, cell);
          const double reach  = cell.size() * (!has_curved_boundary ? typing_miss :
                                               cell.is_curved()     ? curved_miss :
                                               is_linear            ? flat_miss :
                                                                      typing_miss),
                       margin = reach + (cell.is_curved() ? cell.size() / 2 : 0);
          const auto side     = [&](const unsigned int axis) {
            return extent_of(cell.vertices.data(), cell.dim + 1, axis);
          };
          const geometry::model::box<SearchPoint> box(
            {side(0).lowest - margin, side(1).lowest - margin, side(2).lowest - margin},
            {side(0).highest + margin, side(1).highest + margin, side(2).highest + margin});
          found.clear();
          tree.query(geometry::index::intersects(box), std::back_inserter(found));
          for (const auto &[point, p] : found)
            if (const ProbePlace own = place_in(cell, c, state.holes.fill(c), probe, points[p]);
                own.distance < places[p].distance &&
                own.distance <= (probe.is_at(cell, nearest_point(cell, points[p])) ?
                                   reach :
                                   typing_miss * cell.size()))
              places[p] = own;
        }
      if (has_curved_boundary && is_linear)
        drop_misses_of_flat_sides(state, typing_miss, places);
    });

    const std::vector<double> least = keep_nearest(places, layout.communicator());
    for (std::size_t p = 0; p < points.size(); ++p)
      if (!std::isfinite(least[p]))
        refuse_point(state, probe, points[p]);
    return places;
  }

  std::vector<ProbePlace>
  avoid_slivers(const OperatorState<double> &state,
                const std::vector<Position> &points,
                std::vector<ProbePlace>      places)
  {
    const DoFLayout         &layout = state.layout();
    std::vector<std::size_t> lost;
    for (std::size_t p = 0; p < places.size(); ++p)
      if (std::isfinite(places[p].distance) && state.holes.is_sliver(places[p].cell))
        lost.push_back(p);
    lost = gather_on_all_ranks(lost, layout.communicator());
    if (lost.empty())
      return places;

    std::vector<ProbePlace> others(lost.size());
    collectively(layout.communicator(), [&] {
      const MaterialProbe probe(state.holes.material, layout.basis->dim);
      Cell                cell;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        if (state.holes.fill(c) != Fill::none && !state.holes.is_sliver(c))
          {
            state.discretization->cells->get(c, cell);
            for (std::size_t i = 0; i < lost.size(); ++i)
              if (const Position &point = points[lost[i]];
                  distance(cell.vertices[0], point) < 2 * cell.size())
                if (const ProbePlace own = place_in(cell, c, state.holes.fill(c), probe, point);
                    own.distance < others[i].distance)
                  (others[i] = own).target = refine_coordinates(cell, own.point, point);
          }
    });
    const std::vector<double> least = keep_nearest(others, layout.communicator());
    for (std::size_t i = 0; i < lost.size(); ++i)
      if (std::isfinite(least[i]))
        places[lost[i]] = others[i];
    return places;
  }
} // namespace DoGIP::internal
