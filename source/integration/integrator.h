#ifndef dogip_internal_integration_integrator_h
#define dogip_internal_integration_integrator_h

#include <dogip/integration/integration_control.h>

#include "base/interval.h"
#include "integration/field.h"
#include "kernels/terms.h"

namespace DoGIP::internal
{
  /** A coefficient as it acts on the reference simplex, in a term with this operand. */
  inline Components
  with_geometry(const Operand operand, const Jacobian &jacobian, const Components &value)
  {
    return operand == Operand::gradients ? jacobian.pull_back(value) :
                                           Components{value[0] * std::abs(jacobian.determinant())};
  }

  /**
   * Collects the moments ∫ f λ^α over the reference simplex of one cell after the other, from the
   * pieces into which a Field divides it.
   *
   * On a straight-sided cell the integrand f is the coefficient itself, and the caller applies the
   * constant Jacobian. On a curved cell it includes the Jacobian.
   */
  class Integrator
  {
  public:
    Integrator(Role role, unsigned int dim, unsigned int degree, const IntegrationControl &control);

    /** Compute the moments of a field on a cell. */
    void
    integrate(const Field &field, const Cell &cell);

    /** @name The result */
    /** @{ */

    /** The number of components of the integrand. */
    unsigned int
    n_functions() const
    {
      return n_components;
    }

    /** The moments of one component after the other. */
    const std::vector<double> &
    moments() const
    {
      return sums;
    }

    /** Whether the cell is straight-sided and the coefficient had one value only. */
    bool
    is_constant() const
    {
      return !varies && !found.has_custom_rule && !cell().is_curved();
    }

    /** Whether the coefficient was found not to be smooth on the cell. */
    bool
    has_jump() const
    {
      return varies && (found.is_cut || found.is_rough);
    }

    /** The value of a constant coefficient. */
    const Components &
    constant() const
    {
      return first_value;
    }

    /** The extremes of the coefficient on the cell; of its mean diagonal entry for a tensor. */
    const Interval &
    extremes() const
    {
      return values_seen;
    }

    /** The mean size of the integrand over its greatest. Where a hole cuts the cell, that is about
     * the share of the material. */
    double
    fullness() const
    {
      return scale() > 0 ? magnitude / scale() : 0;
    }

    /** Count the cell in a report. */
    void
    report(IntegrationReport &report) const;

    /** The estimated mean error of the integrand, and scale(), without the cell's measure. */
    std::pair<double, double>
    error_and_scale() const;

    /** Sums over all cells so far: the estimated error, the integral of |f|, and the measure. */
    struct Totals
    {
      double error = 0, magnitude = 0, measure = 0;
    } totals;

    /** @} */
    /** @name For the fields */
    /** @{ */

    const Cell &
    cell() const
    {
      return *current_cell;
    }

    /** Check that a value is admissible, and take note of it. */
    Components
    admit(const Value &value, const Barycentric &point);

    /** A value as it acts on the reference simplex, where a curved cell has this Jacobian. */
    Components
    on_curved_cell(const Jacobian &jacobian, const Components &value) const
    {
      return normal_weight ? Components{value[0] * dot(jacobian.normal(), *normal_weight)} :
                             with_geometry(role.operand, jacobian, value);
    }

    /** Admit a value, and make it an integrand. */
    Components
    integrand(const Value &value, const Barycentric &point);

    Components
    sample(const Field &field, const Barycentric &point)
    {
      return integrand(field.value(cell(), cell().position(point)), point);
    }

    /** Sample at many points. The component c at the point q goes to values[c stride + q]. */
    void
    sample_all(const Field                    &field,
               const std::vector<Barycentric> &local_points,
               const Simplex                  &part,
               double                         *values,
               std::size_t                     stride);

    /** Add a quadrature point. The weights of a whole cell sum to reference_volume(). */
    void
    add_point(const Barycentric &point, double weight, const Components &integrand);

    /** Add a simplex on which the integrand is constant. */
    void
    add_simplex(const Simplex &part, const Components &integrand);

