#include "mesh/node_sets.h"

namespace DoGIP::internal
{
  NodeSelection
  select_by_nodes(const std::vector<std::uint32_t>       &nodes,
                  const std::map<FaceKey, std::uint32_t> &boundary_faces,
                  const MeshFile                         &file,
                  const unsigned int                      dim)
  {
    std::vector<bool> is_member(file.nodes.size(), false);
    for (const std::uint32_t node : nodes)
      is_member[node] = true;

    NodeSelection     selection;
    std::vector<bool> is_left = is_member;
    for (const auto &[key, face] : boundary_faces)
      if (is_member[key[0]] && is_member[key[1]] && is_member[key[dim - 1]])
        {
          selection.faces.push_back(face);
          is_left[key[0]] = is_left[key[1]] = is_left[key[dim - 1]] = false;
        }

    for (std::size_t c = 0; c < file.elements[dim].size(); ++c)
      {
        const Corners &corners = file.elements[dim][c];
        for (unsigned int v = 0; v <= dim; ++v)
          if (is_left[corners[v]])
            selection.pins.emplace(corners[v], corners[v]);

        // For each face, by the vertex opposite it: how many of its edges the set has, and whether
        // one of them is left over.
        std::array<unsigned int, 4> n_edges{};
        std::array<bool, 4>         has_rest{};
        for (unsigned int e = 0; e < n_symmetric(dim); ++e)
          if (const auto [i, j] = edge_vertices[e];
              is_member[corners[i]] && is_member[corners[j]] &&
              (file.edge_nodes[dim].empty() || is_member[file.edge_nodes[dim][c][e]]))
            {
              const bool is_rest = is_left[corners[i]] || is_left[corners[j]];
              if (is_rest)
                selection.pins.emplace(std::minmax(corners[i], corners[j]));
              for (unsigned int v = 0; v <= dim; ++v)
                if (v != i && v != j)
                  {
                    ++n_edges[v];
                    has_rest[v] = has_rest[v] || is_rest;
                  }
            }
        for (unsigned int v = 0; v <= dim; ++v)
          if (has_rest[v] && n_edges[v] == n_symmetric(dim - 1))
            return {selection.faces, {}, true};
      }

    // An edge brings its ends with it.
    for (const auto &[first, second] : std::set(selection.pins))
      if (first != second)
        {
          selection.pins.erase({first, first});
          selection.pins.erase({second, second});
        }
    return selection;
  }
} // namespace DoGIP::internal
