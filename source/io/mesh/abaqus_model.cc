#include "io/mesh/abaqus_model.h"

#include <cmath>

#include "io/mesh/abaqus_deck.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The groups of a mesh by their names, for finding those that collide. */
    class GroupNames
    {
    public:
      explicit GroupNames(MeshFile &mesh)
        : mesh(mesh)
        , top(mesh.elements[3].empty() ? 2 : 3)
        , is_vertex(mesh.nodes.size())
      {
        for (const Corners &corners : mesh.elements[top])
          for (unsigned int v = 0; v <= top; ++v)
            is_vertex[corners[v]] = true;
      }

      void
      add(const char                       *kind,
          std::string                       name,
          const unsigned int                dim,
          const std::vector<std::uint32_t> &members)
      {
        if (members.empty())
          return;
        // Cells are compared as they are, and all else by its vertices.
        std::set<std::uint32_t> content;
        for (const std::uint32_t member : members)
          if (dim == top || (dim == 0 && is_vertex[member]))
            content.insert(member);
          else if (dim > 0)
            content.insert(mesh.elements[dim][member].begin(),
                           mesh.elements[dim][member].begin() + dim + 1);
        const std::string given = name;
        for (;; name.insert(0, concatenate(kind, '.')))
          if (const auto [old, is_new] =
                known.try_emplace({dim == top, AbaqusDeck::key_of(name)}, content);
              is_new)
            break;
          else if (old->second == content)
            {
              // It may still be spelled in another way.
              if (spellings.count({dim == top, name}) > 0)
                return;
              break;
            }
        if (name != given)
          mesh.warnings.push_back(concatenate("Two different groups of the mesh are called '",
                                              given, "'. One of them is now '", name, "'."));
        spellings.emplace(dim == top, name);
        mesh.group(dim, name).members = members;
      }

    private:
      MeshFile          &mesh;
      const unsigned int top;
      std::vector<bool>  is_vertex;

      /**
       * Materials and boundaries have separate namespaces. The bool in each key is true for a
       * material.
       */
      std::map<std::pair<bool, std::string>, std::set<std::uint32_t>> known;
      std::set<std::pair<bool, std::string>>                          spellings;
    };

    /** The sorted corners of the face opposite a vertex. */
    AbaqusModel::Tags
    face_of(const AbaqusModel::Element &element, const unsigned int v)
    {
      AbaqusModel::Tags face(element.nodes.begin(), element.nodes.begin() + element.type.dim + 1);
      face.erase(face.begin() + v);
      std::sort(face.begin(), face.end());
      return face;
    }

    void
    add_free_faces(AbaqusModel &model)
    {
      std::map<AbaqusModel::Tags, unsigned int> n_elements_at;
      for (auto &[key, surface] : model.surfaces)
        {
          if (!surface.elements.empty() && n_elements_at.empty())
            for (const auto &[tag, element] : model.elements)
              for (unsigned int v = 0; v <= element.type.dim; ++v)
                ++n_elements_at[face_of(element, v)];
          for (const std::int64_t tag : surface.elements)
            for (unsigned int v = 0; v <= model.elements.at(tag).type.dim; ++v)
              if (const AbaqusModel::Tags face = face_of(model.elements.at(tag), v);
                  n_elements_at[face] == 1)
                surface.faces.push_back(face);
        }
    }
  } // namespace

  void
  AbaqusModel::make_groups()
  {
    add_free_faces(*this);
    GroupNames names(mesh);
    using Members          = std::array<std::vector<std::uint32_t>, 4>;
    const unsigned int top = mesh.elements[3].empty() ? 2 : 3;
    for (const auto &[key, surface] : surfaces)
      {
        Members members;
        for (const Tags &face : surface.faces)
          if (face.size() <= top)
            members[face.size() - 1].push_back(mesh.add_element(face.size() - 1, face));
        for (unsigned int dim = 2; dim > 0; --dim)
          names.add("SURFACE", surface.name, dim, members[dim]);
      }
    for (const Sets *sets : {&element_sets, &materials})
      for (const auto &[key, set] : *sets)
        {
          Members members;
          for (const std::int64_t tag : set.tags)
            if (const auto element = elements.find(tag); element != elements.end())
              members[element->second.type.dim].push_back(element->second.number);
          for (unsigned int dim = 3; dim > 0; --dim)
            names.add(sets == &materials ? "MATERIAL" : "ELSET", set.name, dim, members[dim]);
        }
    for (const Sets *sets : {&node_surfaces, &node_sets})
      for (const auto &[key, set] : *sets)
        {
          std::vector<std::uint32_t> members;
          for (const std::int64_t tag : set.tags)
            if (mesh.has_node(tag))
              members.push_back(mesh.node(tag));
          names.add(sets == &node_sets ? "NSET" : "SURFACE", set.name, 0, members);
        }
  }

  void
  AbaqusModel::place_instance()
  {
    placement.resize(10, 0.);
    const Position span  = {placement[6] - placement[3], placement[7] - placement[4],
                            placement[8] - placement[5]};
    const Position axis  = between({}, span, norm(span) > 0 ? 1 / norm(span) : 0);
    const double   angle = placement[9] * std::acos(-1.) / 180;
    for (Position &node : mesh.nodes)
      {
        Position arm{};
        for (unsigned int i = 0; i < 3; ++i)
          arm[i] = (node[i] += placement[i]) - placement[3 + i];
        const Position sideways = cross(axis, arm), inwards = cross(axis, sideways);
        for (unsigned int i = 0; i < 3; ++i)
          node[i] += std::sin(angle) * sideways[i] + (1 - std::cos(angle)) * inwards[i];
      }
  }

  void
  AbaqusModel::describe_model()
  {
    if (!unread.empty())
      {
        std::string list;
        for (const auto &[keyword, spelling] : unread)
          append_to_list(list, spelling);
        mesh.notes.push_back(
          "Only the mesh and its groups are taken from the file. Give materials, supports and "
          "loads yourself, since these cards are not read: " +
          list + '.');
      }
    if (!mesh.elements[3].empty())
      return;
    if (thicknesses.length() > 0)
      warn(concatenate(
        "The sections of the mesh are from ", thicknesses.lowest, " to ", thicknesses.highest,
        " thick, but all cells are given the same thickness. For each element set, multiply "
        "the modulus or the conductivity and the loads by its thickness, and divide its "
        "stresses by that."));
    if (plane_models.count(PlaneModel::axisymmetric) > 0)
      warn("The mesh has axisymmetric elements, but is taken as plane, with the radius as x. "
           "For heat in a body of revolution, multiply the coefficients, sources and fluxes by "
           "the weight 2*pi*x yourself. Elasticity needs a 3D mesh.");
    plane_models.erase(PlaneModel::unspecified);
    if (!plane_models.empty())
      mesh.plane_model =
        plane_models.size() == 1 || plane_models.count(PlaneModel::axisymmetric) > 0 ?
          *plane_models.rbegin() :
          PlaneModel::mixed;
  }

  void
  AbaqusModel::warn(const std::string &text)
  {
    if (std::count(mesh.warnings.begin(), mesh.warnings.end(), text) == 0)
      mesh.warnings.push_back(text);
  }
} // namespace DoGIP::internal
