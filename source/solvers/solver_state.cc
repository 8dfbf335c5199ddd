#include "solvers/solver_state.h"

#include "solvers/algebraic_multigrid.h"

namespace DoGIP::internal
{
  SolverState::SolverState(std::shared_ptr<const OperatorState<double>> operator_state,
                           const SolverOptions                         &options,
                           LevelLayouts                                 old_layouts)
    : matrix(std::move(operator_state))
    , layouts(std::move(old_layouts))
    , layout(matrix->layout())
    , null_space(layout, matrix->cell_operator.weights())
    , diagonal(layout.n_owned)
  {
    matrix->cell_operator.compute_diagonal(diagonal.data());
    null_space.for_lone_dofs([&](const std::uint32_t dof) { diagonal[dof] = 1; });
    const auto [largest, smallest] = diagonal_range();
    factor                         = largest > 0 ? 1 / largest : 1;

    if (null_space.n_parts() > 0)
      {
        basis_integrals.resize(layout.n_owned);
        integrate_load(*matrix->discretization, make_constant_field(Value::scalar(1)).get(), {},
                       matrix->control, Slots::plain, basis_integrals.data());
      }

    if (options.preconditioner == Preconditioner::jacobi || largest == 0)
      preconditioner = [this](double *dst, const double *src) {
        for (std::uint32_t i = 0; i < layout.n_owned; ++i)
          dst[i] = src[i] / (factor * diagonal[i]);
      };
    else if (options.preconditioner == Preconditioner::amg || layout.basis->degree == 1)
      {
        const auto amg = std::make_shared<AlgebraicMultigrid>(matrix->cell_operator, factor);
        preconditioner = [amg](double *dst, const double *src) { amg->apply(dst, src); };
        if (layout.basis->degree == 1 && null_space.n_parts() == 0)
          assembled_product = [amg](double *dst, const double *src) { amg->multiply(dst, src); };
      }
    else
      {
        if (layouts.empty() || layouts.front().get() != &layout)
          layouts = make_level_layouts(matrix->discretization->layout);
        preconditioner = make_multigrid(
          *matrix, layouts, {diagonal, factor, largest / smallest, options.cluster_contrast});
      }
  }

  std::pair<double, double>
  SolverState::diagonal_range() const
  {
    double largest = 0, smallest = std::numeric_limits<double>::max();
    collectively(layout.communicator(), [&] {
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        for (unsigned int node = 0; node < layout.basis->size(); ++node)
          if (const std::uint32_t dof = layout.index(c, node); dof < layout.n_owned)
            {
              largest  = std::max(largest, diagonal[dof]);
              smallest = std::min(smallest, diagonal[dof]);
              if (diagonal[dof] > 0 && std::isfinite(diagonal[dof]))
                continue;
              Cell cell;
              matrix->discretization->cells->get(c, cell);
              const std::string place =
                to_string(cell.position(layout.basis->nodes[node]), cell.dim);
              if (!std::isfinite(diagonal[dof]))
                fail("The matrix overflows near ", place, ". Use other units.");
              fail("Both diffusion and reaction vanish around ", place,
                   ", so the solution is not determined there. Leave that region out of the mesh, "
                   "or give it a small coefficient, such as 1e-6 times the largest.");
            }
    });
    return {dealii::Utilities::MPI::max(largest, layout.communicator()),
            dealii::Utilities::MPI::min(smallest, layout.communicator())};
  }

  double
  SolverState::norm(const double *values) const
  {
    // Extended precision has the range for the squares of any doubles.
    long double total = 0;
    for (std::uint32_t i = 0; i < layout.n_owned; ++i)
      total += static_cast<long double>(values[i]) * values[i];
    return std::sqrt(dealii::Utilities::MPI::sum(total, layout.communicator()));
  }

  void
  SolverState::check_compatibility(const std::vector<double> &rhs, const double max_imbalance) const
  {
    const std::vector<double> net =
      null_space.sums([&](const std::uint32_t dof) { return rhs[dof]; });
    const std::vector<double> gross =
      null_space.sums([&](const std::uint32_t dof) { return std::abs(rhs[dof]); });
    for (unsigned int part = 0; part < net.size(); ++part)
      DOGIP_REQUIRE(std::abs(net[part]) <= max_imbalance * gross[part],
                    "The problem has no solution: a connected part of the domain has neither a "
                    "Dirichlet boundary nor a reaction, and its data are not compatible. The "
                    "source and the Neumann flux must integrate to zero there, but give ",
                    net[part], ". Balance them, or add a Dirichlet condition.");
  }

