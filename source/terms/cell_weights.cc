#include "terms/cell_weights.h"

#include <cmath>

#include "integration/field.h"
#include "reference/monomials.h"

namespace DoGIP::internal
{
  void
  CellWeights::assign(const Integrand &integrand, const Cell &cell, const CellIntegral &integral)
  {
    const std::vector<double> &moments  = integral.moments;
    const Jacobian             jacobian = cell.affine_jacobian();

    const auto set_factors = [&](const Components &value) {
      const Components factors = integrand.with_geometry(jacobian, value);
      rows.assign(factors.begin(), factors.begin() + shape.n_entries);
    };

    if (integral.vanishes())
      {
        kind = WeightKind::none;
        rows.clear();
      }
    else if (integral.constant)
      {
        kind = WeightKind::constant;
        set_factors(*integral.constant);
      }
    else if (integral.n_functions < shape.n_entries)
      {
        // The factors carry the units, so that a change of scale or precision touches only them.
        kind = WeightKind::scaled;
        set_factors(Value::scalar(integral.extremes.highest).components);
        rows.resize(shape.n_entries + moments.size());
        std::transform(moments.begin(), moments.end(), rows.begin() + shape.n_entries,
                       [&](const double moment) { return moment / integral.extremes.highest; });
      }
    else
      {
        kind = WeightKind::general;
        rows = moments;
        for (unsigned int a = 0; a < shape.set_size && !cell.is_curved(); ++a)
          {
            Components value{};
            for (unsigned int c = 0; c < shape.n_entries; ++c)
              value[c] = moments[c * shape.set_size + a];
            value = integrand.with_geometry(jacobian, value);
            for (unsigned int c = 0; c < shape.n_entries; ++c)
              rows[c * shape.set_size + a] = value[c];
          }
      }

    if (shape.degree == 0 && kind > WeightKind::constant)
      {
        // Gradients of linear functions see only the coefficient's mean.
        promote(WeightKind::general);
        kind = WeightKind::constant;
        for (double &row : rows)
          row /= reference_volume(shape.dim);
      }
  }

  void
  CellWeights::promote(const WeightKind target)
  {
    if (kind == WeightKind::none)
      rows.assign(shape.n_rows(target), 0.);
    else if (kind < target)
      {
        if (kind == WeightKind::constant)
          {
            const std::vector<double> &unit = unit_moments(shape.dim, shape.degree);
            rows.insert(rows.end(), unit.begin(), unit.end());
          }
        if (target == WeightKind::general)
          {
            const std::vector<double> scaled = rows;
            rows.clear();
            for (unsigned int c = 0; c < shape.n_entries; ++c)
              for (unsigned int a = 0; a < shape.set_size; ++a)
                rows.push_back(scaled[c] * scaled[shape.n_entries + a]);
          }
      }
    kind = target;
  }
} // namespace DoGIP::internal
