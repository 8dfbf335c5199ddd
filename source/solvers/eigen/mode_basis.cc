#include "solvers/eigen/mode_basis.h"

#include "solvers/analysis/rigid_motions.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Collective. For each owned DoF the position of its node, from the centre of the body and in
     * units of its size. */
    std::vector<Position>
    relative_positions(const Pencil &pencil)
    {
      const DoFLayout      &layout = pencil.layout;
      std::vector<Position> positions =
        positions_of_dofs(layout, *pencil.stiffness.state->discretization->cells);
      positions.resize(layout.n_owned);
      Position centre{};
      double   size = 0;
      for (unsigned int axis = 0; axis < layout.basis->dim; ++axis)
        {
          const Interval extent = over_all_ranks(
            extent_of(positions.data(), positions.size(), axis), layout.communicator());
          centre[axis] = extent.lowest + extent.length() / 2;
          size         = std::max(size, extent.length());
        }
      for (Position &position : positions)
        position = shifted({}, difference(position, centre), 1 / size);
      return positions;
    }

    /** Collective. The constant function, or the translations and the rotations. Each has the mass
     * 1, unless it has none. */
    Block
    make_rigid_motions(const Pencil &pencil)
    {
      const unsigned int          n_components = pencil.layout.n_components;
      const std::vector<Position> positions    = relative_positions(pencil);
      Block motions = Block::Zero(positions.size(), n_symmetric(n_components));
      for (const std::uint32_t dof : pencil.dofs)
        for (Eigen::Index j = 0; j < motions.cols(); ++j)
          motions(dof, j) = rigid_motions(n_components, positions[dof], dof % n_components)[j];
      const Eigen::VectorXd masses = pencil.mass_of(motions, motions).diagonal();
      return motions * masses.cwiseMax(std::numeric_limits<double>::min())
                         .cwiseSqrt()
                         .cwiseInverse()
                         .asDiagonal();
    }
  } // namespace

  Block
  make_noise(const Pencil &pencil, const unsigned int n_vectors)
  {
    const std::vector<Position> positions    = relative_positions(pencil);
    const unsigned int          n_components = pencil.layout.n_components;
    Block                       noise        = Block::Zero(positions.size(), n_vectors);
    for (unsigned int j = 0; j < n_vectors; ++j)
      for (const std::uint32_t dof : pencil.dofs)
        {
          // A short wave whose phase is quadratic in the position has no symmetry, and is not upset
          // by rounding.
          constexpr double    n_waves = 1e4;
          const std::uint64_t seed    = 4 * std::uint64_t(j * n_components + dof % n_components);
          const auto          random  = [&](const unsigned int i) {
            return 1 + std::ldexp(scrambled(seed + i), -40);
          };
          const double along = dot(positions[dof], {random(0), random(1), random(2)}) + random(3),
                       phase = n_waves * along * along;
          noise(dof, j)      = 4 * std::abs(phase - std::round(phase)) - 1;
        }
    return noise;
  }

  void
  choose_bases(const Pencil          &pencil,
               const Eigen::VectorXd &values,
               const Block           &noise,
               Block                 &vectors)
  {
    // Eigenvalues that differ by less than the first are the same. A smaller share of a rigid
    // motion than the second is an error of the vectors.
    constexpr double      same_value = 1e-7, least_share = 1e-2;
    const Eigen::MatrixXd of_motions = pencil.mass_of(make_rigid_motions(pencil), vectors),
                          of_noise   = pencil.mass_of(noise, vectors);
    for (Eigen::Index first = 0, n = 1; first < values.size(); first += n)
      {
        for (n = 1;
             first + n < values.size() && values[first + n] <= (1 + same_value) * values[first];)
          ++n;
        Eigen::MatrixXd basis(n, 0);
        const auto      offer = [&](Eigen::VectorXd direction, const double least) {
          direction -= basis * (basis.transpose() * direction);
          if (basis.cols() == n || !(direction.norm() > least))
            return;
          basis.conservativeResize(n, basis.cols() + 1);
          basis.rightCols(1) = direction.normalized();
        };
        for (Eigen::Index i = 0; i < of_motions.rows(); ++i)
          offer(of_motions.row(i).segment(first, n), least_share);
        for (Eigen::Index i = 0; i < of_noise.rows(); ++i)
          offer(of_noise.row(i).segment(first, n).normalized(), least_share);
        if (basis.cols() == n)
          vectors.middleCols(first, n) *= basis;
      }
  }
} // namespace DoGIP::internal
