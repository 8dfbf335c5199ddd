#include "operators/weights.h"

#include <algorithm>

#include "kernels/reference_tables.h"
#include "reference/monomials.h"
#include "reference/simplex.h"
#include <cmath>
#include <optional>

namespace DoGIP::internal
{
  namespace
  {
    /** Copy the factors, and pass each set through convert(summand, from, to). */
    template <typename Converter>
    void
    convert_sets(const Weights<double> &source, Weights<double> &target, const Converter &convert)
    {
      std::size_t n_rows = 0;
      for (const BatchWeights &place : source.places)
        n_rows += target.n_rows(place.kinds);
      target.rows.reserve(n_rows * batch_size);

      for (unsigned int batch = 0; batch < source.places.size(); ++batch)
        {
          double *to = target.append(source.places[batch].kinds);
          for (unsigned int t = 0; t < source.n_summands(); ++t)
            {
              const auto        from      = source.view(batch, t);
              const std::size_t set_size  = target.shapes[t].set_size;
              const std::size_t n_factors = from.shape.n_factors(from.kind);
              to                          = std::copy_n(from.rows, n_factors * batch_size, to);
              for (std::size_t set = 0; set < from.shape.n_sets(from.kind);
                   ++set, to += set_size * batch_size)
                convert(t, from.rows + (n_factors + set * from.shape.set_size) * batch_size, to);
            }
        }
    }

    /** For each cell of a batch, the factor by which a set of moments is about that of the
     * coefficient 1. */
    std::optional<std::array<double, batch_size>>
    common_factors(const double *set, const std::vector<double> &units)
    {
      // The moments are weighted means, so the coefficient itself may vary up to three times as
      // much.
      constexpr double               max_ratio = 1.1;
      std::array<double, batch_size> lowest, highest{};
      lowest.fill(HUGE_VAL);
      for (const double unit : units)
        for (unsigned int lane = 0; lane < batch_size; ++lane)
          {
            const double mean = *set++ * (1 / unit);
            lowest[lane]      = std::min(lowest[lane], mean);
            highest[lane]     = std::max(highest[lane], mean);
          }
      for (unsigned int lane = 0; lane < batch_size; ++lane)
        {
          if (!(highest[lane] <= max_ratio * lowest[lane]))
            return std::nullopt;
          lowest[lane] = (lowest[lane] + highest[lane]) / 2;
        }
      return lowest;
    }

    /** μ_α = Σ_β multinomial(β) μ_{α+β}, over all β of the degree that is lost. */
    struct Lowering
    {
      Lowering(const unsigned int dim, const unsigned int from, const unsigned int to)
      {
        for (const MultiIndex &beta : multi_indices(dim, from - to))
          factors.push_back(multinomial(beta));
        for (const MultiIndex &alpha : multi_indices(dim, to))
          for (const MultiIndex &beta : multi_indices(dim, from - to))
            sources.push_back(position(dim, sum(alpha, beta)));
      }

      void
      apply(const double *from, double *to) const
      {
        for (auto source = sources.begin(); source != sources.end(); to += batch_size)
          {
            std::array<double, batch_size> totals{};
            for (const double factor : factors)
              {
                const double *const row = from + *source++ * batch_size;
                for (unsigned int lane = 0; lane < batch_size; ++lane)
                  totals[lane] += factor * row[lane];
              }
            std::copy(totals.begin(), totals.end(), to);
          }
      }

      std::vector<double>      factors;
      std::vector<std::size_t> sources;
    };
  } // namespace

