#include "operators/integrate_weights.h"

#include "base/collective.h"
#include "integration/cell_weights.h"
#include "operators/face_term.h"
#include "operators/integration_reports.h"
#include "operators/narrow_gaps.h"
#include "operators/vector_weights.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A coefficient, and the first of the terms that it gives weights. */
    struct Integrand
    {
      /** The contrast within the last cell. A coefficient that merely touches zero, like x², has
       * none that a solver would feel. */
      double
      contrast() const
      {
        return integrator.has_jump() ?
                 integrator.extremes().highest / integrator.extremes().lowest :
                 1;
      }

      /** How much of the last cell it fills. */
      Fill
      fill() const
      {
        if (integrator.extremes().magnitude() == 0)
          return Fill::none;
        return integrator.has_jump() && integrator.extremes().lowest == 0 ? Fill::part : Fill::all;
      }

      FieldPointer field;
      unsigned int t;
      Integrator   integrator;
    };

    std::vector<Integrand>
    integrands_of(const OperatorFields     &fields,
                  const Weights<double>    &weights,
                  const IntegrationControl &control)
    {
      std::vector<Integrand> integrands;
      const auto             add = [&](const FieldPointer &field, const Operand operand) {
        const unsigned int t    = term_with(operand);
        const Role         role = {term_list[t].name,
                           operand == Operand::values ? operand : Operand::gradients};
        if (field)
          integrands.push_back(
                        {field, t, {role, weights.basis->dim, weights.term(t).degree, control}});
      };
      add(fields.diffusion, Operand::gradients);
      add(fields.reaction, Operand::values);
      if (fields.stiffness)
        add(fields.stiffness->guide,
            fields.stiffness->is_isotropic() ? Operand::strains : Operand::displacement_gradients);
      if (fields.curls)
        add(fields.curls->resistivity, Operand::curls);
      return integrands;
    }

    /** The rows of a batch whose cells are neither curved nor cut. */
    std::size_t
    usual_rows(const std::vector<Integrand> &integrands, const Weights<double> &weights)
    {
      std::size_t total = 0;
      for (const Integrand &integrand : integrands)
        {
          const Term term = weights.term(integrand.t);
          total +=
            term.n_rows(integrand.field->is_cellwise_constant || term.degree == 0 ||
                            term.operand == Operand::displacement_gradients ?
                          WeightKind::constant :
                        integrand.field->is_tensor || term.n_entries == 1 ? WeightKind::general :
                                                                            WeightKind::scaled);
        }
      return total;
    }

    using Lanes = PerTerm<std::array<CellWeights, batch_size>>;

    /** Append a batch, in which each term takes the most general kind of its cells, and clear the
     * lanes. */
    void
    append_batch(Lanes &lanes, Weights<double> &weights)
    {
      PerTerm<WeightKind> kinds{};
      for (unsigned int t = 0; t < n_terms; ++t)
        for (const CellWeights &lane : lanes[t])
          kinds[t] = std::max(kinds[t], lane.kind);
      double *rows = weights.append(kinds);
      for (unsigned int t = 0; t < n_terms; ++t)
        if (kinds[t] != WeightKind::none)
          {
            const Term        term   = weights.term(t);
            const std::size_t n_rows = term.n_rows(kinds[t]);
            for (unsigned int lane = 0; lane < batch_size; ++lane)
              {
                lanes[t][lane].promote(kinds[t], weights.basis->dim, term);
                for (std::size_t row = 0; row < n_rows; ++row)
                  rows[row * batch_size + lane] = lanes[t][lane].rows[row];
                lanes[t][lane].kind = WeightKind::none;
              }
            rows += n_rows * batch_size;
          }
    }
  } // namespace

  IntegratedWeights
  integrate_weights(const Discretization     &discretization,
                    const OperatorFields     &fields,
                    const IntegrationControl &control)
  {
    const DoFLayout          &layout = *discretization.layout;
    IntegratedWeights         result{{layout.basis, Form::moment}, {}, {}};
    Weights<double>          &weights = result.weights;
    std::vector<Integrand>    integrands;
    std::vector<Fill>         fills(layout.n_cells, Fill::none);
    std::vector<float>        shares(layout.n_cells, 0);
    std::vector<TwoPhaseCell> with_holes, with_contrast;

    collectively(layout.communicator(), [&] {
      integrands = integrands_of(fields, weights, control);
      weights.rows.reserve(usual_rows(integrands, weights) * batch_size * layout.n_batches());
      Lanes lanes;
      Cell  cell;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          if (!integrands.empty())
            show_progress(control, c, layout.n_cells, integrands[0].integrator);
          discretization.cells->get(c, cell);
          cell.check_not_flat();
          IntegrationReport report;
          double            contrast = 1;
          for (Integrand &integrand : integrands)
            {
              const auto of = [&](const Operand operand) -> CellWeights & {
                return lanes[term_with(operand)][c % batch_size];
              };
              if (fields.stiffness)
                integrate_stiffness(*fields.stiffness, cell, integrand.integrator,
                                    of(Operand::strains), of(Operand::displacement_gradients));
              else if (fields.curls)
                integrate_curls(*fields.curls, cell, integrand.integrator, of(Operand::curls),
                                of(Operand::displacement_gradients), of(Operand::strains));
              else
                {
                  integrand.integrator.integrate(*integrand.field, cell);
                  lanes[integrand.t][c % batch_size].assign(integrand.integrator,
                                                            weights.term(integrand.t));
                }
              integrand.integrator.report(report);
              contrast  = std::fmax(contrast, integrand.contrast());
              fills[c]  = std::max(fills[c], integrand.fill());
              shares[c] = std::max<float>(
                shares[c], integrand.fill() == Fill::all ? 1 : integrand.integrator.fullness());
            }
          if (fills[c] == Fill::part)
            with_holes.push_back({c, {0, 1}});
          else if ((fields.diffusion || fields.stiffness) &&
                   integrands[0].contrast() > ContrastCell::threshold)
            with_contrast.push_back({c, integrands[0].integrator.extremes()});
          result.report.n_cells_with_holes += fills[c] == Fill::all ? 0 : 1;
          count_cell(report, result.report);
          if (contrast > ContrastCell::threshold)
            result.contrast_cells.push_back({c, contrast});
          if ((c + 1) % batch_size == 0 || c + 1 == layout.n_cells)
            append_batch(lanes, weights);
        }
      weights.rows.shrink_to_fit();
    });

    std::vector<FieldPointer> coefficients;
    for (const Integrand &integrand : integrands)
      {
        add_overall_error(integrand.integrator.totals, control.tolerance, layout.communicator(),
                          result.report);
        coefficients.push_back(integrand.field);
      }
    result.holes = Holes(discretization, std::move(fills), shares, coefficients);
    if (!result.holes.empty())
      result.report.n_narrow_gaps =
        count_narrow_gaps(discretization, *result.holes.material, with_holes);
    if (dealii::Utilities::MPI::max(with_contrast.size(), layout.communicator()) > 0)
      result.report.n_thin_barriers =
        count_narrow_gaps(discretization, *coefficients[0], with_contrast);
    result.report = combine_ranks(result.report, layout.communicator());
    if (!fields.transfer.empty())
      add_face_term(discretization, fields.transfer, control, result);
    return result;
  }

} // namespace DoGIP::internal
