#ifndef dogip_tests_support_meshes_h
#define dogip_tests_support_meshes_h

#include <dogip/dogip.h>

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/distributed/shared_tria.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria_description.h>

#include <random>

#include "base/dealii_versions.h"

namespace DoGIP::tests
{
  using namespace dealii;
  using DistributedVector = LinearAlgebra::distributed::Vector<double>;

  template <int dim>
  using PointMap = std::function<Point<dim>(const Point<dim> &)>;

  template <int dim>
  const MappingFE<dim> &
  linear_mapping()
  {
    static const MappingFE<dim> mapping{FE_SimplexP<dim>(1)};
    return mapping;
  }

  /** Boundary ids as make_box_mesh() gives them. */
  template <int dim>
  void
  set_box_ids(Triangulation<dim> &triangulation)
  {
    for (const auto &cell : triangulation.active_cell_iterators())
      for (const auto &face : cell->face_iterators())
        for (unsigned int id = 0; id < 2 * dim && face->at_boundary(); ++id)
          if (std::abs(face->center()[id / 2] - id % 2) < 1e-12)
            face->set_boundary_id(id);
  }

  /**
   * The distorted unit box, with its cells, its vertices and the vertices of each cell in random
   * order. The material is 1 for x < 1/2 and 2 beyond.
   */
  template <int dim>
  void
  create_shuffled_box(Triangulation<dim> &triangulation,
                      const unsigned int  n_intervals,
                      const unsigned int  seed       = 1,
                      const double        distortion = 0.12)
  {
    std::mt19937              engine(seed);
    const Mesh<dim>           box = make_box_mesh<dim>(n_intervals, MPI_COMM_SELF, distortion);
    std::vector<unsigned int> new_number(box.triangulation->n_vertices());
    std::iota(new_number.begin(), new_number.end(), 0U);
    std::shuffle(new_number.begin(), new_number.end(), engine);
    std::vector<Point<dim>>    vertices(new_number.size());
    std::vector<CellData<dim>> cells;
    for (const auto &cell : box.triangulation->active_cell_iterators())
      {
        CellData<dim> &data = cells.emplace_back(dim + 1);
        data.material_id    = cell->center()[0] < 0.5 ? 1 : 2;
        for (unsigned int v = 0; v <= dim; ++v)
          vertices[data.vertices[v] = new_number[cell->vertex_index(v)]] = cell->vertex(v);
        Tensor<2, dim> edges;
        do
          {
            std::shuffle(data.vertices.begin(), data.vertices.end(), engine);
            for (unsigned int r = 0; r < dim; ++r)
              edges[r] = vertices[data.vertices[r + 1]] - vertices[data.vertices[0]];
        } while (determinant(edges) < 0);
      }
    std::shuffle(cells.begin(), cells.end(), engine);
    triangulation.create_triangulation(vertices, cells, {});
    set_box_ids(triangulation);
  }

  /** Slabs along y. With @p skip_first_rank, rank 0 gets no cells. */
  template <int dim>
  void
  partition_in_slabs(Triangulation<dim> &triangulation, const bool skip_first_rank = false)
  {
    const unsigned int n_ranks = Utilities::MPI::n_mpi_processes(MPI_COMM_WORLD),
                       first   = skip_first_rank && n_ranks > 1 ? 1 : 0;
    for (const auto &cell : triangulation.active_cell_iterators())
      cell->set_subdomain_id(
        first +
        static_cast<unsigned int>(std::clamp(cell->center()[1], 0., 0.999) * (n_ranks - first)));
  }

  template <int dim>
  std::unique_ptr<Triangulation<dim>>
  distribute(Triangulation<dim> &serial, const bool skip_first_rank = false)
  {
    partition_in_slabs(serial, skip_first_rank);
    auto distributed =
      std::make_unique<parallel::fullydistributed::Triangulation<dim>>(MPI_COMM_WORLD);
    distributed->create_triangulation(
      TriangulationDescription::Utilities::create_description_from_triangulation(serial,
                                                                                 MPI_COMM_WORLD));
    return distributed;
  }

