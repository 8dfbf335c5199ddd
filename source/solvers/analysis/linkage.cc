#include "solvers/analysis/linkage.h"

#include <Eigen/Eigenvalues>

#include "base/collective.h"

// Each constraint, and each component at a joint, is a linear condition v·a = 0 on the amplitudes a
// of the pieces' rigid motions. The free motions are the null space of the Gram matrix Σ v vᵀ,
// which has a small block for each pair of pieces that a condition couples. That matrix squares the
// ratios of the levers, so it is kept in extended precision.

namespace DoGIP::internal
{
  namespace
  {
    using GramBlock  = Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic>;
    using Amplitudes = Eigen::Matrix<long double, Eigen::Dynamic, 1>;

    /** A motion is free if it changes the conditions by less than the root of this share. */
    constexpr double least_hold = 1e-14;

    Amplitudes
    amplitudes_of(const unsigned int dim, const Motion &motion)
    {
      return Eigen::Map<const Eigen::VectorXd>(motion.data(), n_symmetric(dim)).cast<long double>();
    }

    /** One rank's share of a block of the Gram matrix, as plain data. */
    struct GramShare
    {
      /** Whether the conditions that it sums each act on a single piece, as supports do. */
      bool                        is_support;
      std::uint32_t               row, column;
      std::array<long double, 36> entries;
    };

    /** The Gram matrix of the constraints on the DoFs that this rank owns, and of the local DoFs
     * that a mass term holds. */
    std::vector<GramShare>
    sum_constraints(const DoFLayout           &layout,
                    const RigidPieces         &pieces,
                    const std::vector<double> &coordinates,
                    const std::vector<bool>   &is_held)
    {
      const unsigned int dim = layout.basis->dim, n = n_symmetric(dim);
      std::map<std::tuple<bool, std::uint32_t, std::uint32_t>, std::array<long double, 36>> sums;
      // The condition is that a DoF equals the value of an index: its constraint, or zero.
      const auto add_condition = [&](const std::uint32_t own_dof, const std::uint32_t index) {
        if (pieces.piece_of[own_dof] == RigidPieces::no_piece)
          return;
        std::map<std::uint32_t, Amplitudes> condition;
        const auto add = [&](const std::uint32_t dof, const long double weight) {
          const std::uint32_t piece = pieces.piece_of[dof];
          condition.try_emplace(piece, Amplitudes::Zero(n)).first->second +=
            weight * amplitudes_of(dim, pieces.balls[piece].motions_at(
                                          dim, position_of_dof(coordinates, dim, dof), dof % dim));
        };
        add(own_dof, -1);
        layout.expand(index, add);
        // A hanging node follows all motions of its piece, but for rounding.
        if (condition.size() == 1 && condition.begin()->second.norm() < 1e-10)
          return;
        for (const auto &[row, left] : condition)
          for (const auto &[column, right] : condition)
            Eigen::Map<GramBlock>(sums[{condition.size() == 1, row, column}].data(), n, n) +=
              left * right.transpose();
      };
      for (std::uint32_t slot = layout.n_local, end = slot + layout.n_owned_slots(); slot < end;
           ++slot)
        add_condition(layout.dof(slot), slot);
      for (std::uint32_t dof = 0; dof < layout.n_local; ++dof)
        if (is_held[dof])
          add_condition(dof, layout.zero_slot());

      std::vector<GramShare> shares;
      shares.reserve(sums.size());
      for (const auto &[key, entries] : sums)
        shares.push_back({std::get<0>(key), std::get<1>(key), std::get<2>(key), entries});
      return shares;
    }

    /** The pseudo-inverse of a diagonal block, and the projection on its null space. */
    struct Pivot
    {
      /** Eigenvalues up to @p noise count as zero. */
      Pivot(const GramBlock &block, const long double noise)
        : inverse(GramBlock::Zero(block.rows(), block.rows()))
        , null_projection(inverse)
      {
        const Eigen::SelfAdjointEigenSolver<GramBlock> solver(block);
        for (Eigen::Index k = 0; k < block.rows(); ++k)
          {
            const GramBlock projection =
              solver.eigenvectors().col(k) * solver.eigenvectors().col(k).transpose();
            if (solver.eigenvalues()[k] <= noise)
              null_projection += projection;
            else
              inverse += projection / solver.eigenvalues()[k];
          }
      }

      bool
      is_regular() const
      {
        return null_projection.trace() < 0.5;
      }

      GramBlock inverse, null_projection;
    };

