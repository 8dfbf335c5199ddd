#ifndef dogip_internal_results_extremes_h
#define dogip_internal_results_extremes_h

#include "results/cell_solution.h"
#include "results/pieces.h"

// The extremes of a solution in the material. They often lie between the nodes, so the cells that
// come close are searched. All functions are collective.

namespace DoGIP::internal
{
  /** The least and the greatest value of a scalar solution. */
  Interval
  range_of_solution(const OperatorState<double> &state, const DistributedVector<double> &solution);

  /** A number that follows from a solution at a point of its present cell. */
  using Quantity = std::function<double(const CellSolution &, const Barycentric &)>;

  /** The greatest value of a quantity on some pieces of all ranks, and its place. */
  std::pair<double, Position>
  greatest_on(const OperatorState<double>     &state,
              const DistributedVector<double> &solution,
              const std::vector<MeshPiece>    &pieces,
              const Quantity                  &quantity);

  /** Leave out the cells that hold only a sliver of material, too little to determine the gradient.
   * See Holes::is_sliver(). */
  std::vector<MeshPiece>
  without_slivers(const Holes &holes, std::vector<MeshPiece> pieces);

  /** The von Mises stress, as a Quantity. */
  inline double
  von_mises_at(const CellSolution &function, const Barycentric &point)
  {
    return von_mises(function.flux(point));
  }

  /** The length of a displacement, as a Quantity. */
  inline double
  length_at(const CellSolution &function, const Barycentric &point)
  {
    return norm(function.value(point));
  }

  /** The greatest length of a displacement, and its place. */
  std::pair<double, Position>
  greatest_displacement(const OperatorState<double>     &state,
                        const DistributedVector<double> &solution);

  /** The greatest von Mises stress of a displacement on a @p group or else in the whole body, and
   * its place. */
  inline std::pair<double, Position>
  greatest_stress(const OperatorState<double>     &state,
                  const DistributedVector<double> &solution,
                  const ResultGroup               *group = nullptr)
  {
    return greatest_on(state, solution, without_slivers(state.holes, pieces_of(state, group)),
                       von_mises_at);
  }
} // namespace DoGIP::internal

#endif
