#include "refinement/bisection.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A cell is too small if the rounding of its coordinates is this share of its size. */
    constexpr double worst_resolution = 1e-5;

    /** The longest edge of a cell. The numbers of the vertices break ties, so that all cells agree
     * on the order of any two edges. */
    Edge
    longest_edge(const EditableMesh &editor, const std::uint32_t cell)
    {
      std::pair<double, Edge> longest = {0, {}};
      for (unsigned int e = 0; e < n_symmetric(editor.mesh.dim); ++e)
        {
          const Edge     edge = editor.edge_of(cell, e);
          const Position span =
            difference(editor.mesh.vertices[edge.second], editor.mesh.vertices[edge.first]);
          longest = std::max(longest, {dot(span, span), edge});
        }
      return longest.second;
    }
  } // namespace

  std::vector<Edge>
  bisect(std::vector<unsigned int> n_bisections, EditableMesh &editor)
  {
    std::vector<Edge> split_edges;
    for (std::uint32_t cell = 0; cell < n_bisections.size(); ++cell)
      while (n_bisections[cell] > 0 && editor.mesh.geometry(cell).resolution() < worst_resolution)
        // Each edge of this path waits for a longer one of a cell around it.
        for (std::vector<Edge> path = {longest_edge(editor, cell)}; !path.empty();)
          {
            const Edge                       edge   = path.back();
            const std::vector<std::uint32_t> around = editor.cells_around(edge);
            if (const auto other = std::find_if(
                  around.begin(), around.end(),
                  [&](const std::uint32_t c) { return longest_edge(editor, c) != edge; });
                other != around.end())
              {
                path.push_back(longest_edge(editor, *other));
                continue;
              }
            // An edge that bulges through a thin cell is flattened, as little as will do.
            while (norm(editor.bend_of(edge)) > 0 && !editor.can_split(edge, 0.5))
              editor.set_bend(edge, shifted({}, editor.bend_of(edge), 0.5));
            // The second halves are appended in the order of the cells around the edge.
            editor.split(edge, 0.5);
            for (const std::uint32_t c : around)
              {
                const unsigned int n_left = n_bisections[c] = std::max(n_bisections[c], 1U) - 1;
                n_bisections.push_back(n_left);
              }
            split_edges.push_back(edge);
            path.pop_back();
          }
    return split_edges;
  }
} // namespace DoGIP::internal
