#include <dogip/fe/fe_simplex_lagrange.h>

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/dofs/dof_accessor.h>

#include "base/collective.h"
#include "base/dealii_versions.h"
#include "fe/edge_orientation.h"
#include "fe/element_basis.h"
#include "fe/node_order.h"
#include "geometry/points.h"

// Before deal.II 9.6, each cell lists the DoFs of its edges and faces in their stored order,
// however it is oriented. Above degree 2, neighbours then disagree on where a shared DoF lies.
// A cell's DoFs are read from a cache, so writing the right order there repairs this.

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /**
       * Write the DoFs inside an edge or a face in the order in which a cell sees them.
       *
       * @param vertices The entity's vertices, by their numbers within the cell.
       * @param lattice The nodes inside the entity, from interior_lattice().
       * @param by_coordinates If false, the stored DoFs follow the entity's own vertex order, as
       *   hanging nodes need. On a fully distributed mesh that order differs between ranks, so pass
       *   true to order the vertices by their coordinates.
       * @return The position in @p dofs after the last DoF written.
       */
      template <typename CellIterator, typename EntityIterator>
      dealii::types::global_dof_index *
      write_entity(const CellIterator              &cell,
                   const EntityIterator            &entity,
                   const std::vector<unsigned int> &vertices,
                   const std::vector<MultiIndex>   &lattice,
                   const bool                       by_coordinates,
                   const unsigned int               n_components,
                   dealii::types::global_dof_index *dofs)
      {
        Assert(vertices.size() == 2 || vertices.size() == 3, dealii::ExcInternalError());
        std::array<unsigned int, 3> places{};
        for (unsigned int v = 0; v < vertices.size() && lattice.size() > 1; ++v)
          for (unsigned int w = 0; w < vertices.size(); ++w)
            if (by_coordinates)
              places[v] +=
                to_position(cell->vertex(vertices[w])) < to_position(cell->vertex(vertices[v])) ?
                  1 :
                  0;
            else if (entity->vertex_index(w) == cell->vertex_index(vertices[v]))
              places[v] = w;
        for (unsigned int c = 0; c < n_components; ++c)
          for (const MultiIndex &beta : lattice)
            *dofs++ = entity->dof_index(c * lattice.size() +
                                        reoriented_place(vertices.size() - 1, beta, places));
        return dofs;
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  void
  make_conforming(dealii::DoFHandler<dim> &dof_handler)
  {
    using namespace internal;
    const unsigned int degree = sole_element_basis(dof_handler).basis->degree;
    orient_edges_of_system(dof_handler.get_fe());
    if (degree < 3 || dealii_orients_dofs)
      return;
    DOGIP_REQUIRE(dealii_caches_dofs, "deal.II 9.5 cannot number simplex elements above degree 2. "
                                      "Use version 9.4, or 9.6 or later.");
    const auto &triangulation = dof_handler.get_triangulation();
    const bool  by_coordinates =
      dynamic_cast<const dealii::parallel::fullydistributed::Triangulation<dim> *>(
        &triangulation) != nullptr;
    if (by_coordinates)
      {
        const int has_hanging_nodes =
          triangulation.dealii::template Triangulation<dim>::has_hanging_nodes();
        DOGIP_REQUIRE(
          dealii::Utilities::MPI::max(has_hanging_nodes, communicator_of(dof_handler)) == 0,
          "Above degree 2, hanging nodes on a fully distributed mesh need deal.II 9.6. Use a "
          "parallel::shared::Triangulation.");
      }
    const auto edges = entity_vertices(dim, 1), faces = entity_vertices(dim, 2);
    const auto edge_lattice = interior_lattice(1, degree),
               face_lattice = interior_lattice(2, degree);
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (!cell->is_artificial())
        {
          const unsigned int n    = dof_handler.get_fe().n_components();
          auto              *dofs = cached_dof_indices(dof_handler, cell) + (dim + 1) * n;
          for (unsigned int e = 0; e < edges.size(); ++e)
            dofs =
              write_entity(cell, cell->line(e), edges[e], edge_lattice, by_coordinates, n, dofs);
          if constexpr (dim == 3)
            for (unsigned int f = 0; f < faces.size(); ++f)
              dofs =
                write_entity(cell, cell->face(f), faces[f], face_lattice, by_coordinates, n, dofs);
        }
  }

  template decltype(make_conforming<2>) make_conforming<2>;
  template decltype(make_conforming<3>) make_conforming<3>;
} // namespace DoGIP
