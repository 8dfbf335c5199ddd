#include "fitting/fit.h"
#include "fitting/bending.h"
#include "fitting/cutting.h"
#include "fitting/straightening.h"
#include "geometry/cell_quality.h"
#include "mesh/geometry_error.h"
#include "mesh/mesh_groups.h"
#include "mesh/mesh_topology.h"
#include <deque>

namespace DoGIP::internal
{
  namespace
  {
    /** A cell is fitted if the interface enters it by less than this share of its size. Empirical.
     */
    constexpr double fit_tolerance = 0.02;

    /** The side on which the vertices of a cell lie, or else its centre. */
    int
    nominal_side(const LevelSet         &level_set,
                 const std::vector<int> &signs,
                 const SimplexMesh      &mesh,
                 const std::size_t       c)
    {
      const Corners &corners = mesh.cells[c].vertices;
      const Interval range   = interval_of(corners.begin(), corners.begin() + mesh.dim + 1,
                                           [&](const std::uint32_t v) { return signs[v]; });
      const int      total   = range.lowest + range.highest;
      return total != 0 ? total / std::abs(total) :
                          level_set.side(mesh.geometry(c).position(centroid(mesh.dim)));
    }

    /** Call visit(cell, v) for both cells of each face between the sides. */
    template <typename Visitor>
    void
    for_each_interface_face(const SimplexMesh &mesh, const Visitor &visit)
    {
      for (std::size_t c = 0; c < mesh.cells.size(); ++c)
        for (unsigned int v = 0; v <= mesh.dim; ++v)
          if (const MeshCell &cell = mesh.cells[c];
              cell.neighbours[v] != no_node && mesh.cells[cell.neighbours[v]].side != cell.side)
            visit(c, v);
    }

    /** For each edge of the interface, the sum of the outward normals of its faces. */
    std::map<Edge, Position>
    edge_normals(const EditableMesh &editor)
    {
      const SimplexMesh       &mesh = editor.mesh;
      std::map<Edge, Position> normals;
      for_each_interface_face(mesh, [&](const std::size_t c, const unsigned int v) {
        const Position normal = mesh.geometry(c).outward_normal(v);
        for (unsigned int e = 0; e < n_symmetric(mesh.dim) && mesh.cells[c].side < 0; ++e)
          if (edge_vertices[e][0] != v && edge_vertices[e][1] != v)
            normals[editor.edge_of(c, e)] = shifted(normals[editor.edge_of(c, e)], normal);
      });
      return normals;
    }

    /** Add the group "interface". A face that has an id already gets a new one, which all its
     * groups share. */
    void
    tag_interface(SimplexMesh &mesh)
    {
      const std::uint32_t                    next_id = next_interior_id(mesh);
      std::map<std::uint32_t, std::uint32_t> new_ids;
      for_each_interface_face(mesh, [&](const std::size_t c, const unsigned int v) {
        std::uint32_t &id = mesh.cells[c].boundary_ids[v];
        id                = new_ids.emplace(id, next_id + new_ids.size()).first->second;
      });

      std::set<std::uint32_t> remaining;
      for (const MeshCell &cell : mesh.cells)
        remaining.insert(cell.boundary_ids.begin(), cell.boundary_ids.end());
      MeshGroup interface {
        std::nullopt, "interface", {}, true
      };
      for (const auto &[old_id, id] : new_ids)
        {
          interface.ids.insert(id);
          for (MeshGroup &group : mesh.boundaries)
            if (group.ids.count(old_id) > 0)
              {
                group.ids.insert(id);
                if (remaining.count(old_id) == 0)
                  group.ids.erase(old_id);
              }
        }
      mesh.boundaries.push_back(interface);
    }

    /** The part of a cell that keeps @p margin times its size away from its faces, or most of a
     * thin cell. */
    Simplex
    core_of(const Cell &cell, const double margin)
    {
      constexpr double max_inset = 0.15;
      Barycentric      insets{};
      for (unsigned int v = 0; v <= cell.dim; ++v)
        insets[v] =
          std::min(max_inset, margin * cell.size() * cell.face(v).measure() / cell.measure());
      Simplex core(cell.dim);
      for (unsigned int v = 0; v <= cell.dim; ++v)
        {
          core.vertices[v] = insets;
          core.vertices[v][v] += 1 - (insets[0] + insets[1] + insets[2] + insets[3]);
        }
      return core;
    }

