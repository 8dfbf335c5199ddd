#include "mesh/mesh_groups.h"

#include "mesh/mesh_topology.h"
#include "mesh/node_sets.h"

namespace DoGIP::internal
{
  namespace
  {
    /**
     * Give each item, a cell or a boundary face, one id although groups may overlap. Items that are
     * in the same groups form a class and share an id, as MeshGroup describes.
     *
     * @param members For each group, its items.
     * @param groups Each receives the ids of its items.
     * @return The id of each item.
     */
    std::vector<std::uint32_t>
    assign_ids(const std::size_t                              n_items,
               const std::vector<std::vector<std::uint32_t>> &members,
               std::vector<MeshGroup>                        &groups)
    {
      // Each group splits the classes of items that it meets.
      std::vector<std::vector<unsigned int>> class_groups(1);
      std::vector<std::uint32_t>             classes(n_items, 0);
      std::set<std::int64_t>                 taken;
      for (unsigned int g = 0; g < groups.size(); ++g)
        {
          const std::uint32_t                    first_new = class_groups.size();
          std::map<std::uint32_t, std::uint32_t> successors;
          for (const std::uint32_t item : members[g])
            if (classes[item] < first_new)
              {
                const auto [successor, is_new] =
                  successors.emplace(classes[item], class_groups.size());
                if (is_new)
                  class_groups.emplace_back(std::vector<unsigned int>(class_groups[classes[item]]))
                    .push_back(g);
                classes[item] = successor->second;
              }
          taken.insert(groups[g].number.value_or(-1));
        }

      std::vector<std::uint32_t> ids(class_groups.size(), no_node);
      std::uint32_t              unused = 0;
      for (std::uint32_t &item : classes)
        {
          const std::vector<unsigned int> &own = class_groups[item];
          if (ids[item] == no_node)
            {
              std::int64_t id = own.size() == 1 ? groups[own[0]].number.value_or(-1) :
                                own.empty() && taken.count(0) == 0 ? 0 :
                                                                     -1;
              if (id < 0 || id > std::numeric_limits<std::int32_t>::max())
                do
                  id = ++unused;
                while (taken.count(id) > 0);
              ids[item] = id;
              for (const unsigned int g : own)
                groups[g].ids.insert(id);
            }
          item = ids[item];
        }
      return classes;
    }

    void
    set_materials(const MeshFile                   &file,
                  const std::vector<std::uint32_t> &cell_of,
                  SimplexMesh                      &mesh)
    {
      std::vector<std::vector<std::uint32_t>> members;
      for (const auto &[key, group] : file.groups[mesh.dim])
        if (!group.members.empty())
          {
            mesh.materials.push_back({group.number, group.name, {}, false});
            for (std::uint32_t &member : members.emplace_back(group.members))
              member = cell_of[member];
          }
      const std::vector<std::uint32_t> ids = assign_ids(mesh.cells.size(), members, mesh.materials);
      for (std::size_t c = 0; c < ids.size(); ++c)
        mesh.cells[c].material = ids[c];
      if (mesh.materials.empty())
        mesh.materials.push_back({0, "", {0}, false});
    }

    /** Whether a group of nodes stands for the faces and edges between them, rather than for
     * points. */
    bool
    selects_faces(const MeshFile::Group &nodes)
    {
      return !nodes.number && nodes.members.size() != 1;
    }

    /**
     * Give ids to the groups' faces inside the domain. A group gets no id if one of its faces
     * belongs to no cell.
     */
    void
    tag_interior_faces(const std::vector<std::vector<FaceKey>> &keys, SimplexMesh &mesh)
    {
      std::map<FaceKey, std::vector<std::uint32_t *>> sides;
      for (const std::vector<FaceKey> &list : keys)
        for (const FaceKey &key : list)
          sides.try_emplace(key);
      for (std::size_t c = 0; c < mesh.cells.size() && !sides.empty(); ++c)
        for (unsigned int v = 0; v <= mesh.dim; ++v)
          if (const auto face = sides.find(face_key(mesh.cells[c].vertices, v));
              face != sides.end())
            face->second.push_back(&mesh.cells[c].boundary_ids[v]);

      std::map<FaceKey, std::uint32_t>        numbers;
      std::vector<std::vector<std::uint32_t>> members(keys.size());
      for (std::size_t g = 0; g < keys.size(); ++g)
        if (std::none_of(keys[g].begin(), keys[g].end(),
                         [&](const FaceKey &key) { return sides[key].empty(); }))
          for (const FaceKey &key : keys[g])
            members[g].push_back(numbers.emplace(key, numbers.size()).first->second);
      std::vector<MeshGroup>           groups(keys.size());
      const std::vector<std::uint32_t> ids = assign_ids(numbers.size(), members, groups);
      for (const auto &[key, number] : numbers)
        for (std::uint32_t *const target : sides[key])
          *target = first_interior_id + ids[number];
      for (std::size_t g = 0; g < groups.size(); ++g)
        for (const unsigned int id : groups[g].ids)
          mesh.boundaries[g].ids.insert(first_interior_id + id);
    }

