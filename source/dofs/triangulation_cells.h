#ifndef dogip_internal_dofs_triangulation_cells_h
#define dogip_internal_dofs_triangulation_cells_h

#include <boost/signals2/connection.hpp>

#include "base/collective.h"
#include "dofs/discretization.h"
#include "fe/boundary_faces.h"
#include "fe/geometry_sampler.h"

namespace DoGIP::internal
{
  /** Reads the geometry from the triangulation when it is needed, instead of keeping a copy. */
  template <int dim>
  class TriangulationCells : public CellList
  {
  public:
    using Iterator = typename dealii::Triangulation<dim>::cell_iterator;

    TriangulationCells(const dealii::Mapping<dim>       &mapping,
                       const dealii::Triangulation<dim> &triangulation)
      : triangulation(triangulation)
      , sampler(mapping)
      , listener(triangulation.signals.any_change.connect([this] { is_stale = true; }))
    {}

    void
    get(const unsigned int position, Cell &cell) const override
    {
      sampler.sample(iterator(position), cell);
      cell.vertex_order   = entries[position].vertex_order;
      const auto vertices = cell.vertices;
      for (unsigned int v = 0; v <= dim; ++v)
        cell.vertices[v] = vertices[cell.vertex_order[v]];
    }

    unsigned int
    n_active_cells() const override
    {
      return triangulation.n_active_cells();
    }

    unsigned int
    active_index(const unsigned int position) const override
    {
      return iterator(position)->active_cell_index();
    }

    VertexOrder
    vertex_order(const unsigned int position) const override
    {
      return entries[position].vertex_order;
    }

    bool
    is_linear() const override
    {
      return sampler.is_linear();
    }

    std::vector<TaggedFace>
    tagged_faces() const override
    {
      std::vector<TaggedFace> faces;
      for (unsigned int position = 0; position < entries.size(); ++position)
        {
          const Iterator     cell  = iterator(position);
          const VertexOrder &order = entries[position].vertex_order;
          for (const unsigned int f : cell->face_indices())
            if (const auto id = id_of_face(cell->face(f)))
              {
                const unsigned int vertex =
                  std::find(order.begin(), order.end(), opposite_vertex(dim, f)) - order.begin();
                TaggedFace &face = faces.emplace_back(TaggedFace{position, vertex, *id});
                if (cell->at_boundary(f))
                  continue;
                if (cell->neighbor_is_coarser(f) || cell->face(f)->has_children())
                  fail("An interior face with a condition cannot have hanging nodes.");
                face.neighbour.emplace(Cell(), opposite_vertex(dim, cell->neighbor_of_neighbor(f)));
                sampler.sample(cell->neighbor(f), face.neighbour->first);
              }
        }
      return faces;
    }

    std::size_t
    memory_consumption() const override
    {
      return bytes(entries);
    }

    /** @throws if it has changed since the list was made. */
    const dealii::Triangulation<dim> &
    get_triangulation() const
    {
      DOGIP_REQUIRE(!is_stale, stale_message);
      return triangulation;
    }

    bool
    is_curved(const Iterator &iterator) const
    {
      Cell cell;
      if (!sampler.is_linear())
        sampler.sample(iterator, cell);
      return cell.is_curved();
    }

    /** Add a cell to the end of the list. A curved cell must keep the order of its vertices. */
    void
    append(const Iterator &cell, const VertexOrder &vertex_order)
    {
      entries.push_back({cell->level(), cell->index(), vertex_order});
    }

  private:
    static constexpr const char *stale_message =
      "The triangulation has changed or is gone. Call reinit() on the operator again.";

    struct Entry
    {
      int         level, index;
      VertexOrder vertex_order;
    };

    Iterator
    iterator(const unsigned int position) const
    {
      if (is_stale)
        fail(stale_message);
      return {&triangulation, entries[position].level, entries[position].index};
    }

    const dealii::Triangulation<dim>  &triangulation;
    mutable GeometrySampler<dim>       sampler;
    std::vector<Entry>                 entries;
    bool                               is_stale = false;
    boost::signals2::scoped_connection listener;
  };
} // namespace DoGIP::internal

#endif
