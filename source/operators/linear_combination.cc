#include "operators/linear_combination.h"

#include "coefficients/basic_fields.h"
#include "coefficients/combined_field.h"
#include "operators/weight_range.h"
#include "terms/diffusion.h"

namespace DoGIP::internal
{
  namespace
  {
    /** One summand of one of the operators, with that operator's factor. */
    template <typename Number>
    struct Addend
    {
      WeightKind
      kind(const unsigned int batch) const
      {
        return weights->places[batch].kinds[summand];
      }

      /** Whether the rows of both can simply be added. Two sets of moments with their own factors
       * cannot. */
      bool
      can_join(const Addend &other) const
      {
        bool fits = weights->operands[summand] == other.weights->operands[other.summand];
        for (unsigned int batch = 0; batch < weights->places.size() && fits; ++batch)
          fits = kind(batch) == WeightKind::none || other.kind(batch) == WeightKind::none ||
                 (kind(batch) == other.kind(batch) && kind(batch) != WeightKind::scaled);
        return fits;
      }

      /** Add this summand on a batch to rows of its kind. */
      void
      add_to(const unsigned int batch, Number *rows) const
      {
        const auto        from = weights->view(batch, summand);
        const std::size_t size = std::size_t(from.shape.n_rows(from.kind)) * batch_size,
                          n_geometric =
                            std::min(size, std::size_t(from.shape.n_unscaled) * batch_size),
                          n_linear = from.kind == WeightKind::scaled ?
                                       std::size_t(from.shape.n_entries) * batch_size :
                                       size;
        // Both operators have the same geometry, on the cells on which they are present.
        for (std::size_t i = 0; i < n_geometric; ++i)
          rows[i] = rows[i] != 0 ? rows[i] : from.rows[i];
        for (std::size_t i = n_geometric; i < n_linear; ++i)
          rows[i] += factor * from.rows[i];
        std::copy(from.rows + n_linear, from.rows + size, rows + n_linear);
      }

      const Weights<Number> *weights;
      unsigned int           summand;
      double                 factor;
    };

    /** For each summand of the sum, the one or two that it consists of. */
    template <typename Number>
    using Summands = std::vector<std::vector<Addend<Number>>>;

    /** Collective. Pair up the summands that can join. Those on faces always can, and come last. */
    template <typename Number>
    Summands<Number>
    match_summands(const std::vector<Multiple<Number>> &multiples, MPI_Comm communicator)
    {
      Summands<Number>            summands;
      std::vector<Addend<Number>> on_faces;
      for (const auto &[factor, state] : multiples)
        for (unsigned int t = 0; t < state.cell_operator.weights.n_summands(); ++t)
          {
            const Addend<Number> addend{&state.cell_operator.weights, t, factor};
            const auto           takes_it = [&](const std::vector<Addend<Number>> &others) {
              return dealii::Utilities::MPI::min(
                                 others.size() == 1 && others[0].can_join(addend) ? 1 : 0, communicator) == 1;
            };
            if (t >= state.n_cell_summands())
              on_faces.push_back(addend);
            else if (const auto partner = std::find_if(summands.begin(), summands.end(), takes_it);
                     partner != summands.end())
              partner->push_back(addend);
            else
              summands.push_back({addend});
          }
      if (!on_faces.empty())
        summands.push_back(on_faces);
      return summands;
    }

