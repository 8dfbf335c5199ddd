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
    /**
     * A face with a boundary id, given by its cell's position in the list and the vertex opposite
     * it. Vertices are numbered as in the Cell that get() gives.
     */
    struct TaggedFace
    {
      unsigned int               cell, opposite_vertex;
      dealii::types::boundary_id id;

      /** Inside the domain: the cell on the other side, and its vertex off the face. */
      std::optional<std::pair<Cell, unsigned int>> neighbour = {};
    };

    virtual ~CellList() = default;

    /**
     * Fill @p cell with the geometry of the cell at a position in the list.
     * @throws if the mesh has changed since the list was made.
     */
    virtual void
    get(unsigned int position, Cell &cell) const = 0;

    /** The number of active cells of the triangulation, owned or not. */
    virtual unsigned int
    n_active_cells() const = 0;

    /** deal.II's active_cell_index() of the cell at a position in the list. */
    virtual unsigned int
    active_index(unsigned int position) const = 0;

    /** The Cell::vertex_order of a cell, without its geometry. */
    virtual VertexOrder
    vertex_order(unsigned int position) const = 0;

    /** Whether the mapping is known to give straight cells only. */
    virtual bool
    is_linear() const = 0;

    /** The faces of these cells that have an id. A face between two cells is listed for each. */
    virtual std::vector<TaggedFace>
    tagged_faces() const = 0;

    virtual std::size_t
    memory_consumption() const = 0;
  };

  /** The part of an operator that does not depend on the coefficients: its DoFs and cells. */
  struct Discretization
  {
    /**
     * Return the values that `inhomogeneities` would have under the constraints @p lines.
     * @throws unless those differ from the layout's constraints in their inhomogeneities only.
     */
    std::vector<double>
    inhomogeneities_of(const std::vector<ConstraintLine> &lines) const;

    /**
     * Return CellList::tagged_faces(), or no faces if @p fields is empty. @p condition names the
     * boundary data in messages. Collective.
     * @throws if the mesh lacks one of the ids of the @p fields.
     */
    std::vector<CellList::TaggedFace>
    faces_for(const FieldsById &fields, const char *condition) const;

    /** The position in the list of each active cell. For those of other ranks it is past the end.
     */
    std::vector<unsigned int>
    positions_of_active_cells() const;

    /** Whether both have the same cells, which find their nodes at the same indices, under the same
     * constraints.
     */
    bool
    has_dofs_of(const Discretization &other) const;

    std::shared_ptr<const DoFLayout> layout;
    std::unique_ptr<const CellList>  cells;
    /**
     * The inhomogeneity of the constraint in each slot of an owned DoF, and zero for an alias.
     * These slots come first; see DoFLayout.
     */
    std::vector<double> inhomogeneities;
    /** The number of curved cells on this rank. */
    std::size_t n_curved_cells = 0;
  };
} // namespace DoGIP::internal

#endif
