#ifndef dogip_internal_fitting_straightening_h
#define dogip_internal_fitting_straightening_h

#include <functional>

#include "fitting/editable_mesh.h"

namespace DoGIP::internal
{
  /** The least ratio of a cell's Jacobian to the straight cell's, or a lower bound on it. */
  using JacobianMeasure = std::function<double(const Cell &)>;

  /**
   * Undo the bends of the edges of some @p cells step by step, until the Jacobians of these
   * cells, and of all others that this changes, are clear of zero. A bend is an offset of an
   * edge's middle.
   *
   * @param bends How far the middle of each edge may move back. On return it holds the part that
   *   was not undone.
   */
  void
  take_back(std::map<Edge, Position> &bends,
            std::set<std::uint32_t>   cells,
            const JacobianMeasure    &measure,
            EditableMesh             &editor);

  /**
   * Undo the @p bends of the edges that belong only to unfitted cells, which the interface still
   * crosses, where no Jacobian suffers. Such a cell keeps its exact weights, which are much
   * cheaper to integrate if it is straight.
   */
  void
  straighten_unfitted_cells(const std::map<Edge, Position> &bends,
                            SimplexMesh                    &mesh,
                            const std::set<unsigned int>   &periodic_axes);

  /**
   * Curve an edge towards its @p original bend again, as far as the Jacobians of the cells around
   * it allow. Returns the distance that remains. See EditableMesh::bend_of().
   */
  double
  give_back(const Edge &edge, const Position &original, EditableMesh &editor);
} // namespace DoGIP::internal

#endif