    template <typename Number>
    Weights<Number>
    add_weights(const Summands<Number> &summands, const Weights<Number> &model)
    {
      std::vector<Operand> operands;
      for (const auto &addends : summands)
        operands.push_back(addends[0].weights->operands[addends[0].summand]);
      Weights<Number> sum(*model.basis, model.form, operands);

      std::vector<PerSummand<WeightKind>> kinds(model.places.size());
      std::size_t                         n_rows = 0;
      for (unsigned int batch = 0; batch < kinds.size(); n_rows += sum.n_rows(kinds[batch++]))
        for (unsigned int t = 0; t < summands.size(); ++t)
          kinds[batch][t] =
            std::max(summands[t].front().kind(batch), summands[t].back().kind(batch));
      sum.rows.reserve(n_rows * batch_size);
      for (unsigned int batch = 0; batch < kinds.size(); ++batch)
        {
          Number *const rows = sum.append(kinds[batch]);
          for (unsigned int t = 0; t < summands.size(); ++t)
            for (const Addend<Number> &addend : summands[t])
              addend.add_to(batch, rows + sum.n_rows(kinds[batch], t) * batch_size);
        }
      return sum;
    }

    /** Add a multiple of some terms, and keep those with derivatives in front. */
    void
    add_terms(const double factor, const Terms &terms, Terms &sum)
    {
      if (terms.has<ElasticStiffnessTerm>())
        {
          DOGIP_REQUIRE(
            !sum.has<ElasticStiffnessTerm>() || sum.thermal_strain == terms.thermal_strain,
            "Two elastic operators can be added only if they have the same thermal strain.");
          sum.thermal_strain = terms.thermal_strain;
        }
      for (std::size_t t = 0; t < terms.in_cells.size(); ++t)
        {
          const std::size_t place =
            terms.in_cells[t]->null_modes == NullModes::none ? sum.in_cells.size() : 0;
          sum.in_cells.insert(sum.in_cells.begin() + place, terms.in_cells[t]);
          sum.factors.insert(sum.factors.begin() + place, factor * terms.factor(t));
        }
      for (const auto &[id, transfer] : terms.transfer)
        {
          FieldPointer &total = sum.transfer[id];
          total               = combine(total ? total : make_constant_field(0), transfer,
                          [factor](const Value &a, const Value &b) {
                            return Value::scalar(a.components[0] + factor * b.components[0]);
                          });
        }
    }

    /** Collective. The holes that all operators with terms in the cells have in common. */
    template <typename Number>
    Holes
    common_holes(const std::vector<Multiple<Number>> &multiples,
                 const Discretization                &discretization)
    {
      std::vector<Fill>         fills(discretization.layout->n_cells, Fill::none);
      std::vector<float>        shares(fills.size(), 0);
      std::vector<FieldPointer> materials;
      for (const auto &[factor, state] : multiples)
        if (!state.terms.in_cells.empty() && !state.holes.is_void)
          {
            if (state.holes.empty())
              return {};
            materials.push_back(state.holes.material);
            for (unsigned int c = 0; c < fills.size(); ++c)
              {
                fills[c] = std::max(fills[c], state.holes.fill(c));
                if (state.holes.fill(c) != Fill::none && !state.holes.is_sliver(c))
                  shares[c] = 1;
              }
          }
      return {discretization, std::move(fills), shares, materials};
    }

    /** Collective. The weights of a Robin term cover the material of their own operator, whereas
     * its ambient load will cover that of the sum. */
    template <typename Number>
    void
    check_holes_at_faces(const OperatorState<Number> &own, const OperatorState<Number> &sum)
    {
      const FieldsById &transfer = own.terms.transfer;
      if (transfer.empty() || (own.holes.empty() && sum.holes.empty()))
        return;
      const auto faces = sum.discretization->faces_for(transfer, "Robin");
      collectively(sum.layout().communicator(), [&] {
        for (const CellList::TaggedFace &face : faces)
          if (transfer.count(face.id) > 0 && own.holes.fill(face.cell) != sum.holes.fill(face.cell))
            fail("Two operators can be added only if they have the same holes at a Robin term, but "
                 "they differ at the boundary id ",
                 face.id, '.');
      });
    }

