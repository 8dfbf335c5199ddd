#include "fitting/editable_mesh.h"
#include "geometry/cell_quality.h"
#include "geometry/point_lookup.h"
#include "mesh/mesh_topology.h"
#include "reference/simplex.h"
#include <numeric>

namespace DoGIP::internal
{
  EditableMesh::EditableMesh(SimplexMesh &mesh, const std::set<unsigned int> &periodic_axes)
    : mesh(mesh)
    , cells_at(mesh.vertices.size())
    , origins(mesh.cells.size())
  {
    std::iota(origins.begin(), origins.end(), 0U);
    for (const std::uint32_t c : origins)
      {
        MeshCell &cell = mesh.cells[c];
        for (unsigned int v = 0; v <= mesh.dim; ++v)
          {
            cells_at[cell.vertices[v]].push_back(c);
            if (cell.boundary_ids[v] == no_node &&
                mesh.cells[cell.neighbours[v]].material != cell.material)
              cell.boundary_ids[v] = material_border;
          }
        if (mesh.edge_points.empty() || !mesh.curved_geometry(c).is_curved())
          continue;
        for (unsigned int e = 0; e < n_symmetric(mesh.dim); ++e)
          {
            // Mesh generators round the midpoints of straight edges.
            constexpr double least_bend = 1e-12;
            const Position  &a          = mesh.vertices[edge_of(c, e).first],
                           &b           = mesh.vertices[edge_of(c, e).second];
            if (const Position bend = difference(mesh.edge_points[c][e], between(a, b, 0.5));
                norm(bend) > least_bend * distance(a, b))
              set_bend(edge_of(c, e), bend);
          }
      }
    for (const auto &[ends, id] : mesh.pins)
      pinned.insert({ends.first, ends.second});
    find_partners(periodic_axes);
  }

  void
  EditableMesh::find_partners(const std::set<unsigned int> &periodic_axes)
  {
    std::array<Interval, 3> box;
    for (unsigned int axis = 0; axis < mesh.dim; ++axis)
      {
        for (std::uint32_t v = 0; v < mesh.vertices.size(); ++v)
          if (!cells_at[v].empty())
            box[axis].include(mesh.vertices[v][axis]);
        periodic_tolerance = std::max(periodic_tolerance, 1e-9 * box[axis].length());
      }

    // Images meet when they are all moved to the low sides.
    PointLookup<std::size_t>                lookup;
    std::vector<std::vector<std::uint32_t>> groups;
    for (std::uint32_t v = 0; v < mesh.vertices.size(); ++v)
      {
        Position low        = mesh.vertices[v];
        bool     is_on_side = false;
        for (const unsigned int axis : periodic_axes)
          if (std::min(low[axis] - box[axis].lowest, box[axis].highest - low[axis]) <=
              periodic_tolerance)
            {
              low[axis]  = box[axis].lowest;
              is_on_side = true;
            }
        if (!is_on_side || cells_at[v].empty())
          continue;
        if (const std::size_t *const group = lookup.find(low, periodic_tolerance))
          groups[*group].push_back(v);
        else
          {
            lookup.insert(low, groups.size());
            groups.push_back({v});
          }
      }
    for (const std::vector<std::uint32_t> &group : groups)
      for (const std::uint32_t v : group)
        partners[v] = group;
  }

  std::vector<std::uint32_t>
  EditableMesh::cells_around(const Edge &edge) const
  {
    std::vector<std::uint32_t> cells;
    for (const std::uint32_t c : cells_at[edge.first])
      if (const Corners &corners = mesh.cells[c].vertices;
          std::count(corners.begin(), corners.end(), edge.second) > 0)
        cells.push_back(c);
    return cells;
  }

  std::vector<Edge>
  EditableMesh::images(const Edge &edge) const
  {
    std::vector<Edge> all    = {edge};
    const auto        starts = partners.find(edge.first), ends = partners.find(edge.second);
    if (starts == partners.end() || ends == partners.end())
      return all;
    const auto span = [&](const Edge &own) {
      return difference(mesh.vertices[own.second], mesh.vertices[own.first]);
    };
    for (const std::uint32_t a : starts->second)
      for (const std::uint32_t b : ends->second)
        if (a != edge.first && distance(span({a, b}), span(edge)) <= 4 * periodic_tolerance &&
            !cells_around({a, b}).empty())
          all.emplace_back(a, b);
    return all;
  }

  Position
  EditableMesh::bend_of(const Edge &edge) const
  {
    const auto entry = bends.find(sorted(edge));
    return entry == bends.end() ? Position{} : entry->second;
  }

