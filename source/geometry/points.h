#ifndef dogip_internal_geometry_points_h
#define dogip_internal_geometry_points_h

#include <deal.II/base/point.h>

#include "geometry/cell.h"

// Conversions between deal.II's points and ours, whose dimension is known at run time only.

namespace DoGIP::internal
{
  template <int dim>
  dealii::Point<dim>
  to_point(const Position &position)
  {
    dealii::Point<dim> point;
    for (unsigned int i = 0; i < dim; ++i)
      point[i] = position[i];
    return point;
  }

  template <int dim>
  Position
  to_position(const dealii::Point<dim> &point)
  {
    Position position{};
    for (unsigned int i = 0; i < dim; ++i)
      position[i] = point[i];
    return position;
  }

  /** The point of deal.II's reference simplex that has these barycentric coordinates. */
  template <int dim>
  dealii::Point<dim>
  to_unit_point(const Barycentric &point)
  {
    return to_point<dim>({point[1], point[2], point[3]});
  }

  template <int dim>
  Barycentric
  to_barycentric(const dealii::Point<dim> &unit_point)
  {
    const Position p = to_position(unit_point);
    return {1 - p[0] - p[1] - p[2], p[0], p[1], p[2]};
  }
} // namespace DoGIP::internal

#endif