    /** An orthonormal basis of a block's null space that is easy to name: translations come first,
     * and axes are preferred. */
    std::vector<Amplitudes>
    null_vectors(const unsigned int dim,
                 const GramBlock   &block,
                 const Pivot       &pivot,
                 const long double  noise)
    {
      // A shorter remainder than this only repeats an earlier vector.
      constexpr double        least_length = 1e-3;
      std::vector<Amplitudes> basis;
      if (pivot.is_regular())
        return basis;
      GramBlock candidates = pivot.null_projection;
      candidates.leftCols(dim).setZero();
      candidates.topLeftCorner(dim, dim) =
        Pivot(block.topLeftCorner(dim, dim), noise).null_projection;
      for (Eigen::Index j = 0; j < block.rows(); ++j)
        {
          Amplitudes vector = candidates.col(j);
          for (const Amplitudes &known : basis)
            vector -= known.dot(vector) * known;
          if (vector.norm() > least_length)
            basis.emplace_back(vector.normalized());
        }
      return basis;
    }

    /** Finds the null space of the Gram matrix by Gauss elimination on its blocks. */
    class Linkage
    {
    public:
      Linkage(const unsigned int            dim,
              const RigidPieces            &pieces,
              const std::vector<GramShare> &constraints)
        : dim(dim)
        , n(n_symmetric(dim))
        , pieces(pieces)
        , rows(pieces.balls.size())
      {
        for (std::uint32_t p = 0; p < rows.size(); ++p)
          {
            rows[p].diagonal = GramBlock::Zero(n, n);
            if (pieces.balls[p].radius == 0)
              rows[p].diagonal.diagonal().tail(n - dim).setOnes();
          }
        add_constraints(constraints, true);
        find_held_pieces();
        add_constraints(constraints, false);
        for (const Joint &joint : pieces.joints)
          if (!rows[joint.first].is_held && !rows[joint.second].is_held)
            for (const std::uint32_t p : {joint.first, joint.second})
              for (const std::uint32_t q : {joint.first, joint.second})
                block(p, q) += gram_of(joint, p, q);
        for (Row &row : rows)
          row.noise = least_hold * row.diagonal.trace();
      }

      /** Eliminate the piece with the fewest neighbours, again and again, which keeps the fill
       * small. */
      std::vector<PieceMotions>
      free_motions()
      {
        std::set<std::pair<std::size_t, std::uint32_t>> queue;
        for (std::uint32_t p = 0; p < rows.size(); ++p)
          if (!rows[p].is_held)
            queue.emplace(rows[p].couplings.size(), p);
        std::vector<PieceMotions> motions;
        for (std::uint32_t turn = 0; !queue.empty(); ++turn)
          {
            const std::uint32_t p = queue.extract(queue.begin()).value().second;
            const Pivot         pivot(rows[p].diagonal, rows[p].noise);
            rows[p].turn = turn;
            // What the pivot leaves free is free while all remaining pieces are at rest.
            for (const Amplitudes &vector :
                 null_vectors(dim, rows[p].diagonal, pivot, rows[p].noise))
              motions.push_back(substitute_back(p, vector));

            const std::map<std::uint32_t, GramBlock> couplings =
              std::exchange(rows[p].couplings, {});
            for (const auto &[q, coupling] : couplings)
              {
                queue.erase({rows[q].couplings.size(), q});
                rows[q].couplings.erase(p);
                const GramBlock response = -pivot.inverse * coupling;
                rows[q].followers.emplace_back(p, response);
                for (const auto &[r, other] : couplings)
                  block(q, r) += response.transpose() * other;
                queue.emplace(rows[q].couplings.size(), q);
              }
          }
        return motions;
      }

    private:
      /** The blocks of one piece, and what the elimination has found out about it. */
      struct Row
      {
        GramBlock                          diagonal;
        std::map<std::uint32_t, GramBlock> couplings;
        bool                               is_held = false;
        long double                        noise   = 0;
        /** When it was eliminated. */
        std::uint32_t turn = 0;
        /** Pieces that were eliminated before, each with the map from this piece's motion to its
         * own. */
        std::vector<std::pair<std::uint32_t, GramBlock>> followers;
      };

      GramBlock &
      block(const std::uint32_t p, const std::uint32_t q)
      {
        return p == q ? rows[p].diagonal :
                        rows[p].couplings.try_emplace(q, GramBlock::Zero(n, n)).first->second;
      }

      void
      add_constraints(const std::vector<GramShare> &shares, const bool are_supports)
      {
        for (const GramShare &share : shares)
          if (share.is_support == are_supports && !rows[share.row].is_held &&
              !rows[share.column].is_held)
            block(share.row, share.column) +=
              Eigen::Map<const GramBlock>(share.entries.data(), n, n);
      }

