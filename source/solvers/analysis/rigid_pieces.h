#ifndef dogip_internal_solvers_analysis_rigid_pieces_h
#define dogip_internal_solvers_analysis_rigid_pieces_h

#include "solvers/analysis/rigid_motions.h"

namespace DoGIP::internal
{
  /** Where two rigid pieces share nodes. */
  struct Joint
  {
    std::uint32_t first, second;
    /**
     * Three of those nodes that span all: any one, the farthest from it, and the farthest from the
     * line through both. They coincide if the pieces touch at a point.
     */
    std::array<Position, 3> points;
  };

  /**
   * An elastic body as rigid pieces and the joints between them. Cells that share a face can only
   * move together without strain, and form one piece. Pieces that share just a vertex or an edge
   * can turn about it, like a hinge. All ranks know all pieces and joints.
   */
  struct RigidPieces
  {
    static constexpr std::uint32_t no_piece = std::numeric_limits<std::uint32_t>::max();

    /**
     * Collective. A node without material that a constraint ties to the body, as across a periodic
     * boundary, is a piece of its own.
     *
     * @param coordinates From coordinates_of_dofs().
     */
    RigidPieces(const DoFLayout                              &layout,
                const std::function<bool(unsigned int cell)> &has_material,
                const std::vector<double>                    &coordinates);

    /** A ball around each piece, which defines its unit motions. */
    std::vector<Ball>  balls;
    std::vector<Joint> joints;
    /** For each local DoF one of the pieces that have its node, the same on all ranks. */
    std::vector<std::uint32_t> piece_of;
  };
} // namespace DoGIP::internal

#endif