    /** Add what the integration has found out about one operator to what is known of the sum. */
    template <typename Number>
    void
    add_findings(const OperatorState<Number> &own, OperatorState<Number> &sum)
    {
      std::map<unsigned int, double> contrasts;
      for (const auto *list : {&std::as_const(sum).contrast_cells, &own.contrast_cells})
        for (const auto &[cell, contrast] : *list)
          contrasts[cell] = std::max(contrasts[cell], contrast);
      sum.contrast_cells.clear();
      for (const auto &[cell, contrast] : contrasts)
        sum.contrast_cells.push_back({cell, contrast});
      // The jumps are those of the first term.
      if (!own.terms.in_cells.empty() && own.terms.in_cells.front() == sum.terms.in_cells.front())
        sum.jump_cells = own.jump_cells;

      for (const auto count :
           {&IntegrationReport::n_cut_cells, &IntegrationReport::n_inaccurate_cells,
            &IntegrationReport::n_thin_barriers})
        sum.report.*count = std::max(sum.report.*count, own.report.*count);
      for (const auto count :
           {&IntegrationReport::n_cells_with_holes, &IntegrationReport::n_narrow_gaps})
        sum.report.*count = sum.holes.empty() ? 0 : std::max(sum.report.*count, own.report.*count);
      sum.report.estimated_error = std::max(sum.report.estimated_error, own.report.estimated_error);
    }
  } // namespace

  template <typename Number>
  std::shared_ptr<OperatorState<Number>>
  combine_states(const Multiple<Number> &first, const Multiple<Number> &second)
  {
    const Discretization  &discretization = *first.state.discretization;
    const Weights<Number> &model          = first.state.cell_operator.weights;
    MPI_Comm               communicator   = discretization.layout->communicator();
    collectively(communicator, [&] {
      if (!std::isfinite(first.factor) || !std::isfinite(second.factor))
        fail("The factors of a sum of operators must be finite numbers, but are ", first.factor,
             " and ", second.factor, '.');
      if (!discretization.has_dofs_of(*second.state.discretization))
        fail("Two operators can be added only if they have the same DoFs, cells and constraints. "
             "Make one from the other, with reinit(other, coefficients).");
      if (model.form != second.state.cell_operator.weights.form)
        fail("Two operators can be added only if their weights have the same form.");
    });

    std::vector<Multiple<Number>> multiples;
    Terms                         terms;
    for (const Multiple<Number> *multiple : {&first, &second})
      if (multiple->factor != 0)
        add_terms(multiple->factor, multiples.emplace_back(*multiple).state.terms, terms);
    // The solver would take the rotations of such a sum for free, although they have energy.
    DOGIP_REQUIRE(!terms.has<ElasticStiffnessTerm>() || !terms.has<DiffusionTerm>(),
                  "An elastic operator can be added to a mass, but not to a diffusion.");

    double largest = 0;
    for (const auto &[factor, state] : multiples)
      largest = std::max(largest, std::abs(factor) * largest_weight(state.cell_operator.weights));
    check_range_of_weights<Number>(largest, communicator);

    const Summands<Number> summands = match_summands(multiples, communicator);
    DOGIP_REQUIRE(summands.size() < max_summands,
                  "This sum of operators has too many terms with varying coefficients. Add those "
                  "coefficients instead, and integrate their sum.");
    Weights<Number> weights;
    collectively(communicator, [&] { weights = add_weights(summands, model); });

    auto sum = std::make_shared<OperatorState<Number>>(
      OperatorState<Number>{first.state.discretization,
                            {discretization.layout, std::move(weights)},
                            first.state.control,
                            {},
                            {},
                            common_holes(multiples, discretization),
                            terms});
    for (const auto &[factor, state] : multiples)
      {
        check_holes_at_faces(state, *sum);
        add_findings(state, *sum);
        sum->has_negative_factor |= factor < 0 || state.has_negative_factor;
      }
    return sum;
  }

  template decltype(combine_states<double>) combine_states<double>;
  template decltype(combine_states<float>)  combine_states<float>;
} // namespace DoGIP::internal
