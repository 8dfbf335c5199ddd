#ifndef dogip_internal_estimation_infinite_figures_h
#define dogip_internal_estimation_infinite_figures_h

#include "estimation/figure_context.h"
#include "estimation/figures.h"
#include "estimation/mesh_estimate.h"

namespace DoGIP::internal
{
  /** Knows which figures of the exact solution are infinite, or have no limit as the mesh is
   * refined. Its arguments must outlive it. */
  class InfiniteFigures
  {
  public:
    InfiniteFigures(const MeshEstimate &estimate, const FigureContext &context)
      : estimate(estimate)
      , context(context)
    {}

    /** Find the jumps of the Dirichlet values, and the points and lines that carry a load. The
     * flows among the @p figures must have their final scales. */
    void
    find_singular_points(const std::vector<Figure> &figures);

    /** Where a figure is infinite, if it is. */
    std::optional<Position>
    place_of(const Figure &figure) const;

    /** The sentence that tells a user of a figure that is infinite at a @p place. */
    std::string
    describe(const Figure &figure, const Position &place) const;

    /** The place of a load on a point, or of a jump of the Dirichlet values, that makes the energy
     * infinite. */
    std::optional<Position> of_energy;

  private:
    /** Whether a point or a line carries a load, so that the body gives way there without end. */
    bool
    has_loaded_pin() const
    {
      return singular_points.size() > estimate.data_jumps.size();
    }

    /** The worst singular ridge that touches a reported group, or the body. */
    std::optional<Position>
    place_on(const std::optional<std::string> &group) const;

    const MeshEstimate  &estimate;
    const FigureContext &context;

    /** The jumps of the Dirichlet values, and then the vertices of loaded pins. */
    std::vector<Position> singular_points;
  };
} // namespace DoGIP::internal

#endif
