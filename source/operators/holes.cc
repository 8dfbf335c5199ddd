#include "operators/holes.h"
#include "base/collective.h"
#include "coefficients/material.h"
#include "dofs/halo.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Collective. See Holes::is_sliver(). A sheet that is thin in all its cells has no slivers. */
    std::vector<bool>
    find_slivers(const DoFLayout &layout, const std::vector<float> &shares)
    {
      // The gradient's error from the solver grows like the inverse root of the share.
      constexpr double          least_share = 1e-3;
      DistributedVector<double> fullest(layout.partitioner);
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        for (unsigned int v = 0; v <= layout.basis->dim; ++v)
          {
            double &entry = fullest.local_element(layout.vertex_dof(c, v));
            entry         = std::max<double>(entry, shares[c]);
          }
      fullest.compress(dealii::VectorOperation::max);
      fullest.update_ghost_values();
      std::vector<bool> slivers(layout.n_cells, false);
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        for (unsigned int v = 0; v <= layout.basis->dim; ++v)
          if (shares[c] <
              least_share * std::as_const(fullest).local_element(layout.vertex_dof(c, v)))
            slivers[c] = true;
      return slivers;
    }
  } // namespace

  Holes::Holes(const Discretization            &discretization,
               std::vector<Fill>                cell_fills,
               const std::vector<float>        &shares,
               const std::vector<FieldPointer> &coefficients)
  {
    const DoFLayout &layout = *discretization.layout;
    const Interval   range  = over_all_ranks(
         interval_of(cell_fills.begin(), cell_fills.end(), [](const Fill own) { return int(own); }),
         layout.communicator());
    is_void = range.highest <= int(Fill::none);
    if (is_void || range.lowest >= int(Fill::all))
      return;

    fills   = std::move(cell_fills);
    slivers = find_slivers(layout, shares);
    std::vector<double> counts(layout.n_owned, 0.);
    Halo<double>        halo(layout);
    collectively(layout.communicator(), [&] {
      material = material_of(coefficients);
      const MaterialProbe probe(material, layout.basis->dim);
      Cell                cell;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          if (fills[c] == Fill::part)
            discretization.cells->get(c, cell);
          for (unsigned int node = 0; node < layout.basis->size() && fills[c] != Fill::none; ++node)
            if (fills[c] == Fill::all || probe.is_at(cell, layout.basis->nodes[node]))
              for (unsigned int component = 0; component < layout.n_components; ++component)
                ++halo.at(counts.data(), layout.index(c, node, component));
        }
    });
    halo.add(counts.data(), Slots::plain);
    is_in_material.assign(counts.begin(), counts.end());
  }

  FieldPointer
  Holes::in_material(const FieldPointer &field) const
  {
    return empty() ? field : restrict_to(material, field);
  }

  void
  for_each_loaded_face(
    const Discretization                    &discretization,
    const Holes                             &holes,
    const std::vector<CellList::TaggedFace> &faces,
    const FieldsById                        &fields,
    const std::function<void(const CellList::TaggedFace &, const Cell &, const Field &, double)>
      &visit)
  {
    MaterialProbe probe(holes.material, discretization.layout->basis->dim);
    FieldsById    restricted;
    Cell          cell;
    for (const CellList::TaggedFace &face : faces)
      if (const auto entry = fields.find(face.id);
          entry != fields.end() && holes.fill(face.cell) != Fill::none)
        {
          discretization.cells->get(face.cell, cell);
          const double share =
            face.neighbour && probe.reaches_face(face.neighbour->first, face.neighbour->second) ?
              0.5 :
              1;
          if (holes.fill(face.cell) == Fill::all)
            {
              visit(face, cell.face(face.opposite_vertex), *entry->second, share);
              continue;
            }
          FieldPointer &field = restricted[face.id];
          if (!field)
            field = restrict_to(holes.material, entry->second);
          visit(face, cell.inner_face(face.opposite_vertex), *field, share);
        }
  }
} // namespace DoGIP::internal
