#ifndef dogip_internal_integration_cell_integral_h
#define dogip_internal_integration_cell_integral_h

#include <dogip/integration/integration_control.h>

#include <optional>

#include "base/interval.h"
#include "geometry/cell.h"
#include "reference/simplex.h"

// What goes into the integration of a field over one cell, and what comes out of it.

namespace DoGIP::internal
{
  /** The place of a coefficient or a load in the problem, which decides the values that it may
   * have. */
  struct Integrand
  {
    enum class Kind
    {
      /** A scalar that is not negative, and multiplies values. */
      of_values,
      /** A scalar that is not negative or a semi-definite tensor, which multiplies gradients. */
      of_gradients,
      /** A scalar of either sign. */
      load
    };

    /** A value as it acts on the reference simplex, where the cell has this Jacobian. */
    Components
    with_geometry(const Jacobian &jacobian, const Components &value) const
    {
      return kind == Kind::of_gradients ? jacobian.pull_back(value) :
                                          Components{value[0] * std::abs(jacobian.determinant())};
    }

    /** The name of the coefficient or load in messages. */
    const char *name;
    Kind        kind = Kind::of_values;
  };

  /** What a caller can ask for on one cell, beyond the moments of a field. */
  struct CellRequest
  {
    /** Whether to find a CellRule that suits the field, in place of its moments. */
    bool wants_rule = false;

    /** Errors that are small against this value need no work, even where the integrand is smaller.
     */
    double typical_value = 0;

    /** If this is set, a curved face counts with the product of it and Jacobian::normal() in place
     * of its measure. */
    std::optional<Position> normal_weight = {};
  };

  /** A quadrature rule for one cell that follows a field's interfaces. No part of it lies where the
   * field is zero. */
  struct CellRule
  {
    /** Points with their weights. */
    std::vector<std::pair<Barycentric, double>> points;
    /** Simplices on which the field is constant. */
    std::vector<Simplex> simplices;
    /** Other regions on which it is constant, each by a point in it and by its moments. */
    std::vector<std::pair<Barycentric, std::vector<double>>> regions;
    /** If the field is a smooth scalar on a quadratic cell: the moments that the points give the
     * density of its QuadraticMap. */
    std::vector<double> density_moments;
  };

  /**
   * The moments ∫ f λ^α of an integrand f over the reference simplex of one cell, and what was seen
   * of it. On a straight-sided cell f is the field itself, and the caller applies the constant
   * Jacobian. On a curved cell f includes the Jacobian.
   */
  struct CellIntegral
  {
    /** Whether the field is zero on the whole cell. */
    bool
    vanishes() const
    {
      return extremes.magnitude() == 0;
    }

    /** The number of components of the integrand. */
    unsigned int n_functions = 1;
    /** The moments of one component after the other, or the rule if that was requested. */
    std::vector<double> moments;
    CellRule            rule;

    /** The extremes of the field on the cell. For a tensor they are those of its mean diagonal
     * entry. */
    Interval extremes;
    /** The field's value, if the cell is straight-sided and the field had one value only. */
    std::optional<Components> constant;
    /** Whether the field was found not to be smooth on the cell. */
    bool has_jump = false;
    /**
     * The ratio of the integrand's mean magnitude to its greatest. Where a hole cuts the cell, that
     * is about the volume fraction of the material.
     */
    double fullness = 0;

    /** The estimated mean error of the field and the size against which it counts. Both are
     * infinite if the cell is unresolved. */
    double error = 0, scale = 0;
    /** The report of an integration over this cell alone. */
    IntegrationReport report;
  };
} // namespace DoGIP::internal

#endif
