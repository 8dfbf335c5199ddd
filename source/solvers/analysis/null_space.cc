#include "solvers/analysis/null_space.h"

namespace DoGIP::internal
{
  NullSpace::NullSpace(const DoFLayout       &layout,
                       const Weights<double> &weights,
                       std::vector<double>   &diagonal)
    : Parts(
        layout,
        [&](const unsigned int cell) {
          // A term of values gives a constant some energy. One of gradients only keeps it constant.
          Bond bond = Bond::none;
          for (unsigned int t = 0; t < n_terms; ++t)
            if (!weights.view(cell / batch_size, t).vanishes(cell % batch_size))
              bond =
                std::max(bond, term_list[t].operand == Operand::values ? Bond::holds : Bond::joins);
          return bond;
        },
        diagonal)
  {
    const std::vector<double> sizes = sums([](std::uint32_t /*dof*/) { return 1.; });
    for (const auto &[dof, part] : members)
      if (sizes[part] == 1)
        diagonal[dof] = 1;
    const std::vector<double> totals = sums([&](const std::uint32_t dof) { return diagonal[dof]; });
    shares.resize(members.empty() ? 0 : layout.n_owned);
    for (const auto &[dof, part] : members)
      shares[dof] = diagonal[dof] / totals[part];
  }

  void
  NullSpace::project_residual(double *owned) const
  {
    const std::vector<double> totals = sums([&](const std::uint32_t dof) { return owned[dof]; });
    for (const auto &[dof, part] : members)
      owned[dof] -= shares[dof] * totals[part];
  }

  void
  NullSpace::project_correction(double *owned) const
  {
    const std::vector<double> means =
      sums([&](const std::uint32_t dof) { return shares[dof] * owned[dof]; });
    for (const auto &[dof, part] : members)
      owned[dof] -= means[part];
  }
} // namespace DoGIP::internal
