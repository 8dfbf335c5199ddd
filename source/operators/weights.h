#ifndef dogip_internal_operators_weights_h
#define dogip_internal_operators_weights_h

#include "base/large_array.h"
#include "kernels/batch.h"
#include "reference/lagrange_basis.h"

namespace DoGIP::internal
{
  /** The weights of all batches of a rank. */
  template <typename Number>
  struct Weights
  {
    /** One term of one batch. */
    struct View
    {
      /** An entry of a coefficient: a factor for each cell, times a set of weights, or if that is
       * null those of the coefficient 1. */
      struct Entry
      {
        std::array<double, batch_size> factors;
        const Number                  *set;
      };

      /** The entry (r, s) of the scalar term by which the component @p c acts on itself. */
      Entry
      own_entry(const unsigned int c, const unsigned int r, const unsigned int s) const
      {
        const std::size_t dim = term.n_coupled, first = dim > 1 ? c * dim : 0,
                          entry = symmetric(first + r, first + s);
        Entry result{{},
                     kind == WeightKind::constant ?
                       nullptr :
                       rows +
                         (kind == WeightKind::general ? entry * term.set_size : term.n_entries) *
                           batch_size};
        for (std::size_t lane = 0; lane < batch_size; ++lane)
          {
            const auto row = [&](const std::size_t i) -> double {
              return rows[i * batch_size + lane];
            };
            if (term.n_unscaled == 0)
              {
                result.factors[lane] = kind == WeightKind::general ? 1 : row(entry);
                continue;
              }
            const double lambda = row(dim * dim), mu = row(dim * dim + 1);
            for (std::size_t a = 0; a < dim; ++a)
              result.factors[lane] += (a != c                         ? mu :
                                       term.operand == Operand::curls ? 0 :
                                                                        lambda + 2 * mu) *
                                      row(r * dim + a) * row(s * dim + a);
          }
        return result;
      }

      Term          term;
      WeightKind    kind;
      const Number *rows;

      /** Whether the term is absent on one cell of the batch. */
      bool
      vanishes(const unsigned int lane) const
      {
        for (unsigned int row = 0; row < term.n_rows(kind); ++row)
          if (rows[row * batch_size + lane] != 0)
            return kind == WeightKind::scaled && row >= term.n_entries;
        return true;
      }
    };

    /** The term @p t of term_list on this element. */
    Term
    term(const unsigned int t) const
    {
      return {term_list[t].operand, basis->dim, basis->degree};
    }

    View
    view(const unsigned int batch, const unsigned int t) const
    {
      const BatchWeights &place = places[batch];
      return {term(t), place.kinds[t],
              rows.data() + (place.first_row + n_rows(place.kinds, t)) * batch_size};
    }

    /** Append a batch of zeros, and return its first row. */
    Number *
    append(const PerTerm<WeightKind> &kinds)
    {
      const std::size_t start = rows.size();
      places.push_back({static_cast<std::uint32_t>(start / batch_size), kinds});
      rows.resize(start + batch_size * n_rows(kinds));
      return rows.data() + start;
    }

    /** The rows that the terms before @p end take in a batch. */
    std::size_t
    n_rows(const PerTerm<WeightKind> &kinds, const unsigned int end = n_terms) const
    {
      std::size_t total = 0;
      for (unsigned int t = 0; t < end; ++t)
        total += term(t).n_rows(kinds[t]);
      return total;
    }

    const LagrangeBasis      *basis  = nullptr;
    Form                      form   = Form::moment;
    std::vector<BatchWeights> places = {};
    LargeArray<Number>        rows   = {};
  };

  /** The weights of @p factor times the operator, in another precision. */
  template <typename Number, typename OtherNumber>
  Weights<Number>
  scaled_weights(const Weights<OtherNumber> &weights, double factor);

  /**
   * Nearly the same operator, with each scalar coefficient of gradients replaced by its mean on the
   * cells of a batch where it hardly varies. That is as good for a preconditioner, and far cheaper.
   */
  Weights<double>
  averaged_weights(const Weights<double> &weights);

  /** The same operator in the other form. */
  Weights<double>
  change_form(const Weights<double> &weights);

  /**
   * The moments of the Galerkin operator of a lower degree. They follow from Σ_i λ_i = 1, as
   * μ_α = Σ_i μ_{α+e_i}, without another look at the coefficient.
   */
  Weights<double>
  lower_degree(const Weights<double> &weights, const LagrangeBasis &basis);
} // namespace DoGIP::internal

#endif