  template <typename Number, typename OtherNumber>
  Weights<Number>
  scaled_weights(const Weights<OtherNumber> &weights, const double factor)
  {
    Weights<Number> result(*weights.basis, weights.form, weights.operands);
    result.rows.reserve(weights.rows.size());
    for (unsigned int batch = 0; batch < weights.places.size(); ++batch)
      {
        Number *to = result.append(weights.places[batch].kinds);
        for (unsigned int t = 0; t < weights.n_summands(); ++t)
          {
            const auto        from     = weights.view(batch, t);
            const std::size_t size     = from.shape.n_rows(from.kind) * batch_size;
            const std::size_t n_scaled = from.kind == WeightKind::general ?
                                           size :
                                           from.shape.n_factors(from.kind) * batch_size;
            const std::size_t first =
              std::min<std::size_t>(from.shape.n_unscaled * std::size_t(batch_size), size);
            to = std::transform(from.rows + first, from.rows + n_scaled,
                                std::copy_n(from.rows, first, to),
                                [&](const double weight) { return factor * weight; });
            to = std::copy(from.rows + n_scaled, from.rows + size, to);
          }
      }
    return result;
  }

  Weights<double>
  averaged_weights(const Weights<double> &weights)
  {
    Weights<double> result(*weights.basis, Form::moment, weights.operands);
    result.rows.reserve(weights.rows.size());
    for (unsigned int batch = 0; batch < weights.places.size(); ++batch)
      {
        PerSummand<WeightKind> kinds = weights.places[batch].kinds;
        PerSummand<std::optional<std::array<double, batch_size>>> means;
        for (unsigned int t = 0; t < weights.n_summands(); ++t)
          if (const auto from = weights.view(batch, t); from.kind == WeightKind::scaled)
            {
              means[t] = common_factors(from.rows + std::size_t(from.shape.n_entries) * batch_size,
                                        unit_moments(weights.basis->dim, from.shape.degree));
              kinds[t] = means[t] ? WeightKind::constant : from.kind;
            }
        double *to = result.append(kinds);
        for (unsigned int t = 0; t < weights.n_summands(); ++t)
          {
            const auto        from = weights.view(batch, t);
            const std::size_t size = std::size_t(from.shape.n_rows(kinds[t])) * batch_size;
            std::copy_n(from.rows, size, to);
            for (std::size_t i = std::size_t(from.shape.n_unscaled) * batch_size;
                 i < size && means[t]; ++i)
              to[i] *= (*means[t])[i % batch_size];
            to += size;
          }
      }
    return result;
  }

  Weights<double>
  change_form(const Weights<double> &weights)
  {
    const LagrangeBasis &basis = *weights.basis;
    Weights<double>      result(basis, weights.form == Form::moment ? Form::nodal : Form::moment,
                                weights.operands);
    PerSummand<Matrix>   matrices;
    convert_sets(weights, result, [&](const unsigned int t, const double *from, double *to) {
      Matrix &matrix = matrices[t];
      if (matrix.m() == 0)
        {
          const LagrangeBasis &grid = double_grid(basis, weights.shapes[t]);
          matrix                    = (result.form == Form::nodal ? grid.to_monomials :
                                                                    vandermonde(grid.dim, grid.degree, grid.nodes))
                     .transpose();
        }
      for (unsigned int i = 0; i < matrix.m(); ++i)
        for (unsigned int lane = 0; lane < batch_size; ++lane)
          {
            long double total = 0;
            for (unsigned int j = 0; j < matrix.n(); ++j)
              total += matrix(i, j) * from[j * batch_size + lane];
            to[i * batch_size + lane] = total;
          }
    });
    return result;
  }

  Weights<double>
  lower_degree(const Weights<double> &weights, const LagrangeBasis &basis)
  {
    Weights<double>       result(basis, Form::moment, weights.operands);
    std::vector<Lowering> lowerings;
    for (unsigned int t = 0; t < weights.n_summands(); ++t)
      lowerings.emplace_back(basis.dim, weights.shapes[t].degree, result.shapes[t].degree);
    convert_sets(weights, result, [&](const unsigned int t, const double *from, double *to) {
      lowerings[t].apply(from, to);
    });
    return result;
  }

  template decltype(scaled_weights<double, double>) scaled_weights<double, double>;
  template decltype(scaled_weights<float, double>)  scaled_weights<float, double>;
  template decltype(scaled_weights<double, float>)  scaled_weights<double, float>;
} // namespace DoGIP::internal
