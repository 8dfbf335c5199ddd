#include "integration/integrator.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "kernels/moment_kernels.h"
#include "reference/monomials.h"
#include "reference/quadrature.h"
#include <tuple>

namespace DoGIP::internal
{
  namespace
  {
    /** Points and simplices are summed in groups that fill SIMD registers, yet stay in the cache.
     */
    constexpr std::size_t max_waiting_pieces = 1024;

    /** Narrow peaks may together take the work of this many rough cells, which is some seconds. */
    constexpr std::size_t spare_cells = 250;

    std::string
    format_value(const Value &value, const unsigned int dim)
    {
      if (!value.is_tensor)
        return concatenate(value.components[0]);
      std::string text;
      for (unsigned int i = 0; i < dim * dim; ++i)
        text += concatenate(i == 0       ? "[" :
                            i % dim == 0 ? "; " :
                                           ", ",
                            value.components[symmetric(i / dim, i % dim)]);
      return text + ']';
    }

    /** No principal minor is negative, to rounding. */
    bool
    is_semidefinite(const Components &tensor, const unsigned int dim)
    {
      const auto entry = [&](const unsigned int r, const unsigned int s) {
        return r < dim ? tensor[symmetric(r, s)] : 0.;
      };
      const double trace = entry(0, 0) + entry(1, 1) + entry(2, 2);
      if (trace <= 0)
        return entry(0, 0) == 0 && entry(1, 1) == 0 && entry(2, 2) == 0 && entry(1, 0) == 0 &&
               entry(2, 0) == 0 && entry(2, 1) == 0;
      const double xx = entry(0, 0) / trace, yy = entry(1, 1) / trace, zz = entry(2, 2) / trace;
      const double xy = entry(1, 0) / trace, xz = entry(2, 0) / trace, yz = entry(2, 1) / trace;
      const double determinant =
        xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
      return std::min({xx, yy, zz, xx * yy - xy * xy, xx * zz - xz * xz, yy * zz - yz * yz,
                       determinant}) >= -1e-15;
    }
  } // namespace

  Integrator::Integrator(const Role                role,
                         const unsigned int        dim,
                         const unsigned int        degree,
                         const IntegrationControl &control)
    : role(role)
    , dim(dim)
    , degree(degree)
    , max_evaluations(control.max_evaluations_per_cell)
    , spare_evaluations(spare_cells * max_evaluations)
    , requested_tolerance(control.tolerance)
    , moments_of_one(unit_moments(dim, degree))
  {
    if (!(control.tolerance > 0 && control.tolerance < 1))
      fail("The integration tolerance must lie between 0 and 1, but is ", control.tolerance, '.');
  }

  void
  Integrator::integrate(const Field &field, const Cell &cell)
  {
    const Field &local_field = field.on_cell(cell);
    if (role.operand != Operand::gradients && local_field.is_tensor)
      fail("The ", role.name, " must be a scalar, not a tensor.");

    current_cell  = &cell;
    value_map     = nullptr;
    ignores_bends = false;
    n_components =
      role.operand == Operand::gradients && (cell.is_curved() || local_field.is_tensor) ?
        n_symmetric(dim) :
        1;
    n_evaluations = n_divisions = column_work = 0;
    std::tie(varies, found, values_seen)      = std::tuple(false, Findings(), Interval{0, 0});
    magnitude                                 = 0;
    largest_integrand = typical_value > 0 ? typical_value * integrand_unit() : 0;
    // No integral is better than the positions at which its integrand is evaluated.
    cell_tolerance =
      std::max({requested_tolerance, 1e-14,
                local_field.is_cellwise_constant && !cell.is_curved() ? 0 : cell.resolution()});
    sums.assign(n_components * moments_of_one.size(), 0.);

    local_field.integrate(*this, Simplex(dim));
    flush();

    const double measure = cell.measure();
    const double weight  = cell.is_curved() ? 1 : measure;
    totals.error += weight * found.error;
    totals.magnitude += weight * magnitude;
    totals.measure += measure;
  }

