#ifndef dogip_internal_fitting_straightening_h
#define dogip_internal_fitting_straightening_h

#include <functional>

#include "fitting/editable_mesh.h"

namespace DoGIP::internal
{
  /** The least ratio of a cell's Jacobian to the straight cell's, or a lower bound on it. */
  using JacobianMeasure = std::function<double(const Cell &)>;

  /**
   * Take back the bends of the edges of some @p cells step by step, until their Jacobians are clear
   * of zero, and those of all cells that this changes.
   *
   * @param bends How far the middle of each edge may move back. What is left of that remains in it.
   */
  void
  take_back(std::map<Edge, Position> &bends,
            std::set<std::uint32_t>   cells,
            const JacobianMeasure    &measure,
            EditableMesh             &editor);

  /**
   * Take back the @p bends of the edges that only unfitted cells have, where no Jacobian suffers.
   * Such a cell keeps its exact weights, which are much cheaper to integrate if it is straight.
   */
  void
  straighten_unfitted_cells(const std::map<Edge, Position> &bends,
                            SimplexMesh                    &mesh,
                            const std::set<unsigned int>   &periodic_axes);

  /** Bend an edge towards an earlier, @p original shape again, as far as the cells around it allow.
   * Returns how far it stays from that. */
  double
  give_back(const Edge &edge, const Position &original, EditableMesh &editor);
} // namespace DoGIP::internal

#endif
