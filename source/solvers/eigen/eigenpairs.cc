#include "solvers/eigen/eigenpairs.h"

#include <Eigen/Eigenvalues>

#include "solvers/eigen/block_iteration.h"
#include "solvers/eigen/mode_basis.h"
#include "solvers/trilinos_turn.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Collective. Some vectors of the null space, orthonormal with M. */
    Block
    null_vectors_of(const Pencil &pencil, const unsigned int n)
    {
      Block vectors = Block::Zero(pencil.layout.n_owned, n);
      for (unsigned int j = 0; j < n; ++j)
        pencil.stiffness.null_space->subtract_mode(j, vectors.col(j).data());
      const Eigen::LLT<Eigen::MatrixXd> factors(pencil.mass_of(vectors, vectors));
      DOGIP_REQUIRE(factors.info() == Eigen::Success,
                    "A part that can move freely has no mass, and so no frequency. Give it a "
                    "density, or hold it.");
      return factors.matrixU().solve<Eigen::OnTheRight>(vectors);
    }

    /** Collective. The lowest eigenvectors of a small problem, from its dense matrices. */
    Block
    solve_densely(const Pencil &pencil, const unsigned int n)
    {
      const std::vector<std::size_t> counts =
        dealii::Utilities::MPI::all_gather(pencil.layout.communicator(), pencil.dofs.size());
      std::size_t column = std::accumulate(
        counts.begin(), counts.begin() + pencil.layout.partitioner->this_mpi_process(),
        std::size_t(0));
      Block units = Block::Zero(pencil.layout.n_owned, pencil.n_dofs);
      for (const std::uint32_t dof : pencil.dofs)
        units(dof, column++) = 1;
      // Either matrix may be singular, but their sum is not. The eigenvalues of M against it fall
      // as ours rise.
      constexpr double      shift_share = 1e-6;
      const Eigen::MatrixXd stiffness   = pencil.stiffness_of(units),
                            mass        = pencil.mass_of(units, units);
      const double shift                = shift_share * stiffness.trace() / mass.trace();
      const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd> solver(mass, stiffness +
                                                                                     shift * mass);
      const Eigen::VectorXd masses     = solver.eigenvalues().tail(n).reverse();
      constexpr double      least_mass = 1e-14;
      DOGIP_REQUIRE(solver.info() == Eigen::Success && masses[n - 1] > least_mass * masses[0],
                    "The highest of the ", n, " modes are lost in rounding. Ask for fewer.");
      return units * solver.eigenvectors().rightCols(n).rowwise().reverse() *
             masses.cwiseSqrt().cwiseInverse().asDiagonal();
    }

    /** Collective. Give some vectors the mass 1, and return their Rayleigh quotients. The first @p
     * n_zeros lie in the null space. */
    Eigen::VectorXd
    normalize_modes(const Pencil &pencil, Block &vectors, const unsigned int n_zeros)
    {
      Eigen::VectorXd values = Eigen::VectorXd::Zero(vectors.cols()), product(vectors.rows());
      for (Eigen::Index j = n_zeros; j < vectors.cols(); ++j)
        {
          pencil.apply_mass(product.data(), vectors.col(j).data());
          vectors.col(j) /=
            std::sqrt(inner_product(pencil.layout, product.data(), vectors.col(j).data()));
          pencil.apply_stiffness(product.data(), vectors.col(j).data());
          // Rounding must not put a repeated eigenvalue out of order.
          values[j] = std::max(inner_product(pencil.layout, product.data(), vectors.col(j).data()),
                               j > 0 ? values[j - 1] : 0);
        }
      return values;
    }
  } // namespace

  Eigenpairs
  find_eigenpairs(const std::shared_ptr<const OperatorState<double>> &stiffness,
                  const OperatorState<double>                        &mass,
                  const unsigned int                                  n,
                  SolverOptions                                       options)
  {
    DOGIP_REQUIRE(n > 0, "The number of modes must be at least 1.");
    const DoFLayout   &layout = stiffness->layout();
    const TrilinosTurn turn(layout.communicator());
    // A vector of the block costs about a third of a solve with factors. Many of them would make
    // the factors of the whole matrix look cheap, but one solve with those takes longer than a
    // cycle saves.
    constexpr double most_solves = 2;
    options.n_solves             = std::min(n / 3., most_solves);
    PlannedPreconditioner preconditioner(stiffness, request_of(options));
    const Pencil          pencil(preconditioner.matrix, mass.cell_operator);
    DOGIP_REQUIRE(n <= pencil.n_massive_dofs, n, " modes are asked for, but only ",
                  pencil.n_massive_dofs,
                  " DoFs are free and have mass. Ask for fewer, or refine the mesh.");

    // The vectors beyond those that are wanted keep a cluster at the end from slowing the
    // iteration.
    const unsigned int n_zeros    = std::min(n, pencil.stiffness.null_space->size()),
                       n_wanted   = n - n_zeros,
                       block_size = n_wanted == 0 ? 0 : n_wanted + std::max(2U, n_wanted / 6);
    const Block noise             = make_noise(pencil, n_zeros + block_size);
    Block       vectors           = noise;
    vectors.leftCols(n_zeros)     = null_vectors_of(pencil, n_zeros);
    Eigenpairs pairs;
    pairs.report.plan = preconditioner.get_plan();
    // LOBPCG needs room for three blocks, and is no faster than dense matrices below this size.
    constexpr std::uint64_t dense_size = 200, largest_dense_size = 3000;
    const bool              lacks_room = pencil.n_massive_dofs <= std::uint64_t(5 * vectors.cols());
    DOGIP_REQUIRE(n_wanted == 0 || !lacks_room ||
                    pencil.n_dofs <= std::max(largest_dense_size, 2 * pencil.n_massive_dofs),
                  "Only ", pencil.n_massive_dofs, " DoFs have mass, which are too few for ", n,
                  " modes. Ask for fewer, or give the rest of the body a small density.");
    if (n_wanted > 0 && (pencil.n_dofs <= dense_size || lacks_room))
      vectors = solve_densely(
        pencil,
        std::min<std::uint64_t>(n + 2, std::max<std::uint64_t>(n, pencil.n_massive_dofs / 2)));
    else if (n_wanted > 0)
      pairs.report = iterate_on_block(pencil, preconditioner, n_zeros, n_wanted, options, vectors);

    const Eigen::VectorXd values = normalize_modes(pencil, vectors, n_zeros);
    choose_bases(pencil, values, noise, vectors);
    for (unsigned int j = 0; j < n; ++j)
      {
        pairs.values.push_back(values[j] * pencil.mass_factor / pencil.stiffness.factor);
        DistributedVector<double> &vector = pairs.vectors.emplace_back(layout.partitioner);
        Eigen::Map<Eigen::VectorXd>(vector.begin(), layout.n_owned) =
          std::sqrt(pencil.mass_factor) * vectors.col(j);
        pencil.clear_idle(vector.begin());
        distribute(layout, vector.begin(), nullptr);
      }
    return pairs;
  }
} // namespace DoGIP::internal
