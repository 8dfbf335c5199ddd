#include "solvers/linear_system.h"

namespace DoGIP::internal
{
  namespace
  {
    constexpr double epsilon = std::numeric_limits<double>::epsilon();
  }

  LinearSystem::LinearSystem(const ScaledMatrix &matrix,
                             const double       *rhs,
                             const double        max_imbalance)
    : matrix(matrix)
    , layout(matrix.layout)
    , rhs(rhs)
  {
    collectively(layout.communicator(), [&] {
      if (!std::all_of(rhs, rhs + layout.n_owned, [](const double b) { return std::isfinite(b); }))
        fail("The right-hand side has entries that are not finite numbers.");
      for (const std::uint32_t dof : matrix.void_dofs)
        if (rhs[dof] != 0)
          fail("The problem has no solution: the right-hand side has a load in a hole, where both "
               "diffusion and reaction vanish. Operator::compute_rhs() leaves such loads out.");
      load.assign(rhs, rhs + layout.n_owned);
      w.resize(layout.n_owned);
      residual.resize(layout.n_owned);
    });
    Interval values;
    layout.for_owned_constrained(
      [&](const std::uint32_t dof) { values.include(w[dof] = std::exchange(load[dof], 0)); });
    for (std::size_t slot = 0, end = layout.n_owned_slots(); slot < end; ++slot)
      inhomogeneities.push_back(w[layout.slot_dofs[slot]]);
    values           = over_all_ranks(values, layout.communicator());
    is_inhomogeneous = values.magnitude() > 0;

    // The effects of the inhomogeneities can cancel, as across a periodic cell that is one element
    // thick. The right-hand side then holds nothing but the rounding errors of these terms.
    if (is_inhomogeneous)
      matrix.cell_operator.apply_plain(residual.data(), w.data(), Slots::plain);
    const double terms_norm =
      is_inhomogeneous ? norm_of(layout, [&](const std::uint32_t i) { return residual[i]; }) : 0;
    const double noise = 100 * rounding_of_cell_matrices(layout.basis->degree) * terms_norm;
    imbalance          = matrix.null_space->balance(load.data(), max_imbalance, noise);

    const Interval steps =
      range_of(layout, [&](const std::uint32_t i) { return load[i] / matrix.diagonal[i]; });
    unit = power_of_two_near(std::max(matrix.factor * steps.magnitude(), values.magnitude()));
    const double scale = matrix.factor / unit;
    rhs_norm           = norm_of(layout, [&](const std::uint32_t i) { return scale * load[i]; });
    if (rhs_norm < scale * noise)
      rhs_norm = scale * terms_norm;

    // compute_rhs() has subtracted this very product, so a load of zero comes back exactly.
    if (is_inhomogeneous)
      matrix.cell_operator.apply_plain(residual.data(), w.data(), Slots::resolved);
    for (std::uint32_t i = 0; i < layout.n_owned; ++i)
      load[i] = scale * (load[i] + residual[i]);

    if (is_inhomogeneous && !matrix.stiffness.has_reaction)
      remove_offset();
    for (double &value : inhomogeneities)
      value /= unit;
    if (!matrix.state->holes.empty() && !matrix.stiffness.has_reaction)
      blocked_variation =
        over_all_ranks(interval_of(inhomogeneities.begin(), inhomogeneities.end(),
                                   [](const double value) { return std::abs(value); }),
                       layout.communicator())
          .highest;
    blocked_variation = std::max(blocked_variation, 0.);
    if (is_inhomogeneous)
      update();
    else
      {
        residual          = load;
        relative_residual = rhs_norm > 0 ? 1 : 0;
        range.include(0);
      }
  }

  void
  LinearSystem::remove_offset()
  {
    // What a constant u leaves over in each constraint: all of it on a Dirichlet DoF.
    std::vector<double> shares(inhomogeneities.size(), 1.);
    for (const DoFLayout::Link &link : layout.links)
      if (link.slot - layout.n_local < shares.size())
        shares[link.slot - layout.n_local] -= link.weight;
    Interval dirichlet;
    for (std::size_t slot = 0; slot < shares.size(); ++slot)
      if (shares[slot] == 1)
        dirichlet.include(inhomogeneities[slot]);
    dirichlet = over_all_ranks(dirichlet, layout.communicator());
    if (dirichlet.length() >= 0)
      offset = std::clamp(0., dirichlet.lowest, dirichlet.highest);
    for (std::size_t slot = 0; slot < shares.size(); ++slot)
      inhomogeneities[slot] -= offset * shares[slot];
  }

  void
  LinearSystem::update()
  {
    Halo<double> halo(layout);
    halo.read(w.data(), Slots::resolved);
    for (std::size_t slot = 0; slot < inhomogeneities.size(); ++slot)
      w[layout.slot_dofs[slot]] = inhomogeneities[slot] + halo.at(w.data(), layout.n_local + slot);
    range = matrix.range_in_material([&](const std::uint32_t i) { return w[i]; });

    matrix.cell_operator.apply_plain(residual.data(), w.data(), Slots::plain);
    energy = matrix.factor * inner_product(layout, w.data(), residual.data());
    condense(layout, residual.data());

    for (std::uint32_t i = 0; i < layout.n_owned; ++i)
      residual[i] = load[i] - matrix.factor * residual[i];
    matrix.null_space->project_residual(residual.data());
    const double norm = norm_of(layout, [&](const std::uint32_t i) { return residual[i]; });
    relative_residual = norm == 0 || rhs_norm == 0 ? 0 : norm / rhs_norm;
  }

