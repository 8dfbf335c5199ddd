#include "dofs/discretization.h"

#include "base/error.h"
#include "fe/boundary_faces.h"

namespace DoGIP::internal
{
  std::vector<double>
  Discretization::inhomogeneities_of(const std::vector<ConstraintLine> &lines) const
  {
    const Partitioner &partitioner = *layout->partitioner;
    const auto         refuse      = [] {
      fail("The constraints differ from those given to reinit() in more than their "
                                     "inhomogeneities. Call reinit() with the new ones.");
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
} // namespace DoGIP::internal