      /** The block (p, q) of the conditions that a joint stays closed. */
      GramBlock
      gram_of(const Joint &joint, const std::uint32_t p, const std::uint32_t q) const
      {
        GramBlock total = GramBlock::Zero(n, n);
        for (const Position &point : joint.points)
          for (unsigned int c = 0; c < dim; ++c)
            total += amplitudes_of(dim, pieces.balls[p].motions_at(dim, point, c)) *
                     amplitudes_of(dim, pieces.balls[q].motions_at(dim, point, c)).transpose();
        return p == q ? total : GramBlock(-total);
      }

      /**
       * A piece that its supports hold is itself a support for its neighbours. Following that
       * through the body costs no fill, and leaves little to eliminate.
       */
      void
      find_held_pieces()
      {
        std::vector<std::vector<const Joint *>> joints_of(rows.size());
        for (const Joint &joint : pieces.joints)
          for (const std::uint32_t p : {joint.first, joint.second})
            joints_of[p].push_back(&joint);
        std::vector<std::uint32_t> open(rows.size());
        std::iota(open.begin(), open.end(), 0U);
        while (!open.empty())
          {
            const std::uint32_t p = open.back();
            open.pop_back();
            if (rows[p].is_held ||
                !Pivot(rows[p].diagonal, least_hold * rows[p].diagonal.trace()).is_regular())
              continue;
            rows[p].is_held = true;
            for (const Joint *const joint : joints_of[p])
              {
                const std::uint32_t q =
                  open.emplace_back(joint->first == p ? joint->second : joint->first);
                rows[q].diagonal += gram_of(*joint, q, q);
              }
          }
      }

      /** The motion in which the piece @p leader has these amplitudes, scaled so that the largest
       * piece's are one. */
      PieceMotions
      substitute_back(const std::uint32_t leader, const Amplitudes &amplitudes) const
      {
        constexpr double negligible = 1e-15;
        std::map<std::pair<std::uint32_t, std::uint32_t>, Amplitudes, std::greater<>> pending = {
          {{rows[leader].turn, leader}, amplitudes}};
        PieceMotions motions;
        double       largest = 0;
        while (!pending.empty())
          {
            const auto          next = pending.extract(pending.begin());
            const std::uint32_t p    = next.key().second;
            if (next.mapped().norm() < negligible)
              continue;
            largest = std::max<double>(largest, next.mapped().norm());
            std::copy_n(next.mapped().data(), n, motions.emplace_back(p, Motion{}).second.begin());
            for (const auto &[q, response] : rows[p].followers)
              pending.try_emplace({rows[q].turn, q}, Amplitudes::Zero(n)).first->second +=
                response * next.mapped();
          }
        for (auto &[piece, motion] : motions)
          for (double &entry : motion)
            entry /= largest;
        return motions;
      }

      const unsigned int dim, n;
      const RigidPieces &pieces;
      std::vector<Row>   rows;
    };
  } // namespace

  std::vector<PieceMotions>
  find_free_motions(const DoFLayout           &layout,
                    const RigidPieces         &pieces,
                    const std::vector<double> &coordinates,
                    const std::vector<bool>   &is_held)
  {
    std::vector<GramShare> constraints;
    collectively(layout.communicator(),
                 [&] { constraints = sum_constraints(layout, pieces, coordinates, is_held); });
    constraints = gather_on_all_ranks(constraints, layout.communicator());
    std::vector<PieceMotions> motions;
    collectively(layout.communicator(),
                 [&] { motions = Linkage(layout.basis->dim, pieces, constraints).free_motions(); });
    return motions;
  }

  const Joint *
  find_hinge(const unsigned int dim, const RigidPieces &pieces, const PieceMotions &motions)
  {
    std::vector<Position> rotations(pieces.balls.size());
    for (const auto &[piece, motion] : motions)
      rotations[piece] = pieces.balls[piece].rotation(dim, motion);
    const Joint *hinge = nullptr;
    // Smaller angles are rounding errors.
    double widest = 1e-8;
    for (const Joint &joint : pieces.joints)
      if (const double opening =
            distance(rotations[joint.first], rotations[joint.second]) *
            std::min(pieces.balls[joint.first].radius, pieces.balls[joint.second].radius);
          opening > widest)
        std::tie(hinge, widest) = std::pair(&joint, opening);
    return hinge;
  }
} // namespace DoGIP::internal