  void
  LinearSystem::try_guess(const double *guess)
  {
    const auto is_zero = [](const double value) { return value == 0; };
    if (rhs_norm == 0 ||
        dealii::Utilities::MPI::min(std::all_of(guess, guess + layout.n_owned, is_zero) ? 1 : 0,
                                    layout.communicator()) == 1)
      return;
    layout.for_owned_free([&](const std::uint32_t dof) { w[dof] = (guess[dof] - offset) / unit; });
    // The energy of the error falls by w·(r_old + r_new).
    double gain = inner_product(layout, w.data(), residual.data());
    update();
    gain += inner_product(layout, w.data(), residual.data());
    if (!(gain >= 0 && std::isfinite(energy)))
      {
        std::fill(w.begin(), w.end(), 0.);
        update();
      }
  }

  void
  LinearSystem::advance(const double *correction, const double factor)
  {
    for (std::uint32_t i = 0; i < layout.n_owned; ++i)
      w[i] += factor * correction[i];
    update();
  }

  double
  LinearSystem::solution_scale(const Interval &range_of_w) const
  {
    // With a reaction the level of u matters, and u may well be constant.
    constexpr double least_variation = 1e-4;
    return std::max({range_of_w.length(),
                     matrix.stiffness.has_reaction ? least_variation * range_of_w.magnitude() : 0,
                     blocked_variation});
  }

  double
  LinearSystem::energy_scale() const
  {
    // Separate bodies at constant levels have no energy. Any flow between the levels would have
    // more than this.
    const double weakest = matrix.factor * matrix.least_stiffness;
    return std::max({energy, 1e-8 * weakest * range.length() * range.length(),
                     1e-4 * weakest * blocked_variation * blocked_variation});
  }

  double
  LinearSystem::residual_floor() const
  {
    const auto term = [&](const std::uint32_t i) { return matrix.diagonal[i] * w[i]; };
    return epsilon * (8U << layout.basis->degree) * norm_of(layout, term) / rhs_norm;
  }

  double
  LinearSystem::least_residual(const double *correction, const double factor) const
  {
    // The root mean square of a rounding error is about this share of epsilon.
    constexpr double mean_rounding = 0.2;
    const auto       term          = [&](const std::uint32_t i) {
      return matrix.diagonal[i] * (w[i] + factor * correction[i]);
    };
    return mean_rounding * epsilon * norm_of(layout, term) / rhs_norm;
  }

  double
  LinearSystem::weight_rounding() const
  {
    if (!(energy_scale() > 0))
      return 0;
    // This rougher estimate spares an ordinary solve the pass over its cells.
    constexpr double negligible = 1e-10;
    if (matrix.facts.is_uniform())
      if (const double size = norm_of(
            layout, [&](const std::uint32_t i) { return std::sqrt(matrix.diagonal[i]) * w[i]; });
          epsilon * size * size < negligible * energy_scale())
        return 0;
    // A cell's weights are off by a fraction of their largest part, whichever way u varies on it.
    Halo<double> halo(layout);
    halo.read(w.data(), Slots::plain);
    double total = 0;
    for_each_stiffness(
      matrix.cell_operator, [&](const unsigned int cell, const CellStiffness &own) {
        for (unsigned int c = 0; c < layout.n_components; ++c)
          {
            Interval values;
            for (unsigned int node = 0; node < layout.basis->size(); ++node)
              values.include(halo.at(w.data(), layout.index(cell, node, c)));
            total += matrix.factor * own.trace() * values.length() * values.length();
          }
      });
    return epsilon * dealii::Utilities::MPI::sum(total, layout.communicator()) / energy_scale();
  }

  double
  LinearSystem::energy_defect() const
  {
    const double defect = std::abs(inner_product(layout, w.data(), residual.data()));
    return defect == 0 ? 0 : defect / energy_scale();
  }

  double
  LinearSystem::offset_rounding() const
  {
    const double scale = solution_scale(range);
    return scale > 0 ? epsilon * (std::abs(offset) / unit + range.magnitude()) / scale : 0;
  }

  std::optional<LargeArray<double>>
  LinearSystem::lost_load() const
  {
    // Next to a Dirichlet boundary, compute_rhs() has added the load to a far larger number. The
    // loss moves u by its own rounding error, times the anisotropy at worst.
    constexpr double negligible = 1e-9;
    if (offset_rounding() * matrix.stiffness.anisotropy < negligible ||
        range_of(layout, [&](const std::uint32_t i) { return load[i]; }).magnitude() == 0)
      return std::nullopt;
    LargeArray<double> lost(layout.n_owned, 0.);
    layout.for_owned_free(
      [&](const std::uint32_t dof) { lost[dof] = epsilon / 2 * matrix.factor / unit * rhs[dof]; });
    return lost;
  }

  void
  LinearSystem::get_solution(double *solution) const
  {
    layout.for_owned_free([&](const std::uint32_t dof) { solution[dof] = offset + unit * w[dof]; });
    for (const std::uint32_t dof : matrix.void_dofs)
      solution[dof] = 0;
    distribute_constraints(solution);
  }

  void
  LinearSystem::distribute_constraints(double *solution) const
  {
    distribute(layout, solution, rhs);
  }
} // namespace DoGIP::internal