    /** Add a region around a point, on which the integrand is constant, by its moments and its
     * share of the cell. */
    void
    add_region(const Barycentric &point,
               const double      *moments,
               double             fraction,
               const Components  &integrand);

    /**
     * Add a Gauss rule that is exact if the integrand has the degree @p integrand_degree. Returns
     * the mean of its first component.
     */
    double
    add_gauss_rule(const Field &field, const Simplex &part, unsigned int integrand_degree);

    /** Add finished moments of one component. */
    void
    add_moments(unsigned int component, const double *moments);

    /** Let scale() cover a value that the integrand may take where no sample has been. */
    void
    allow_for(const Value &value);

    /** What the fields have found out about the cell. */
    struct Findings
    {
      /** Whether an interface crosses it, and whether its integrand is not smooth. */
      bool is_cut = false, is_rough = false;

      /** The pieces need not fill the cell, so one value does not make the weights constant. */
      bool has_custom_rule = false;

      /** Whether the work has run out, and whether the cell is unknown despite its samples. */
      bool is_exhausted = false, is_unresolved = false;

      /** The sum of the estimated mean errors of the integrand on its parts, times their fractions.
       */
      double error = 0;
    } found;

    /** The size against which errors are measured: the largest integrand so far. */
    double
    scale() const
    {
      return largest_integrand;
    }

    /** The same for a rough integrand with this mean size: a peak's height says little. */
    double
    size_for_mean(const double mean) const
    {
      return std::min(scale(), std::max(10 * mean, typical_value * integrand_unit()));
    }

    /** The error that the integrand may have. */
    double
    allowed_error() const
    {
      return cell_tolerance * scale();
    }

    /** The relative error that can be asked for on this cell. */
    double
    tolerance() const
    {
      return cell_tolerance;
    }

    /** @} */

    const Role         role;
    const unsigned int dim, degree;
    const std::size_t  max_evaluations;

    /** Errors that are small against this need no work, even where the integrand is smaller. */
    double typical_value = 0;

    /** If a field sets this, it replaces each checked value until the end of the cell. */
    std::function<Value(const Value &, const Barycentric &)> value_map;

    /** If this is set, a curved face counts with this component of Jacobian::normal() in place of
     * its measure. */
    std::optional<Position> normal_weight;

    /** Points with their weights. Simplices on which the field is constant, and other such regions
     * by a point and their moments. None lie in holes.
     */
    struct Pieces
    {
      std::vector<std::pair<Barycentric, double>>              points;
      std::vector<Simplex>                                     simplices;
      std::vector<std::pair<Barycentric, std::vector<double>>> regions;
    };
    /** If this is set, it collects a rule that suits the field, and no moments are computed. */
    std::optional<Pieces> pieces;

    /** While this is set, a curved cell has the Jacobian of the straight one. */
    bool ignores_bends = false;

    /** The work on this cell: values of the integrand, and the level sets' patches and values. */
    std::size_t n_evaluations = 0, n_divisions = 0, column_work = 0;

    /** Evaluations that cells with a narrow peak may share, beyond their own. */
    std::size_t spare_evaluations;

    /** The degree of interpolation that sufficed on the previous cell. */
    unsigned int suggested_degree = 0;

  private:
    void
    check(const Value &value, const Barycentric &point) const;

    void
    flush();

    /** What turns a coefficient into an integrand, about: 1, or on a curved cell its measure. */
    double
    integrand_unit() const;

    const double               requested_tolerance;
    const std::vector<double> &moments_of_one;

    const Cell  *current_cell = nullptr;
    unsigned int n_components = 1;

    bool                  varies = false;
    Components            first_value{};
    Interval              values_seen;
    double                cell_tolerance = 0, largest_integrand = 0, magnitude = 0;
    std::vector<double>   sums;
    std::vector<Position> positions;

    // Pieces wait here until there are enough to fill SIMD registers.
    std::vector<Barycentric>                points;
    std::vector<std::array<Barycentric, 4>> simplices;
    std::vector<double>                     point_weights, simplex_weights;
  };
} // namespace DoGIP::internal

#endif