  double
  Integrator::integrand_unit() const
  {
    return cell().is_curved() ? cell().measure() : 1;
  }

  void
  Integrator::allow_for(const Value &value)
  {
    if (std::isfinite(value.components[0]) && !value_map &&
        !(cell().is_curved() && role.operand == Operand::gradients))
      largest_integrand =
        std::max(largest_integrand, std::abs(value.components[0]) * integrand_unit());
  }

  std::pair<double, double>
  Integrator::error_and_scale() const
  {
    return found.is_unresolved ?
             std::pair(HUGE_VAL, HUGE_VAL) :
             std::pair(found.error / integrand_unit(), scale() / integrand_unit());
  }

  void
  Integrator::report(IntegrationReport &report) const
  {
    const double size = found.is_rough ? size_for_mean(magnitude) : scale();
    report.n_cut_cells += found.is_cut && varies ? 1 : 0;
    report.n_inaccurate_cells +=
      found.is_unresolved || (found.is_exhausted && found.error > cell_tolerance * size) ? 1 : 0;
    if (found.is_unresolved || (found.error > 0 && scale() > 0))
      report.estimated_error =
        std::max(report.estimated_error, found.is_unresolved ? 1 : found.error / scale());
  }

  void
  Integrator::check(const Value &value, const Barycentric &point) const
  {
    const Components &entries = value.components;
    const char       *problem = nullptr;
    if (value.stiffness != nullptr)
      problem = "a stiffness matrix";
    else if (!std::all_of(entries.begin(), entries.end(),
                          [](const double entry) { return std::isfinite(entry); }))
      problem = "not a finite number";
    else if (value.is_tensor && !is_semidefinite(entries, dim))
      problem = "not positive semi-definite";
    else if (!value.is_tensor && entries[0] < 0 && !role.is_load)
      problem = "negative";
    if (problem != nullptr)
      fail("The ", role.name, " is ", problem, " at ",
           to_string(cell().position(point), cell().space_dim), ": its value there is ",
           format_value(value, dim), '.');
  }

  Components
  Integrator::admit(const Value &given, const Barycentric &point)
  {
    if (given.is_tensor || !(given.components[0] >= 0 && std::isfinite(given.components[0])))
      check(given, point);
    const Value       value   = value_map ? value_map(given, point) : given;
    const Components &entries = value.components;

    const double size =
      value.is_tensor ? (entries[0] + entries[2] + (dim == 3 ? entries[5] : 0)) / dim : entries[0];
    if (n_evaluations++ == 0)
      std::tie(first_value, values_seen) = std::pair(entries, Interval());
    varies =
      varies || !std::equal(entries.begin(), entries.begin() + n_components, first_value.begin());
    values_seen.include(size);

    return entries;
  }

  Components
  Integrator::integrand(const Value &value, const Barycentric &point)
  {
    Components result = admit(value, point);
    if (cell().is_curved())
      result =
        on_curved_cell(ignores_bends ? cell().affine_jacobian() : cell().jacobian(point), result);
    for (unsigned int c = 0; c < n_components; ++c)
      largest_integrand = std::max(largest_integrand, std::abs(result[c]));
    return result;
  }

  void
  Integrator::sample_all(const Field                    &field,
                         const std::vector<Barycentric> &local_points,
                         const Simplex                  &part,
                         double                         *values,
                         const std::size_t               stride)
  {
    const auto point = [&](const std::size_t q) {
      return part.is_whole() ? local_points[q] : part.map(local_points[q]);
    };
    const std::size_t n_points = local_points.size();
    if (n_components > 1 || cell().is_curved() || value_map)
      {
        for (std::size_t q = 0; q < n_points; ++q)
          {
            const Components value = sample(field, point(q));
            for (unsigned int c = 0; c < n_components; ++c)
              values[c * stride + q] = value[c];
          }
        return;
      }

    // The usual case. Only its extremes, or a value that is not a number, need the bookkeeping.
    std::size_t least = 0, most = 0;
    positions.resize(n_points);
    const std::array<Position, 4> corners = {
      cell().position(part.vertices[0]), cell().position(part.vertices[1]),
      cell().position(part.vertices[2]), cell().position(part.vertices[3])};
    for (std::size_t q = 0; q < n_points; ++q)
      {
        const Barycentric &own = local_points[q];
        positions[q]           = shifted(
                    shifted(shifted(shifted({}, corners[0], own[0]), corners[1], own[1]), corners[2], own[2]),
                    corners[3], own[3]);
      }
    field.scalar_values(cell(), positions.data(), n_points, values);
    double lowest = values[0], highest = lowest;
    for (std::size_t q = 1; q < n_points && !std::isnan(lowest); ++q)
      if (!(values[q] >= lowest))
        lowest = values[least = q];
      else if (values[q] > highest)
        highest = values[most = q];
    integrand(Value::scalar(values[least]), point(least));
    integrand(Value::scalar(values[most]), point(most));
    n_evaluations += n_points - 2;
  }

