#include "triangulation/build_mesh.h"

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/grid/tria_description.h>

#include "fe/boundary_faces.h"
#include "triangulation/mesh_distribution.h"
#include "triangulation/nodal_mapping.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Collective. A serial triangulation on one rank, and a fully distributed one on more. */
    template <int dim>
    std::shared_ptr<dealii::Triangulation<dim>>
    make_triangulation(const MeshPart &part, MPI_Comm communicator)
    {
      Assert(part.owners.size() == part.global_cells.size(), dealii::ExcInternalError());
      dealii::TriangulationDescription::Description<dim, dim> description;
      for (const Position &vertex : part.mesh.vertices)
        description.coarse_cell_vertices.push_back(to_point<dim>(vertex));
      for (const MeshCell &cell : part.mesh.cells)
        {
          dealii::CellData<dim> &data = description.coarse_cells.emplace_back(dim + 1);
          std::copy_n(cell.vertices.begin(), dim + 1, data.vertices.begin());
          data.material_id = cell.material;
        }
      if (dealii::Utilities::MPI::n_mpi_processes(communicator) == 1)
        {
          auto serial = std::make_shared<dealii::Triangulation<dim>>();
          serial->create_triangulation(description.coarse_cell_vertices, description.coarse_cells,
                                       {});
          return serial;
        }

      description.comm      = communicator;
      description.settings  = dealii::TriangulationDescription::default_setting;
      description.smoothing = dealii::Triangulation<dim>::none;
      description.coarse_cell_index_to_coarse_cell_id.assign(part.global_cells.begin(),
                                                             part.global_cells.end());
      description.cell_infos.resize(1);
      for (std::size_t c = 0; c < part.global_cells.size(); ++c)
        {
          auto &info        = description.cell_infos[0].emplace_back();
          info.id           = dealii::CellId(part.global_cells[c], {}).to_binary<dim>();
          info.subdomain_id = info.level_subdomain_id = part.owners[c];
          info.manifold_id                            = dealii::numbers::flat_manifold_id;
          info.manifold_line_ids.fill(dealii::numbers::flat_manifold_id);
          info.manifold_quad_ids.fill(dealii::numbers::flat_manifold_id);
        }
      const auto distributed =
        std::make_shared<dealii::parallel::fullydistributed::Triangulation<dim>>(communicator);
      distributed->create_triangulation(description);
      return distributed;
    }

    /** Collective. The bounding box of the vertices and edge points of all ranks. */
    template <int dim>
    dealii::BoundingBox<dim>
    box_around(const SimplexMesh &mesh, MPI_Comm communicator)
    {
      std::pair<dealii::Point<dim>, dealii::Point<dim>> corners;
      for (unsigned int i = 0; i < dim; ++i)
        {
          Interval own = extent_of(mesh.vertices.data(), mesh.vertices.size(), i);
          for (const EdgePoints &points : mesh.edge_points)
            for (unsigned int edge = 0; edge < n_symmetric(dim); ++edge)
              own.include(points[edge][i]);
          const Interval all                            = over_all_ranks(own, communicator);
          std::tie(corners.first[i], corners.second[i]) = std::pair(all.lowest, all.highest);
        }
      return dealii::BoundingBox<dim>(corners);
    }

    /** Collective. Turn this rank's part into a Mesh with its boundary ids and its mapping. */
    template <int dim>
    Mesh<dim>
    make_mesh(MeshPart part, MPI_Comm communicator)
    {
      Assert(part.mesh.dim == dim, dealii::ExcInternalError());
      Mesh<dim> mesh{make_triangulation<dim>(part, communicator),
                     nullptr,
                     part.mesh.materials,
                     part.mesh.boundaries,
                     {},
                     box_around<dim>(part.mesh, communicator),
                     part.mesh.geometry_error,
                     part.mesh.warnings};
      for (std::size_t c = 0; c < part.mesh.cells.size(); ++c)
        for (unsigned int f = 0; f <= dim; ++f)
          if (const MeshCell &cell = part.mesh.cells[c];
              cell.neighbours[opposite_vertex(dim, f)] == no_node)
            {
              const std::uint32_t id = cell.boundary_ids[opposite_vertex(dim, f)];
              typename dealii::Triangulation<dim>::cell_iterator(mesh.triangulation.get(), 0, c)
                ->face(f)
                ->set_boundary_id(id);
              mesh.all_boundary_ids.insert(id);
            }
      mesh.all_boundary_ids =
        dealii::Utilities::MPI::compute_set_union(mesh.all_boundary_ids, communicator);

      if (dealii::Utilities::MPI::max(part.mesh.edge_points.size(), communicator) > 0)
        mesh.mapping = std::make_shared<NodalMapping<dim>>(std::move(part.mesh.edge_points));
      else
        mesh.mapping = std::make_shared<dealii::MappingFE<dim>>(dealii::FE_SimplexP<dim>(1));
      return mesh;
    }

  } // namespace

  AnyMesh
  build_mesh(const std::function<SimplexMesh()> &create,
             const std::vector<MeshStep>        &steps,
             MPI_Comm                            communicator)
  {
    SimplexMesh mesh;
    collectively(communicator, [&] {
      if (dealii::Utilities::MPI::this_mpi_process(communicator) != 0)
        return;
      mesh = create();
      for (const MeshStep &step : steps)
        step(mesh);
    });
    MeshPart part = distribute_mesh(std::move(mesh), communicator);
    if (part.mesh.dim == 2)
      return make_mesh<2>(std::move(part), communicator);
    return make_mesh<3>(std::move(part), communicator);
  }
} // namespace DoGIP::internal
