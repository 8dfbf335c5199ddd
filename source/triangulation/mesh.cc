#include "coefficients/coefficient_access.h"
#include "fitting/fit.h"
#include "fitting/untangling.h"
#include <dogip/triangulation/mesh.h>

#include "base/collective.h"
#include "fe/cell_order.h"
#include "geometry/points.h"
#include "io/mesh/mesh_formats.h"
#include "mesh/box_mesh.h"
#include "reference/simplex.h"
#include "triangulation/build_mesh.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {

      void
      sort_along_hilbert_curve(SimplexMesh &mesh)
      {
        std::vector<Position> centres(mesh.cells.size());
        for (std::size_t c = 0; c < centres.size(); ++c)
          centres[c] = mesh.geometry(c).position(centroid(mesh.dim));
        mesh.reorder(hilbert_order(mesh.dim, centres));
      }

      /** Collective. build_mesh() with a fit as its first step. */
      template <int dim>
      AnyMesh
      build_fitted_mesh(const std::function<SimplexMesh()> &create,
                        const FitOptions<dim>              &fit,
                        std::vector<MeshStep>               steps,
                        MPI_Comm                            communicator)
      {
        if (!fit.level_set)
          return build_mesh(create, steps, communicator);
        const FitRequest request{[function = fit.level_set](const Position &point) {
                                   return function(to_point<dim>(point));
                                 },
                                 fit.periodic_axes, fit.is_curved, fit.has_conditions};
        const auto       source = std::make_shared<FitSource>(FitSource{request, {}});
        steps.insert(steps.begin(), [&](SimplexMesh &mesh) {
          source->unfitted = mesh;
          fit_mesh(request, mesh);
        });
        AnyMesh            result = build_mesh(create, steps, communicator);
        const FieldPointer field =
          make_function_field([function = request.level_set](
                                const Position &point) { return Value::scalar(function(point)); },
                              false);
        std::visit(
          [&](auto &mesh) {
            mesh.fit_source = source;
            mesh.level_set =
              CoefficientAccess::wrap<std::decay_t<decltype(*mesh.triangulation)>::dimension>(
                field);
          },
          result);
        return result;
      }

      template <int dim>
      AnyMesh
      read_fitted_mesh(const std::string     &path,
                       MPI_Comm               communicator,
                       const CellOrder        order,
                       const FitOptions<dim> &fit,
                       const std::string     &material_array)
      {
        const auto create = [&] {
          MeshFile    file = read_mesh_file(path, material_array);
          SimplexMesh mesh = in_context("Cannot use the mesh '" + path + "'. ",
                                        [&] { return make_simplex_mesh(std::move(file)); });
          untangle(mesh);
          return mesh;
        };
        std::vector<MeshStep> steps;
        if (order == CellOrder::hilbert)
          steps.emplace_back(sort_along_hilbert_curve);
        return build_fitted_mesh(create, fit, steps, communicator);
      }

      /**
       * The ids of the group whose name or number is @p key.
       *
       * @param kind What messages call the group: "material" or "boundary".
       * @throws if the key is unknown or ambiguous, or if the group does not fit the cells.
       */
      std::set<unsigned int>
      find_group(const std::vector<MeshGroup> &groups, const std::string &key, const char *kind)
      {
        std::set<unsigned int> by_name, by_number;
        std::string            list;
        for (const MeshGroup &group : groups)
          {
            const std::string number = group.number ? concatenate(*group.number) : "";
            append_to_list(list, number,
                           number.empty() || group.name.empty() ? group.name :
                                                                  " (" + group.name + ")");
            if (key.empty() || (key != number && key != group.name))
              continue;
            if (group.ids.empty() && &group == &groups.back() && group.name == "interface")
              DOGIP_REQUIRE(false,
                            "The interface has no faces: the level set does not change its sign "
                            "between the vertices of the mesh. Check it, or refine the mesh.");
            DOGIP_REQUIRE(
              key != "interface" || !group.has_interior_faces || by_name.empty(),
              "'interface' is both the fitted surface and a group of the mesh. Rename the group.");
            DOGIP_REQUIRE(!group.has_interior_faces ||
                            (!group.ids.empty() && *group.ids.rbegin() >= first_interior_id),
                          "The group '", key,
                          "' has a region or a surface of nodes in the interior of the domain, or "
                          "elements that are not whole faces of "
                          "its cells. Embed it in the mesh, and give it as a surface.");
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
    if (group != "all")
      return internal::find_group(boundaries, group, "boundary");
    for (const MeshGroup &own : boundaries)
      DOGIP_REQUIRE(
        own.name != "all" || own.ids == all_boundary_ids,
        "'all' is both the whole boundary and another group of the mesh. Rename the group",
        own.number ? ", or give its number." : ".");
    return all_boundary_ids;
  }

  template <int dim>
  Coefficient<dim>
  Mesh<dim>::by_side(const Coefficient<dim> &inside, const Coefficient<dim> &outside) const
  {
    return by_side(inside, outside, Coefficient<dim>::from_level_set(level_set, inside, outside));
  }

  template <int dim>
  Coefficient<dim>
  Mesh<dim>::by_side(const Coefficient<dim> &inside,
                     const Coefficient<dim> &outside,
                     const Coefficient<dim> &unfitted) const
  {
    using namespace internal;
    DOGIP_REQUIRE(!level_set.empty(), "by_side() needs a mesh that was fitted to a level set. On "
                                      "any other, use Coefficient::from_level_set().");
    PieceMap choose([&](const FieldPointer &piece) {
      const double sign = piece->value({}, {}).components[0];
      return CoefficientAccess::field(sign < 0 ? inside : sign > 0 ? outside : unfitted);
    });
    return CoefficientAccess::wrap<dim>(choose(CoefficientAccess::field(side)));
  }

  AnyMesh
  read_mesh(const std::string   &path,
            MPI_Comm             communicator,
            const CellOrder      order,
            const FitOptions<3> &fit,
            const std::string   &material_array)
  {
    return internal::read_fitted_mesh(path, communicator, order, fit, material_array);
  }

  template <int dim>
  Mesh<dim>
  read_mesh(const std::string     &path,
            MPI_Comm               communicator,
            const CellOrder        order,
            const FitOptions<dim> &fit,
            const std::string     &material_array)
  {
    const AnyMesh mesh = internal::read_fitted_mesh(path, communicator, order, fit, material_array);
    DOGIP_REQUIRE(std::holds_alternative<Mesh<dim>>(mesh), "The mesh '", path, "' is ", 5 - dim,
                  "D, but a ", dim, "D one is needed.");
    return std::get<Mesh<dim>>(mesh);
  }

  template <int dim>
  Mesh<dim>
  make_box_mesh(const std::array<unsigned int, std::size_t(dim)> &n_intervals,
                const dealii::Point<dim>                         &corner,
                MPI_Comm                                          communicator,
                const double                                      distortion,
                const FitOptions<dim>                            &fit)
  {
    namespace MPI                             = dealii::Utilities::MPI;
    const std::array<unsigned int, 3> counts  = {n_intervals[0], n_intervals[1],
                                                dim == 3 ? n_intervals[dim - 1] : 1};
    const internal::Position          lengths = internal::to_position(corner);
    internal::check_mpi_is_running();
    const unsigned int n_ranks = MPI::n_mpi_processes(communicator);

    // With fewer cubes for each rank, blocks of them would differ too much in size.
    constexpr double least_cubes = 256;
    if (!fit.level_set && 1. * counts[0] * counts[1] * counts[2] >= least_cubes * n_ranks)
      {
        internal::MeshPart part;
        internal::collectively(communicator, [&] {
          part = internal::make_box_part(dim, counts, lengths, distortion,
                                         MPI::this_mpi_process(communicator), n_ranks);
        });
        return std::get<Mesh<dim>>(internal::build_mesh(std::move(part), communicator));
      }
    const auto create = [&] { return internal::make_box(dim, counts, lengths, distortion); };
    return std::get<Mesh<dim>>(internal::build_fitted_mesh(create, fit, {}, communicator));
  }

  template <int dim>
  Mesh<dim>
  make_box_mesh(const unsigned int     n_intervals,
                MPI_Comm               communicator,
                const double           distortion,
                const FitOptions<dim> &fit)
  {
    std::array<unsigned int, dim> counts;
    counts.fill(n_intervals);
    return make_box_mesh<dim>(counts, internal::to_point<dim>({1, 1, 1}), communicator, distortion,
                              fit);
  }

#define DOGIP_INSTANTIATE_MESH(dim)                                                                \
  template struct Mesh<dim>;                                                                       \
  template Mesh<dim> read_mesh<dim>(const std::string &, MPI_Comm, CellOrder,                      \
                                    const FitOptions<dim> &, const std::string &);                 \
  template Mesh<dim> make_box_mesh<dim>(const std::array<unsigned int, dim> &,                     \
                                        const dealii::Point<dim> &, MPI_Comm, double,              \
                                        const FitOptions<dim> &);                                  \
  template Mesh<dim> make_box_mesh<dim>(unsigned int, MPI_Comm, double, const FitOptions<dim> &)

  DOGIP_INSTANTIATE_MESH(2);
  DOGIP_INSTANTIATE_MESH(3);
} // namespace DoGIP
