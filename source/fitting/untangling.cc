#include "fitting/untangling.h"

#include <iomanip>

#include "base/error.h"
#include "fitting/bending.h"
#include "fitting/straightening.h"
#include "geometry/cell_quality.h"
#include "mesh/geometry_error.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The cells whose Jacobian changes sign. One that only vanishes, as at the tip of a crack's
     * quarter-point cells, is meant to. */
    std::set<std::uint32_t>
    tangled_cells(const SimplexMesh &mesh)
    {
      constexpr double        rounding = 1e-9;
      std::set<std::uint32_t> cells;
      for (std::uint32_t c = 0; c < mesh.edge_points.size(); ++c)
        if (const Cell cell = mesh.curved_geometry(c);
            least_jacobian(cell) < -rounding && true_least_jacobian(cell) < -rounding)
          cells.insert(c);
      return cells;
    }

    /**
     * A part of the warning: "N edge(s) were", the @p verb, the largest move, and the places of
     * the edges that have moved most.
     */
    std::string
    describe_moves(const std::map<Edge, double> &moves,
                   const char                   *verb,
                   const EditableMesh           &editor)
    {
      constexpr std::size_t                n_listed = 3;
      std::vector<std::pair<double, Edge>> sorted;
      sorted.reserve(moves.size());
      for (const auto &[edge, move] : moves)
        sorted.emplace_back(move, edge);
      std::sort(sorted.rbegin(), sorted.rend());
      std::string places;
      for (std::size_t i = 0; i < std::min(n_listed, sorted.size()); ++i)
        places +=
          (i > 0 ? ", " : "") + to_string(editor.point_on(sorted[i].second, 0.5), editor.mesh.dim);
      return concatenate(std::setprecision(2), moves.size(), " edge(s) were ", verb, " by up to ",
                         sorted.front().first, sorted.size() > n_listed ? ", most at " : ", at ",
                         places);
    }
  } // namespace

  void
  untangle(SimplexMesh &mesh)
  {
    std::set<std::uint32_t> cells = tangled_cells(mesh);
    if (cells.empty())
      return;
    std::string warning =
      concatenate("The mesh has ", cells.size(), " tangled cell(s), which were mended.");
    EditableMesh editor(mesh, {});

    std::map<Edge, double> within_shape, straightened;
    for (const auto &[edge, move] : make_room(cells, editor))
      {
        within_shape[edge] = norm(move);
        for (const std::uint32_t c : editor.cells_around(edge))
          cells.insert(c);
      }

    const std::map<Edge, Position> originals = editor.all_bends();
    std::map<Edge, Position>       bends     = originals;
    take_back(bends, cells, true_least_jacobian, editor);
    // That has straightened all edges of the cells alike, and in coarse steps.
    for (const auto &[edge, original] : originals)
      if (const double move = give_back(edge, original, editor);
          move > 0 && within_shape.count(edge) == 0)
        straightened[edge] = move;

    if (!straightened.empty())
      warning += ' ' + describe_moves(straightened, "straightened", editor) +
                 ": if the shape matters there, refine the mesh.";
    if (!within_shape.empty())
      warning += ' ' + describe_moves(within_shape, "straightened or bent", editor) +
                 ", which leaves the shape as it is.";
    mesh.warnings.push_back(warning);
    editor.finish();
    mesh.geometry_error = std::max(mesh.geometry_error, estimate_geometry_error(mesh));
  }
} // namespace DoGIP::internal
