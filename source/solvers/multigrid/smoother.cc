#include "solvers/multigrid/smoother.h"

#include "base/collective.h"
#include "solvers/analysis/lanczos.h"
#include "solvers/analysis/vector_operations.h"

namespace DoGIP::internal
{
  template <typename Number>
  Smoother<Number>::Smoother(const CellOperator<Number>          &matrix,
                             const std::vector<Number>           &diagonal,
                             std::unique_ptr<const ClusterSolver> cluster_solver,
                             const SmootherPlan                  &plan)
    : matrix(matrix)
    , clusters(std::move(cluster_solver))
  {
    collectively(matrix.layout().communicator(), [&] {
      for (LargeArray<Number> *vector : {&inverse_diagonal, &product, &update})
        vector->resize(diagonal.size());
      correction.resize(clusters ? diagonal.size() : 0);
    });
    std::transform(diagonal.begin(), diagonal.end(), inverse_diagonal.begin(),
                   [](const Number entry) { return entry > 0 ? 1 / entry : 0; });

    const double bound = plan.margin * largest_eigenvalue(plan.n_lanczos_steps);

    const double centre = (bound + bound / plan.range) / 2, radius = bound - centre;
    double       rho = radius / centre;
    steps.emplace_back(0, 1 / centre);
    while (steps.size() < plan.n_steps)
      {
        const double previous = std::exchange(rho, 1 / (2 * centre / radius - rho));
        steps.emplace_back(rho * previous, 2 * rho / radius);
      }
  }

  template <typename Number>
  void
  Smoother<Number>::precondition(Number *dst, const Number *src) const
  {
    std::transform(inverse_diagonal.begin(), inverse_diagonal.end(), src, dst, std::multiplies<>());
    if constexpr (std::is_same_v<Number, double>)
      if (clusters)
        clusters->apply(dst, src);
  }

  template <typename Number>
  double
  Smoother<Number>::largest_eigenvalue(const unsigned int n_iterations)
  {
    // CG starts from an error that has the same energy at each DoF. From a residual that is equally
    // large everywhere, it would see nothing but the poorest conductor.
    const DoFLayout   &layout = matrix.layout();
    LargeArray<Number> residual(layout.n_owned), &direction = update;
    const GlobalIndex  first = layout.partitioner->local_range().first;
    for (std::uint32_t i = 0; i < layout.n_owned; ++i)
      direction[i] =
        std::sqrt(inverse_diagonal[i]) * (Number(scrambled(first + i) % 1024) - 511.5F) / 512;
    layout.for_owned_constrained([&](const std::uint32_t dof) { direction[dof] = 0; });
    matrix.apply(residual.data(), direction.data());

    LanczosRecord record;
    double        previous = 0, initial = 0;
    for (unsigned int k = 0; k < n_iterations; ++k)
      {
        precondition(product.data(), residual.data());
        const double current = inner_product(layout, residual.data(), product.data());
        initial              = std::max(initial, current);
        // Once CG has converged, its scalars are rounding errors.
        if (!(current > 100 * std::numeric_limits<Number>::epsilon() * initial))
          break;
        const Number beta = k == 0 ? 0 : current / previous;
        for (std::uint32_t i = 0; i < layout.n_owned; ++i)
          direction[i] = product[i] + beta * direction[i];
        matrix.apply(product.data(), direction.data());
        const double curvature = inner_product(layout, direction.data(), product.data());
        if (!(curvature > 0))
          break;
        record.add(previous = current, curvature);
        const Number alpha = current / curvature;
        for (std::uint32_t i = 0; i < layout.n_owned; ++i)
          residual[i] -= alpha * product[i];
      }
    // Each DoF or cluster by itself has the eigenvalue 1.
    return record.empty() ? 1 : std::max(record.extremes().second, 1.);
  }

  template <typename Number>
  void
  Smoother<Number>::smooth(Number *solution, const Number *rhs, bool from_zero)
  {
    const std::size_t n = product.size();
    for (const auto &[momentum, step] : steps)
      {
        // The pointers and copies tell the compiler that the loops below can be vectorised.
        Number *const __restrict x = solution, *const __restrict change = update.data();
        const auto advance = [&, a = momentum, b = step](const auto &preconditioned) {
          if (from_zero)
            for (std::size_t i = 0; i < n; ++i)
              x[i] = change[i] = b * preconditioned(i);
          else if (a == 0)
            for (std::size_t i = 0; i < n; ++i)
              x[i] += change[i] = b * preconditioned(i);
          else
            for (std::size_t i = 0; i < n; ++i)
              x[i] += change[i] = a * change[i] + b * preconditioned(i);
        };
        if (!from_zero)
          matrix.apply(product.data(), x);
        if (clusters)
          {
            if (!from_zero)
              std::transform(rhs, rhs + n, product.begin(), product.begin(), std::minus<>());
            precondition(correction.data(), from_zero ? rhs : product.data());
            advance([&](const std::size_t i) { return correction[i]; });
          }
        else if (from_zero)
          advance([&](const std::size_t i) { return inverse_diagonal[i] * rhs[i]; });
        else
          advance([&](const std::size_t i) { return inverse_diagonal[i] * (rhs[i] - product[i]); });
        from_zero = false;
      }
  }

  template class Smoother<double>;
  template class Smoother<float>;
} // namespace DoGIP::internal
