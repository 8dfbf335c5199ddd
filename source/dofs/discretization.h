#ifndef dogip_internal_dofs_discretization_h
#define dogip_internal_dofs_discretization_h

#include "dofs/dof_layout.h"
#include "fe/constraint_lines.h"
#include "geometry/cell.h"
#include "integration/field.h"
#include <optional>

namespace DoGIP::internal
{
  /** The geometry of the locally owned cells, in the order of the batches. */
  class CellList
  {
  public:
    /** A face with an id. The vertex counts as in the Cell that get() gives. */
    struct TaggedFace
    {
      unsigned int               cell, opposite_vertex;
      dealii::types::boundary_id id;

      /** Inside the domain: the cell on the other side, and its vertex off the face. */
      std::optional<std::pair<Cell, unsigned int>> neighbour = {};
    };

    virtual ~CellList() = default;

    /** @throws if the mesh has changed since the list was made. */
    virtual void
    get(unsigned int position, Cell &cell) const = 0;

    /** The triangulation's number of active cells, and its active_cell_index() of a cell. */
    virtual unsigned int
    n_active_cells() const = 0;

    virtual unsigned int
    active_index(unsigned int position) const = 0;

    /** Whether the mapping is known to give straight cells only. */
    virtual bool
    is_linear() const = 0;

    /** A face between two cells is listed for each. */
    virtual std::vector<TaggedFace>
    tagged_faces() const = 0;

    virtual std::size_t
    memory_consumption() const = 0;
  };

  /** All of an operator that does not depend on the coefficients. */
  struct Discretization
  {
    /**
     * The inhomogeneity for each slot of an owned DoF under other constraints.
     * @throws unless they differ from the layout's in their inhomogeneities only.
     */
    std::vector<double>
    inhomogeneities_of(const std::vector<ConstraintLine> &lines) const;

    /** Collective. The tagged faces, if there are any @p fields. @throws if the mesh lacks one of
     * their ids. */
    std::vector<CellList::TaggedFace>
    faces_for(const FieldsById &fields, const char *condition) const;

    std::shared_ptr<const DoFLayout> layout;
    std::unique_ptr<const CellList>  cells;
    /** For the first slots, which are those of the owned DoFs. */
    std::vector<double> inhomogeneities;
  };
} // namespace DoGIP::internal

#endif
