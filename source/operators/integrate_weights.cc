#include "operators/integrate_weights.h"

#include "base/collective.h"
#include "operators/face_term.h"
#include "operators/integration_reports.h"
#include "operators/narrow_gaps.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The contrast of a coefficient within a cell. One that merely touches zero, like x², has none
     * that a solver would feel. */
    double
    contrast_of(const CellIntegral &integral)
    {
      return integral.has_jump ? integral.extremes.highest / integral.extremes.lowest : 1;
    }

    /** How much of a cell a coefficient fills. */
    Fill
    fill_of(const CellIntegral &integral)
    {
      if (integral.vanishes())
        return Fill::none;
      return integral.has_jump && integral.extremes.lowest == 0 ? Fill::part : Fill::all;
    }

    /** The rows that a term takes in a batch whose cells are neither curved nor cut. */
    std::size_t
    usual_rows(const Term &term, const WeightShape &shape)
    {
      if (term.coefficient->is_cellwise_constant || shape.degree == 0)
        return shape.n_rows(WeightKind::constant);
      const bool is_scaled = !term.coefficient->is_tensor && shape.can_have(WeightKind::scaled);
      return shape.n_rows(is_scaled ? WeightKind::scaled : WeightKind::general);
    }

    /** For each cell of a batch, the weights of each summand. */
    using Lanes = std::array<std::vector<CellWeights>, batch_size>;

    /** Append a batch, in which each summand takes the most general kind of its cells, and clear
     * the lanes. */
    void
    append_batch(Lanes &lanes, Weights<double> &weights)
    {
      PerSummand<WeightKind> kinds{};
      for (const std::vector<CellWeights> &lane : lanes)
        for (unsigned int t = 0; t < weights.n_summands(); ++t)
          kinds[t] = std::max(kinds[t], lane[t].kind);
      double *rows = weights.append(kinds);
      for (unsigned int t = 0; t < weights.n_summands(); ++t)
        if (kinds[t] != WeightKind::none)
          {
            const std::size_t n_rows = weights.shapes[t].n_rows(kinds[t]);
            for (unsigned int lane = 0; lane < batch_size; ++lane)
              {
                CellWeights &own = lanes[lane][t];
                own.promote(kinds[t]);
                for (std::size_t row = 0; row < n_rows; ++row)
                  rows[row * batch_size + lane] = own.rows[row];
                own.kind = WeightKind::none;
              }
            rows += n_rows * batch_size;
          }
    }
  } // namespace

  IntegratedWeights
  integrate_weights(const Discretization     &discretization,
                    const Terms              &terms,
                    const IntegrationControl &control)
  {
    const DoFLayout          &layout = *discretization.layout;
    std::vector<Operand>      operands;
    std::vector<FieldPointer> coefficients;
    for (const auto &term : terms.in_cells)
      {
        operands.insert(operands.end(), term->operands.begin(), term->operands.end());
        coefficients.push_back(term->coefficient);
      }
    IntegratedWeights         result{{*layout.basis, Form::moment, operands}, {}, {}};
    Weights<double>          &weights = result.weights;
    std::vector<Integrator>   integrators;
    std::vector<Fill>         fills(layout.n_cells, Fill::none);
    std::vector<float>        shares(layout.n_cells, 0);
    std::vector<TwoPhaseCell> with_holes, with_contrast;

    collectively(layout.communicator(), [&] {
      std::size_t n_rows = 0, n_curved_rows = 0;
      for (const auto &term : terms.in_cells)
        {
          const WeightShape shape(term->operands[0], layout.basis->dim, layout.basis->degree);
          integrators.emplace_back(term->integrand, shape.dim, shape.degree, control);
          n_rows += usual_rows(*term, shape);
          n_curved_rows += WeightShape(term->operands.back(), shape.dim, layout.basis->degree)
                             .n_rows(WeightKind::general);
        }
      // Growing would copy the weights. Room that is never written takes no memory. Curved cells
      // stay together, but for a few batches at the ends of their ranges.
      constexpr std::size_t n_mixed_cells = 6 * std::size_t(batch_size);
      weights.rows.reserve(n_rows * batch_size * layout.n_batches() +
                           n_curved_rows * (discretization.n_curved_cells + n_mixed_cells));
      Lanes lanes;
      lanes.fill(std::vector<CellWeights>(weights.shapes.begin(), weights.shapes.end()));
      Cell cell;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          discretization.cells->get(c, cell);
          cell.check_not_flat();
          IntegrationReport       report;
          double                  contrast = 1;
          std::optional<Interval> jump;
          CellWeights            *own = lanes[c % batch_size].data();
          for (std::size_t t = 0; t < integrators.size(); ++t)
            {
              const Term         &term     = *terms.in_cells[t];
              const CellIntegral &integral = term.integrate(cell, integrators[t], own);
              own += term.operands.size();
              show_progress(control, c, layout.n_cells, integral);
              count_cell(integral.report, report);
              contrast = std::fmax(contrast, contrast_of(integral));
              fills[c] = std::max(fills[c], fill_of(integral));
              shares[c] =
                std::max<float>(shares[c], fill_of(integral) == Fill::all ? 1 : integral.fullness);
              if (term.null_modes != NullModes::none && contrast_of(integral) > 1)
                jump = integral.extremes;
            }
          if (fills[c] == Fill::part)
            with_holes.push_back({c, {0, 1}});
          else if (jump)
            result.jump_cells.push_back({c, *jump});
          result.report.n_cells_with_holes += fills[c] == Fill::all ? 0 : 1;
          count_cell(report, result.report);
          if (contrast > ContrastCell::threshold)
            result.contrast_cells.push_back({c, contrast});
          if ((c + 1) % batch_size == 0 || c + 1 == layout.n_cells)
            append_batch(lanes, weights);
        }
    });

    for (const Integrator &integrator : integrators)
      add_overall_error(integrator.get_totals(), control.tolerance, layout.communicator(),
                        result.report);
    std::copy_if(result.jump_cells.begin(), result.jump_cells.end(),
                 std::back_inserter(with_contrast), [](const TwoPhaseCell &cell) {
                   return cell.extremes.highest > ContrastCell::threshold * cell.extremes.lowest;
                 });
    result.holes = Holes(discretization, std::move(fills), shares, coefficients);
    if (!result.holes.empty())
      result.report.n_narrow_gaps =
        count_narrow_gaps(discretization, *result.holes.material, with_holes);
    if (dealii::Utilities::MPI::max(with_contrast.size(), layout.communicator()) > 0)
      result.report.n_thin_barriers =
        count_narrow_gaps(discretization, *coefficients[0], with_contrast);
    result.report = combine_ranks(result.report, layout.communicator());
    if (!terms.transfer.empty())
      add_face_term(discretization, terms.transfer, control, result);
    return result;
  }
} // namespace DoGIP::internal
