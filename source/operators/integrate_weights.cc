#include "operators/integrate_weights.h"

#include "base/collective.h"
#include "integration/cell_weights.h"
#include "operators/integration_reports.h"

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
        return integrator.has_jump() ? integrator.highest() / integrator.lowest() : 1;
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
        if (field->is_cellwise_constant() || term.degree == 0)
          return WeightKind::constant;
        return field->is_tensor() || term.n_components == 1 ? WeightKind::general :
                                                              WeightKind::scaled;
      }

      const Integrator::Totals &
      totals() const
      {
        return integrator.totals;
      }

      WeightKind kind = WeightKind::none;

    private:
      const Field *const                  field;
      const Term                          term;
      Integrator                          integrator;
      std::array<CellWeights, batch_size> lanes;
    };

  } // namespace

  IntegratedWeights
  integrate_weights(const Discretization     &discretization,
                    const Field              *diffusion_field,
                    const Field              *reaction_field,
                    const IntegrationControl &control)
  {
    const DoFLayout                &layout = *discretization.layout;
    const unsigned int              dim = layout.basis->dim, degree = layout.basis->degree;
    IntegratedWeights               result{{layout.basis, Form::moment}, {}, {}};
    std::vector<Integrator::Totals> totals;
    collectively(layout.communicator(), [&] {
      TermBatch diffusion(diffusion_field, Role::diffusion, dim, Term::diffusion(dim, degree),
                          control);
      TermBatch reaction(reaction_field, Role::reaction, dim, Term::reaction(dim, degree), control);
      LargeArray<double> &rows = result.weights.rows;
      rows.reserve(result.weights.n_rows(diffusion.usual_kind(), reaction.usual_kind()) *
                   batch_size * layout.n_batches());

      Cell cell;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          show_progress(control, c, layout.n_cells);
          discretization.cells->get(c, cell);
          cell.check_not_flat();
          IntegrationReport report;
          const double      contrast = std::fmax(diffusion.integrate(cell, c % batch_size, report),
                                                 reaction.integrate(cell, c % batch_size, report));
          count_cell(report, result.report);
          if (contrast > ContrastCell::threshold)
            result.contrast_cells.push_back({c, contrast});
          if ((c + 1) % batch_size == 0 || c + 1 == layout.n_cells)
            reaction.flush(diffusion.flush(result.weights.append(diffusion.kind, reaction.kind)));
        }
      rows.shrink_to_fit();
      totals = {diffusion.totals(), reaction.totals()};
    });
    for (const Integrator::Totals &term : totals)
      add_overall_error(term, control.tolerance, layout.communicator(), result.report);
    result.report = combine_ranks(result.report, layout.communicator());
    return result;
  }

} // namespace DoGIP::internal
