#include "fitting/straightening.h"

#include <utility>

#include "geometry/cell_quality.h"

#include "reference/simplex.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Below this ratio of Jacobians, the integration of a cell's metric gets slow and inaccurate.
     */
    constexpr double least_allowed_jacobian = 0.05;

    /** The least measure of the cells around an edge and its periodic images. */
    double
    least_around(const Edge &edge, const JacobianMeasure &measure, const EditableMesh &editor)
    {
      double least = 1;
      for (const Edge &image : editor.images(edge))
        for (const std::uint32_t c : editor.cells_around(image))
          least = std::min(least, measure(editor.geometry(c)));
      return least;
    }

  } // namespace

  double
  give_back(const Edge &edge, const Position &original, EditableMesh &editor)
  {
    constexpr unsigned int n_halvings = 6;
    Position               allowed = editor.bend_of(edge), refused = original;
    for (unsigned int step = 0; step <= n_halvings && allowed != original; ++step)
      {
        const Position trial = step == 0 ? original : between(allowed, refused, 0.5);
        editor.set_bend(edge, trial);
        (least_around(edge, true_least_jacobian, editor) >= least_allowed_jacobian ? allowed :
                                                                                     refused) =
          trial;
      }
    editor.set_bend(edge, allowed);
    return distance(allowed, original);
  }

  void
  take_back(std::map<Edge, Position> &bends,
            std::set<std::uint32_t>   cells,
            const JacobianMeasure    &measure,
            EditableMesh             &editor)
  {
    // After the gentle rounds, what is left of an edge's move is undone at once.
    constexpr unsigned int n_gentle_rounds = 20;
    constexpr double       gentle_step     = 0.2;
    for (unsigned int round = 0; !cells.empty(); ++round)
      for (const std::uint32_t c : std::exchange(cells, {}))
        if (measure(editor.geometry(c)) < least_allowed_jacobian)
          for (unsigned int e = 0; e < n_symmetric(editor.mesh.dim); ++e)
            if (const auto bend = bends.find(editor.edge_of(c, e));
                bend != bends.end() && bend->second != Position{})
              {
                const Position way =
                  shifted({}, bend->second, round < n_gentle_rounds ? -gentle_step : -1);
                for (const Edge &image : editor.images(bend->first))
                  {
                    editor.set_bend(image, shifted(editor.bend_of(image), way));
                    bends[sorted(image)] = shifted(bends[sorted(image)], way);
                    for (const std::uint32_t neighbour : editor.cells_around(image))
                      cells.insert(neighbour);
                  }
              }
  }

  void
  straighten_unfitted_cells(const std::map<Edge, Position> &bends,
                            SimplexMesh                    &mesh,
                            const std::set<unsigned int>   &periodic_axes)
  {
    EditableMesh   editor(mesh, periodic_axes);
    std::set<Edge> open;
    for (const auto &[edge, bend] : bends)
      {
        bool                    is_needed = false;
        const std::vector<Edge> images    = editor.images(edge);
        for (const Edge &image : images)
          for (const std::uint32_t c : editor.cells_around(image))
            is_needed = is_needed || mesh.cells[c].side != 0 || sorted(image) < edge;
        if (!is_needed)
          open.insert(edge);
      }
    // An edge may have to wait for the others of its cells.
    for (std::size_t n_open = 0; std::exchange(n_open, open.size()) != open.size();)
      for (const Edge &edge : std::exchange(open, {}))
        {
          const Position bend      = editor.bend_of(edge);
          const auto     set_bends = [&](const Position &value) {
            for (const Edge &image : editor.images(edge))
              editor.set_bend(image, value);
          };
          const double before = least_around(edge, least_jacobian, editor);
          set_bends(difference(bend, bends.at(edge)));
          if (least_around(edge, least_jacobian, editor) <
              std::min(before, 2 * least_allowed_jacobian))
            {
              set_bends(bend);
              open.insert(edge);
            }
        }
    editor.finish();
  }

} // namespace DoGIP::internal
