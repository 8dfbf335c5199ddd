

#include "solvers/solving.h"
#include "support/layouts.h"
#include "terms/term_list.h"

namespace DoGIP::tests
{
  namespace
  {
    /** Solve copies of a problem, each with its own constraints, at once and one by one. */
    template <int dim>
    void
    expect_independent_components(const Space<dim>                             &space,
                                  const Coefficient<dim>                       &diffusion,
                                  const std::vector<AffineConstraints<double>> &constraints,
                                  const SolverOptions                          &options = {})
    {
      const unsigned int n = constraints.size(), n_nodes = space.dof_handler.n_locally_owned_dofs();
      std::vector<double> rhs(n * n_nodes), expected(rhs.size()), expected_diagonal(rhs.size());
      std::vector<internal::ConstraintLine> lines;
      unsigned int                          most_iterations = 0;

      for (unsigned int c = 0; c < n; ++c)
        {
          Operator<dim> scalar;
          scalar.reinit(*space.mapping, space.dof_handler, constraints[c], {diffusion});
          DistributedVector own_rhs, own_solution, own_diagonal;
          scalar.compute_rhs(own_rhs,
                             {[&](const Point<dim> &p) { return (c + 1) * (p[1] - 0.5); }});
          scalar.compute_diagonal(own_diagonal);
          most_iterations =
            std::max(most_iterations,
                     Solver<dim>(scalar, options).solve(own_solution, own_rhs).n_iterations);
          for (unsigned int i = 0; i < n_nodes; ++i)
            std::tie(rhs[i * n + c], expected[i * n + c], expected_diagonal[i * n + c]) =
              std::tuple(own_rhs.local_element(i), own_solution.local_element(i),
                         own_diagonal.local_element(i));
          for (internal::ConstraintLine line : internal::copy_lines(constraints[c]))
            {
              line.dof = line.dof * n + c;
              for (auto &entry : line.entries)
                entry.first = entry.first * n + c;
              lines.push_back(line);
            }
        }
      std::sort(lines.begin(), lines.end(),
                [](const auto &a, const auto &b) { return a.dof < b.dof; });

      const auto nodes = internal::read_dof_handler(*space.mapping, space.dof_handler, lines, n);
      const auto state =
        internal::make_state<double>(nodes, internal::terms_of(Coefficients<dim>{diffusion}), {});
      std::vector<double> diagonal(rhs.size());
      state->cell_operator.compute_diagonal(diagonal.data());
      Operator<dim> copies;
      internal::OperatorAccess::set_state(copies, state);
      DistributedVector all_rhs, all_solution;
      copies.initialize_dof_vector(all_rhs);
      std::copy(rhs.begin(), rhs.end(), all_rhs.begin());
      const SolverReport  report   = Solver<dim>(copies, options).solve(all_solution, all_rhs);
      const double *const solution = all_solution.begin();
      EXPECT_LE(report.n_iterations, most_iterations + 5);
      double error = 0, diagonal_error = 0;
      for (std::size_t i = 0; i < rhs.size(); ++i)
        {
          error = std::max(error, std::abs(solution[i] - expected[i]));
          diagonal_error =
            std::max(diagonal_error, std::abs(diagonal[i] / expected_diagonal[i] - 1));
        }
      EXPECT_LT(error, 1e-8);
      EXPECT_LT(diagonal_error, 1e-7);
    }
  } // namespace

  TEST(solvers_components, CopiesWithTheirOwnConstraintsSolveLikeScalarProblems)
  {
    // Fixed on different sides, on the same side, and not at all.
    for (const unsigned int degree : {1, 2, 4})
      {
        const Space<2> space(distributed_box<2>(degree == 1 ? 40 : 24), degree);
        expect_independent_components<2>(space, 1.,
                                         {space.constraints({{0, 1.}}),
                                          space.constraints({{0, 2.}, {3, -1.}}),
                                          space.constraints()});
        // The iterations can be compared only if neither solver factorises its whole matrix.
        SolverOptions options;
        options.factor_memory = 0;
        expect_independent_components<2>(
          space, ball_in_box<2>(1e3, 1.),
          {space.constraints({{0, 1.}}), space.constraints({{0, 2.}, {3, -1.}})}, options);
      }
    const Space<2> refined(locally_refined_square(6), 2);
    expect_independent_components<2>(
      refined, 1., {refined.constraints({{0, 1.}}), refined.constraints({{2, 0.}})});
  }

  TEST(solvers_components, PeriodicCopiesMayBeAnisotropic)
  {
    const Space<3> space(make_box_mesh<3>(4, MPI_COMM_WORLD).triangulation, 2);
    std::vector<AffineConstraints<double>> constraints = {space.constraints({{2, 1.}}),
                                                          space.constraints()};
    for (AffineConstraints<double> &own : constraints)
      make_periodicity_constraints<3>(*space.mapping, space.dof_handler, {0, 2}, own);
    SymmetricTensor<2, 3> diffusion = unit_symmetric_tensor<3>();
    diffusion[0][0]                 = 1e4;
    expect_independent_components<3>(space, diffusion, constraints);
  }
} // namespace DoGIP::tests
