#include "results/face_flows.h"

#include "geometry/face_normal.h"
#include "reference/quadrature.h"

namespace DoGIP::internal
{
  std::vector<double>
  integrate_inflow(const CellSolution &function,
                   const DoFLayout    &layout,
                   const unsigned int  opposite_vertex,
                   const unsigned int  component)
  {
    const LagrangeBasis     &basis = *layout.basis;
    const SimplexRule       &rule  = simplex_rule(basis.dim - 1, 2 * basis.degree);
    std::vector<Barycentric> points(rule.points.size());
    for (std::size_t q = 0; q < points.size(); ++q)
      for (unsigned int v = 0; v < basis.dim; ++v)
        points[q][v < opposite_vertex ? v : v + 1] = rule.points[q][v];
    const Matrix values = basis.values(points);

    std::vector<double> integrals(basis.size(), 0.);
    for (std::size_t q = 0; q < points.size(); ++q)
      {
        const Position normal = area_normal(function.cell, opposite_vertex, points[q]);

        const Components flux   = function.flux(points[q]);
        double           inflow = 0;
        for (unsigned int axis = 0; axis < basis.dim; ++axis)
          inflow += normal[axis] *
                    (layout.n_components == 1 ? -flux[axis] : flux[voigt_index(component, axis)]);
        for (unsigned int node = 0; node < basis.size(); ++node)
          integrals[node] += rule.weights[q] * inflow * values(q, node);
      }
    return integrals;
  }
} // namespace DoGIP::internal
