#include "dofs/discretization.h"

#include "base/error.h"
#include "fe/boundary_faces.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Whether two lists have the same cells, as far as the nodes of a layout show. */
    bool
    have_same_shapes(const CellList &first, const CellList &second, const DoFLayout &layout)
    {
      Cell one, other;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          first.get(c, one);
          second.get(c, other);
          if (one.vertices != other.vertices || one.is_curved() != other.is_curved())
            return false;
          if (one.is_curved())
            for (const Barycentric &node : layout.basis->nodes)
              if (one.position(node) != other.position(node))
                return false;
        }
      return true;
    }
  } // namespace

  std::vector<double>
  Discretization::inhomogeneities_of(const std::vector<ConstraintLine> &lines) const
  {
    const Partitioner &partitioner = *layout->partitioner;

    const auto refuse = [] {
      fail(
        "The constraints differ from the operator's in more than their inhomogeneities. Hold the "
        "same faces, or set up another operator.");
    };
    std::vector<double> values;
    const auto          skip_aliases = [&] {
      while (values.size() < layout->n_owned_slots() && layout->aliases[values.size()])
        values.push_back(0);
    };
    for (const ConstraintLine &line : lines)
      if (partitioner.in_local_range(line.dof))
        {
          skip_aliases();
          const std::uint32_t slot = layout->n_local + values.size();
          if (slot == layout->zero_slot() ||
              layout->dof(slot) != partitioner.global_to_local(line.dof))
            refuse();
          std::vector<std::pair<GlobalIndex, double>> entries;
          layout->expand(slot, [&](const std::uint32_t master, const double weight) {
            entries.emplace_back(partitioner.local_to_global(master), weight);
          });
          if (entries != line.entries)
            refuse();
          if (!std::isfinite(line.inhomogeneity))
            fail("The DoF ", line.dof, " is constrained to ", line.inhomogeneity,
                 ", which is not a finite number.");
          values.push_back(line.inhomogeneity);
        }
    skip_aliases();
    if (values.size() < layout->n_owned_slots())
      refuse();
    return values;
  }

  std::vector<CellList::TaggedFace>
  Discretization::faces_for(const FieldsById &fields, const char *condition) const
  {
    std::vector<CellList::TaggedFace> faces;
    collectively(layout->communicator(), [&] {
      if (!fields.empty())
        faces = cells->tagged_faces();
    });
    std::set<unsigned int> ids;
    for (const CellList::TaggedFace &face : faces)
      ids.insert(face.id);
    check_boundary_ids(fields, condition, ids, layout->communicator());
    return faces;
  }

  std::vector<unsigned int>
  Discretization::positions_of_active_cells() const
  {
    std::vector<unsigned int> positions(cells->n_active_cells(), layout->n_cells);
    for (unsigned int c = 0; c < layout->n_cells; ++c)
      positions[cells->active_index(c)] = c;
    return positions;
  }

  bool
  Discretization::has_dofs_of(const Discretization &other) const
  {
    const auto traits = [](const DoFLayout &own) {
      return std::tie(own.basis, own.n_components, own.n_cells, own.n_owned, own.n_local,
                      own.indices, own.slot_dofs, own.aliases);
    };
    const auto is_same = [](const DoFLayout::Link &a, const DoFLayout::Link &b) {
      return a.slot == b.slot && a.master == b.master && a.weight == b.weight;
    };
    const DoFLayout &first = *layout, &second = *other.layout;
    return layout == other.layout ||
           (traits(first) == traits(second) &&
            first.partitioner->ghost_indices() == second.partitioner->ghost_indices() &&
            std::equal(first.links.begin(), first.links.end(), second.links.begin(),
                       second.links.end(), is_same) &&
            have_same_shapes(*cells, *other.cells, first));
  }
} // namespace DoGIP::internal
