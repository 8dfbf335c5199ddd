#ifndef dogip_internal_operators_holes_h
#define dogip_internal_operators_holes_h

#include "base/collective.h"
#include "dofs/discretization.h"
#include "integration/field.h"

namespace DoGIP::internal
{
  /** How much of a cell holds material. */
  enum class Fill : std::uint8_t
  {
    none,
    part,
    all
  };

  /** The holes of an operator: the regions where all its coefficients vanish. */
  struct Holes
  {
    /** Describe a domain without holes. */
    Holes() = default;

    /**
     * Collective. An operator without any material is taken to have no holes.
     *
     * @param shares About how much of each cell the material fills, from 0 to 1.
     */
    Holes(const Discretization            &discretization,
          std::vector<Fill>                cell_fills,
          const std::vector<float>        &shares,
          const std::vector<FieldPointer> &coefficients);

    bool
    empty() const
    {
      return !material;
    }

    Fill
    fill(const unsigned int cell) const
    {
      return empty() ? Fill::all : fills[cell];
    }

    /**
     * Whether a cell holds only a sliver of the material beside it. The gradient there has too
     * little energy to be determined, so results take it from the fuller neighbours.
     */
    bool
    is_sliver(const unsigned int cell) const
    {
      return !empty() && slivers[cell];
    }

    /** The field that equals the given one in the material, and is zero in the holes. */
    FieldPointer
    in_material(const FieldPointer &field) const;

    /** Whether the node of an owned DoF lies in the material, so that its value means something. */
    bool
    has_material_at(const std::uint32_t dof) const
    {
      return empty() || is_in_material[dof];
    }

    /** Collective. The range of the owned @p entries of a vector, over the nodes in the material.
     */
    Interval
    range_in_material(const DoFLayout &layout, const double *entries) const
    {
      Interval range;
      for (std::uint32_t dof = 0; dof < layout.n_owned; ++dof)
        if (has_material_at(dof))
          range.include(entries[dof]);
      return over_all_ranks(range, layout.communicator());
    }

    /**
     * A field that is one in the material and zero in the holes. It is null if no rank has a hole.
     */
    FieldPointer material;
    /** Whether there is no material anywhere. Such an operator counts as one without holes. */
    bool is_void = false;

  private:
    std::vector<Fill> fills;
    std::vector<bool> slivers, is_in_material;
  };

  /**
   * Call visit(face, geometry, field, share) for the faces of this rank's cells whose ids have one
   * of the @p fields. The field is restricted to the material, and the shares of the two sides of
   * an interior face add up to one.
   */
  void
  for_each_loaded_face(
    const Discretization                    &discretization,
    const Holes                             &holes,
    const std::vector<CellList::TaggedFace> &faces,
    const FieldsById                        &fields,
    const std::function<void(const CellList::TaggedFace &, const Cell &, const Field &, double)>
      &visit);
} // namespace DoGIP::internal

#endif
