#include "integration/moment_collector.h"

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

  MomentCollector::MomentCollector(const IntegrationSettings &settings,
                                   const Field               &field,
                                   const Cell                &cell,
                                   const CellRequest         &request,
                                   Workspace                 &workspace,
                                   CellIntegral              &result)
    : settings(settings)
    , cell(cell)
    , request(request)
    , workspace(workspace)
    , n_functions(settings.integrand.kind == Integrand::Kind::of_gradients &&
                      (cell.is_curved() || field.is_tensor) ?
                    n_symmetric(cell.dim) :
                    1)
    // No integral is better than the positions at which its integrand is evaluated.
    , tolerance(std::max({settings.tolerance, 1e-14,
                          field.is_cellwise_constant && !cell.is_curved() ? 0 : cell.resolution()}))
    , result(result)
    , largest_integrand(request.typical_value > 0 ? request.typical_value * integrand_unit() : 0)
  {
    if (field.is_tensor && settings.integrand.kind != Integrand::Kind::of_gradients)
      fail("The ", settings.integrand.name, " must be a scalar, not a tensor.");
    result.n_functions = n_functions;
    result.moments.assign(n_functions * settings.unit_moments.size(), 0.);
    result.rule.points.clear();
    result.rule.simplices.clear();
    result.rule.regions.clear();
    result.rule.density_moments.clear();
    result.extremes = {0, 0};
  }

  double
  MomentCollector::finish()
  {
    flush();
    const bool is_constant = !varies && !found.has_custom_rule && !cell.is_curved();
    result.constant        = is_constant ? std::optional(first_value) : std::nullopt;
    result.has_jump        = varies && (found.is_cut || found.is_rough);
    result.fullness        = scale() > 0 ? magnitude / scale() : 0;
    result.error           = found.is_unresolved ? HUGE_VAL : found.error / integrand_unit();
    result.scale           = found.is_unresolved ? HUGE_VAL : scale() / integrand_unit();

    const double size         = found.is_rough ? size_for_mean(magnitude) : scale();
    result.report.n_cut_cells = found.is_cut && varies ? 1 : 0;
    result.report.n_inaccurate_cells =
      found.is_unresolved || (found.is_exhausted && found.error > tolerance * size) ? 1 : 0;
    result.report.estimated_error = found.is_unresolved ? 1 :
                                    scale() > 0         ? found.error / scale() :
                                                          0;
    return magnitude;
  }

  void
  MomentCollector::allow_for(const Value &value)
  {
    if (std::isfinite(value.components[0]) && !value_map &&
        !(cell.is_curved() && settings.integrand.kind == Integrand::Kind::of_gradients))
      largest_integrand =
        std::max(largest_integrand, std::abs(value.components[0]) * integrand_unit());
  }

  void
  MomentCollector::check(const Value &value, const Barycentric &point) const
  {
    const Components &entries = value.components;
    const char       *problem = nullptr;
    if (value.stiffness != nullptr)
      problem = "a stiffness matrix";
    else if (!std::all_of(entries.begin(), entries.end(),
                          [](const double entry) { return std::isfinite(entry); }))
      problem = "not a finite number";
    else if (value.is_tensor && !is_semidefinite(entries, cell.dim))
      problem = "not positive semi-definite";
    else if (!value.is_tensor && entries[0] < 0 && settings.integrand.kind != Integrand::Kind::load)
      problem = "negative";
    if (problem != nullptr)
      fail("The ", settings.integrand.name, " is ", problem, " at ",
           to_string(cell.position(point), cell.space_dim), ": its value there is ",
           format_value(value, cell.dim), '.');
  }

  Components
  MomentCollector::admit(const Value &given, const Barycentric &point)
  {
    if (given.is_tensor || !(given.components[0] >= 0 && std::isfinite(given.components[0])))
      check(given, point);
    const Value       value   = value_map ? (*value_map)(given, point) : given;
    const Components &entries = value.components;

    const double size = value.size(cell.dim);
    if (n_evaluations++ == 0)
      std::tie(first_value, result.extremes) = std::pair(entries, Interval());
    varies =
      varies || !std::equal(entries.begin(), entries.begin() + n_functions, first_value.begin());
    result.extremes.include(size);

    return entries;
  }

  Components
  MomentCollector::integrand(const Value       &value,
                             const Barycentric &point,
                             const Jacobians    jacobians)
  {
    Components entries = admit(value, point);
    if (cell.is_curved())
      entries = on_curved_cell(
        jacobians == Jacobians::straight ? cell.affine_jacobian() : cell.jacobian(point), entries);
    for (unsigned int c = 0; c < n_functions; ++c)
      largest_integrand = std::max(largest_integrand, std::abs(entries[c]));
    return entries;
  }

  void
  MomentCollector::sample_all(const Field                    &field,
                              const std::vector<Barycentric> &local_points,
                              const Simplex                  &part,
                              const Jacobians                 jacobians,
                              double                         *values,
                              const std::size_t               stride)
  {
    const auto point = [&](const std::size_t q) {
      return part.is_whole() ? local_points[q] : part.map(local_points[q]);
    };
    const std::size_t n_points = local_points.size();
    if (n_functions > 1 || cell.is_curved() || value_map)
      {
        for (std::size_t q = 0; q < n_points; ++q)
          {
            const Components value = sample(field, point(q), jacobians);
            for (unsigned int c = 0; c < n_functions; ++c)
              values[c * stride + q] = value[c];
          }
        return;
      }

    // The usual case. Only its extremes, or a value that is not a number, need the bookkeeping.
    std::vector<Position> &positions = workspace.positions;
    positions.resize(n_points);
    const std::array<Position, 4> corners =
      part.is_whole() ?
        cell.vertices :
        std::array{cell.position(part.vertices[0]), cell.position(part.vertices[1]),
                   cell.position(part.vertices[2]), cell.position(part.vertices[3])};
    for (std::size_t q = 0; q < n_points; ++q)
      {
        const Barycentric &own = local_points[q];
        positions[q]           = shifted(
                    shifted(shifted(shifted({}, corners[0], own[0]), corners[1], own[1]), corners[2], own[2]),
                    corners[3], own[3]);
      }
    field.scalar_values(cell, {positions, part.is_whole() ? &local_points : nullptr}, values);
    // This loop has no branches, which could not be predicted. A value that is not finite spoils
    // the sum.
    std::size_t least = 0, most = 0;
    double      lowest = values[0], highest = lowest, zero = 0;
    for (std::size_t q = 0; q < n_points; ++q)
      {
        least   = values[q] < lowest ? q : least;
        most    = values[q] > highest ? q : most;
        lowest  = std::min(lowest, values[q]);
        highest = std::max(highest, values[q]);
        zero += 0 * values[q];
      }
    if (zero != 0)
      least = std::find_if_not(values, values + n_points,
                               [](const double value) { return std::isfinite(value); }) -
              values;
    integrand(Value::scalar(values[least]), point(least));
    integrand(Value::scalar(values[most]), point(most));
    n_evaluations += n_points - 2;
  }

  void
  MomentCollector::add_point(const Barycentric &point,
                             const double       weight,
                             const Components  &integrand)
  {
    magnitude += std::abs(weight * integrand[0]) / reference_volume(cell.dim);
    if (request.wants_rule)
      {
        if (integrand[0] != 0)
          result.rule.points.emplace_back(point, weight);
        return;
      }
    workspace.points.push_back(point);
    for (unsigned int c = 0; c < n_functions; ++c)
      workspace.point_weights.push_back(weight * integrand[c]);
    if (workspace.points.size() == max_waiting_pieces)
      flush();
  }

  void
  MomentCollector::add_simplex(const Simplex &part, const Components &integrand)
  {
    magnitude += part.fraction * std::abs(integrand[0]);
    if (request.wants_rule)
      {
        if (integrand[0] != 0)
          result.rule.simplices.push_back(part);
        return;
      }
    if (part.is_whole())
      {
        for (unsigned int c = 0; c < n_functions; ++c)
          for (unsigned int a = 0; a < settings.unit_moments.size(); ++a)
            result.moments[c * settings.unit_moments.size() + a] +=
              integrand[c] * settings.unit_moments[a];
        return;
      }
    workspace.simplices.push_back(part.vertices);
    for (unsigned int c = 0; c < n_functions; ++c)
      workspace.simplex_weights.push_back(part.fraction * reference_volume(cell.dim) *
                                          integrand[c]);
    if (workspace.simplices.size() == max_waiting_pieces)
      flush();
  }

  void
  MomentCollector::add_region(const Barycentric &point,
                              const double      *moments,
                              const double       fraction,
                              const Components  &integrand)
  {
    const std::size_t n = settings.unit_moments.size();
    magnitude += fraction * std::abs(integrand[0]);
    if (request.wants_rule && integrand[0] != 0)
      result.rule.regions.emplace_back(point, std::vector(moments, moments + n));
    for (std::size_t c = 0; c < n_functions && !request.wants_rule; ++c)
      for (std::size_t a = 0; a < n; ++a)
        result.moments[c * n + a] += integrand[c] * moments[a];
  }

  double
  MomentCollector::add_gauss_rule(const Field       &field,
                                  const Simplex     &part,
                                  const unsigned int integrand_degree)
  {
    const SimplexRule   &rule     = simplex_rule(cell.dim, settings.degree + integrand_degree);
    const std::size_t    n_points = rule.points.size();
    std::vector<double> &values   = workspace.gauss_values;
    values.resize(n_points * n_functions);
    sample_all(field, rule.points, part, Jacobians::exact, values.data(), n_points);
    double mean = 0;
    for (std::size_t q = 0; q < n_points; ++q)
      {
        Components value{};
        for (unsigned int c = 0; c < n_functions; ++c)
          value[c] = values[c * n_points + q];
        add_point(part.map(rule.points[q]), part.fraction * rule.weights[q], value);
        mean += rule.weights[q] * value[0];
      }
    return mean / reference_volume(cell.dim);
  }

  void
  MomentCollector::add_moments(const unsigned int component, const double *moments)
  {
    // A function that one polynomial resolves is nowhere much larger than its mean size.
    magnitude = scale();
    for (unsigned int a = 0; a < settings.unit_moments.size(); ++a)
      result.moments[component * settings.unit_moments.size() + a] += moments[a];
  }

  void
  MomentCollector::add_rule(const SimplexRule &rule, std::vector<double> density_moments)
  {
    result.rule.density_moments = std::move(density_moments);
    for (std::size_t q = 0; q < rule.points.size() && request.wants_rule; ++q)
      result.rule.points.emplace_back(rule.points[q], rule.weights[q]);
  }

  void
  MomentCollector::add_mapped(const Field &field, const Simplex &part, const ValueMap &map)
  {
    const ValueMap *const outer = std::exchange(value_map, &map);
    field.integrate(*this, part);
    value_map = outer;
  }

  void
  MomentCollector::flush()
  {
    if (!workspace.points.empty())
      add_point_moments(workspace.points, workspace.point_weights,
                        {cell.dim, settings.degree, n_functions, result.moments.data()});
    if (!workspace.simplices.empty())
      add_simplex_moments(workspace.simplices, workspace.simplex_weights,
                          {cell.dim, settings.degree, n_functions, result.moments.data()});
    workspace.points.clear();
    workspace.point_weights.clear();
    workspace.simplices.clear();
    workspace.simplex_weights.clear();
  }
} // namespace DoGIP::internal
