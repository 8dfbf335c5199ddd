#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/mapping_fe.h>

#include <numeric>

#include "base/collective.h"
#include "base/dealii_versions.h"
#include "refinement/cad/cad_surface.h"
#include "triangulation/adaptive_state.h"
#include "triangulation/build_mesh.h"
#include "triangulation/gather_mesh.h"
#include "triangulation/solution_transfer.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** Collective. The entries of all ranks' own cells, by the cells' global numbers. */
      template <typename Item, int dim, typename List>
      std::vector<Item>
      gather_by_cell(const AdaptiveState<dim> &state, const List &entries)
      {
        const dealii::Triangulation<dim> &triangulation = *state.mesh.triangulation;
        std::vector<Item>                 all(state.whole->current.cells.size(), 0);
        collectively(state.communicator, [&] {
          if (entries.size() != triangulation.n_active_cells())
            fail("A refinement needs an entry for each of the ", triangulation.n_active_cells(),
                 " active cells of the present mesh, but got ", entries.size(), '.');
          for (const auto &cell : triangulation.active_cell_iterators())
            if (cell->is_locally_owned())
              all[global_number(cell)] = entries[cell->active_cell_index()];
        });
        dealii::Utilities::MPI::sum(all, state.communicator, all);
        return all;
      }

      /** Give a mesh without groups one for each material id and each boundary id. */
      void
      group_by_ids(SimplexMesh &mesh)
      {
        std::set<std::uint32_t> materials, boundaries;
        for (const MeshCell &cell : mesh.cells)
          {
            materials.insert(cell.material);
            boundaries.insert(cell.boundary_ids.begin(), cell.boundary_ids.end());
          }
        boundaries.erase(no_node);
        for (const std::uint32_t id : materials)
          mesh.materials.push_back({id, "", {id}, false});
        for (const std::uint32_t id : boundaries)
          mesh.boundaries.push_back({id, "", {id}, id >= first_interior_id});
      }
    } // namespace

    template <int dim>
    bool
    AdaptiveState<dim>::refine(const std::vector<unsigned int> &n_bisections)
    {
      bool has_changed = false;
      collectively(communicator, [&] {
        // This bound keeps a wrong count from filling the memory.
        double n_cells = 0;
        for (const unsigned int count : n_bisections)
          n_cells += std::exp2(count);
        if (n_cells > max_n_cells)
          fail("The refinement would give ", n_cells, " cells, but the limit is ", max_n_cells,
               '.');
        previous    = whole->current;
        has_changed = whole->refine(n_bisections);
      });
      previous_triangulation = mesh.triangulation;
      distribute();
      return has_changed;
    }

    template <int dim>
    void
    AdaptiveState<dim>::distribute()
    {
      Mesh<dim> built =
        std::get<Mesh<dim>>(build_mesh([&] { return whole->current; }, {}, communicator));
      built.level_set = mesh.level_set;
      mesh            = std::move(built);
    }

    template struct AdaptiveState<2>;
    template struct AdaptiveState<3>;
  } // namespace internal

  template <int dim>
  AdaptiveMesh<dim>::AdaptiveMesh(const Mesh<dim> &mesh, const std::string &geometry)
    : state(std::make_unique<internal::AdaptiveState<dim>>())
  {
    using namespace internal;
    DOGIP_REQUIRE(
      mesh.triangulation && mesh.mapping,
      "The mesh needs a triangulation and a mapping. Take it from read_mesh() or make_box_mesh().");
    DOGIP_REQUIRE(mesh.level_set.empty() || mesh.fit_source,
                  "This fitted mesh comes from another AdaptiveMesh. Go on refining that one.");
    state->communicator = communicator_of(*mesh.triangulation);
    state->mesh         = mesh;

    std::optional<FitRequest> fit;
    Mesh<dim>                 unfitted = mesh;
    if (mesh.fit_source)
      {
        fit      = mesh.fit_source->request;
        unfitted = std::get<Mesh<dim>>(
          build_mesh([&] { return mesh.fit_source->unfitted; }, {}, state->communicator));
      }
    SurfaceMaker make_surface;
    if (!geometry.empty())
      make_surface = [&](const SimplexMesh &first, const std::vector<LabelledFace> &faces) {
        return read_cad_surface(geometry, first, faces);
      };
    GatheredMesh gathered = gather_mesh(unfitted);
    collectively(state->communicator,
                 [&] { state->whole.emplace(std::move(gathered.mesh), make_surface, fit); });
    // A mesh that none of these has changed or renumbered can serve as it is.
    if (fit || make_surface || mesh.triangulation->n_global_levels() > 1)
      state->distribute();
  }

  template <int dim>
  AdaptiveMesh<dim>::AdaptiveMesh(const dealii::Triangulation<dim> &triangulation)
    : state(std::make_unique<internal::AdaptiveState<dim>>())
  {
    using namespace internal;
    check_mpi_is_running();
    state->communicator = communicator_of(triangulation);
    Mesh<dim> given;
    given.triangulation   = {std::shared_ptr<void>(), &triangulation};
    given.mapping         = std::make_shared<dealii::MappingFE<dim>>(dealii::FE_SimplexP<dim>(1));
    GatheredMesh gathered = gather_mesh(given);
    collectively(state->communicator, [&] {
      group_by_ids(gathered.mesh);
      const auto make_surface = [&](const SimplexMesh               &first,
                                    const std::vector<LabelledFace> &faces) {
        return make_manifold_surface(triangulation, gathered.manifold_ids, first, faces);
      };
      state->whole.emplace(std::move(gathered.mesh), make_surface, std::nullopt);
    });
    state->distribute();
  }

  template <int dim>
  AdaptiveMesh<dim>::~AdaptiveMesh() = default;

  template <int dim>
  const Mesh<dim> &
  AdaptiveMesh<dim>::get_mesh() const
  {
    return state->mesh;
  }

  template <int dim>
  void
  AdaptiveMesh<dim>::refine(const std::vector<unsigned int> &n_bisections)
  {
    state->refine(internal::gather_by_cell<unsigned int>(*state, n_bisections));
  }

  template <int dim>
  void
  AdaptiveMesh<dim>::refine_by_errors(const dealii::Vector<float> &cell_errors,
                                      const double                 fraction)
  {
    DOGIP_REQUIRE(fraction >= 0 && fraction <= 1,
                  "The fraction of the error must lie between 0 and 1, but is ", fraction, '.');
    const std::vector<double> errors = internal::gather_by_cell<double>(*state, cell_errors);
    double rest = fraction * std::inner_product(errors.begin(), errors.end(), errors.begin(), 0.);
    DOGIP_REQUIRE(std::isfinite(rest), "The errors of the cells must be finite numbers.");
    std::vector<std::uint32_t> order(errors.size());
    std::iota(order.begin(), order.end(), 0U);
    std::stable_sort(order.begin(), order.end(), [&](const std::uint32_t a, const std::uint32_t b) {
      return errors[a] > errors[b];
    });
    std::vector<unsigned int> n_bisections(errors.size(), 0);
    for (auto cell = order.begin(); cell != order.end() && rest > 0; ++cell)
      {
        n_bisections[*cell] = dim;
        rest -= errors[*cell] * errors[*cell];
      }
    state->refine(n_bisections);
  }

  template <int dim>
  void
  AdaptiveMesh<dim>::transfer(const dealii::DoFHandler<dim> &old_dof_handler,
                              const VectorType              &old_solution,
                              const dealii::DoFHandler<dim> &new_dof_handler,
                              VectorType                    &new_solution) const
  {
    internal::transfer_solution(*state, old_dof_handler, old_solution, new_dof_handler,
                                new_solution);
  }

  template class AdaptiveMesh<2>;
  template class AdaptiveMesh<3>;
} // namespace DoGIP