  Position
  EditableMesh::point_on(const Edge &edge, const double t) const
  {
    return shifted(between(mesh.vertices[edge.first], mesh.vertices[edge.second], t), bend_of(edge),
                   4 * t * (1 - t));
  }

  EdgePoints
  EditableMesh::edge_points(const std::uint32_t cell) const
  {
    EdgePoints points{};
    for (unsigned int e = 0; e < n_symmetric(mesh.dim); ++e)
      points[e] = point_on(edge_of(cell, e), 0.5);
    return points;
  }

  Cell
  EditableMesh::geometry(const std::uint32_t cell) const
  {
    Cell result = mesh.geometry(cell);
    if (!bends.empty())
      result.bend(edge_points(cell));
    return result;
  }

  bool
  EditableMesh::can_split(const Edge &edge, const double t) const
  {
    constexpr double least_quality = 1e-9;
    for (const std::uint32_t c : cells_around(edge))
      for (unsigned int v = 0; v <= mesh.dim; ++v)
        if (const std::uint32_t end = mesh.cells[c].vertices[v];
            end == edge.first || end == edge.second)
          {
            Cell part        = mesh.geometry(c);
            part.vertices[v] = point_on(edge, t);
            if (!(shape_quality(part) > least_quality))
              return false;
          }
    return true;
  }

  std::uint32_t
  EditableMesh::split_one(const Edge &edge, const double t)
  {
    const auto [a, b]          = edge;
    const std::uint32_t middle = mesh.vertices.size();
    mesh.vertices.push_back(point_on(edge, t));
    cells_at.emplace_back();
    while (auto pin = mesh.pins.extract(sorted(edge)))
      {
        mesh.pins.emplace(Edge(a, middle), pin.mapped());
        mesh.pins.emplace(Edge(b, middle), pin.mapped());
        pinned.insert(middle);
      }

    // These bends make the parts of a quadratic cell fill it exactly.
    const Position bend     = bend_of(edge);
    const auto     add_bend = [&](const std::uint32_t end, const Position &own) {
      if (own != Position{})
        set_bend({end, middle}, own);
    };
    add_bend(a, shifted({}, bend, t * t));
    add_bend(b, shifted({}, bend, (1 - t) * (1 - t)));

    for (const std::uint32_t c : cells_around(edge))
      {
        // The cell keeps the vertex a, and a new one gets b.
        const std::uint32_t other = mesh.cells.size();
        mesh.cells.push_back(mesh.cells[c]);
        origins.push_back(std::uint32_t(origins[c]));
        cells_at[middle].insert(cells_at[middle].end(), {c, other});
        for (unsigned int v = 0; v <= mesh.dim; ++v)
          if (const std::uint32_t vertex = mesh.cells[c].vertices[v]; vertex == a || vertex == b)
            {
              mesh.cells[vertex == a ? other : c].vertices[v]     = middle;
              mesh.cells[vertex == a ? c : other].boundary_ids[v] = no_node;
            }
          else
            {
              cells_at[vertex].push_back(other);
              add_bend(vertex, shifted(between(bend_of({a, vertex}), bend_of({b, vertex}), t), bend,
                                       -t * (1 - t)));
            }
        std::replace(cells_at[b].begin(), cells_at[b].end(), c, other);
      }
    return middle;
  }

  std::vector<std::uint32_t>
  EditableMesh::split(const Edge &edge, const double t)
  {
    std::vector<std::uint32_t> middles;
    for (const Edge &image : images(edge))
      middles.push_back(split_one(image, t));
    for (std::size_t i = 0; i < middles.size() && middles.size() > 1; ++i)
      partners[middles[i]] = middles;
    return middles;
  }

  void
  EditableMesh::finish()
  {
    mesh.edge_points.clear();
    for (std::uint32_t c = 0; c < mesh.cells.size(); ++c)
      {
        Corners &ids = mesh.cells[c].boundary_ids;
        std::replace(ids.begin(), ids.end(), material_border, no_node);
        if (!bends.empty())
          mesh.edge_points.push_back(edge_points(c));
      }
    connect_cells(mesh);

    std::vector<unsigned int> order(mesh.cells.size());
    std::iota(order.begin(), order.end(), 0U);
    std::stable_sort(order.begin(), order.end(), [&](const unsigned int c, const unsigned int d) {
      return origins[c] < origins[d];
    });
    mesh.reorder(order);
  }
} // namespace DoGIP::internal
