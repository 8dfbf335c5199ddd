#ifndef dogip_internal_results_pieces_h
#define dogip_internal_results_pieces_h

#include <dogip/results/groups.h>

#include "coefficients/material.h"
#include "operators/operator_state.h"

namespace DoGIP::internal
{
  /** A cell of an operator's layout, or one of its faces. */
  struct MeshPiece
  {
    static constexpr unsigned int whole_cell = 4;

    unsigned int cell;
    /** For a face, the vertex of the cell that is not on it. */
    unsigned int opposite_vertex = whole_cell;
  };

  /** Collective. This rank's cells or faces that hold material, of a @p group or else of the whole
   * body. An inner face is listed for both of its cells. */
  std::vector<MeshPiece>
  pieces_of(const OperatorState<double> &state, const ResultGroup *group = nullptr);

  /** Gives points in the material of one piece after the other. */
  class PieceSampler
  {
  public:
    /** The points are those of the equispaced lattice of a degree. */
    PieceSampler(const OperatorState<double> &state, unsigned int lattice_degree);

    /** The points on a piece of this @p cell. In a cell, one that lies in a hole is moved to the
     * surface. */
    std::vector<Barycentric>
    points_on(const MeshPiece &piece, const Cell &cell);

    /** Whether a point of a piece lies in the material. */
    bool
    has_material_at(const MeshPiece &piece, const Cell &cell, const Barycentric &point) const
    {
      return holes.fill(piece.cell) == Fill::all || probe.is_at(cell, point);
    }

  private:
    const Holes                   &holes;
    MaterialProbe                  probe;
    const std::vector<Barycentric> lattice;
  };
} // namespace DoGIP::internal

#endif
