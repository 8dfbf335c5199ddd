#include "triangulation/build_mesh.h"
#include "coefficients/coefficient_access.h"
#include <deal.II/grid/manifold.h>

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/grid/tria_description.h>

#include "fe/boundary_faces.h"
#include "fe/nodal_mapping.h"
#include "triangulation/mesh_distribution.h"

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
      // deal.II 9.8 overwrites the materials with a member of cell_infos that older versions lack.
      for (const auto &cell : distributed->active_cell_iterators())
        if (!cell->is_artificial())
          cell->set_material_id(part.mesh.cells[cell->index()].material);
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

    /** Make the field behind Mesh::side. A refined cell has the side of its coarse ancestor. */
    template <int dim>
    FieldPointer
    side_field(const SimplexMesh &mesh)
    {
      const auto places = std::make_shared<std::vector<std::uint8_t>>();
      for (const MeshCell &cell : mesh.cells)
        places->push_back(cell.side + 1);
      const auto constant = [](const double value) { return make_constant_field(value); };
      return make_cellwise_field(
        {constant(-1), constant(0), constant(1)}, [places](const Cell &cell) {
          typename dealii::Triangulation<dim>::cell_iterator ancestor(
            std::any_cast<const dealii::Triangulation<dim> *>(cell.triangulation), cell.level,
            cell.index);
          while (ancestor->level() > 0)
            ancestor = ancestor->parent();
          if (ancestor->get_triangulation().n_cells(0) != places->size())
            fail("A coefficient from Mesh::by_side() is used on another mesh.");
          return (*places)[ancestor->index()];
        });
    }

    /** Collective. Turn this rank's part into a Mesh with its boundary ids and its mapping. */
    template <int dim>
    Mesh<dim>
    make_mesh(MeshPart part, MPI_Comm communicator)
    {
      Assert(part.mesh.dim == dim, dealii::ExcInternalError());
      const auto triangulation = make_triangulation<dim>(part, communicator);
      Mesh<dim>  mesh{triangulation,
                     nullptr,
                     part.mesh.materials,
                     part.mesh.boundaries,
                     {},
                     box_around<dim>(part.mesh, communicator),
                     part.mesh.geometry_error,
                     part.mesh.warnings};

      std::set<std::uint32_t> interior_ids;
      for (std::size_t c = 0; c < part.mesh.cells.size(); ++c)
        for (unsigned int f = 0; f <= dim; ++f)
          if (const std::uint32_t id = part.mesh.cells[c].boundary_ids[opposite_vertex(dim, f)];
              id != no_node)
            {
              const auto face =
                typename dealii::Triangulation<dim>::cell_iterator(triangulation.get(), 0, c)
                  ->face(f);
              id < first_interior_id ? face->set_boundary_id(id) : face->set_manifold_id(id);
              (id < first_interior_id ? mesh.all_boundary_ids : interior_ids).insert(id);
            }
      for (const std::uint32_t id : interior_ids)
        triangulation->set_manifold(id, dealii::FlatManifold<dim>());

      for (auto pin = part.pins.begin(); pin != part.pins.end(); pin += 7)
        mesh.pins[pin[0]].push_back(
          {to_point<dim>({pin[1], pin[2], pin[3]}), to_point<dim>({pin[4], pin[5], pin[6]})});
      mesh.notes       = part.mesh.notes;
      mesh.fit_report  = part.mesh.fit_report;
      mesh.plane_model = part.mesh.plane_model;
      if (part.mesh.is_fitted)
        mesh.side = CoefficientAccess::wrap<dim>(side_field<dim>(part.mesh));

      mesh.all_boundary_ids =
        dealii::Utilities::MPI::compute_set_union(mesh.all_boundary_ids, communicator);

      mesh.is_curved = dealii::Utilities::MPI::max(part.mesh.edge_points.size(), communicator) > 0;
      if (mesh.is_curved)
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
    return build_mesh(distribute_mesh(std::move(mesh), communicator), communicator);
  }

  AnyMesh
  build_mesh(MeshPart part, MPI_Comm communicator)
  {
    if (part.mesh.dim == 2)
      return make_mesh<2>(std::move(part), communicator);
    return make_mesh<3>(std::move(part), communicator);
  }
} // namespace DoGIP::internal
