#include "solvers/analysis/null_space.h"

namespace DoGIP::internal
{
  NullSpace::NullSpace(const DoFLayout       &layout,
                       const Weights<double> &weights,
                       std::vector<double>   &diagonal)
    : Parts(
        layout,
        [&](const unsigned int cell) {
          const unsigned int batch = cell / batch_size, lane = cell % batch_size;
          return !weights.reaction(batch).vanishes(lane)  ? Bond::holds :
                 !weights.diffusion(batch).vanishes(lane) ? Bond::joins :
                                                            Bond::none;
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
