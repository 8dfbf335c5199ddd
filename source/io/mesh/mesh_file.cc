#include "io/mesh/mesh_file.h"

#include <cmath>

#include "io/scanner.h"

namespace DoGIP::internal
{
  void
  MeshFile::add_node(const std::int64_t tag, const Position &position)
  {
    if (!std::isfinite(position[0]) || !std::isfinite(position[1]) || !std::isfinite(position[2]))
      fail("The node ", tag, " lies at ", to_string(position, 3), ", which is not a finite point.");
    if (const auto [entry, is_new] = node_numbers.emplace(tag, nodes.size()); is_new)
      nodes.push_back(position);
    else if (nodes[entry->second] != position)
      fail("The node ", tag, " is defined twice, at different places.");
  }

  std::uint32_t
  MeshFile::node(const std::int64_t tag) const
  {
    const auto entry = node_numbers.find(tag);
    if (entry == node_numbers.end())
      fail("The file refers to the node ", tag, ", but does not define it.");
    return entry->second;
  }

  std::uint32_t
  MeshFile::add_element(const unsigned int dim, const std::vector<std::int64_t> &tags)
  {
    if (tags.size() != dim + 1 && tags.size() != n_monomials(dim, 2))
      fail("An element of dimension ", dim, " has ", tags.size(), " nodes instead of ", dim + 1,
           " or ", n_monomials(dim, 2), ". Only first and second order are read.");
    if (elements[dim].size() == max_n_cells)
      fail("The mesh has more than the limit of ", max_n_cells, " cells.");
    Corners &corners = elements[dim].emplace_back();
    for (unsigned int v = 0; v < corners.size(); ++v)
      corners[v] = v <= dim ? node(tags[v]) : no_node;

    if (tags.size() > dim + 1 || !edge_nodes[dim].empty())
      edge_nodes[dim].resize(elements[dim].size(),
                             {no_node, no_node, no_node, no_node, no_node, no_node});
    for (unsigned int i = dim + 1; i < tags.size(); ++i)
      edge_nodes[dim].back()[i - dim - 1] = node(tags[i]);
    return elements[dim].size() - 1;
  }

  MeshFile::Group &
  MeshFile::group(const unsigned int dim, const std::int64_t number)
  {
    Group &result = groups[dim][{number, ""}];
    result.number = number;
    return result;
  }

  MeshFile::Group &
  MeshFile::group(const unsigned int dim, const std::string &name)
  {
    Group &result = groups[dim][{0, name}];
    result.name   = name;
    return result;
  }

  void
  MeshFile::refuse_elements(const std::string &kind)
  {
    fail("It contains ", kind,
         ", but DoGIP works on meshes of only triangles or only tetrahedra, of first or second "
         "order. Mesh the domain again with those.");
  }

} // namespace DoGIP::internal
