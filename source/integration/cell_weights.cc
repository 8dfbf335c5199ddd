#include "integration/cell_weights.h"

#include <cmath>

#include "reference/monomials.h"

namespace DoGIP::internal
{
  void
  CellWeights::assign(const Integrator &integrator, const Term &term)
  {
    const std::vector<double> &moments  = integrator.moments();
    const Jacobian             jacobian = integrator.cell().affine_jacobian();

    const auto set_factors = [&](const Components &value) {
      const Components factors = with_geometry(term.operand, jacobian, value);
      rows.assign(factors.begin(), factors.begin() + term.n_entries);
    };

    if (integrator.extremes().magnitude() == 0)
      {
        kind = WeightKind::none;
        rows.clear();
      }
    else if (integrator.is_constant())
      {
        kind = WeightKind::constant;
        set_factors(integrator.constant());
      }
    else if (integrator.n_functions() < term.n_entries)
      {
        // The factors carry the units, so that a change of scale or precision touches only them.
        kind = WeightKind::scaled;
        set_factors(Value::scalar(integrator.extremes().highest).components);
        for (const double moment : moments)
          rows.push_back(moment / integrator.extremes().highest);
      }
    else
      {
        kind = WeightKind::general;
        rows = moments;
        for (unsigned int a = 0; a < term.set_size && !integrator.cell().is_curved(); ++a)
          {
            Components value{};
            for (unsigned int c = 0; c < term.n_entries; ++c)
              value[c] = moments[c * term.set_size + a];
            value = with_geometry(term.operand, jacobian, value);
            for (unsigned int c = 0; c < term.n_entries; ++c)
              rows[c * term.set_size + a] = value[c];
          }
      }

    if (term.degree == 0 && kind > WeightKind::constant)
      {
        // Gradients of linear functions see only the coefficient's mean.
        promote(WeightKind::general, integrator.dim, term);
        kind = WeightKind::constant;
        for (double &row : rows)
          row /= reference_volume(integrator.dim);
      }
  }

  void
  CellWeights::promote(const WeightKind target, const unsigned int dim, const Term &term)
  {
    if (kind == WeightKind::none)
      rows.assign(term.n_rows(target), 0.);
    else if (kind < target)
      {
        if (kind == WeightKind::constant)
          {
            const std::vector<double> &unit = unit_moments(dim, term.degree);
            rows.insert(rows.end(), unit.begin(), unit.end());
          }
        if (target == WeightKind::general)
          {
            const std::vector<double> scaled = rows;
            rows.clear();
            for (unsigned int c = 0; c < term.n_entries; ++c)
              for (unsigned int a = 0; a < term.set_size; ++a)
                rows.push_back(scaled[c] * scaled[term.n_entries + a]);
          }
      }
    kind = target;
  }
} // namespace DoGIP::internal