  double
  SolverState::rounding_floor(const std::vector<double> &x) const
  {
    std::vector<double> terms(x.size());
    std::transform(x.begin(), x.end(), diagonal.begin(), terms.begin(),
                   [&](const double value, const double entry) { return factor * entry * value; });
    return std::numeric_limits<double>::epsilon() * (8U << layout.basis->degree) *
           norm(terms.data());
  }

  SolverReport
  SolverState::iterate(std::vector<double>       &x,
                       const std::vector<double> &b,
                       const SolverOptions       &options) const
  {
    const LinearMap product = [&](double *dst, const double *src) {
      matrix->cell_operator.apply(dst, src);
      std::transform(dst, dst + layout.n_owned, dst,
                     [&](const double value) { return factor * value; });
      null_space.project(dst);
    };
    std::vector<double> residual(x.size()), candidate(x.size());
    const auto          compute_residual = [&](const std::vector<double> &guess) {
      product(residual.data(), guess.data());
      std::transform(b.begin(), b.end(), residual.begin(), residual.begin(), std::minus<>());
      null_space.project(residual.data());
      return norm(residual.data());
    };

    SolverReport report;
    report.residual = compute_residual(x);
    if (!(report.residual <= 1))
      {
        // The guess is worse than none.
        std::fill(x.begin(), x.end(), 0.);
        report.residual = compute_residual(x);
      }

    unsigned int    n_cycles     = 0;
    const LinearMap precondition = [&](double *dst, const double *src) {
      if (options.progress)
        options.progress(n_cycles++, report.residual * norm(src));
      preconditioner(dst, src);
      layout.for_owned_constrained([&](const std::uint32_t dof) { dst[dof] = 0; });
      null_space.project(dst);
    };

    // CG's own residual goes on falling when the true one has stopped, so restart from the true
    // one.
    while (report.residual > options.tolerance && report.n_iterations < options.max_iterations)
      {
        const double previous = report.residual;
        for (double &entry : residual)
          entry /= previous;
        const double reduction =
          std::clamp(options.tolerance / previous, 1e-14, report.n_iterations == 0 ? 1 : 0.3);
        report.n_iterations += std::max(
          1U, run_conjugate_gradients(layout, assembled_product ? assembled_product : product,
                                      precondition, candidate.data(), residual.data(), reduction,
                                      options.max_iterations - report.n_iterations));
        std::transform(x.begin(), x.end(), candidate.begin(), candidate.begin(),
                       [&](const double old, const double step) { return old + previous * step; });
        const double reached = compute_residual(candidate);
        if (reached < previous)
          {
            x.swap(candidate);
            report.residual = reached;
          }
        if (!(reached < previous / 2))
          break;
      }
    // A floor near one means that the matrix is singular to working precision.
    report.reached_rounding_floor =
      report.residual > options.tolerance && report.residual <= std::min(rounding_floor(x), 1e-3);
    return report;
  }

  SolverReport
  SolverState::solve(double *solution, const double *rhs, const SolverOptions &options) const
  {
    const double full_norm = norm(rhs);
    DOGIP_REQUIRE(std::isfinite(full_norm),
                  "The right-hand side has entries that are not finite numbers.");
    std::vector<double> b(rhs, rhs + layout.n_owned), x(layout.n_owned, 0.);
    layout.for_owned_constrained([&](const std::uint32_t dof) { b[dof] = 0; });
    check_compatibility(b, options.max_imbalance);
    null_space.project(b.data());

    SolverReport report;
    if (const double rhs_norm = norm(b.data()); rhs_norm > 0)
      {
        const double unit = factor * rhs_norm;
        for (std::uint32_t i = 0; i < layout.n_owned; ++i)
          {
            b[i] /= rhs_norm;
            x[i] = solution[i] / unit;
          }
        layout.for_owned_constrained([&](const std::uint32_t dof) { x[dof] = 0; });
        report = iterate(x, b, options);
        for (double &entry : x)
          entry *= unit;
      }

    Halo<double> halo(layout);
    halo.read(x.data(), Slots::resolved);
    std::copy(x.begin(), x.end(), solution);
    std::uint32_t slot = layout.n_local;
    layout.for_owned_constrained(
      [&](const std::uint32_t dof) { solution[dof] = rhs[dof] + halo.at(solution, slot++); });
    null_space.remove_means(solution, basis_integrals);

    AssertThrow(report.residual <= options.tolerance || report.reached_rounding_floor,
                dealii::SolverControl::NoConvergence(report.n_iterations, report.residual));
    return report;
  }
} // namespace DoGIP::internal
