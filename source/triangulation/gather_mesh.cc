#include "triangulation/gather_mesh.h"

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/grid/manifold.h>

#include "base/dealii_versions.h"
#include "fe/boundary_faces.h"
#include "fe/geometry_sampler.h"
#include "geometry/points.h"
#include "mesh/mesh_topology.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A cell as plain data that can be sent. Its vertices have the numbers of a DoFHandler of
     * degree 1. */
    struct SentCell
    {
      /** The cell's CellId, in a form that sorts by the coarse cell first. */
      dealii::CellId::binary_type  id;
      MeshCell                     cell;
      Corners                      manifold_ids;
      std::array<std::uint32_t, 6> edge_manifold_ids;
      std::array<Position, 4>      vertices;
      EdgePoints                   edge_points;
      bool                         is_curved;
    };

    template <int dim>
    SentCell
    describe_cell(const typename dealii::DoFHandler<dim>::active_cell_iterator &iterator,
                  GeometrySampler<dim>                                         &sampler)
    {
      Cell geometry;
      sampler.sample(iterator, geometry);
      SentCell sent{iterator->id().template to_binary<dim>(),
                    {{no_node, no_node, no_node, no_node}},
                    {},
                    {},
                    geometry.vertices,
                    {},
                    geometry.is_curved()};
      sent.cell.material = iterator->material_id();
      for (unsigned int i = 0; i <= dim; ++i)
        {
          if (!iterator->at_boundary(i) &&
              (iterator->neighbor_is_coarser(i) || iterator->face(i)->has_children()))
            fail("A mesh with hanging nodes cannot be bisected. Start from the mesh before its "
                 "local refinement.");
          sent.cell.vertices[i] = iterator->vertex_dof_index(i, 0);
          sent.cell.boundary_ids[opposite_vertex(dim, i)] =
            id_of_face(iterator->face(i)).value_or(no_node);
          sent.manifold_ids[opposite_vertex(dim, i)] = iterator->face(i)->manifold_id();
        }
      const Simplex whole(dim);
      for (unsigned int e = 0; e < n_symmetric(dim); ++e)
        sent.edge_points[e] = geometry.position(
          between(whole.vertices[edge_vertices[e][0]], whole.vertices[edge_vertices[e][1]], 0.5));
      for (unsigned int line = 0; line < 6 && dim == 3; ++line)
        for (unsigned int e = 0; e < 6; ++e)
          if (sorted({iterator->vertex_index(edge_vertices[e][0]),
                      iterator->vertex_index(edge_vertices[e][1])}) ==
              sorted(
                {iterator->line(line)->vertex_index(0), iterator->line(line)->vertex_index(1)}))
            sent.edge_manifold_ids[e] = iterator->line(line)->manifold_id();
      return sent;
    }

    /** Find the vertices of the pins by their positions. */
    template <int dim>
    void
    add_pins(const Pins<dim> &pins, SimplexMesh &mesh)
    {
      std::map<Position, std::uint32_t> vertex_at;
      for (std::uint32_t v = 0; v < mesh.vertices.size() && !pins.empty(); ++v)
        vertex_at.emplace(mesh.vertices[v], v);
      for (const auto &[id, list] : pins)
        for (const auto &[first, second] : list)
          {
            const auto a = vertex_at.find(to_position(first)),
                       b = vertex_at.find(to_position(second));
            if (a == vertex_at.end() || b == vertex_at.end())
              fail("The pin ", id, " at ", to_string(to_position(first), dim),
                   " does not end at vertices of the mesh.");
            mesh.pins.emplace(sorted({a->second, b->second}), id);
          }
    }

    template <int dim>
    class ManifoldSurface : public Surface
    {
    public:
      ManifoldSurface(const dealii::Triangulation<dim> &triangulation,
                      const ManifoldIds                &manifold_ids,
                      const SimplexMesh                &mesh,
                      const std::vector<LabelledFace>  &faces)
      {
        const auto copy_manifold = [&](const std::uint32_t id) {
          if (id < first_interior_id && manifolds.count(id) == 0)
            if (const dealii::Manifold<dim> &manifold = triangulation.get_manifold(id);
                typeid(manifold) != typeid(dealii::FlatManifold<dim>))
              manifolds[id] = manifold.clone();
          return id;
        };
        for (const LabelledFace &face : faces)
          ids.push_back(copy_manifold(manifold_ids.of_faces[face.cell][face.opposite_vertex]));
        for (const auto &[edge, labels] : labelled_edges(mesh))
          if (const auto own =
                manifold_ids.of_edges.find({mesh.vertices[edge.first], mesh.vertices[edge.second]});
              own != manifold_ids.of_edges.end())
            edge_ids[labels] = copy_manifold(own->second);
      }

      bool
      covers(std::uint32_t /*label*/) const override
      {
        return true;
      }

      Position
      middle(const Position  &a,
             const Position  &b,
             const Position  &guess,
             const LabelPair &labels) const override
      {
        // An edge without a curved manifold of its own follows that of a face beside it.
        const auto own = edge_ids.find(labels);
        for (const std::uint32_t id :
             {own == edge_ids.end() ? no_node : own->second, ids[labels.first], ids[labels.second]})
          if (const auto entry = manifolds.find(id); entry != manifolds.end())
            return to_position(
              entry->second->get_intermediate_point(to_point<dim>(a), to_point<dim>(b), 0.5));
        return guess;
      }

    private:
      /** The manifold ids of the labels and of the first mesh's edges, and the manifolds that are
       * not flat. */
      std::vector<std::uint32_t>                                      ids;
      std::map<LabelPair, std::uint32_t>                              edge_ids;
      std::map<std::uint32_t, std::unique_ptr<dealii::Manifold<dim>>> manifolds;
    };
  } // namespace

  template <int dim>
  GatheredMesh
  gather_mesh(const Mesh<dim> &given)
  {
    const dealii::Triangulation<dim> &triangulation = *given.triangulation;
    MPI_Comm                          communicator  = communicator_of(triangulation);
    collectively(communicator, [&] {
      for (const auto &cell : triangulation.active_cell_iterators())
        if (cell->is_locally_owned() && !cell->reference_cell().is_simplex())
          fail("Only a mesh of triangles or tetrahedra can be bisected.");
    });
    dealii::DoFHandler<dim> numbering(triangulation);
    numbering.distribute_dofs(dealii::FE_SimplexP<dim>(1));
    std::vector<SentCell> cells;
    collectively(communicator, [&] {
      GeometrySampler<dim> sampler(*given.mapping);
      for (const auto &cell : numbering.active_cell_iterators())
        if (cell->is_locally_owned())
          cells.push_back(describe_cell<dim>(cell, sampler));
    });
    cells = gather_on_all_ranks(cells, communicator);

    GatheredMesh result;
    SimplexMesh &mesh = result.mesh;
    collectively(communicator, [&] {
      std::sort(cells.begin(), cells.end(),
                [](const SentCell &a, const SentCell &b) { return a.id < b.id; });
      const bool is_curved = std::any_of(cells.begin(), cells.end(),
                                         [](const SentCell &cell) { return cell.is_curved; });
      mesh.dim             = dim;
      mesh.vertices.resize(numbering.n_dofs());
      for (const SentCell &sent : cells)
        {
          mesh.cells.push_back(sent.cell);
          result.manifold_ids.of_faces.push_back(sent.manifold_ids);
          for (unsigned int e = 0; e < 6 && dim == 3; ++e)
            if (sent.edge_manifold_ids[e] != dealii::numbers::flat_manifold_id)
              result.manifold_ids.of_edges[{sent.vertices[edge_vertices[e][0]],
                                            sent.vertices[edge_vertices[e][1]]}] =
                sent.edge_manifold_ids[e];
          for (unsigned int v = 0; v <= dim; ++v)
            mesh.vertices[sent.cell.vertices[v]] = sent.vertices[v];
          if (is_curved)
            mesh.edge_points.push_back(sent.edge_points);
          // deal.II accepts tetrahedra of either orientation.
          else if (mesh.geometry(mesh.cells.size() - 1).affine_jacobian().determinant() < 0)
            for (Corners *corners : {&mesh.cells.back().vertices, &mesh.cells.back().boundary_ids,
                                     &result.manifold_ids.of_faces.back()})
              std::swap((*corners)[0], (*corners)[1]);
        }
      mesh.remove_unused_vertices();
      connect_cells(mesh);
      add_pins(given.pins, mesh);
    });
    mesh.materials      = given.materials;
    mesh.boundaries     = given.boundaries;
    mesh.geometry_error = given.geometry_error;
    mesh.warnings       = given.warnings;
    mesh.notes          = given.notes;
    mesh.plane_model    = given.plane_model;
    return result;
  }

  template <int dim>
  std::unique_ptr<const Surface>
  make_manifold_surface(const dealii::Triangulation<dim> &triangulation,
                        const ManifoldIds                &manifold_ids,
                        const SimplexMesh                &mesh,
                        const std::vector<LabelledFace>  &faces)
  {
    return std::make_unique<ManifoldSurface<dim>>(triangulation, manifold_ids, mesh, faces);
  }

  template decltype(gather_mesh<2>)           gather_mesh<2>;
  template decltype(gather_mesh<3>)           gather_mesh<3>;
  template decltype(make_manifold_surface<2>) make_manifold_surface<2>;
  template decltype(make_manifold_surface<3>) make_manifold_surface<3>;
} // namespace DoGIP::internal
