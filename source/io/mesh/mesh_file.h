#ifndef dogip_internal_io_mesh_mesh_file_h
#define dogip_internal_io_mesh_mesh_file_h

#include <dogip/base/types.h>
#include <dogip/io/plane_model.h>

#include <cstdint>
#include <map>
#include <optional>
#include <unordered_map>

#include "geometry/cell.h"

namespace DoGIP::internal
{
  /** Marks a missing index: an unused vertex slot, or no neighbouring cell. */
  constexpr std::uint32_t no_node = ~std::uint32_t(0);

  /** The vertices of a line, a triangle or a tetrahedron; no_node past its dimension. */
  using Corners = std::array<std::uint32_t, 4>;

  /** The simplices of a file as a reader finds them: unchecked, and of all dimensions. */
  class MeshFile
  {
  public:
    /** A physical group, a value of a material array, or a set. */
    struct Group
    {
      std::optional<std::int64_t> number;
      std::string                 name;
      /** Indices of elements, or for dimension 0 of nodes. Several nodes without a number select
       * the boundary faces and the edges between them. */
      std::vector<std::uint32_t> members;
    };

    /**
     * Add a node under its @p tag, the number by which the file refers to it.
     *
     * @throws if the position is not finite, or the tag is already used for another position.
     */
    void
    add_node(std::int64_t tag, const Position &position);

    bool
    has_node(const std::int64_t tag) const
    {
      return node_numbers.count(tag) > 0;
    }

    /** The index in `nodes` of the node with this tag. @throws if there is none. */
    std::uint32_t
    node(std::int64_t tag) const;

    /**
     * Add an element from the tags of its vertices, followed at second order by those of the nodes
     * on edge_vertices. Returns its number among the elements of its dimension.
     */
    std::uint32_t
    add_element(unsigned int dim, const std::vector<std::int64_t> &tags);

    /** Find or create a group. */
    Group &
    group(unsigned int dim, std::int64_t number);

    Group &
    group(unsigned int dim, const std::string &name);

    /** Throw the message for a kind of element, given in the plural, that is not a simplex. */
    [[noreturn]] static void
    refuse_elements(const std::string &kind);

    std::vector<Position>               nodes;
    std::array<std::vector<Corners>, 4> elements;
    /** The nodes on the edges of each element. Empty for a dimension with first order only. */
    std::array<std::vector<std::array<std::uint32_t, 6>>, 4> edge_nodes;
    /** The groups, by dimension and then by number or name. */
    std::array<std::map<std::pair<std::int64_t, std::string>, Group>, 4> groups;

    /**
     * Whether to refuse boundary faces that coincide. In some formats they are more likely the
     * seams between the pieces of a parallel run than an intended crack.
     */
    bool may_have_seams = false;

    /** These become Mesh::notes and Mesh::warnings. */
    std::vector<std::string> notes, warnings;

    /**
     * The plane model, such as plane stress, that the file implies if its cells are triangles.
     */
    PlaneModel plane_model = PlaneModel::unspecified;

  private:
    std::unordered_map<std::int64_t, std::uint32_t> node_numbers;
  };

} // namespace DoGIP::internal

#endif
