#ifndef dogip_mesh_mesh_group_h
#define dogip_mesh_mesh_group_h

#include <cstdint>
#include <optional>
#include <set>
#include <string>

namespace DoGIP
{
  /**
   * A named or numbered set of cells or faces in a mesh file. Groups may overlap, while deal.II
   * gives each cell and face one id. So each combination of groups that occurs gets an id: the
   * group's own number where it is alone, 0 for no group unless a group has that number, and else
   * an unused one.
   */
  struct MeshGroup
  {
    /** The number in the file, if the format has numbers. */
    std::optional<std::int64_t> number;

    /** The name in the file, or empty. */
    std::string name;

    /** The material ids or boundary ids that make up the group. */
    std::set<unsigned int> ids;

    /** Whether some of its faces are not on the boundary. See first_interior_id. */
    bool has_interior_faces = false;
  };
} // namespace DoGIP

#endif
