#include "sliding/true_normals.h"

#include <Eigen/Dense>

#include "solvers/analysis/rigid_motions.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A surface at a node, with the velocity of the node in each unit rigid motion as a column. */
    struct Contact
    {
      SlidingSurface *surface;
      Eigen::MatrixXd velocities;
    };

    Eigen::MatrixXd
    velocities_at(const unsigned int dim, const Ball &ball, const Position &point)
    {
      Eigen::MatrixXd velocities = Eigen::MatrixXd::Zero(3, n_symmetric(dim));
      for (unsigned int c = 0; c < dim; ++c)
        velocities.row(c) = Eigen::Map<const Eigen::RowVectorXd>(
          ball.motions_at(dim, point, c).data(), velocities.cols());
      return velocities;
    }

    Eigen::Map<Eigen::Vector3d>
    normal_of(const Contact &contact)
    {
      return Eigen::Map<Eigen::Vector3d>(contact.surface->normal.data());
    }

    /** Three motions that turn about all axes are those in a ball joint. Give them one centre,
     * which they miss by a little. */
    Eigen::MatrixXd
    with_common_centre(const Eigen::MatrixXd &motions)
    {
      constexpr double least_spin = 1e-2;
      if (motions.rows() != 6 || motions.cols() != 3 ||
          std::abs(motions.colwise().normalized().bottomRows(3).determinant()) < least_spin)
        return motions;
      // The translation that goes with the rotation ω about a centre c is c × ω, which is
      // antisymmetric in ω.
      const Eigen::Matrix3d shifts = motions.topRows(3) * motions.bottomRows(3).inverse();
      Eigen::MatrixXd       result(6, 3);
      result << (shifts - shifts.transpose()) / 2, Eigen::Matrix3d::Identity();
      return result;
    }

    /** Make the normals orthogonal to some motions, unless one would have to turn by much more than
     * its doubt. Returns whether it has. */
    bool
    try_to_free(const std::vector<Contact> &contacts, const Eigen::MatrixXd &motions)
    {
      // A node on the axis of a rotation does not move.
      constexpr double             least_speed = 1e-9, max_turn = 4;
      std::vector<Eigen::Vector3d> normals;
      for (const Contact &contact : contacts)
        {
          const Eigen::JacobiSVD<Eigen::MatrixXd> directions(contact.velocities * motions,
                                                             Eigen::ComputeThinU);
          Eigen::Vector3d                         normal = normal_of(contact);
          for (Eigen::Index k = 0; k < directions.singularValues().size(); ++k)
            if (directions.singularValues()[k] > least_speed)
              normal -= directions.matrixU().col(k).dot(normal) * directions.matrixU().col(k);
          if ((normal - normal_of(contact)).norm() > max_turn * contact.surface->doubt ||
              normal.norm() < 0.5)
            return false;
          normals.push_back(normal.normalized());
        }
      for (std::size_t i = 0; i < contacts.size(); ++i)
        normal_of(contacts[i]) = normals[i];
      return true;
    }

    /** Free those combinations of the @p candidates whose velocity across the surfaces is within
     * the doubts, in the mean. */
    void
    free_motions_among(const std::vector<Contact> &contacts, const Eigen::MatrixXd &candidates)
    {
      if (contacts.empty() || candidates.cols() == 0)
        return;
      Eigen::MatrixXd across  = Eigen::MatrixXd::Zero(candidates.cols(), candidates.cols()),
                      allowed = across;
      for (const Contact &contact : contacts)
        {
          const Eigen::MatrixXd velocities =
            contact.velocities * candidates / contact.surface->doubt;
          const Eigen::RowVectorXd normal_speeds = normal_of(contact).transpose() * velocities;
          across += normal_speeds.transpose() * normal_speeds;
          allowed += std::pow(contact.surface->doubt, 2) * velocities.transpose() * velocities;
        }
      const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd> solver(across, allowed);
      for (Eigen::Index n =
             solver.info() == Eigen::Success ? (solver.eigenvalues().array() < 1).count() : 0;
           n > 0; --n)
        if (try_to_free(contacts,
                        with_common_centre(
                          (candidates * solver.eigenvectors().leftCols(n)).colwise().normalized())))
          return;
    }
  } // namespace

  void
  free_rigid_motions(const unsigned int dim, SlidingNodes &sliding, MPI_Comm communicator)
  {
    Ball ball{{}, 0};
    for (const SlidingNode &node : sliding.nodes)
      ball.centre = shifted(ball.centre, node.position, 1. / sliding.nodes.size());
    for (const SlidingNode &node : sliding.nodes)
      ball.radius = std::max(ball.radius, distance(node.position, ball.centre));

    // Displacements and planes are exact. This is the Gram matrix of the conditions that they set.
    const unsigned int n         = n_symmetric(dim);
    Eigen::MatrixXd    exact     = Eigen::MatrixXd::Zero(n, n);
    const auto         add_exact = [&](const Eigen::RowVectorXd &speeds) {
      exact += speeds.transpose() * speeds;
    };
    for (const auto &[position, component] : sliding.fixed_dofs)
      add_exact(velocities_at(dim, ball, position).row(component));
    const dealii::ArrayView<double> entries(exact.data(), exact.size());
    dealii::Utilities::MPI::sum(dealii::ArrayView<const double>(entries), communicator, entries);

    std::vector<Contact>                         curved;
    std::map<unsigned int, std::vector<Contact>> of_ids;
    for (SlidingNode &node : sliding.nodes)
      for (SlidingSurface &surface : node.surfaces)
        if (const Contact contact{&surface, velocities_at(dim, ball, node.position)};
            surface.doubt == 0)
          add_exact(normal_of(contact).transpose() * contact.velocities);
        else
          of_ids[surface.shares.begin()->first].push_back(curved.emplace_back(contact));
    for (const auto &[id, contacts] : of_ids)
      free_motions_among(contacts, Eigen::MatrixXd::Identity(n, n));

    constexpr double                                     rounding = 1e-14;
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(exact);
    free_motions_among(curved,
                       solver.eigenvectors().leftCols(
                         (solver.eigenvalues().array() <= rounding * exact.trace()).count()));
  }
} // namespace DoGIP::internal
