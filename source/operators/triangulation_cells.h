#ifndef dogip_internal_operators_triangulation_cells_h
#define dogip_internal_operators_triangulation_cells_h

#include <boost/signals2/connection.hpp>

#include "fe/boundary_faces.h"
#include "fe/geometry_sampler.h"
#include "operators/discretization.h"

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
    }

    std::vector<BoundaryFace>
    boundary_faces() const override
    {
      std::vector<BoundaryFace> faces;
      for (unsigned int position = 0; position < levels_and_indices.size(); ++position)
        {
          const Iterator cell = iterator(position);
          for (const unsigned int f : cell->face_indices())
            if (cell->at_boundary(f))
              faces.push_back({position, opposite_vertex(dim, f), cell->face(f)->boundary_id()});
        }
      return faces;
    }

    bool
    may_be_curved() const override
    {
      return !sampler.is_linear();
    }

    std::size_t
    memory_consumption() const override
    {
      return bytes(levels_and_indices);
    }

    bool
    is_curved(const Iterator &iterator) const
    {
      Cell cell;
      if (may_be_curved())
        sampler.sample(iterator, cell);
      return cell.is_curved();
    }

    void
    append(const Iterator &cell)
    {
      levels_and_indices.emplace_back(cell->level(), cell->index());
    }

  private:
    Iterator
    iterator(const unsigned int position) const
    {
      if (is_stale)
        fail("The triangulation has changed or is gone. Call reinit() on the operator again.");
      return {&triangulation, levels_and_indices[position].first,
              levels_and_indices[position].second};
    }

    const dealii::Triangulation<dim>  &triangulation;
    mutable GeometrySampler<dim>       sampler;
    std::vector<std::pair<int, int>>   levels_and_indices;
    bool                               is_stale = false;
    boost::signals2::scoped_connection listener;
  };
} // namespace DoGIP::internal

#endif
