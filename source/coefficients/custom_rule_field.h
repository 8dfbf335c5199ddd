#ifndef dogip_internal_coefficients_custom_rule_field_h
#define dogip_internal_coefficients_custom_rule_field_h

#include <deal.II/grid/tria.h>

#include <numeric>

#include "base/error.h"
#include "geometry/points.h"
#include "integration/moment_collector.h"

namespace DoGIP::internal
{
  /** A field that is integrated with the user's own rule on each cell. */
  template <int dim>
  class CustomRuleField : public Field
  {
  public:
    CustomRuleField(FieldPointer field, typename Coefficient<dim>::CellQuadrature rule_for)
      : Field(field->is_tensor)
      , field(std::move(field))
      , rule_for(std::move(rule_for))
    {}

    Value
    value(const Cell &cell, const Position &point) const override
    {
      return field->value(cell, point);
    }

    void
    integrate(MomentCollector &collector, const Simplex &part) const override
    {
      const Cell &cell = collector.cell;
      if (cell.dim != dim || !part.is_whole())
        fail("A coefficient with its own quadrature needs whole cells. It cannot be a boundary "
             "flux or a side of a level set.");
      const auto rule =
        rule_for({std::any_cast<const dealii::Triangulation<dim> *>(cell.triangulation), cell.level,
                  cell.index});
      if (!rule)
        {
          field->integrate(collector, part);
          return;
        }

      // What a rule leaves out counts as zero, which is wrong for the inverse of the coefficient.
      if (const double covered =
            std::accumulate(rule->get_weights().begin(), rule->get_weights().end(), 0.);
          collector.maps_values() &&
          !(std::abs(covered / reference_volume(dim) - 1) < rule_tolerance))
        fail("The quadrature for the cell at ", to_string(cell.position(centroid(dim)), dim),
             " does not cover it. For homogenisation, cover the pores too, and give them a small "
             "coefficient.");
      collector.found.has_custom_rule = collector.found.is_cut = true;
      for (unsigned int q = 0; q < rule->size(); ++q)
        {
          // The rule refers to the triangulation's order of the vertices, which may not be ours.
          const Barycentric given = to_barycentric(rule->point(q));
          Barycentric       point;
          for (unsigned int v = 0; v < point.size(); ++v)
            point[v] = given[cell.vertex_order[v]];
          if (!(*std::min_element(point.begin(), point.end()) > -rule_tolerance) ||
              !std::isfinite(rule->weight(q)))
            fail("The quadrature for the cell at ", to_string(cell.position(centroid(dim)), dim),
                 " has the point (", rule->point(q), ") with the weight ", rule->weight(q),
                 ". Its points must lie in the reference simplex.");
          collector.add_point(point, rule->weight(q), collector.sample(*field, point));
        }
    }

    FieldPointer
    with_pieces(PieceMap &map) const override
    {
      return std::make_shared<CustomRuleField>(map(field), rule_for);
    }

  private:
    /** The rounding allowed in a rule's relative volume and barycentric coordinates. Empirical. */
    static constexpr double rule_tolerance = 1e-8;

    const FieldPointer                              field;
    const typename Coefficient<dim>::CellQuadrature rule_for;
  };
} // namespace DoGIP::internal

#endif
