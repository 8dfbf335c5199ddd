#include "solvers/analysis/null_space.h"
#include "reference/simplex.h"
#include <Eigen/Eigenvalues>

namespace DoGIP::internal
{
  NullSpace::NullSpace(const DoFLayout       &layout,
                       const Weights<double> &weights,
                       std::vector<double>   &diagonal,
                       const CellList        *cells)
    : Parts(
        layout,
        [&](const unsigned int cell) {
          // A term of values gives a constant some energy. Any other only keeps it constant.
          Bond bond = Bond::none;
          for (unsigned int t = 0; t < n_terms; ++t)
            if (weights.places[cell / batch_size].kinds[t] != WeightKind::none &&
                !weights.view(cell / batch_size, t).vanishes(cell % batch_size))
              bond =
                std::max(bond, term_list[t].operand == Operand::values ? Bond::holds : Bond::joins);
          return bond;
        },
        diagonal,
        layout.is_displacement)
    , n_modes(layout.is_displacement ? n_symmetric(layout.basis->dim) : 1)
  {
    if (layout.is_displacement && size() > 0)
      find_free_motions(layout, *cells);
    if (size() == 0)
      return;
    if (!layout.is_displacement)
      modes.assign(layout.n_owned, 1.);

    const std::vector<double> sizes = sums([](std::uint32_t /*dof*/) { return 1.; });
    for (const auto &[dof, part] : members)
      if (sizes[part] <= (layout.is_displacement ? layout.n_components : 1) &&
          (sizes[part] == 1 || !layout.links.empty()))
        diagonal[dof] = 1;
    masses         = diagonal;
    inverse_masses = inverse_grams(members, [&](const std::uint32_t dof) { return masses[dof]; });
  }

  void
  NullSpace::find_free_motions(const DoFLayout &layout, const CellList &cells)
  {
    const unsigned int        dim         = layout.basis->dim;
    const std::vector<double> coordinates = coordinates_of_dofs(layout, cells);
    // The box of each body: the negative of its low end along each axis, then its high end.
    std::vector<double> ends(6 * std::size_t(size()), -HUGE_VAL);
    for (std::uint32_t dof = 0; dof < layout.n_owned; ++dof)
      for (unsigned int i = 0; i < 6 && part_of[dof] != no_part; ++i)
        {
          double &end = ends[6 * std::size_t(part_of[dof]) + i];
          end = std::max(end, (i < 3 ? -1 : 1) * position_of_dof(coordinates, dim, dof)[i % 3]);
        }
    dealii::Utilities::MPI::max(ends, communicator, ends);
    std::vector<std::pair<Position, double>> balls;
    for (auto end = ends.begin(); end != ends.end(); end += 6)
      {
        const Position low = {-end[0], -end[1], -end[2]}, high = {end[3], end[4], end[5]};
        balls.emplace_back(between(low, high, 0.5), distance(low, high) / 2);
      }
    const auto motions_at = [&](const std::uint32_t dof, const std::uint32_t part) {
      return rigid_motions(
        dim,
        shifted({}, difference(position_of_dof(coordinates, dim, dof), balls[part].first),
                1 / balls[part].second),
        dof % dim);
    };

    std::vector<double> grams(size() * n_modes * n_modes, 0.);
    for (std::uint32_t slot = layout.n_local, end = slot + layout.n_owned_slots(); slot < end;
         ++slot)
      if (const std::uint32_t part = part_of[layout.dof(slot)]; part != no_part)
        {
          Motion change = motions_at(layout.dof(slot), part);
          layout.expand(slot, [&](const std::uint32_t master, const double weight) {
            const Motion own = motions_at(master, part);
            for (std::size_t j = 0; j < n_modes; ++j)
              change[j] -= weight * own[j];
          });
          // A hanging node follows all motions, but for rounding.
          if (std::inner_product(change.begin(), change.end(), change.begin(), 0.) > 1e-20)
            for (std::size_t i = 0; i < n_modes * n_modes; ++i)
              grams[part * n_modes * n_modes + i] += change[i / n_modes] * change[i % n_modes];
        }
    dealii::Utilities::MPI::sum(grams, communicator, grams);

    std::vector<std::vector<Motion>> bases;
    std::vector<std::uint32_t>       numbers;
    for (const GlobalIndex root : std::exchange(roots, {}))
      {
        const auto &[centre, radius] = balls[bases.size()];
        const std::vector<Motion> &basis =
          bases.emplace_back(free_motions(dim, &grams[numbers.size() * n_modes * n_modes]));
        numbers.push_back(basis.empty() ? no_part : roots.size());
        if (!basis.empty())
          roots.push_back(root);
        for (const Motion &motion : basis)
          names.push_back(describe_motion(dim, motion, centre, radius));
        names.resize(size() * n_modes);
      }
    modes.resize(size() > 0 ? layout.n_owned * n_modes : 0);
    for (std::uint32_t dof = 0; dof < part_of.size(); ++dof)
      if (const std::uint32_t part = part_of[dof]; part != no_part)
        {
          part_of[dof] = numbers[part];
          for (std::size_t j = 0; j < bases[part].size() && dof < layout.n_owned; ++j)
            modes[dof * n_modes + j] = std::inner_product(
              bases[part][j].begin(), bases[part][j].end(), motions_at(dof, part).begin(), 0.);
        }
    for (const auto &[dof, part] : std::exchange(members, {}))
      if (numbers[part] != no_part)
        members.emplace_back(dof, numbers[part]);
  }

