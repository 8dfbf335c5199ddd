#include "operators/integrate_weights.h"

#include "base/collective.h"
#include "integration/cell_weights.h"
#include "operators/face_term.h"
#include "operators/integration_reports.h"
#include "operators/narrow_gaps.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Collects one term's weights for a batch, which takes the most general kind of its cells. */
    class TermBatch
    {
    public:
      TermBatch(const Field              *field,
                const Role                role,
                const unsigned int        dim,
                const Term               &term,
                const IntegrationControl &control)
        : field(field)
        , term(term)
        , integrator(role, dim, term.degree, control)
      {}

      /** Returns the contrast within the cell. */
      double
      integrate(const Cell &cell, const unsigned int lane, IntegrationReport &report)
      {
        if (field == nullptr)
          return 1;
        integrator.integrate(*field, cell);
        integrator.report(report);
        lanes[lane].assign(integrator, term);
        kind = std::max(kind, lanes[lane].kind);
        // A coefficient that merely touches zero, like x², is no contrast that a solver would feel.
        return integrator.has_jump() ?
                 integrator.extremes().highest / integrator.extremes().lowest :
                 1;
      }

      /** How much of the last cell this term fills. */
      Fill
      fill() const
      {
        if (field == nullptr || integrator.extremes().magnitude() == 0)
          return Fill::none;
        return integrator.has_jump() && integrator.extremes().lowest == 0 ? Fill::part : Fill::all;
      }

      /** Write the batch, start the next, and return the end of the rows. */
      double *
      flush(double *rows)
      {
        const std::size_t n_rows = term.n_rows(kind);
        for (unsigned int lane = 0; lane < batch_size; ++lane)
          {
            lanes[lane].promote(kind, integrator.dim, term);
            for (std::size_t row = 0; row < n_rows; ++row)
              rows[row * batch_size + lane] = lanes[lane].rows[row];
            lanes[lane].kind = WeightKind::none;
          }
        kind = WeightKind::none;
        return rows + n_rows * batch_size;
      }

      /** The kind that cells have unless they are curved or cut. */
      WeightKind
      usual_kind() const
      {
        if (field == nullptr)
          return WeightKind::none;
        if (field->is_cellwise_constant || term.degree == 0)
          return WeightKind::constant;
        return field->is_tensor || term.n_entries == 1 ? WeightKind::general : WeightKind::scaled;
      }

      WeightKind kind = WeightKind::none;

      const Field *const field;
      const Term         term;
      Integrator         integrator;

    private:
      std::array<CellWeights, batch_size> lanes;
    };

  } // namespace

  IntegratedWeights
  integrate_weights(const Discretization     &discretization,
                    const OperatorFields     &operator_fields,
                    const IntegrationControl &control)
  {
    const DoFLayout            &layout = *discretization.layout;
    const PerTerm<FieldPointer> fields = {operator_fields.diffusion, operator_fields.reaction};
    IntegratedWeights           result{{layout.basis, Form::moment}, {}, {}};
    std::vector<TermBatch>      terms;
    std::vector<Fill>           fills(layout.n_cells, Fill::none);
    collectively(layout.communicator(), [&] {
      PerTerm<WeightKind> kinds;
      for (unsigned int t = 0; t < n_terms; ++t)
        kinds[t] = terms
                     .emplace_back(fields[t].get(), term_list[t], layout.basis->dim,
                                   result.weights.term(t), control)
                     .usual_kind();
      LargeArray<double> &rows = result.weights.rows;
      rows.reserve(result.weights.n_rows(kinds) * batch_size * layout.n_batches());

      Cell cell;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          show_progress(control, c, layout.n_cells);
          discretization.cells->get(c, cell);
          cell.check_not_flat();
          IntegrationReport report;
          double            contrast = 1;
          for (TermBatch &term : terms)
            {
              contrast = std::fmax(contrast, term.integrate(cell, c % batch_size, report));
              fills[c] = std::max(fills[c], term.fill());
            }
          result.report.n_cells_with_holes += fills[c] == Fill::all ? 0 : 1;
          count_cell(report, result.report);
          if (contrast > ContrastCell::threshold)
            result.contrast_cells.push_back({c, contrast});
          if ((c + 1) % batch_size > 0 && c + 1 < layout.n_cells)
            continue;
          for (unsigned int t = 0; t < n_terms; ++t)
            kinds[t] = terms[t].kind;
          double *next = result.weights.append(kinds);
          for (TermBatch &term : terms)
            next = term.flush(next);
        }
      rows.shrink_to_fit();
    });
    for (const TermBatch &term : terms)
      add_overall_error(term.integrator.totals, control.tolerance, layout.communicator(),
                        result.report);
    result.holes = Holes(discretization, std::move(fills), {fields.begin(), fields.end()});
    result.report.n_narrow_gaps = count_narrow_gaps(discretization, result.holes);
    result.report               = combine_ranks(result.report, layout.communicator());
    if (!operator_fields.transfer.empty())
      add_face_term(discretization, operator_fields.transfer, control, result);
    return result;
  }

} // namespace DoGIP::internal