  void
  Integrator::add_point(const Barycentric &point, const double weight, const Components &integrand)
  {
    magnitude += std::abs(weight * integrand[0]) / reference_volume(dim);
    if (pieces)
      {
        if (integrand[0] != 0)
          pieces->points.emplace_back(point, weight);
        return;
      }
    points.push_back(point);
    for (unsigned int c = 0; c < n_components; ++c)
      point_weights.push_back(weight * integrand[c]);
    if (points.size() == max_waiting_pieces)
      flush();
  }

  void
  Integrator::add_simplex(const Simplex &part, const Components &integrand)
  {
    magnitude += part.fraction * std::abs(integrand[0]);
    if (pieces)
      {
        if (integrand[0] != 0)
          pieces->simplices.push_back(part);
        return;
      }
    if (part.is_whole())
      {
        for (unsigned int c = 0; c < n_components; ++c)
          for (unsigned int a = 0; a < moments_of_one.size(); ++a)
            sums[c * moments_of_one.size() + a] += integrand[c] * moments_of_one[a];
        return;
      }
    simplices.push_back(part.vertices);
    for (unsigned int c = 0; c < n_components; ++c)
      simplex_weights.push_back(part.fraction * reference_volume(dim) * integrand[c]);
    if (simplices.size() == max_waiting_pieces)
      flush();
  }

  void
  Integrator::add_region(const Barycentric &point,
                         const double      *moments,
                         const double       fraction,
                         const Components  &integrand)
  {
    const std::size_t n = moments_of_one.size();
    magnitude += fraction * std::abs(integrand[0]);
    if (pieces && integrand[0] != 0)
      pieces->regions.emplace_back(point, std::vector(moments, moments + n));
    for (std::size_t c = 0; c < n_components && !pieces; ++c)
      for (std::size_t a = 0; a < n; ++a)
        sums[c * n + a] += integrand[c] * moments[a];
  }

  double
  Integrator::add_gauss_rule(const Field       &field,
                             const Simplex     &part,
                             const unsigned int integrand_degree)
  {
    const SimplexRule &rule = simplex_rule(dim, degree + integrand_degree);
    double             mean = 0;
    for (unsigned int q = 0; q < rule.points.size(); ++q)
      {
        const Barycentric point = part.map(rule.points[q]);
        const Components  value = sample(field, point);
        add_point(point, part.fraction * rule.weights[q], value);
        mean += rule.weights[q] * value[0];
      }
    return mean / reference_volume(dim);
  }

  void
  Integrator::add_moments(const unsigned int component, const double *moments)
  {
    // A function that one polynomial resolves is nowhere much larger than its mean size.
    magnitude = scale();
    for (unsigned int a = 0; a < moments_of_one.size(); ++a)
      sums[component * moments_of_one.size() + a] += moments[a];
  }

  void
  Integrator::flush()
  {
    if (!points.empty())
      add_point_moments(points, point_weights, {dim, degree, n_components, sums.data()});
    if (!simplices.empty())
      add_simplex_moments(simplices, simplex_weights, {dim, degree, n_components, sums.data()});
    points.clear();
    point_weights.clear();
    simplices.clear();
    simplex_weights.clear();
  }
} // namespace DoGIP::internal