    /**
     * Whether a cell lies on the given @p side of the interface. The interface may enter it by
     * @p tolerance times its size, which allows for cells beside the fitted surface.
     */
    bool
    lies_on_side(const LevelSet &level_set,
                 const Cell     &cell,
                 const int       side,
                 const double    tolerance)
    {
      const auto function = [&](const Barycentric &point) {
        return side * level_set(cell.position(point));
      };
      if (evident_sign(function, Simplex(cell.dim)) > 0)
        return true;

      // A small feature takes a long search. At the surface, the bounds stay close to zero anyway.
      std::deque<Simplex> open = {core_of(cell, std::max(tolerance, 1e-10))};
      for (unsigned int n_left = tolerance > 0 ? 7 : 200; n_left > 0 && !open.empty();
           --n_left, open.pop_front())
        {
          const SampledFunction samples(function, open.front());
          if (samples.lowest < 0 || (samples.lowest == 0 && side < 0))
            return false;
          if (!samples.has_one_sign(0))
            {
              const auto halves = open.front().bisect();
              open.insert(open.end(), {halves.first, halves.second});
            }
        }
      return open.empty() || tolerance > 0;
    }

    /**
     * Count the cells that the interface still crosses, and set their side to 0 unless the
     * interface gets boundary conditions.
     */
    void
    judge_cells(const LevelSet &level_set, const FitRequest &request, SimplexMesh &mesh)
    {
      std::vector<bool> is_on_surface(mesh.vertices.size(), false);
      for_each_interface_face(mesh, [&](const std::size_t c, const unsigned int v) {
        for (unsigned int w = 0; w <= mesh.dim; ++w)
          if (w != v)
            is_on_surface[mesh.cells[c].vertices[w]] = true;
      });

      mesh.is_fitted  = true;
      mesh.fit_report = {0, 1};
      for (std::size_t c = 0; c < mesh.cells.size(); ++c)
        {
          MeshCell  &cell     = mesh.cells[c];
          const Cell geometry = mesh.curved_geometry(c);

          const bool touches =
            std::any_of(cell.vertices.begin(), cell.vertices.begin() + mesh.dim + 1,
                        [&](const std::uint32_t v) { return is_on_surface[v]; });

          // Flat faces miss a curved interface by more than curved ones, so their tolerance is
          // larger.
          if (lies_on_side(level_set, geometry, cell.side,
                           !touches          ? 0 :
                           request.is_curved ? fit_tolerance :
                                               5 * fit_tolerance))
            continue;
          ++mesh.fit_report.n_unfitted_cells;
          if (!request.has_conditions)
            cell.side = 0;
        }
    }
  } // namespace

  void
  fit_mesh(const FitRequest &request, SimplexMesh &mesh)
  {
    if (!request.periodic_axes.empty() && *request.periodic_axes.rbegin() >= mesh.dim)
      fail("There is no axis ", *request.periodic_axes.rbegin(), " in ", mesh.dim, "D.");
    const LevelSet         level_set(request.level_set, mesh.dim);
    EditableMesh           editor(mesh, request.periodic_axes);
    const std::vector<int> signs = cut_along(level_set, editor);

    connect_cells(mesh);
    for (std::size_t c = 0; c < mesh.cells.size(); ++c)
      mesh.cells[c].side = nominal_side(level_set, signs, mesh, c);
    std::map<Edge, Position> bends;
    if (request.is_curved)
      bends = bend_onto(level_set, edge_normals(editor), editor);
    editor.finish();

    tag_interface(mesh);
    judge_cells(level_set, request, mesh);
    if (mesh.fit_report.n_unfitted_cells > 0 && !bends.empty())
      straighten_unfitted_cells(bends, mesh, request.periodic_axes);
    for (std::size_t c = 0; c < mesh.cells.size(); ++c)
      mesh.fit_report.worst_cell_quality =
        std::min(mesh.fit_report.worst_cell_quality, cell_quality(mesh.curved_geometry(c)));
    mesh.geometry_error = std::max(mesh.geometry_error, estimate_geometry_error(mesh));
  }
} // namespace DoGIP::internal
