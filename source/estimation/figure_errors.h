#ifndef dogip_internal_estimation_figure_errors_h
#define dogip_internal_estimation_figure_errors_h

#include "estimation/infinite_figures.h"
#include "results/extremes.h"
#include "results/point_search.h"

namespace DoGIP::internal
{
  /** The error of a figure, by its causes. */
  struct FigureError
  {
    /** The part that refinement lowers. */
    double
    reducible() const
    {
      return of_solution + of_shape;
    }

    double
    total() const
    {
      return singularity ? HUGE_VAL : reducible() + of_doubt + of_solver;
    }

    /** From the finite elements, and from faces that miss a known surface. */
    double of_solution = 0, of_shape = 0;
    /** The part of `of_solution` that the whole mesh causes, and not the cell at a point. */
    double from_afar = 0;
    /** From faces whose true shape is not known, and from the solver and rounding. */
    double of_doubt = 0, of_solver = 0;

    /** If the figure is infinite, the place where. */
    std::optional<Position> singularity = {};
  };

  /** A place on this rank whose local error counts for a figure. */
  struct Hotspot
  {
    /** The cell in the layout of the highest degree, and the point in it. */
    unsigned int cell;
    Barycentric  point;
    /** The local errors there, as in FigureError. */
    double of_solution, of_shape, of_doubt;
    /** For an extreme, how far the value there stays from it. The errors matter only as far as they
     * exceed this. */
    double slack = 0;
    /** For a stress, the size of its last change averaged over the place. Local errors cancel in
     * that, and those from afar remain. */
    double mean_change = 0;
  };

  /** Estimates the errors of the figures of the solution of the highest degree. All functions are
   * collective. */
  class FigureErrors
  {
  public:
    FigureErrors(const MeshEstimate &estimate, FigureContext context);

    /** Find where the figures are infinite, and let the finite flows share the scale of the
     * largest. */
    void
    prepare(std::vector<Figure> &figures);

    /**
     * The error of a figure, from its last change with the degree and the change before.
     *
     * @param hotspots For a figure at a point or an extreme, it gets this rank's places that count.
     */
    FigureError
    error_of(const Figure         &figure,
             double                last_change,
             double                previous_change,
             std::vector<Hotspot> &hotspots);

    const InfiniteFigures &
    infinite_figures() const
    {
      return infinite;
    }

  private:
    /** The error of a volume or an area from the measured misfits, and from the doubted ones. */
    std::pair<double, double>
    error_of_measure(const Figure &figure) const;

    /** The places of this rank that count for a figure. */
    std::vector<Hotspot>
    hotspots_of(const Figure &figure);

    /** The sizes of the last two changes of a figure's quantity, at a point of the cell that the
     * three functions are on. */
    std::pair<double, double>
    changes_at(const Barycentric &point, const Figure &figure) const;

    /** The local errors of a quantity on a piece, whose value at the @p point is the figure or
     * comes near it. */
    Hotspot
    local_error(const MeshPiece &piece, const Barycentric &point, const Figure &figure);

    /** The nodes whose values come within their errors of the least or the greatest u, or of the
     * greatest displacement. */
    std::vector<Hotspot>
    hotspots_of_extreme(const Figure &figure, const std::vector<MeshPiece> &pieces);

    /** The pieces whose stress comes within its error of the greatest. */
    std::vector<Hotspot>
    hotspots_of_peak(const Figure &figure, const std::vector<MeshPiece> &pieces);

    const MeshEstimate &estimate;
    const FigureContext context;
    InfiniteFigures     infinite;
    CellSolution        function, last, previous;
    PieceSampler        sampler;
    /** The places of the probes' values, and those of their gradients. */
    std::vector<ProbePlace> places, gradient_places;

    /** The relative error of a global figure from the measured misfits, and from the doubted ones.
     */
    double measured_share = 0, doubted_share = 0;
  };

  /** The figure at a point as a Quantity. */
  Quantity
  quantity_of(const Figure &figure);
} // namespace DoGIP::internal

#endif
