#ifndef dogip_internal_solvers_analysis_stiff_islands_h
#define dogip_internal_solvers_analysis_stiff_islands_h

#include "solvers/analysis/cell_stiffness.h"
#include "solvers/analysis/parts.h"

namespace DoGIP::internal
{
  /**
   * The regions that are held in place so weakly that an assembled matrix loses the hold in its
   * rounding errors: copper between insulators, or a body with nothing but a tiny reaction.
   *
   * No preconditioner that is built from such a matrix finds the level of an island. The cell
   * kernel does know it, since it subtracts a constant before it computes. So each island gets one
   * more unknown, the constant on it, with a Jacobi step of its own.
   */
  class StiffIslands
  {
  public:
    /** Collective. Find the islands of an operator, and the energy of the constant on each. */
    StiffIslands(const CellOperator<double> &cell_operator,
                 const StiffnessRange       &range,
                 const std::vector<double>  &diagonal);

    bool
    empty() const
    {
      return layers.empty();
    }

    /** Collective. Add the correction for @p residual, under @p factor times the operator. */
    void
    add_correction(double *dst, const double *residual, double factor) const;

  private:
    /** The islands among the cells above one threshold. Those of a lower one may contain them. */
    struct Layer
    {
      Parts parts;
      /** One over the energy of each part's constant, or zero if the part is no island. */
      std::vector<double> compliances;
    };

    std::vector<Layer> layers;
  };
} // namespace DoGIP::internal

#endif
