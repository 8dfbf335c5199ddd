#ifndef dogip_internal_integration_moment_collector_h
#define dogip_internal_integration_moment_collector_h

#include "integration/cell_integral.h"
#include "integration/field.h"
#include "reference/quadrature.h"

namespace DoGIP::internal
{
  /** What the integrations of all cells have in common. */
  struct IntegrationSettings
  {
    Integrand integrand;
    /** The dimension of the cells or faces, and the degree of the monomials. */
    unsigned int dim, degree;
    /** See IntegrationControl. */
    double      tolerance;
    std::size_t max_evaluations;
    /** The moments of the function 1. */
    const std::vector<double> &unit_moments;
  };

  /** Whether samples on a curved cell include its true Jacobian, or that of the straight cell. */
  enum class Jacobians
  {
    exact,
    straight
  };

  /**
   * A Field divides a cell into smooth pieces, and this class sums their moments into a
   * CellIntegral. An object serves one cell only.
   */
  class MomentCollector
  {
  public:
    /** The buffers and hints that are kept from one cell to the next. */
    struct Workspace
    {
      /** Evaluations that cells with a narrow peak may share, beyond their own. */
      std::size_t spare_evaluations = 0;
      /** The degree of interpolation that sufficed on the previous cell. */
      unsigned int suggested_degree = 0;

      /** Pieces wait here until there are enough to fill SIMD registers. */
      std::vector<Barycentric>                points;
      std::vector<std::array<Barycentric, 4>> simplices;
      std::vector<double>                     point_weights, simplex_weights;
      /** Room for the positions of samples. */
      std::vector<Position> positions;
      /** Room for the values at the points of a Gauss rule. */
      std::vector<double> gauss_values;
    };

    /**
     * Begin to collect the integral of @p field over @p cell in @p result. All arguments must
     * outlive the collector.
     */
    MomentCollector(const IntegrationSettings &settings,
                    const Field               &field,
                    const Cell                &cell,
                    const CellRequest         &request,
                    Workspace                 &workspace,
                    CellIntegral              &result);

    /** Complete the result, and return the mean size of the integrand. */
    double
    finish();

    /** @name Sampling */
    /** @{ */

    /** Check that a value of the field is admissible, and take note of it. */
    Components
    admit(const Value &value, const Barycentric &point);

    /** An admitted value as it acts on the reference simplex, where a curved cell has this
     * Jacobian. */
    Components
    on_curved_cell(const Jacobian &jacobian, const Components &value) const
    {
      return request.normal_weight ?
               Components{value[0] * dot(jacobian.normal(), *request.normal_weight)} :
               settings.integrand.with_geometry(jacobian, value);
    }

    /** Admit a value of the field, and turn it into a value of the integrand. */
    Components
    integrand(const Value &value, const Barycentric &point, Jacobians jacobians = Jacobians::exact);

    /** The integrand at a point. */
    Components
    sample(const Field       &field,
           const Barycentric &point,
           const Jacobians    jacobians = Jacobians::exact)
    {
      return integrand(field.value_at(cell, point), point, jacobians);
    }

    /** Sample on a part at the points of a rule that lives as long as the program does. The
     * component c at the point q goes to values[c stride + q]. */
    void
    sample_all(const Field                    &field,
               const std::vector<Barycentric> &local_points,
               const Simplex                  &part,
               Jacobians                       jacobians,
               double                         *values,
               std::size_t                     stride);

    /** The first value that was admitted. */
    const Components &
    get_first_value() const
    {
      return first_value;
    }

    /** Whether all values so far were zero. */
    bool
    vanishes() const
    {
      return result.vanishes();
    }

    /** @} */
    /** @name Adding pieces */
    /** @{ */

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

    /** Add a Gauss rule that is exact if the integrand has the degree @p integrand_degree. Returns
     * the mean of its first component. */
    double
    add_gauss_rule(const Field &field, const Simplex &part, unsigned int integrand_degree);

    /** Add the finished moments of one component on the whole cell. */
    void
    add_moments(unsigned int component, const double *moments);

    /** Name the rule of the whole cell that gave those moments, in case a rule was requested. See
     * CellRule::density_moments. */
    void
    add_rule(const SimplexRule &rule, std::vector<double> density_moments);

    /** Gives the value that stands in for a field's value at a point. */
    using ValueMap = std::function<Value(const Value &, const Barycentric &)>;

    /** Let a field add the pieces of a part, with each of its values replaced. */
    void
    add_mapped(const Field &field, const Simplex &part, const ValueMap &map);

    /** Whether the caller is inside add_mapped(). */
    bool
    maps_values() const
    {
      return value_map != nullptr;
    }

    /** @} */
    /** @name Errors */
    /** @{ */

    /** The size against which errors are measured: the largest integrand so far. */
    double
    scale() const
    {
      return largest_integrand;
    }

    /** Let scale() cover a value that the integrand may take where no sample has been. */
    void
    allow_for(const Value &value);

    /**
     * The size against which errors are measured, in place of scale(), if the integrand is rough
     * and has this mean size. The height of a narrow peak says little about its integral.
     */
    double
    size_for_mean(const double mean) const
    {
      return std::min(scale(), std::max(10 * mean, request.typical_value * integrand_unit()));
    }

    /** The error that the integrand may have. */
    double
    allowed_error() const
    {
      return tolerance * scale();
    }

    /** @} */

    const IntegrationSettings &settings;
    const Cell                &cell;
    const CellRequest         &request;
    Workspace                 &workspace;
    /** The number of components of the integrand. */
    const unsigned int n_functions;
    /** The relative error that can be asked for on this cell. */
    const double tolerance;

    /** What the fields have found out about the cell. */
    struct Findings
    {
      /** Whether an interface crosses it, and whether its integrand is not smooth. */
      bool is_cut = false, is_rough = false;

      /** The pieces need not fill the cell, so one value does not make the weights constant. */
      bool has_custom_rule = false;

      /**
       * Whether the budget of work is used up, and whether the samples have failed to resolve the
       * integrand.
       */
      bool is_exhausted = false, is_unresolved = false;

      /** The sum of the estimated mean errors of the integrand on its parts, times their fractions.
       */
      double error = 0;
    } found;

    /** The work on this cell: values of the integrand, and the level sets' patches and values. */
    std::size_t n_evaluations = 0, n_divisions = 0, column_work = 0;

  private:
    void
    check(const Value &value, const Barycentric &point) const;

    /** Sum the pieces that wait in the workspace. */
    void
    flush();

    /** About the factor that turns a field into an integrand: 1, or on a curved cell its measure.
     */
    double
    integrand_unit() const
    {
      return cell.is_curved() ? cell.measure() : 1;
    }

    CellIntegral   &result;
    const ValueMap *value_map = nullptr;
    bool            varies    = false;
    Components      first_value{};
    double          largest_integrand, magnitude = 0;
  };
} // namespace DoGIP::internal

#endif
