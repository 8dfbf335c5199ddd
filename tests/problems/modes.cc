#include <Eigen/Dense>

#include <random>

#include "support/meshes.h"

// Modes of small random problems, against a dense eigensolver.

namespace DoGIP::tests
{
  namespace
  {
    /** The rows and columns of a matrix for the DoFs that are free, on all ranks. */
    template <int dim>
    Eigen::MatrixXd
    dense_matrix(const Operator<dim> &matrix, const std::vector<types::global_dof_index> &dofs)
    {
      Eigen::MatrixXd                    dense = Eigen::MatrixXd::Zero(dofs.size(), dofs.size());
      typename Operator<dim>::VectorType unit, column;
      matrix.initialize_dof_vector(unit);
      matrix.initialize_dof_vector(column);
      for (std::size_t j = 0; j < dofs.size(); ++j)
        {
          unit = 0;
          if (unit.in_local_range(dofs[j]))
            unit(dofs[j]) = 1;
          matrix.vmult(column, unit);
          for (std::size_t i = 0; i < dofs.size(); ++i)
            if (column.in_local_range(dofs[i]))
              dense(i, j) = column(dofs[i]);
        }
      MPI_Allreduce(MPI_IN_PLACE, dense.data(), dense.size(), MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
      return dense;
    }

    template <int dim>
    void
    expect_dense_eigenvalues(const ModalResult<dim> &result, const Coefficient<dim> &density)
    {
      const Operator<dim> &stiffness = result.discrete->get_matrix();
      Operator<dim>        mass;
      mass.reinit(stiffness, {{}, density});
      mass.set_constrained_diagonal(0);
      typename Operator<dim>::VectorType diagonal;
      mass.compute_diagonal(diagonal);
      std::set<types::global_dof_index> own;
      for (const types::global_dof_index dof : diagonal.locally_owned_elements())
        if (diagonal(dof) > 0)
          own.insert(dof);
      own = Utilities::MPI::compute_set_union(own, MPI_COMM_WORLD);
      const std::vector<types::global_dof_index> dofs(own.begin(), own.end());

      const Eigen::VectorXd exact =
        Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd>(
          dense_matrix(stiffness, dofs), dense_matrix(mass, dofs), Eigen::EigenvaluesOnly)
          .eigenvalues();
      for (std::size_t j = 0; j < result.modes.size(); ++j)
        {
          EXPECT_NEAR(result.eigenvalues[j], exact[j], 1e-9 * exact[j] + 1e-13 * exact.maxCoeff())
            << j;
          for (std::size_t i = 0; i <= j; ++i)
            EXPECT_NEAR(mass.bilinear_form(result.modes[i], result.modes[j]), i == j ? 1 : 0, 1e-5);
        }
    }

    template <int dim>
    void
    try_random_problem(std::mt19937      &random,
                       const unsigned int n_intervals,
                       const unsigned int degree)
    {
      std::uniform_real_distribution<double> uniform(0, 1);
      const double                           a = 5 * uniform(random), b = uniform(random);
      const Coefficient<dim>                 stiffness =
                               [a](const Point<dim> &p) { return std::exp(a * p[0] * p[1]); },
                             density = [b](const Point<dim> &p) { return 1 + 9 * b * p[dim - 1]; };
      const Mesh<dim> mesh = make_box_mesh<dim>(n_intervals, MPI_COMM_WORLD, 0.1 * uniform(random));
      const unsigned int n_modes = 1 + random() % 16, kind = random() % 3;
      SCOPED_TRACE(testing::Message() << dim << "D, " << n_modes << " modes, kind " << kind);

      HeatProblem<dim> membrane;
      membrane.diffusion = stiffness;
      membrane.capacity  = density;
      ElasticProblem<dim> body;
      body.young   = stiffness;
      body.poisson = 0.45 * uniform(random);
      body.density = density;
      if (kind == 1)
        {
          membrane.robin["0"] = {3., 0.};
          body.sliding        = {"0"};
        }
      else if (kind == 2)
        {
          membrane.dirichlet["1"] = 0.;
          body.displacement["1"].fill(0.);
        }
      expect_dense_eigenvalues(solve(ModalProblem<dim>{membrane, n_modes}, mesh, {degree + 1}),
                               density);
      expect_dense_eigenvalues(solve(ModalProblem<dim>{body, n_modes}, mesh, {degree}), density);
    }
  } // namespace

  TEST(problems_modes, RandomProblemsAgreeWithADenseEigensolver)
  {
    std::mt19937 random(29);
    for (unsigned int trial = 0; trial < 4; ++trial)
      {
        try_random_problem<2>(random, 2 + trial, 3 - trial / 3);
        try_random_problem<3>(random, 2, 2);
      }
  }
} // namespace DoGIP::tests