  template <int dim>
  std::unique_ptr<Triangulation<dim>>
  distributed_box(const unsigned int n_intervals,
                  const unsigned int seed       = 1,
                  const double       distortion = 0.12)
  {
    Triangulation<dim> serial;
    create_shuffled_box(serial, n_intervals, seed, distortion);
    return distribute(serial);
  }

  template <int dim>
  std::unique_ptr<Triangulation<dim>>
  shared_box(const unsigned int n_intervals)
  {
    using Shared = parallel::shared::Triangulation<dim>;
    auto shared  = std::make_unique<Shared>(MPI_COMM_WORLD, Triangulation<dim>::none, false,
                                           Shared::partition_custom_signal);
    for (auto *signal : {&shared->signals.create, &shared->signals.post_refinement})
      signal->connect([triangulation = shared.get()] { partition_in_slabs(*triangulation); });
    create_shuffled_box(*shared, n_intervals);
    return shared;
  }

  /** Triangles with hanging nodes. */
  inline std::unique_ptr<Triangulation<2>>
  locally_refined_square(const unsigned int n_intervals)
  {
    auto triangulation = shared_box<2>(n_intervals);
    for (const auto &cell : triangulation->active_cell_iterators())
      if (cell->center().norm() < 0.7)
        cell->set_refine_flag();
    triangulation->execute_coarsening_and_refinement();
    return triangulation;
  }

  /** The interpolant of a smooth map of the whole mesh. */
  template <int dim>
  class WarpedMapping : public MappingFE<dim>
  {
  public:
    WarpedMapping(const unsigned int degree, PointMap<dim> warp)
      : MappingFE<dim>(FE_SimplexLagrange<dim>(degree))
      , warp(std::move(warp))
    {}

    std::unique_ptr<Mapping<dim>>
    clone() const override
    {
      return std::make_unique<WarpedMapping>(*this);
    }

  protected:
    DoGIP::internal::MappingSupportPoints<dim>
    compute_mapping_support_points(
      const typename Triangulation<dim>::cell_iterator &cell) const override
    {
      auto points = MappingFE<dim>::compute_mapping_support_points(cell);
      std::transform(points.begin(), points.end(), points.begin(), warp);
      return points;
    }

  private:
    PointMap<dim> warp;
  };

  /** A mesh with its DoFs. */
  template <int dim>
  struct Space
  {
    Space(std::shared_ptr<const Triangulation<dim>> mesh,
          const unsigned int                        degree,
          const NodeFamily                          nodes = NodeFamily::recursive)
      : triangulation(std::move(mesh))
      , dof_handler(*triangulation)
    {
      if (degree <= 2)
        dof_handler.distribute_dofs(FE_SimplexP<dim>(degree));
      else
        distribute_dofs(dof_handler, FE_SimplexLagrange<dim>(degree, nodes));
    }

    AffineConstraints<double>
    constraints(const BoundaryValues<dim> &values = {}) const
    {
      return make_constraints(*mapping, dof_handler, values);
    }

    Operator<dim>
    make_operator(const Coefficients<dim>   &coefficients,
                  const BoundaryValues<dim> &values    = {},
                  const double               tolerance = 1e-13) const
    {
      OperatorOptions options;
      options.integration.tolerance = tolerance;
      Operator<dim> matrix;
      matrix.reinit(*mapping, dof_handler, constraints(values), coefficients, options);
      return matrix;
    }

    const std::shared_ptr<const Triangulation<dim>> triangulation;
    DoFHandler<dim>                                 dof_handler;
    std::shared_ptr<const Mapping<dim>>             mapping = linear_mapping<dim>().clone();
  };

  template <int dim>
  BoundaryValues<dim>
  on_all_sides(const Coefficient<dim> &value)
  {
    BoundaryValues<dim> values;
    for (unsigned int id = 0; id < 2 * dim; ++id)
      values[id] = value;
    return values;
  }
} // namespace DoGIP::tests

#endif
