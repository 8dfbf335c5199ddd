#include "solvers/analysis/null_space.h"

#include "base/collective.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A summand of values gives a constant some energy. Any other only keeps it constant. */
    Parts::Coupling
    coupling_of(const Weights<double> &weights, const unsigned int cell)
    {
      Parts::Coupling coupling = Parts::Coupling::none;
      for (unsigned int t = 0; t < weights.n_summands(); ++t)
        if (weights.places[cell / batch_size].kinds[t] != WeightKind::none &&
            !weights.view(cell / batch_size, t).vanishes(cell % batch_size))
          coupling = std::max(coupling, weights.shapes[t].has_gradients ? Parts::Coupling::joins :
                                                                          Parts::Coupling::holds);
      return coupling;
    }

    /** Collective. Replace a vector by its sum over all ranks. */
    void
    sum_over_ranks(Eigen::VectorXd &vector, MPI_Comm communicator)
    {
      const dealii::ArrayView<double> entries(vector.data(), vector.size());
      dealii::Utilities::MPI::sum(dealii::ArrayView<const double>(entries), communicator, entries);
    }

    /** The weight of a sum without weights. */
    double
    unit_weight(std::uint32_t /*dof*/)
    {
      return 1;
    }
  } // namespace

  Parts
  floating_parts(const DoFLayout       &layout,
                 const Weights<double> &weights,
                 std::vector<double>   &diagonal)
  {
    Parts parts(
      layout, [&](const unsigned int cell) { return coupling_of(weights, cell); }, diagonal);
    const std::vector<double> sizes = parts.sums(unit_weight);
    for (const auto &[dof, part] : parts.members)
      if (sizes[part] == 1)
        diagonal[dof] = 1;
    return parts;
  }

  NullSpace::NullSpace(const DoFLayout       &layout,
                       const Weights<double> &weights,
                       std::vector<double>   &diagonal,
                       const NullModes        null_modes,
                       const CellList        &cells)
    : communicator(layout.communicator())
    , dim(layout.basis->dim)
  {
    if (null_modes == NullModes::rigid_motions)
      set_rigid_motions(layout, weights, cells);
    else if (const Parts parts = floating_parts(layout, weights, diagonal); parts.size() > 0)
      {
        for (std::uint32_t dof = 0; dof < layout.n_owned; ++dof)
          if (parts.part_of[dof] != Parts::no_part)
            all_dofs.emplace_back(dof, parts.part_of[dof]);
        motions.assign(layout.n_owned, 1.);
        modes.resize(parts.size(), parts.size());
        modes.setIdentity();
      }
    if (size() == 0)
      return;

    std::vector<bool> is_free(layout.n_owned, true);
    layout.for_owned_constrained([&](const std::uint32_t dof) { is_free[dof] = false; });
    std::copy_if(all_dofs.begin(), all_dofs.end(), std::back_inserter(free_dofs),
                 [&](const auto &entry) { return is_free[entry.first]; });
    if (pieces)
      mend_single_nodes(diagonal);
    masses = diagonal;
    factorize_definite(gram_matrix(free_dofs, [&](const std::uint32_t dof) { return masses[dof]; }),
                       mass_factors);
  }

  void
  NullSpace::set_rigid_motions(const DoFLayout       &layout,
                               const Weights<double> &weights,
                               const CellList        &cells)
  {
    const std::vector<double> coordinates = coordinates_of_dofs(layout, cells);
    pieces.emplace(
      layout,
      [&](const unsigned int cell) { return coupling_of(weights, cell) != Parts::Coupling::none; },
      coordinates);
    std::vector<bool> is_held(layout.n_local, false);
    for (unsigned int cell = 0; cell < layout.n_cells; ++cell)
      if (coupling_of(weights, cell) == Parts::Coupling::holds)
        for (unsigned int v = 0; v <= dim; ++v)
          std::fill_n(is_held.begin() + layout.vertex_dof(cell, v), dim, true);
    free_motions = find_free_motions(layout, *pieces, coordinates, is_held);
    const std::vector<std::uint32_t> piece_of = std::exchange(pieces->piece_of, {});
    if (free_motions.empty())
      return;

    n_motions = n_symmetric(dim);
    std::vector<std::uint32_t>          part_of(pieces->balls.size(), Parts::no_part);
    std::uint32_t                       n_parts = 0;
    std::vector<Eigen::Triplet<double>> entries;
    for (std::size_t mode = 0; mode < free_motions.size(); ++mode)
      for (const auto &[piece, motion] : free_motions[mode])
        {
          if (part_of[piece] == Parts::no_part)
            part_of[piece] = n_parts++;
          for (std::size_t j = 0; j < n_motions; ++j)
            if (motion[j] != 0)
              entries.emplace_back(part_of[piece] * n_motions + j, mode, motion[j]);
        }
    modes.resize(n_parts * n_motions, free_motions.size());
    modes.setFromTriplets(entries.begin(), entries.end());

    motions.resize(layout.n_owned * n_motions);
    for (std::uint32_t dof = 0; dof < layout.n_owned; ++dof)
      if (const std::uint32_t piece = piece_of[dof];
          piece != RigidPieces::no_piece && part_of[piece] != Parts::no_part)
        {
          all_dofs.emplace_back(dof, part_of[piece]);
          const Motion values =
            pieces->balls[piece].motions_at(dim, position_of_dof(coordinates, dim, dof), dof % dim);
          std::copy_n(values.begin(), n_motions, &motions[dof * n_motions]);
        }
  }

  void
  NullSpace::mend_single_nodes(std::vector<double> &diagonal) const
  {
    // A translation moves all nodes of its piece. If it moves one part with one free node, that is
    // all of them.
    Eigen::VectorXd sizes = Eigen::VectorXd::Zero(modes.rows() / n_motions);
    for (const auto &[dof, part] : free_dofs)
      ++sizes[part];
    sum_over_ranks(sizes, communicator);
    std::vector<bool> is_single(sizes.size(), false);
    for (unsigned int mode = 0; mode < size(); ++mode)
      if (const auto &[piece, motion] = free_motions[mode].front();
          free_motions[mode].size() == 1 && norm(pieces->balls[piece].rotation(dim, motion)) == 0)
        {
          const std::size_t part =
            Eigen::SparseMatrix<double>::InnerIterator(modes, mode).row() / n_motions;
          is_single[part] = sizes[part] <= dim;
        }
    for (const auto &[dof, part] : free_dofs)
      if (is_single[part])
        diagonal[dof] = 1;
  }

  Eigen::VectorXd
  NullSpace::works(const DoFs &dofs, const DoFFunction &value) const
  {
    Eigen::VectorXd totals = Eigen::VectorXd::Zero(modes.rows());
    for (const auto &[dof, part] : dofs)
      {
        const double own = value(dof);
        for (std::size_t j = 0; j < n_motions; ++j)
          totals[part * n_motions + j] += motions[dof * n_motions + j] * own;
      }
    sum_over_ranks(totals, communicator);
    return modes.transpose() * totals;
  }

  Eigen::VectorXd
  NullSpace::gross_works(const DoFs &dofs, const DoFFunction &value) const
  {
    Eigen::VectorXd totals = Eigen::VectorXd::Zero(modes.rows());
    for (const auto &[dof, part] : dofs)
      totals.segment(part * n_motions, n_motions).array() += std::abs(value(dof));
    sum_over_ranks(totals, communicator);
    return modes.cwiseAbs().transpose() * totals;
  }

  Eigen::SparseMatrix<double>
  NullSpace::gram_matrix(const DoFs &dofs, const DoFFunction &weight) const
  {
    // The motions of the parts have a block for each part, which is stored by rows.
    Eigen::VectorXd blocks = Eigen::VectorXd::Zero(modes.rows() * n_motions);
    for (const auto &[dof, part] : dofs)
      {
        const double own = weight(dof), *const values = &motions[dof * n_motions];
        for (std::size_t i = 0; i < n_motions; ++i)
          for (std::size_t j = 0; j < n_motions; ++j)
            blocks[(part * n_motions + i) * n_motions + j] += own * values[i] * values[j];
      }
    sum_over_ranks(blocks, communicator);
    std::vector<Eigen::Triplet<double>> entries;
    for (std::size_t row = 0; row < std::size_t(modes.rows()); ++row)
      for (std::size_t j = 0; j < n_motions; ++j)
        entries.emplace_back(row, row - row % n_motions + j, blocks[row * n_motions + j]);
    Eigen::SparseMatrix<double> of_parts(modes.rows(), modes.rows());
    of_parts.setFromTriplets(entries.begin(), entries.end());
    return modes.transpose() * (of_parts * modes);
  }

  Eigen::VectorXd
  NullSpace::amplitudes(const DoFs            &dofs,
                        const DoFFunction     &weight,
                        const Eigen::VectorXd &works) const
  {
    // The shift leaves out the modes that have no more than rounding errors where the weight is.
    constexpr double            shift  = 1e-14;
    const Eigen::ArrayXd        gross  = gross_works(dofs, weight);
    const Eigen::VectorXd       shifts = (gross > 0).select(shift * gross, 1.);
    Eigen::SparseMatrix<double> gram   = gram_matrix(dofs, weight);
    gram += shifts.asDiagonal();
    SmallFactors factors;
    factorize_definite(gram, factors);
    return factors.solve(works);
  }

  void
  NullSpace::subtract(const DoFs            &dofs,
                      const DoFFunction     &weight,
                      const Eigen::VectorXd &amplitudes,
                      double                *owned) const
  {
    const Eigen::VectorXd of_parts = modes * amplitudes;
    for (const auto &[dof, part] : dofs)
      {
        const double *const values = &motions[dof * n_motions];
        owned[dof] -= weight(dof) * std::inner_product(values, values + n_motions,
                                                       of_parts.data() + part * n_motions, 0.);
      }
  }

  void
  NullSpace::project_residual(double *owned) const
  {
    if (size() > 0)
      subtract(
        free_dofs, [&](const std::uint32_t dof) { return masses[dof]; },
        mass_factors.solve(works(free_dofs, [&](const std::uint32_t dof) { return owned[dof]; })),
        owned);
  }

  void
  NullSpace::project_correction(double *owned) const
  {
    if (size() > 0)
      subtract(free_dofs, unit_weight,
               mass_factors.solve(works(
                 free_dofs, [&](const std::uint32_t dof) { return masses[dof] * owned[dof]; })),
               owned);
  }

  double
  NullSpace::balance(double *load, const double max_imbalance, const double noise) const
  {
    if (size() == 0)
      return 0;
    const auto            entry     = [&](const std::uint32_t dof) { return load[dof]; };
    const auto            magnitude = [&](const std::uint32_t dof) { return std::abs(load[dof]); };
    const Eigen::VectorXd net = works(free_dofs, entry), gross = gross_works(free_dofs, entry);
    double                imbalance = 0;
    for (unsigned int mode = 0; mode < size(); ++mode)
      if (const double work = std::abs(net[mode]); work > noise)
        {
          DOGIP_REQUIRE(work <= max_imbalance * gross[mode] + noise,
                        refusal(mode, net[mode], work / gross[mode]));
          imbalance = std::max(imbalance, work / gross[mode]);
        }
    subtract(free_dofs, magnitude, amplitudes(free_dofs, magnitude, net), load);
    return imbalance;
  }

  void
  NullSpace::remove_means(double *solution, const std::vector<double> &basis_integrals) const
  {
    if (size() == 0)
      return;
    const auto            integral = [&](const std::uint32_t dof) { return basis_integrals[dof]; };
    const Eigen::VectorXd means    = works(
         all_dofs, [&](const std::uint32_t dof) { return basis_integrals[dof] * solution[dof]; });
    subtract(all_dofs, unit_weight, amplitudes(all_dofs, integral, means), solution);
  }

  std::string
  NullSpace::refusal(const unsigned int mode, const double work, const double fraction) const
  {
    if (!pieces)
      return concatenate(
        "The problem has no solution: a connected part of the domain has neither a Dirichlet "
        "boundary nor a reaction or a Robin condition, and its data are not compatible. The "
        "source and the Neumann flux must integrate to zero there, but give ",
        work, ". Balance them, or add a Dirichlet condition.");
    const auto &[leader, motion] = free_motions[mode].front();
    const std::string name       = pieces->balls[leader].describe(dim, motion);
    if (const Joint *const hinge = find_hinge(dim, *pieces, free_motions[mode]))
      return concatenate("The problem has no solution: the body has a hinge at ",
                         to_string(hinge->points[0], dim),
                         ", where two of its parts share less than a face. It and the supports "
                         "leave a part free for ",
                         name, ", and the loads miss their balance in that motion by ", fraction,
                         " of their size. Join the parts by a face, or add a support.");
    return concatenate("The problem has no solution: the supports leave a body free for ", name,
                       ", and its loads do not balance in that motion. They miss by ", fraction,
                       " of their size. Add a support against it, or balance them.");
  }
} // namespace DoGIP::internal
