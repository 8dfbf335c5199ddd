#include <deal.II/distributed/shared_tria.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/manifold_lib.h>

#include <random>

#include "support/expect_error.h"
#include "support/meshes.h"

// Local refinement, against what must stay as it is: shapes, volumes, areas and functions.

namespace DoGIP::tests
{
  namespace
  {
    /** The least volume of a cell over the power of its diameter. */
    template <int dim>
    double
    worst_shape(const Mesh<dim> &mesh)
    {
      double worst = HUGE_VAL;
      for (const auto &cell : mesh.triangulation->active_cell_iterators())
        if (cell->is_locally_owned())
          {
            Tensor<2, dim> edges;
            double         diameter = 0;
            for (unsigned int v = 0; v <= dim; ++v)
              for (unsigned int w = 0; w < v; ++w)
                diameter = std::max(diameter, cell->vertex(v).distance(cell->vertex(w)));
            for (unsigned int v = 0; v < dim; ++v)
              edges[v] = (cell->vertex(v + 1) - cell->vertex(0)) / diameter;
            worst = std::min(worst, determinant(edges));
          }
      return Utilities::MPI::min(worst, MPI_COMM_WORLD);
    }

    /** One bisection for each cell that is chosen. */
    template <int dim, typename Choice>
    std::vector<unsigned int>
    flags_for(const Mesh<dim> &mesh, const Choice &is_chosen)
    {
      std::vector<unsigned int> flags;
      for (const auto &cell : mesh.triangulation->active_cell_iterators())
        flags.push_back(cell->is_locally_owned() && is_chosen(cell) ? 1 : 0);
      return flags;
    }

    template <int dim>
    void
    expect_lasting_quality()
    {
      AdaptiveMesh<dim> adaptive(make_box_mesh<dim>(2, MPI_COMM_WORLD, 0.12));
      const double      first = worst_shape(adaptive.get_mesh());
      double            early = first;
      for (unsigned int cycle = 1; cycle <= 50; ++cycle)
        {
          adaptive.refine(flags_for(adaptive.get_mesh(), [](const auto &cell) {
            const auto vertices = cell->vertex_indices();
            return std::any_of(vertices.begin(), vertices.end(),
                               [&](const unsigned int v) { return cell->vertex(v).norm() == 0; });
          }));
          if (cycle <= 25)
            early = std::min(early, worst_shape(adaptive.get_mesh()));
          else
            EXPECT_GT(worst_shape(adaptive.get_mesh()), 0.9 * early) << "in cycle " << cycle;
        }
      EXPECT_GT(early, first / 5);

      // A hanging node or a lost tag would spoil the linear solution.
      HeatProblem<dim> wall;
      wall.dirichlet["0"] = 0.;
      wall.neumann["1"]   = 3.;
      EXPECT_NEAR(solve(wall, adaptive.get_mesh()).energy, 9, 1e-8);
    }

    template <int dim>
    void
    expect_exact_transfer()
    {
      AdaptiveMesh<dim> adaptive(make_box_mesh<dim>(3, MPI_COMM_WORLD, 0.12));
      HeatProblem<dim>  problem;
      problem.source         = [](const Point<dim> &p) { return std::exp(3 * p[0] * p[1]); };
      problem.dirichlet["0"] = 1.;
      problem.probes.resize(1);
      problem.probes[0][0] = problem.probes[0][1] = 0.61;
      const HeatResult<dim> coarse                = solve(problem, adaptive.get_mesh(), {2});

      std::mt19937              random(Utilities::MPI::this_mpi_process(MPI_COMM_WORLD));
      std::vector<unsigned int> n_bisections(adaptive.get_mesh().triangulation->n_active_cells());
      for (unsigned int &count : n_bisections)
        count = random() % 3;
      adaptive.refine(n_bisections);

      const DiscreteHeatProblem<dim>             fine(problem, adaptive.get_mesh(), {3});
      LinearAlgebra::distributed::Vector<double> moved;
      adaptive.transfer(coarse.discrete->dof_handler, coarse.solution, fine.dof_handler, moved);
      const HeatResult<dim> same = fine.evaluate(moved, {});
      EXPECT_NEAR(fine.matrix.bilinear_form(moved, moved), coarse.energy, 1e-10 * coarse.energy);
      EXPECT_NEAR(same.l2_norm, coarse.l2_norm, 1e-12);
      EXPECT_NEAR(same.probes[0].u, coarse.probes[0].u, 1e-12);
    }
  } // namespace

  TEST(triangulation_adaptive_mesh, CellsKeepTheirQualityOverFiftyCycles)
  {
    expect_lasting_quality<2>();
    expect_lasting_quality<3>();
  }

  TEST(triangulation_adaptive_mesh, TheTransferKeepsAFunction)
  {
    expect_exact_transfer<2>();
    expect_exact_transfer<3>();
  }

  TEST(triangulation_adaptive_mesh, NewNodesFollowManifolds)
  {
    Triangulation<2>                   quadrilaterals;
    parallel::shared::Triangulation<2> disc(MPI_COMM_WORLD);
    GridGenerator::hyper_ball(quadrilaterals);
    GridGenerator::convert_hypercube_to_simplex_mesh(quadrilaterals, disc);
    // deal.II's set_all_manifold_ids_on_boundary() takes the cells for quadrilaterals.
    for (const auto &face : disc.active_face_iterators())
      face->set_manifold_id(face->at_boundary() ? 0 : numbers::flat_manifold_id);
    disc.set_manifold(0, SphericalManifold<2>());

    // The solution is (1 - r²)/4.
    HeatProblem<2> problem;
    problem.source           = 1.;
    problem.dirichlet["all"] = 0.;
    AdaptiveMesh<2> adaptive(disc);
    const auto      result = solve_to_accuracy(problem, adaptive, {1e-7});
    EXPECT_EQ(result.shortfall, "");
    EXPECT_LE(result.errors.energy, 1e-7 * result.values.energy);
    EXPECT_NEAR(result.values.energy, numbers::PI / 8, result.errors.energy);
    EXPECT_NEAR(result.values.volume, numbers::PI, result.errors.volume);
  }

  TEST(triangulation_adaptive_mesh, BadInputLeavesTheMeshAsItWas)
  {
    AdaptiveMesh<2>    adaptive(make_box_mesh<2>(4, MPI_COMM_WORLD));
    const unsigned int n_cells = adaptive.get_mesh().triangulation->n_active_cells();
    expect_error({"an entry for each"}, [&] { adaptive.refine({1}); });
    expect_error({"limit"}, [&] { adaptive.refine(std::vector(n_cells, 100U)); });
    expect_error({"between 0 and 1"},
                 [&] { adaptive.refine_by_errors(Vector<float>(n_cells), 2); });
    EXPECT_EQ(adaptive.get_mesh().triangulation->n_global_active_cells(), 32U);

    Triangulation<2> square;
    GridGenerator::hyper_cube(square);
    expect_error({"triangles"}, [&] { const AdaptiveMesh<2> refused(square); });
  }
} // namespace DoGIP::tests
