#ifndef dogip_internal_geometry_cell_quality_h
#define dogip_internal_geometry_cell_quality_h

#include "geometry/cell.h"

namespace DoGIP::internal
{
  /** The volume of the straight cell over that of a regular one with the same mean squared edge. It
   * has the sign of the orientation. */
  double
  shape_quality(const Cell &cell);

  /**
   * The Bernstein coefficients of a quadratic cell's Jacobian determinant, over the determinant of
   * the straight cell. The least of them bounds that ratio from below on the whole cell.
   */
  std::vector<double>
  jacobian_coefficients(const Cell &cell);

  /**
   * The least of the jacobian_coefficients(), or 1 for a straight cell. It is a lower bound for
   * true_least_jacobian().
   */
  double
  least_jacobian(const Cell &cell);

  /**
   * The minimum over the cell of its Jacobian determinant, divided by the determinant of the
   * straight cell, to about 1 %. It is negative if the cell is tangled, while least_jacobian() can
   * be negative for a valid cell too.
   */
  double
  true_least_jacobian(const Cell &cell);

  /**
   * The quality of a straight or curved cell: 1 for a regular simplex, and 0 for a cell that is
   * flat anywhere.
   */
  inline double
  cell_quality(const Cell &cell)
  {
    return std::abs(shape_quality(cell)) * std::clamp(least_jacobian(cell), 0., 1.);
  }
} // namespace DoGIP::internal

#endif
