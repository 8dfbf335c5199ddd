#include "refinement/refinable_mesh.h"

#include "mesh/geometry_error.h"
#include "refinement/bisection.h"

namespace DoGIP::internal
{
  RefinableMesh::RefinableMesh(SimplexMesh               first,
                               const SurfaceMaker       &make_surface,
                               std::optional<FitRequest> fit_request)
    : unfitted(std::move(first))
    , faces(label_faces(unfitted))
    , fit(std::move(fit_request))
  {
    if (fit && !fit->periodic_axes.empty())
      fail("A mesh that was fitted with periodic axes cannot be refined.");
    // The labelled faces name cells of the first mesh, so they are used before any cell moves.
    doubts = find_doubts(unfitted, faces);
    if (make_surface)
      {
        follower.emplace(make_surface(unfitted, faces));
        for (const auto &[edge, labels] : labelled_edges(unfitted))
          for (const std::uint32_t v : {edge.first, edge.second})
            unfitted.vertices[v] = follower->surface->exact_vertex(unfitted.vertices[v], labels);
        EditableMesh editor(unfitted, {});
        follower->follow({}, editor);
        editor.finish();
      }
    update();
  }

  bool
  RefinableMesh::refine(const std::vector<unsigned int> &n_bisections)
  {
    for (std::uint32_t c = 0; c < unfitted.cells.size(); ++c)
      unfitted.cells[c].origin = c;
    const bool has_changed = bisect_and_update(n_bisections);
    if (fit && !follower)
      complete_fit();
    return has_changed;
  }

  void
  RefinableMesh::complete_fit()
  {
    constexpr unsigned int max_rounds     = 3;
    const auto             count_unfitted = [&] {
      return std::count_if(current.cells.begin(), current.cells.end(),
                                       [](const MeshCell &cell) { return cell.side == 0; });
    };
    auto best = std::tuple(count_unfitted(), unfitted, current, shape_errors);
    for (unsigned int round = 0; round < max_rounds && std::get<0>(best) > 0; ++round)
      {
        std::vector<unsigned int> n_bisections;
        for (const MeshCell &cell : current.cells)
          n_bisections.push_back(cell.side == 0 ? 2 : 0);
        bisect_and_update(n_bisections);
        if (count_unfitted() < std::get<0>(best))
          best = {count_unfitted(), unfitted, current, shape_errors};
      }
    std::tie(std::ignore, unfitted, current, shape_errors) = std::move(best);
  }

  bool
  RefinableMesh::bisect_and_update(const std::vector<unsigned int> &n_bisections)
  {
    std::vector<unsigned int> counts(unfitted.cells.size(), 0);
    for (std::size_t c = 0; c < current.cells.size(); ++c)
      counts[current.cells[c].origin] = std::max(counts[current.cells[c].origin], n_bisections[c]);

    EditableMesh            editor(unfitted, {});
    const std::vector<Edge> split_edges = bisect(std::move(counts), editor);
    if (follower)
      follower->follow(split_edges, editor);
    editor.finish();
    update();
    return !split_edges.empty();
  }

  void
  RefinableMesh::update()
  {
    shape_errors = measure_shape(unfitted, follower ? &*follower : nullptr, doubts);
    current      = unfitted;
    for (std::uint32_t c = 0; c < current.cells.size(); ++c)
      {
        current.cells[c].origin = c;
        for (std::uint32_t &id : current.cells[c].boundary_ids)
          id = id == no_node ? id : faces[id].id;
      }
    if (follower)
      current.geometry_error = std::max(current.geometry_error, estimate_geometry_error(current));
    if (!fit)
      return;

    // The parts into which the fit splits a cell share its misfit.
    fit_mesh(*fit, current);
    std::vector<unsigned int> n_parts(unfitted.cells.size(), 0);
    for (const MeshCell &cell : current.cells)
      ++n_parts[cell.origin];
    const std::vector<ShapeError> of_wholes = std::exchange(shape_errors, {});
    for (const MeshCell &cell : current.cells)
      {
        ShapeError &error = shape_errors.emplace_back(of_wholes[cell.origin]);
        error.measured.volume /= n_parts[cell.origin];
        error.doubted.volume /= n_parts[cell.origin];
      }
    add_interface_misfits(current, LevelSet(fit->level_set, current.dim), shape_errors);
  }
} // namespace DoGIP::internal
