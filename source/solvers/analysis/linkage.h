#ifndef dogip_internal_solvers_analysis_linkage_h
#define dogip_internal_solvers_analysis_linkage_h

#include "solvers/analysis/rigid_pieces.h"

namespace DoGIP::internal
{
  /** A rigid motion for each of some pieces. All others are at rest. */
  using PieceMotions = std::vector<std::pair<std::uint32_t, Motion>>;

  /**
   * Collective. A basis of the motions of the pieces that open no joint and change no constraint:
   * the null space of the stiffness. All ranks get all of it. Each motion is as local as the
   * elimination finds it, so a grain that hangs on a corner has motions of its own. The piece that
   * leads a motion comes first in it.
   *
   * @param coordinates From coordinates_of_dofs().
   * @param is_held For each local DoF, whether a mass term gives any motion of it some energy.
   */
  std::vector<PieceMotions>
  find_free_motions(const DoFLayout           &layout,
                    const RigidPieces         &pieces,
                    const std::vector<double> &coordinates,
                    const std::vector<bool>   &is_held);

  /** The joint about which a motion turns most. Null if all joined pieces move as one body. */
  const Joint *
  find_hinge(unsigned int dim, const RigidPieces &pieces, const PieceMotions &motions);
} // namespace DoGIP::internal

#endif
