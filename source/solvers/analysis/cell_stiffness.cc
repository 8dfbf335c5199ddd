#include "solvers/analysis/cell_stiffness.h"

#include "reference/monomials.h"
#include "reference/simplex.h"
#include "solvers/policy/thresholds.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The factors L D Lᵀ of a metric over its trace, with which edges are measured. */
    class InverseMetric
    {
    public:
      explicit InverseMetric(const CellStiffness &cell)
        : dim(cell.dim)
      {
        // Weaker directions than this are lost in rounding, and must not give a zero pivot.
        constexpr double least_pivot = 1e-16;
        const double     scale       = 1 / cell.trace();
        for (unsigned int r = 0; r < dim; ++r)
          for (unsigned int s = 0; s <= r; ++s)
            {
              double rest = scale * cell.metric[symmetric(r, s)];
              for (unsigned int t = 0; t < s; ++t)
                rest -= lower[r][t] * lower[s][t] * pivots[t];
              if (s < r)
                lower[r][s] = rest * inverse_pivots[s];
              else
                inverse_pivots[r] = 1 / (pivots[r] = std::max(rest, least_pivot));
            }
      }

      /** eᵀG⁻¹e / 2 for the edge e. Along an eigenvector of K that is one over the eigenvalue. */
      double
      compliance(const unsigned int i, const unsigned int j) const
      {
        Barycentric edge{};
        edge[i]      = 1;
        edge[j]      = -1;
        double total = 0;
        for (unsigned int r = 0; r < dim; ++r)
          {
            for (unsigned int s = 0; s < r; ++s)
              edge[r + 1] -= lower[r][s] * edge[s + 1];
            total += edge[r + 1] * edge[r + 1] * inverse_pivots[r];
          }
        return total / 2;
      }

      /** The sum of the inverses of K's non-zero eigenvalues. */
      double
      inverse_trace() const
      {
        double total = 0;
        for (unsigned int i = 1; i <= dim; ++i)
          for (unsigned int j = 0; j < i; ++j)
            total += compliance(i, j);
        return 2 * total / (dim + 1);
      }

      /** Their product. */
      double
      determinant() const
      {
        return (dim + 1) * pivots[0] * pivots[1] * pivots[2];
      }

    private:
      const unsigned int      dim;
      std::array<Position, 3> lower{};
      Position                pivots = {1, 1, 1}, inverse_pivots{};
    };

    using Row = std::array<double, batch_size>;

    /** The factors that sum a set of weights to the integral of the coefficient. */
    std::vector<double>
    summing_factors(const Weights<double> &weights, const WeightShape &shape)
    {
      std::vector<double> factors;
      for (const MultiIndex &alpha : multi_indices(weights.basis->dim, shape.degree))
        factors.push_back(weights.form == Form::moment ? multinomial(alpha) : 1);
      return factors;
    }

    /** The integral of each entry of a summand over each cell of a batch, as a component feels it
     * of itself on average. */
    std::array<Row, 6>
    integrals(const Weights<double>::View &view,
              const std::vector<double>   &factors,
              const unsigned int           dim)
    {
      std::array<Row, 6> totals{};
      Row                sums;
      sums.fill(reference_volume(dim));
      const double *summed = nullptr;
      for (unsigned int r = 0; r < (view.shape.has_gradients ? dim : 1); ++r)
        for (unsigned int s = 0; s <= r; ++s)
          for (unsigned int c = 0; c < view.shape.n_coupled; ++c)
            {
              const auto entry = view.own_entry(c, r, s);
              if (const double *row = entry.set; std::exchange(summed, row) != row)
                {
                  sums = {};
                  for (const double factor : factors)
                    for (double &total : sums)
                      total += factor * *row++;
                }
              for (unsigned int lane = 0; lane < batch_size; ++lane)
                totals[symmetric(r, s)][lane] +=
                  entry.factors[lane] * sums[lane] / view.shape.n_coupled;
            }
      return totals;
    }
  } // namespace

  double
  CellStiffness::energy(const Barycentric &values) const
  {
    double total = 0;
    for (unsigned int r = 0; r < dim; ++r)
      for (unsigned int s = 0; s < dim; ++s)
        total +=
          (values[r + 1] - values[0]) * metric[symmetric(r, s)] * (values[s + 1] - values[0]);
    return total;
  }

  double
  CellStiffness::trace() const
  {
    return 2 * std::accumulate(metric.begin(), metric.end(), 0.);
  }

  double
  CellStiffness::anisotropy() const
  {
    return trace() > 0 ? InverseMetric(*this).inverse_trace() / (dim * dim) : 1;
  }

  std::vector<std::pair<unsigned int, unsigned int>>
  CellStiffness::stiff_edges() const
  {
    // Eigenvalues that differ by less than this factor count as alike.
    constexpr double    gap = 12;
    const InverseMetric inverse(*this);
    // Relative to the trace the largest eigenvalue is about 1, so the others follow from
    // invariants.
    const double lowest = 1 / inverse.inverse_trace(), middle = inverse.determinant() / lowest;
    const unsigned int n_stiff = dim == 3 && middle > gap * lowest ? 2 : 1;
    const double       limit   = std::min(gap / (n_stiff == 2 ? middle : 1), 1 / (gap * lowest));

    std::vector<std::pair<unsigned int, unsigned int>> edges;
    for (unsigned int i = 1; i <= dim; ++i)
      for (unsigned int j = 0; j < i; ++j)
        if (inverse.compliance(i, j) < limit)
          edges.emplace_back(j, i);
    if (edges.size() < n_stiff)
      edges.clear();
    return edges;
  }

  void
  for_each_stiffness(const CellOperator<double>                                     &cell_operator,
                     const std::function<void(unsigned int, const CellStiffness &)> &visit)
  {
    const DoFLayout                &layout  = cell_operator.layout();
    const Weights<double>          &weights = cell_operator.weights;
    PerSummand<std::vector<double>> factors;
    for (unsigned int t = 0; t < weights.n_summands(); ++t)
      factors[t] = summing_factors(weights, weights.shapes[t]);
    for (unsigned int batch = 0; batch < layout.n_batches(); ++batch)
      {
        std::array<Row, 6> metrics{};
        Row                reactions{};
        for (unsigned int t = 0; t < weights.n_summands(); ++t)
          if (const auto view = weights.view(batch, t); view.kind != WeightKind::none)
            {
              const bool               is_reaction = !view.shape.has_gradients;
              const std::array<Row, 6> own         = integrals(view, factors[t], layout.basis->dim);
              for (unsigned int e = 0; e < (is_reaction ? 1 : own.size()); ++e)
                for (unsigned int lane = 0; lane < batch_size; ++lane)
                  (is_reaction ? reactions : metrics[e])[lane] += own[e][lane];
            }
        for (unsigned int lane = 0, cell = batch * batch_size;
             lane < batch_size && cell < layout.n_cells; ++lane, ++cell)
          {
            CellStiffness stiffness{layout.basis->dim, {}, reactions[lane]};
            for (unsigned int e = 0; e < metrics.size(); ++e)
              stiffness.metric[e] = metrics[e][lane];
            visit(cell, stiffness);
          }
      }
  }

  StiffnessRange::StiffnessRange(const CellOperator<double> &cell_operator)
  {
    double count_and_aspects[2] = {0, 0};
    for_each_stiffness(cell_operator, [&](unsigned int /*cell*/, const CellStiffness &stiffness) {
      has_reaction = has_reaction || stiffness.reaction > 0;
      if (const double trace = stiffness.trace(); trace > 0)
        {
          lowest           = std::min(lowest, trace);
          highest          = std::max(highest, trace);
          const double own = stiffness.anisotropy();
          anisotropy       = std::max(anisotropy, own);
          count_and_aspects[0] += 1;
          count_and_aspects[1] += std::sqrt(own);
          has_mild_anisotropy |=
            own > thresholds::mild_anisotropy && own <= thresholds::strong_anisotropy;
          reaction_share = std::min(reaction_share, stiffness.reaction / trace);
        }
    });
    dealii::Utilities::MPI::sum(count_and_aspects, cell_operator.layout().communicator(),
                                count_and_aspects);
    if (count_and_aspects[0] > 0)
      mean_aspect = count_and_aspects[1] / count_and_aspects[0];
    std::vector<double> all = {-lowest,         highest,           anisotropy,
                               -reaction_share, 1. * has_reaction, 1. * has_mild_anisotropy};
    dealii::Utilities::MPI::max(all, cell_operator.layout().communicator(), all);
    std::tie(lowest, highest, anisotropy, reaction_share, has_reaction, has_mild_anisotropy) =
      std::tuple(-all[0], all[1], all[2], -all[3], all[4] > 0, all[5] > 0);
  }
} // namespace DoGIP::internal
