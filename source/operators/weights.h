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
      Term          term;
      WeightKind    kind;
      const Number *rows;

      /** Whether the term is absent on one cell of the batch. */
      bool
      vanishes(const unsigned int lane) const
      {
        for (unsigned int row = 0; row < term.n_rows(kind); ++row)
          if (rows[row * batch_size + lane] != 0)
            return kind == WeightKind::scaled && row >= term.n_components;
        return true;
      }
    };

    View
    diffusion(const unsigned int batch) const
    {
      return {Term::diffusion(basis->dim, basis->degree), places[batch].diffusion,
              rows.data() + std::size_t(places[batch].first_row) * batch_size};
    }

    View
    reaction(const unsigned int batch) const
    {
      const View first = diffusion(batch);
      return {Term::reaction(basis->dim, basis->degree), places[batch].reaction,
              first.rows + first.term.n_rows(first.kind) * batch_size};
    }

    /** Append a batch of zeros, and return its first row. */
    Number *
    append(const WeightKind diffusion, const WeightKind reaction)
    {
      const std::size_t start = rows.size();
      places.push_back({static_cast<std::uint32_t>(start / batch_size), diffusion, reaction});
      rows.resize(start + batch_size * n_rows(diffusion, reaction));
      return rows.data() + start;
    }

    std::size_t
    n_rows(const WeightKind diffusion, const WeightKind reaction) const
    {
      return Term::diffusion(basis->dim, basis->degree).n_rows(diffusion) +
             Term::reaction(basis->dim, basis->degree).n_rows(reaction);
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
