#ifndef dogip_internal_fe_visible_boundary_h
#define dogip_internal_fe_visible_boundary_h

#include "fe/boundary_faces.h"
#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/dofs/dof_accessor.h>

namespace DoGIP::internal
{
  /** Faces, each given as a cell and the number of the face within it. */
  template <int dim>
  using FaceList =
    std::vector<std::pair<typename dealii::DoFHandler<dim>::active_cell_iterator, unsigned int>>;

  /**
   * The faces of owned and ghost cells that have an id_of_face(), by id. A fully distributed mesh
   * simply ends behind its ghost cells, so there only faces that touch an owned cell are surely on
   * the boundary.
   */
  template <int dim>
  std::map<unsigned int, FaceList<dim>>
  boundary_faces_by_id(const dealii::DoFHandler<dim> &dof_handler)
  {
    const auto &triangulation = dof_handler.get_triangulation();
    const bool  is_partial =
      dynamic_cast<const dealii::parallel::fullydistributed::Triangulation<dim> *>(
        &triangulation) != nullptr;
    std::vector<bool> is_near(triangulation.n_vertices(), !is_partial);
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (is_partial && cell->is_locally_owned())
        for (const unsigned int v : cell->vertex_indices())
          is_near[cell->vertex_index(v)] = true;

    std::map<unsigned int, FaceList<dim>> faces;
    for (const auto &cell : dof_handler.active_cell_iterators())
      for (unsigned int f = 0; f <= dim && !cell->is_artificial(); ++f)
        if (const auto face = cell->face(f); const auto id = id_of_face(face))
          if (is_near[face->vertex_index(0)] || is_near[face->vertex_index(1)] ||
              is_near[face->vertex_index(dim - 1)])
            faces[*id].emplace_back(cell, f);
    return faces;
  }
} // namespace DoGIP::internal

#endif