    /**
     * Add the groups of points, and in 3D of lines, as pins. If groups of several dimensions
     * share a name or a number, the one of the highest dimension keeps it.
     */
    void
    add_pins(const MeshFile &file, SimplexMesh &mesh)
    {
      std::uint32_t id = next_interior_id(mesh);
      for (unsigned int dim = mesh.dim - 1; dim-- > 0;)
        for (const auto &[key, group] : file.groups[dim])
          {
            MeshGroup own{group.number, group.name, {id}, true};
            for (const MeshGroup &other : mesh.boundaries)
              {
                if (other.number == own.number ||
                    (own.number && other.name == std::to_string(*own.number)))
                  own.number.reset();
                if (other.name == own.name ||
                    (other.number && own.name == std::to_string(*other.number)))
                  own.name.clear();
              }
            if (group.members.empty() || (dim == 0 && selects_faces(group)) ||
                (!own.number && own.name.empty()))
              continue;
            for (const std::uint32_t member : group.members)
              mesh.pins.emplace(dim == 0 ?
                                  std::pair(member, member) :
                                  std::pair<std::uint32_t, std::uint32_t>(std::minmax(
                                    file.elements[1][member][0], file.elements[1][member][1])),
                                id);
            mesh.boundaries.push_back(own);
            ++id;
          }
    }

    /** Set the boundary ids from the file's groups of faces, and from its sets of nodes. */
    void
    set_boundaries(const MeshFile &file, SimplexMesh &mesh)
    {
      std::map<FaceKey, std::uint32_t> faces;
      std::vector<std::uint32_t *>     targets;
      mesh.for_each_boundary_face([&](const std::size_t c, const unsigned int v) {
        faces[face_key(mesh.cells[c].vertices, v)] = targets.size();
        targets.push_back(&mesh.cells[c].boundary_ids[v]);
      });

      std::vector<std::vector<FaceKey>>       interior;
      std::vector<std::vector<std::uint32_t>> members;
      for (const auto &[key, group] : file.groups[mesh.dim - 1])
        if (!group.members.empty())
          {
            MeshGroup &boundary =
              mesh.boundaries.emplace_back(MeshGroup{group.number, group.name, {}, false});
            interior.emplace_back();
            members.emplace_back();
            for (const std::uint32_t element : group.members)
              if (const auto face = faces.find(face_key(file.elements[mesh.dim - 1][element], 3));
                  face != faces.end())
                members.back().push_back(face->second);
              else
                interior.back().push_back(face_key(file.elements[mesh.dim - 1][element], 3));
            boundary.has_interior_faces = !interior.back().empty();
          }

      std::map<std::size_t, NodeSelection> selections;
      for (const auto &[key, group] : file.groups[0])
        if (file.groups[mesh.dim - 1].count(key) == 0 && selects_faces(group))
          {
            const NodeSelection &selection = selections[mesh.boundaries.size()] =
              select_by_nodes(group.members, faces, file, mesh.dim);
            members.push_back(selection.faces);
            mesh.boundaries.push_back({group.number, group.name, {}, selection.has_interior_faces});
          }

      const std::vector<std::uint32_t> ids = assign_ids(targets.size(), members, mesh.boundaries);
      for (std::size_t f = 0; f < ids.size(); ++f)
        *targets[f] = ids[f];
      tag_interior_faces(interior, mesh);
      for (const auto &[g, selection] : selections)
        if (!selection.pins.empty())
          {
            const std::uint32_t id = next_interior_id(mesh);
            mesh.boundaries[g].ids.insert(id);
            mesh.boundaries[g].has_interior_faces = true;
            for (const auto &ends : selection.pins)
              mesh.pins.emplace(ends, id);
          }
      if (mesh.boundaries.empty())
        mesh.boundaries.push_back({0, "", {0}, false});
    }
  } // namespace

  std::uint32_t
  next_interior_id(const SimplexMesh &mesh)
  {
    std::uint32_t id = first_interior_id;
    for (const MeshGroup &group : mesh.boundaries)
      id = group.ids.empty() ? id : std::max(id, *group.ids.rbegin() + 1);
    return id;
  }

  void
  assign_groups(const MeshFile &file, const std::vector<std::uint32_t> &cell_of, SimplexMesh &mesh)
  {
    set_materials(file, cell_of, mesh);
    set_boundaries(file, mesh);
    add_pins(file, mesh);
  }
} // namespace DoGIP::internal
