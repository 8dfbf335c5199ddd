#ifndef dogip_internal_estimation_cell_errors_h
#define dogip_internal_estimation_cell_errors_h

#include "refinement/shape_errors.h"

// The error of each cell in the energy norm, from the solutions of three successive degrees.
// doc/accuracy.md, "The method", has the reasoning and the study that the numbers were checked in.

namespace DoGIP::internal
{
  /** What the solutions have shown of one cell. It is plain data, which all ranks get for all
   * cells. */
  struct CellRecord
  {
    /** The energies of the solution, of its last change with the degree, and of the change before.
     */
    double energy = 0, last_change = 0, previous_change = 0;
    /** The energy of its difference to the solution that is reported, if that is of a lower degree.
     */
    double to_reported = 0;
    /** The extremes of the coefficient if it jumps inside the cell, and else zeros. */
    double softest = 0, stiffest = 0;
    /** Whether a jump or a hole crosses the cell. */
    bool is_cut = false;
    /** The angle by which its faces miss a known surface. */
    double slope = 0;

    /** Near each vertex: the size of the coefficient, that of the flux or the stress, and that of
     * its last change. They are zero unless they are needed. */
    std::array<double, 4> coefficients{}, fluxes{}, flux_changes{};
    /** The greatest density of energy at those points. */
    double density = 0;
  };

  /** The estimate for one cell. */
  struct CellError
  {
    /** The squared error in the energy norm. */
    double square;
    /** That square falls like this power of the cell's size. */
    double order;
  };

  /** What is known of all cells together. */
  struct EstimateSettings
  {
    /** The highest of the three degrees. */
    unsigned int degree;
    /** The estimated relative error of the integration in cut cells. */
    double integration_error;
    /** Whether a layer or a gap is too thin for the mesh to feel, so that all degrees miss it
     * alike. */
    bool hides_layers;
  };

  /** The error of the solution of the highest degree on each cell. */
  std::vector<CellError>
  estimate_cell_errors(const SimplexMesh             &mesh,
                       const std::vector<CellRecord> &records,
                       const EstimateSettings        &settings);
} // namespace DoGIP::internal

#endif
