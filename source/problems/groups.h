#ifndef dogip_internal_problems_groups_h
#define dogip_internal_problems_groups_h

#include "problems/messages.h"

// From the named groups of a GroupMap to the ids of one mesh.

namespace DoGIP::internal
{
  /** An entry of a GroupMap without its value: what it claims, and how messages quote it. */
  struct Claim
  {
    std::string quantity, group, text;
  };

  /** The claims of all entries of some quantities, in order. */
  template <typename... Values>
  std::vector<Claim>
  claims_of(const GroupMap<Values> &...quantities)
  {
    std::vector<Claim> claims;
    const auto         append = [&](const auto &quantity) {
      for (const auto &entry : quantity.entries)
        claims.push_back({quantity.name, entry.group, entry.text});
    };
    (append(quantities), ...);
    return claims;
  }

  /** Which of some claims that exclude each other holds in each cell of a mesh. */
  template <int dim>
  class CellGroups
  {
  public:
    /** @throws ExcInvalidInput if a group is unknown, or if two claims of the same precedence
     * overlap. */
    CellGroups(const Mesh<dim> &mesh, const Region<dim> &inside, const std::vector<Claim> &claims);

    /** Words for the cells that no claim covers, such as "the material b". Empty if there are none.
     */
    std::string
    unclaimed() const;

    /** Whether any claim names a material. */
    bool
    names_materials() const
    {
      return !by_material.empty();
    }

    /** The coefficient that has one of the @p values for each claim, and is @p fallback in the
     * other cells. */
    Coefficient<dim>
    combine(const std::vector<Coefficient<dim>> &values,
            const Coefficient<dim>              &fallback = {}) const;

  private:
    const Mesh<dim>   &mesh;
    const Region<dim> &inside;
    /** The number of the claim for each material id, and for "inside", "outside" and "". */
    std::map<dealii::types::material_id, std::size_t> by_material;
    std::map<std::string, std::size_t>                by_region;
  };

  /** The values of all entries of a quantity, in order. */
  template <typename Value>
  std::vector<Value>
  values_of(const GroupMap<Value> &quantity)
  {
    std::vector<Value> values;
    for (const auto &entry : quantity.entries)
      values.push_back(entry.value);
    return values;
  }

  /** One quantity in the cells of a mesh. It is @p fallback where no entry applies. */
  template <int dim>
  Coefficient<dim>
  in_cells(const GroupMap<Coefficient<dim>> &quantity,
           const Mesh<dim>                  &mesh,
           const Region<dim>                &inside,
           const Coefficient<dim>           &fallback = {})
  {
    return CellGroups<dim>(mesh, inside, claims_of(quantity))
      .combine(values_of(quantity), fallback);
  }

  /** The in_cells() of a quantity of the material. Unlike a missing load, a material that was
   * forgotten gets a value that means nothing, and so a warning. */
  template <int dim>
  Coefficient<dim>
  property_in_cells(const GroupMap<Coefficient<dim>> &quantity,
                    const Mesh<dim>                  &mesh,
                    const Region<dim>                &inside,
                    const double                      fallback,
                    const MessageHandler             &on_message)
  {
    const CellGroups<dim> groups(mesh, inside, claims_of(quantity));
    if (const std::string missing = groups.unclaimed();
        !missing.empty() && groups.names_materials())
      send(on_message, MessageKind::warning, quantity.name, " has no value for ", missing,
           ", so that gets the default ", fallback,
           ". Give it one, or an entry without a name for all the rest.");
    return groups.combine(values_of(quantity), fallback);
  }

  /** The boundary ids of each group. */
  using GroupIds = std::map<std::string, std::set<dealii::types::boundary_id>>;

  /** Whether a group stands for the whole boundary, as far as no other covers it. */
  inline bool
  is_whole_boundary(const std::string &group)
  {
    return group.empty() || group == "all";
  }

  /**
   * The ids on which each of some claims holds. The first @p n_fixed give the solution its values.
   * Only they may name points or lines, and they exclude all others. Any other excludes only those
   * of its own quantity.
   * @throws ExcInvalidInput if a group is unknown, or if two claims of the same precedence that
   * exclude each other overlap.
   */
  template <int dim>
  GroupIds
  find_boundary_ids(const Problem<dim>       &problem,
                    const Mesh<dim>          &mesh,
                    const std::vector<Claim> &claims,
                    std::size_t               n_fixed = 0);

  /** The material or the faces that one of Problem::reports names. @throws ExcInvalidInput if that
   * is none, or both. */
  template <int dim>
  ResultGroup
  find_result_group(const Mesh<dim> &mesh, const std::string &name);

  /** The value of a quantity for each boundary id. */
  template <typename Value>
  std::map<dealii::types::boundary_id, Value>
  on_boundary(const GroupMap<Value> &quantity, const GroupIds &group_ids)
  {
    std::map<dealii::types::boundary_id, Value> values;
    for (const auto &entry : quantity.entries)
      for (const dealii::types::boundary_id id : group_ids.at(entry.group))
        values.emplace(id, entry.value);
    return values;
  }

  /** Whether the body has curved faces, so that a point on them may miss its mesh. */
  template <int dim>
  bool
  has_curved_boundary(const Mesh<dim> &mesh)
  {
    return mesh.geometry_error > 0 || !mesh.level_set.empty();
  }

  /** For each group the sum of the @p values of its ids. */
  template <typename Value>
  std::map<std::string, Value>
  sum_by_group(const std::map<dealii::types::boundary_id, Value> &values, const GroupIds &group_ids)
  {
    std::map<std::string, Value> sums;
    for (const auto &[group, ids] : group_ids)
      {
        Value &sum = sums[group];
        for (const dealii::types::boundary_id id : ids)
          sum += values.at(id);
      }
    return sums;
  }
} // namespace DoGIP::internal

#endif
