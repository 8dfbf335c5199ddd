#include "results/pieces.h"

namespace DoGIP::internal
{
  std::vector<MeshPiece>
  pieces_of(const OperatorState<double> &state, const ResultGroup *group)
  {
    const CellList        &cells = *state.discretization->cells;
    std::vector<MeshPiece> pieces;
    collectively(state.layout().communicator(), [&] {
      if (group != nullptr && group->is_of_faces)
        {
          for (const CellList::TaggedFace &face : cells.tagged_faces())
            if (group->ids.count(face.id) > 0 && state.holes.fill(face.cell) != Fill::none)
              pieces.push_back({face.cell, face.opposite_vertex});
          return;
        }
      Cell cell;
      for (unsigned int c = 0; c < state.layout().n_cells; ++c)
        {
          if (group != nullptr)
            cells.get(c, cell);
          if (state.holes.fill(c) != Fill::none &&
              (group == nullptr || group->ids.count(cell.material) > 0))
            pieces.push_back({c});
        }
    });
    return pieces;
  }

  PieceSampler::PieceSampler(const OperatorState<double> &state, const unsigned int lattice_degree)
    : holes(state.holes)
    , probe(holes.material, state.layout().basis->dim)
    , lattice(lagrange_nodes(state.layout().basis->dim, lattice_degree, NodeFamily::equispaced))
  {}

  std::vector<Barycentric>
  PieceSampler::points_on(const MeshPiece &piece, const Cell &cell)
  {
    if (piece.opposite_vertex == MeshPiece::whole_cell)
      return holes.fill(piece.cell) == Fill::part ? probe.pull_into_material(cell, lattice) :
                                                    lattice;
    std::vector<Barycentric> points;
    std::copy_if(lattice.begin(), lattice.end(), std::back_inserter(points),
                 [&](const Barycentric &point) {
                   return point[piece.opposite_vertex] == 0 && has_material_at(piece, cell, point);
                 });
    // A thin strip of material can lie between the points of the lattice.
    const unsigned int all_vertices = (2U << cell.dim) - 1;
    return points.empty() ? probe.points_on(cell, all_vertices ^ (1U << piece.opposite_vertex)) :
                            points;
  }
} // namespace DoGIP::internal