  std::vector<double>
  NullSpace::works(const DoFs &dofs, const DoFFunction &value) const
  {
    std::vector<double> totals(size() * n_modes, 0.);
    for (const auto &[dof, part] : dofs)
      {
        const double own = value(dof);
        for (std::size_t j = 0; j < n_modes; ++j)
          totals[part * n_modes + j] += modes[dof * n_modes + j] * own;
      }
    if (!totals.empty())
      dealii::Utilities::MPI::sum(totals, communicator, totals);
    return totals;
  }

  std::vector<double>
  NullSpace::inverse_grams(const DoFs &dofs, const DoFFunction &weight) const
  {
    std::vector<double> grams(size() * n_modes * n_modes);
    for (std::size_t j = 0; j < n_modes; ++j)
      {
        const std::vector<double> column = works(
          dofs, [&](const std::uint32_t dof) { return weight(dof) * modes[dof * n_modes + j]; });
        for (std::size_t i = 0; i < column.size(); ++i)
          grams[i * n_modes + j] = column[i];
      }
    for (std::size_t part = 0; part < size(); ++part)
      {
        Eigen::Map<Eigen::MatrixXd> gram(&grams[part * n_modes * n_modes], n_modes, n_modes);
        const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(gram);
        const Eigen::ArrayXd                                 values = solver.eigenvalues();
        const Eigen::VectorXd                                inverses =
          (values > 1e-14 * std::abs(values.maxCoeff())).select(values.inverse(), 0.);
        gram = solver.eigenvectors() * inverses.asDiagonal() * solver.eigenvectors().transpose();
      }
    return grams;
  }

  std::vector<double>
  NullSpace::multiply(const std::vector<double> &matrices, const std::vector<double> &vectors) const
  {
    std::vector<double> products(vectors.size());
    for (std::size_t i = 0; i < products.size(); ++i)
      products[i] = std::inner_product(&matrices[i * n_modes], &matrices[i * n_modes] + n_modes,
                                       &vectors[i - i % n_modes], 0.);
    return products;
  }

  std::vector<double>
  NullSpace::amplitudes(const DoFs                &dofs,
                        const DoFFunction         &weight,
                        const std::vector<double> &works) const
  {
    return multiply(inverse_grams(dofs, weight), works);
  }

  void
  NullSpace::project_residual(double *owned) const
  {
    const std::vector<double> factors =
      multiply(inverse_masses, works(members, [&](const std::uint32_t dof) { return owned[dof]; }));
    for (const auto &[dof, part] : members)
      owned[dof] -= masses[dof] * at(factors, dof);
  }

  void
  NullSpace::project_correction(double *owned) const
  {
    const std::vector<double> factors =
      multiply(inverse_masses,
               works(members, [&](const std::uint32_t dof) { return masses[dof] * owned[dof]; }));
    for (const auto &[dof, part] : members)
      owned[dof] -= at(factors, dof);
  }
} // namespace DoGIP::internal
