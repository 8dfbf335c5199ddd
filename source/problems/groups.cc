#include "problems/groups.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The name of a group, or else its number. */
    std::string
    label_of(const MeshGroup &group)
    {
      return group.name.empty() ? std::to_string(group.number.value_or(0)) : group.name;
    }

    /** A claim as a user wrote it, such as: diffusion "steel: 50". */
    std::string
    quote(const Claim &claim)
    {
      return concatenate(claim.quantity, " \"", claim.group,
                         claim.group.empty() || claim.text.empty() ? "" : ": ", claim.text, '"');
    }

    /** Give a part of the mesh to the claim @p number, unless an equal one has it. */
    template <typename Part>
    void
    assign(std::map<Part, std::size_t> &holders,
           const Part                  &part,
           const std::vector<Claim>    &claims,
           const std::size_t            number)
    {
      const auto [place, is_new] = holders.emplace(part, number);
      const Claim &holder = claims[place->second], &claim = claims[number];
      DOGIP_REQUIRE(is_new || (holder.quantity == claim.quantity && holder.text == claim.text &&
                               !claim.text.empty()),
                    quote(holder), " and ", quote(claim),
                    " apply to the same part of the mesh. Keep one of them.");
    }

    bool
    has_group(const std::vector<MeshGroup> &groups, const std::string &name)
    {
      return std::any_of(groups.begin(), groups.end(), [&](const MeshGroup &group) {
        return group.name == name || (group.number && concatenate(*group.number) == name);
      });
    }

    /** The names of some groups, or else their numbers, with commas between. */
    std::string
    list_groups(const std::vector<MeshGroup> &groups)
    {
      std::string list;
      for (const MeshGroup &group : groups)
        append_to_list(list, label_of(group));
      return list;
    }
  } // namespace

  template <int dim>
  CellGroups<dim>::CellGroups(const Mesh<dim>          &mesh,
                              const Region<dim>        &inside,
                              const std::vector<Claim> &claims)
    : mesh(mesh)
    , inside(inside)
  {
    const bool has_sides = !inside.empty() || !mesh.level_set.empty();
    for (std::size_t number = 0; number < claims.size(); ++number)
      {
        const std::string &group   = claims[number].group;
        const bool         is_side = group == "inside" || group == "outside",
                   is_material     = has_group(mesh.materials, group);
        DOGIP_REQUIRE(!is_side || has_sides || is_material, quote(claims[number]),
                      " needs a level set (--level-set).");
        DOGIP_REQUIRE(
          !is_side || !has_sides || !is_material, "'", group,
          "' is both a side of the level set and a material of the mesh. Rename the material.");
        if (group.empty() || (is_side && has_sides))
          assign(by_region, group, claims, number);
        else
          for (const dealii::types::material_id id : mesh.material_ids(group))
            assign(by_material, id, claims, number);
      }
  }

  template <int dim>
  std::string
  CellGroups<dim>::unclaimed() const
  {
    if (by_region.count("") > 0 || by_region.size() == 2)
      return "";
    // Of groups that overlap, such as a deck's set of all elements, those without any entry say it
    // best.
    std::string partly, wholly;
    for (const MeshGroup &group : mesh.materials)
      if (const std::size_t n_missing =
            std::count_if(group.ids.begin(), group.ids.end(),
                          [&](const unsigned int id) { return by_material.count(id) == 0; });
          n_missing > 0)
        {
          if (n_missing == group.ids.size())
            append_to_list(wholly, label_of(group));
          else
            append_to_list(partly, "a part of ", label_of(group));
        }
    if (wholly.empty() && partly.empty())
      return "";
    return concatenate(by_region.empty() ? "" : "one side of the level set in ", "the material ",
                       wholly.empty() ? partly : wholly);
  }

  template <int dim>
  Coefficient<dim>
  CellGroups<dim>::combine(const std::vector<Coefficient<dim>> &values,
                           const Coefficient<dim>              &fallback) const
  {
    const auto in_region = [&](const std::string &name, const Coefficient<dim> &otherwise) {
      const auto holder = by_region.find(name);
      return holder == by_region.end() ? otherwise : values[holder->second];
    };
    Coefficient<dim> rest = in_region("", fallback);
    if (by_region.size() > by_region.count(""))
      {
        const Coefficient<dim> within = in_region("inside", rest),
                               beyond = in_region("outside", rest);
        rest = (inside.empty() ? Region<dim>{mesh.level_set} : inside).select(within, beyond);
        if (!mesh.level_set.empty())
          rest = mesh.by_side(within, beyond, rest);
      }

    std::map<dealii::types::material_id, Coefficient<dim>> materials;
    for (const auto &[id, holder] : by_material)
      materials[id] = values[holder];
    return materials.empty() ? rest : Coefficient<dim>::per_material(materials, rest);
  }

  template <int dim>
  GroupIds
  find_boundary_ids(const Problem<dim>       &problem,
                    const Mesh<dim>          &mesh,
                    const std::vector<Claim> &claims,
                    const std::size_t         n_fixed)
  {
    // The holders of each id by quantity, where a value of the solution takes the places of all
    // quantities.
    std::map<std::pair<dealii::types::boundary_id, std::string>, std::size_t> named, unnamed;
    GroupIds                                                                  group_ids;
    for (std::size_t number = 0; number < claims.size(); ++number)
      {
        const std::string &group = claims[number].group;
        DOGIP_REQUIRE(
          group != "interface" || problem.inside.empty() || has_group(mesh.boundaries, group),
          quote(claims[number]),
          " needs a mesh that is fitted to a level set (--fit), which gives its surface faces.");
        group_ids[group] = mesh.boundary_ids(is_whole_boundary(group) ? "all" : group);
        for (const dealii::types::boundary_id id : group_ids[group])
          {
            DOGIP_REQUIRE(mesh.pins.count(id) == 0 || number < n_fixed, quote(claims[number]),
                          " needs faces, but '", group, "' is a group of points or lines.");
            std::set<std::string> quantities = {claims[number].quantity};
            for (std::size_t other = 0; other < claims.size() && number < n_fixed; ++other)
              quantities.insert(claims[other].quantity);
            for (const std::string &quantity : quantities)
              assign(is_whole_boundary(group) ? unnamed : named, {id, quantity}, claims, number);
          }
      }
    for (auto &[group, ids] : group_ids)
      if (is_whole_boundary(group))
        for (const auto &[place, holder] : named)
          ids.erase(place.first);
    return group_ids;
  }

  template <int dim>
  ResultGroup
  find_result_group(const Mesh<dim> &mesh, const std::string &name)
  {
    std::string key         = name;
    bool        is_of_cells = has_group(mesh.materials, name),
         is_of_faces        = name == "all" || has_group(mesh.boundaries, name);
    for (const std::string prefix : {"material ", "face "})
      if (name.rfind(prefix, 0) == 0 && !is_of_cells && !is_of_faces)
        {
          key         = name.substr(prefix.size());
          is_of_faces = prefix == "face ";
          is_of_cells = !is_of_faces;
        }
    // With a single material, a name that could be either means the face.
    DOGIP_REQUIRE(!is_of_cells || !is_of_faces || mesh.materials.size() == 1, "The group '", name,
                  "' to report on is both a material and a face. Write \"material ", name,
                  "\" or \"face ", name, "\".");
    DOGIP_REQUIRE(is_of_cells || is_of_faces, "The mesh has no material and no face '", name,
                  "' to report on. Its materials are ", list_groups(mesh.materials),
                  ", and its faces ", list_groups(mesh.boundaries), '.');
    if (!is_of_faces)
      return {false, mesh.material_ids(key)};
    ResultGroup group{true, mesh.boundary_ids(key)};
    for (const unsigned int id : group.ids)
      DOGIP_REQUIRE(mesh.pins.count(id) == 0, "The group '", name,
                    "' to report on has points or lines. Use a probe there.");
    return group;
  }

  template decltype(find_result_group<2>) find_result_group<2>;
  template decltype(find_result_group<3>) find_result_group<3>;
  template class CellGroups<2>;
  template class CellGroups<3>;
  template decltype(find_boundary_ids<2>) find_boundary_ids<2>;
  template decltype(find_boundary_ids<3>) find_boundary_ids<3>;
} // namespace DoGIP::internal
