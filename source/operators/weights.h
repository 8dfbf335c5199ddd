#ifndef dogip_internal_operators_weights_h
#define dogip_internal_operators_weights_h

#include <cassert>

#include "base/large_array.h"
#include "kernels/batch.h"
#include "reference/lagrange_basis.h"

namespace DoGIP::internal
{
  /** The weights of all batches of a rank. */
  template <typename Number>
  struct Weights
  {
    /** One summand on one batch. */
    struct View
    {
      /** An entry of a coefficient: a factor for each cell, times a set of weights, or if that is
       * null those of the coefficient 1. */
      struct Entry
      {
        std::array<double, batch_size> factors;
        const Number                  *set;
      };

      /** The entry (r, s) of the scalar coefficient by which the component @p c acts on itself. */
      Entry
      own_entry(const unsigned int c, const unsigned int r, const unsigned int s) const
      {
        const unsigned int first   = shape.n_coupled > 1 ? c * shape.dim : 0;
        const std::size_t  set_row = kind == WeightKind::general ?
                                       symmetric(first + r, first + s) * shape.set_size :
                                       shape.n_entries;
        Entry result{{}, kind == WeightKind::constant ? nullptr : rows + set_row * batch_size};
        for (std::size_t lane = 0; lane < batch_size; ++lane)
          result.factors[lane] =
            kind == WeightKind::general ?
              1 :
              shape.factor(first + r, first + s, [&](const std::size_t i) -> double {
                return rows[i * batch_size + lane];
              });
        return result;
      }

      WeightShape   shape;
      WeightKind    kind;
      const Number *rows;

      /** Whether the summand is absent on one cell of the batch. */
      bool
      vanishes(const unsigned int lane) const
      {
        for (unsigned int row = 0; row < shape.n_rows(kind); ++row)
          if (rows[row * batch_size + lane] != 0)
            return kind == WeightKind::scaled && row >= shape.n_entries;
        return true;
      }
    };

    /** Weights without batches, for summands with these operands. */
    Weights(const LagrangeBasis &basis, const Form form, std::vector<Operand> summand_operands)
      : basis(&basis)
      , form(form)
      , operands(std::move(summand_operands))
    {
      assert(operands.size() <= max_summands);
      for (const Operand operand : operands)
        shapes.emplace_back(operand, basis.dim, basis.degree);
    }

    Weights() = default;

    unsigned int
    n_summands() const
    {
      return operands.size();
    }

    View
    view(const unsigned int batch, const unsigned int t) const
    {
      const BatchWeights &place = places[batch];
      return {shapes[t], place.kinds[t],
              rows.data() + (place.first_row + n_rows(place.kinds, t)) * batch_size};
    }

    /** Append a batch of zeros, and return its first row. */
    Number *
    append(const PerSummand<WeightKind> &kinds)
    {
      const std::size_t start = rows.size();
      places.push_back({static_cast<std::uint32_t>(start / batch_size), kinds});
      rows.resize(start + batch_size * n_rows(kinds));
      return rows.data() + start;
    }

    /** The rows that the summands before @p end take in a batch. */
    std::size_t
    n_rows(const PerSummand<WeightKind> &kinds, const unsigned int end = max_summands) const
    {
      std::size_t total = 0;
      for (unsigned int t = 0; t < std::min(end, n_summands()); ++t)
        total += shapes[t].n_rows(kinds[t]);
      return total;
    }

    const LagrangeBasis *basis = nullptr;
    Form                 form  = Form::moment;
    /** The operand of each summand, and its shape on this element. */
    std::vector<Operand>      operands;
    std::vector<WeightShape>  shapes;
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

  /** Convert weights from the moment form to the nodal one, or back. */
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
