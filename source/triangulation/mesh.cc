#include <dogip/io/mesh.h>

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/grid/tria_description.h>

#include "coefficients/coefficient_access.h"
#include "fe/boundary_faces.h"
#include "fe/cell_order.h"
#include "triangulation/mesh_distribution.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** A quadratic mapping through the nodes of a file, rather than through points of a manifold.
       */
      template <int dim>
      class NodalMapping : public dealii::MappingFE<dim>
      {
      public:
        explicit NodalMapping(std::vector<EdgePoints> points)
          : dealii::MappingFE<dim>(dealii::FE_SimplexP<dim>(2))
          , edge_points(std::make_shared<std::vector<EdgePoints>>(std::move(points)))
        {}

        std::unique_ptr<dealii::Mapping<dim>>
        clone() const override
        {
          return std::make_unique<NodalMapping>(*this);
        }

      protected:
        std::vector<dealii::Point<dim>>
        compute_mapping_support_points(
          const typename dealii::Triangulation<dim>::cell_iterator &cell) const override
        {
          std::vector<dealii::Point<dim>> points;
          for (const unsigned int v : cell->vertex_indices())
            points.push_back(cell->vertex(v));
          for (const unsigned int edge : cell->line_indices())
            points.push_back(to_point<dim>(edge_points->at(cell->index())[edge]));
          return points;
        }

      private:
        std::shared_ptr<const std::vector<EdgePoints>> edge_points;
      };

      template <int dim>
      std::shared_ptr<dealii::Triangulation<dim>>
      make_triangulation(const MeshPart &part, MPI_Comm communicator)
      {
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

      template <int dim>
      dealii::BoundingBox<dim>
      box_around(const SimplexMesh &mesh, MPI_Comm communicator)
      {
        std::pair<dealii::Point<dim>, dealii::Point<dim>> corners;
        for (unsigned int i = 0; i < dim; ++i)
          {
            double     lowest = std::numeric_limits<double>::max(), highest = -lowest;
            const auto include = [&](const Position &point) {
              lowest  = std::min(lowest, point[i]);
              highest = std::max(highest, point[i]);
            };
            std::for_each(mesh.vertices.begin(), mesh.vertices.end(), include);
            for (const EdgePoints &points : mesh.edge_points)
              std::for_each(points.begin(), points.begin() + n_symmetric(dim), include);
            corners.first[i]  = dealii::Utilities::MPI::min(lowest, communicator);
            corners.second[i] = dealii::Utilities::MPI::max(highest, communicator);
          }
        return dealii::BoundingBox<dim>(corners);
      }

      template <int dim>
      Mesh<dim>
      make_mesh(MeshPart part, MPI_Comm communicator)
      {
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

      MeshPart
      create_and_distribute(const std::function<SimplexMesh()> &create, MPI_Comm communicator)
      {
        SimplexMesh mesh;
        collectively(communicator, [&] {
          if (dealii::Utilities::MPI::this_mpi_process(communicator) == 0)
            mesh = create();
        });
        return distribute_mesh(std::move(mesh), communicator);
      }

      SimplexMesh
      read_simplex_mesh(const std::string &path, const CellOrder order)
      {
        MeshFile    file = read_mesh_file(path);
        SimplexMesh mesh;
        try
          {
            mesh = make_simplex_mesh(std::move(file));
          }
        catch (const std::runtime_error &error)
          {
            fail("Cannot use the mesh '", path, "'. ", error.what());
          }
        if (order == CellOrder::hilbert)
          {
            std::vector<Position> centres(mesh.cells.size());
            for (std::size_t c = 0; c < centres.size(); ++c)
              centres[c] = mesh.geometry(c).position(centroid(mesh.dim));
            mesh.reorder(hilbert_order(mesh.dim, centres));
          }
        return mesh;
      }

      std::set<unsigned int>
      find_group(const std::vector<MeshGroup> &groups, const std::string &key, const char *kind)
      {
        std::set<unsigned int> by_name, by_number;
        std::string            list;
        for (const MeshGroup &group : groups)
          {
            const std::string number = group.number ? concatenate(*group.number) : "";
            list += concatenate(list.empty() ? "" : ", ", number,
                                number.empty() || group.name.empty() ? group.name :
                                                                       " (" + group.name + ")");
            if (key.empty() || (key != number && key != group.name))
              continue;
            DOGIP_REQUIRE(!group.has_interior_faces, "The group '", key,
                          "' is, wholly or in part, not on the boundary but in the interior of the "
                          "domain. Boundary conditions apply to boundary faces only.");
            (key == group.name ? by_name : by_number).insert(group.ids.begin(), group.ids.end());
          }
        DOGIP_REQUIRE(!by_name.empty() || !by_number.empty(), "The mesh has no ", kind, " '", key,
                      "'. It has: ", list, '.');
        DOGIP_REQUIRE(by_name.empty() || by_number.empty(), "'", key, "' is the name of one ", kind,
                      " and the number of another. Rename the group. The mesh has: ", list, '.');
        return by_name.empty() ? by_number : by_name;
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  std::set<dealii::types::material_id>
  Mesh<dim>::material_ids(const std::string &group) const
  {
    return internal::find_group(materials, group, "material");
  }

  template <int dim>
  std::set<dealii::types::boundary_id>
  Mesh<dim>::boundary_ids(const std::string &group) const
  {
    return group == "all" ? all_boundary_ids : internal::find_group(boundaries, group, "boundary");
  }

  AnyMesh
  read_mesh(const std::string &path, MPI_Comm communicator, const CellOrder order)
  {
    internal::MeshPart part = internal::create_and_distribute(
      [&] { return internal::read_simplex_mesh(path, order); }, communicator);
    if (part.mesh.dim == 2)
      return internal::make_mesh<2>(std::move(part), communicator);
    return internal::make_mesh<3>(std::move(part), communicator);
  }

  template <int dim>
  Mesh<dim>
  read_mesh(const std::string &path, MPI_Comm communicator, const CellOrder order)
  {
    const AnyMesh mesh = read_mesh(path, communicator, order);
    DOGIP_REQUIRE(std::holds_alternative<Mesh<dim>>(mesh), "The mesh '", path, "' is ", 5 - dim,
                  "D, but a ", dim, "D one is needed.");
    return std::get<Mesh<dim>>(mesh);
  }

  template <int dim>
  Mesh<dim>
  make_box_mesh(const std::array<unsigned int, std::size_t(dim)> &n_intervals,
                const dealii::Point<dim>                         &corner,
                MPI_Comm                                          communicator,
                const double                                      distortion)
  {
    const auto create = [&] {
      return internal::make_box(dim, {n_intervals[0], n_intervals[1], n_intervals[dim - 1]},
                                internal::to_position(corner), distortion);
    };
    return internal::make_mesh<dim>(internal::create_and_distribute(create, communicator),
                                    communicator);
  }

  template <int dim>
  Mesh<dim>
  make_box_mesh(const unsigned int n_intervals, MPI_Comm communicator, const double distortion)
  {
    std::array<unsigned int, dim> counts;
    counts.fill(n_intervals);
    return make_box_mesh<dim>(counts, internal::to_point<dim>({1, 1, 1}), communicator, distortion);
  }

  template struct Mesh<2>;
  template struct Mesh<3>;
  template Mesh<2>
  read_mesh<2>(const std::string &, MPI_Comm, CellOrder);
  template Mesh<3>
  read_mesh<3>(const std::string &, MPI_Comm, CellOrder);
  template Mesh<2>
  make_box_mesh<2>(const std::array<unsigned int, 2> &, const dealii::Point<2> &, MPI_Comm, double);
  template Mesh<3>
  make_box_mesh<3>(const std::array<unsigned int, 3> &, const dealii::Point<3> &, MPI_Comm, double);
  template Mesh<2>
  make_box_mesh<2>(unsigned int, MPI_Comm, double);
  template Mesh<3>
  make_box_mesh<3>(unsigned int, MPI_Comm, double);
} // namespace DoGIP
