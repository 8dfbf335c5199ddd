#include "solvers/analysis/rigid_motions.h"
#include "base/collective.h"
#include "dofs/halo.h"
#include <Eigen/Eigenvalues>

namespace DoGIP::internal
{
  std::vector<double>
  coordinates_of_dofs(const DoFLayout &layout, const CellList &cells)
  {
    std::vector<double> coordinates(layout.n_local, 0.);
    collectively(layout.communicator(), [&] {
      Cell cell;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          cells.get(c, cell);
          for (unsigned int node = 0; node < layout.basis->size(); ++node)
            if (const std::uint32_t index = layout.index(c, node); index < layout.zero_slot())
              std::copy_n(cell.position(layout.basis->nodes[node]).begin(), cell.dim,
                          &coordinates[layout.dof(index)]);
        }
    });
    Halo<double> halo(layout);
    halo.read(coordinates.data(), Slots::plain);
    std::copy_n(halo.data(), layout.n_local - layout.n_owned, coordinates.begin() + layout.n_owned);
    return coordinates;
  }

  std::vector<Motion>
  free_motions(const unsigned int dim, const double *gram)
  {
    // The first is about the rounding error of the sum. Shorter remainders than the second repeat a
    // motion.
    constexpr double                        least_hold = 1e-14, least_length = 1e-3;
    const Eigen::Index                      n = n_symmetric(dim);
    const Eigen::Map<const Eigen::MatrixXd> matrix(gram, n, n);
    std::vector<Motion>                     basis;
    for (Eigen::Index j = 0; j < n; ++j)
      {
        // Project a unit translation on the free translations, and a unit rotation on all free
        // motions.
        const Eigen::Index                                   size = j < dim ? dim : n;
        const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(
          matrix.topLeftCorner(size, size));
        Eigen::VectorXd motion = Eigen::VectorXd::Zero(n);
        for (Eigen::Index k = 0; k < size && solver.eigenvalues()[k] <= least_hold * matrix.trace();
             ++k)
          motion.head(size) += solver.eigenvectors()(j, k) * solver.eigenvectors().col(k);
        for (const Motion &other : basis)
          {
            const Eigen::Map<const Eigen::VectorXd> known(other.data(), n);
            motion -= known.dot(motion) * known;
          }
        if (motion.norm() > least_length)
          Eigen::Map<Eigen::VectorXd>(basis.emplace_back().data(), n) = motion.normalized();
      }
    return basis;
  }

  std::string
  describe_motion(const unsigned int dim,
                  const Motion      &motion,
                  const Position    &centre,
                  const double       radius)
  {
    const auto tidy = [](Position vector, const double unit) {
      for (double &entry : vector)
        entry = std::abs(entry) < 1e-9 * unit ? 0 : entry;
      return vector;
    };
    const auto direction = [&](const Position &vector) {
      const Position    unit = tidy(shifted({}, vector, 1 / norm(vector)), 1);
      const auto *const axis =
        std::find_if(unit.begin(), unit.end(), [](const double entry) { return entry != 0; });
      return std::count(unit.begin(), unit.end(), 0.) == 2 ?
               std::string(1, "xyz"[axis - unit.begin()]) :
               to_string(unit, dim);
    };
    const Position shift = {motion[0], motion[1], dim == 3 ? motion[2] : 0},
                   spin  = dim == 3 ? Position{motion[3], motion[4], motion[5]} :
                                      Position{0, 0, motion[2]};
    if (norm(spin) < 1e-9)
      return "a translation along " + direction(shift);
    const std::string pivot =
      to_string(tidy(shifted(centre, cross(spin, shift), radius / dot(spin, spin)), radius), dim);
    return dim == 2 ? "a rotation about " + pivot :
                      "a rotation about the axis along " + direction(spin) + " through " + pivot;
  }
} // namespace DoGIP::internal
