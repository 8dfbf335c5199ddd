#include "operators/integrate_cells.h"

#include <set>

#include "fe/boundary_faces.h"
#include "integration/cell_weights.h"
#include "kernels/moment_kernels.h"

namespace DoGIP::internal
{
  namespace
  {
    IntegrationReport
    combine_ranks(const IntegrationReport &report, MPI_Comm communicator)
    {
      namespace MPI = dealii::Utilities::MPI;
      return {MPI::sum(report.n_cut_cells, communicator),
              MPI::sum(report.n_inaccurate_cells, communicator),
              MPI::max(report.estimated_error, communicator)};
    }

    /** Collective. Add the estimated error of the integral over all cells, relative to that of |f|.
     */
    void
    add_overall_error(const Integrator::Totals &totals,
                      const double              tolerance,
                      MPI_Comm                  communicator,
                      IntegrationReport        &report)
    {
      const double magnitude = dealii::Utilities::MPI::sum(totals.magnitude, communicator),
                   error     = dealii::Utilities::MPI::sum(totals.error, communicator);
      if (error > 0)
        report.estimated_error =
          std::max(report.estimated_error, error / std::max(magnitude, error));
      // Cells can each meet the tolerance, and yet hold far less of the integral than of its error.
      if (error > 1e4 * tolerance * magnitude && totals.error > 0)
        report.n_inaccurate_cells = std::max<std::uint64_t>(report.n_inaccurate_cells, 1);
    }

    /** Count a cell once, however many of its integrands are cut or inaccurate. */
    void
    count_cell(const IntegrationReport &cell, IntegrationReport &totals)
    {
      totals.n_cut_cells += cell.n_cut_cells > 0 ? 1 : 0;
      totals.n_inaccurate_cells += cell.n_inaccurate_cells > 0 ? 1 : 0;
      totals.estimated_error = std::max(totals.estimated_error, cell.estimated_error);
    }

    void
    show_progress(const IntegrationControl &control,
                  const unsigned int        cell,
                  const unsigned int        n_cells)
    {
      if (control.progress && cell % 64 == 0)
        control.progress(1. * cell / n_cells);
    }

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

    /** Integrates a scalar against the Lagrange polynomials of cells or of faces. */
    class LoadIntegrator
    {
    public:
      LoadIntegrator(const Role role, const LagrangeBasis &basis, const IntegrationControl &control)
        : integrator(role, basis.dim, basis.degree, control)
        , size(basis.size())
        , integrals((size + column_padding - 1) / column_padding * column_padding)
        , matrix(integrals.size() * size)
      {
        for (unsigned int a = 0; a < size; ++a)
          for (unsigned int i = 0; i < size; ++i)
            matrix[a * integrals.size() + i] = basis.to_monomials(a, i);
      }

      const std::vector<double> &
      integrate(const Field &field, const Cell &cell)
      {
        integrator.integrate(field, cell);
        IntegrationReport own;
        integrator.report(own);
        if (own.n_inaccurate_cells > 0)
          {
            suspects.push_back(integrator.error_and_scale());
            own = {own.n_cut_cells};
          }
        count_cell(own, report);
        multiply_by_columns(matrix.data(), integrals.size(), size, integrator.moments().data(),
                            integrals.data());
        const double measure =
          cell.is_curved() ? 1 : std::abs(cell.affine_jacobian().determinant());
        for (double &integral : integrals)
          integral *= measure;
        return integrals;
      }

      /** Collective. Add this rank's cells to @p total. */
      void
      add_report(IntegrationReport &total, const double tolerance, MPI_Comm communicator) const
      {
        // Only now is it known which cells hold no more than the far tail of a peak.
        namespace MPI           = dealii::Utilities::MPI;
        const double magnitude  = MPI::sum(integrator.totals.magnitude, communicator),
                     measure    = MPI::sum(integrator.totals.measure, communicator),
                     negligible = magnitude > 0 ? 1e-2 * magnitude / measure : 0;
        total.n_cut_cells += report.n_cut_cells;
        total.estimated_error = std::max(total.estimated_error, report.estimated_error);
        for (const auto &[error, scale] : suspects)
          if (error > tolerance * negligible)
            count_cell({0, 1, std::isfinite(error) ? error / std::max(scale, negligible) : 1},
                       total);
        add_overall_error(integrator.totals, tolerance, communicator, total);
      }

      Integrator integrator;

    private:
      /** The accurate cells, and Integrator::error_and_scale() for the others. */
      IntegrationReport                      report;
      std::vector<std::pair<double, double>> suspects;
      const unsigned int                     size;
      std::vector<double>                    integrals, matrix;
    };

    /** The median size of a source, against which its tails and its zeros need little accuracy. */
    double
    typical_value(const Field &source, const Discretization &discretization)
    {
      const unsigned int  n_cells = discretization.layout->n_cells;
      std::vector<double> sizes   = {0.};
      Cell                cell;
      for (unsigned int c = 0; c < n_cells; c += n_cells / 997 + 1)
        {
          discretization.cells->get(c, cell);
          if (const double value =
                source.value(cell, cell.position(centroid(cell.dim))).components[0];
              std::isfinite(value))
            sizes.push_back(std::abs(value));
        }
      std::sort(sizes.begin(), sizes.end());
      return std::max(sizes[sizes.size() / 2], 1e-6 * sizes[sizes.size() * 99 / 100]);
    }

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

  IntegrationReport
  integrate_load(const Discretization                       &discretization,
                 const Field                                *source,
                 const std::map<unsigned int, FieldPointer> &fluxes,
                 const IntegrationControl                   &control,
                 const Slots                                 slots,
                 double                                     *owned)
  {
    const DoFLayout                    &layout = *discretization.layout;
    const LagrangeBasis                &basis  = *layout.basis;
    std::vector<CellList::BoundaryFace> faces;
    collectively(layout.communicator(), [&] {
      if (!fluxes.empty())
        faces = discretization.cells->boundary_faces();
    });
    std::set<unsigned int> ids;
    for (const CellList::BoundaryFace &face : faces)
      ids.insert(face.id);
    check_boundary_ids(fluxes, "Neumann flux", ids, layout.communicator());

    Halo<double>   halo(layout);
    Cell           cell;
    LoadIntegrator in_cells(Role::source, basis, control),
      on_faces(Role::flux, LagrangeBasis::get(basis.dim - 1, basis.degree, basis.family), control);
    const auto add_source = [&] {
      in_cells.integrator.typical_value = typical_value(*source, discretization);
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          show_progress(control, c, layout.n_cells);
          discretization.cells->get(c, cell);
          const std::vector<double> &integrals = in_cells.integrate(*source, cell);
          for (unsigned int node = 0; node < basis.size(); ++node)
            halo.at(owned, layout.index(c, node)) += integrals[node];
        }
    };
    const auto add_fluxes = [&] {
      const auto exponents = multi_indices(basis.dim, basis.degree);
      for (const CellList::BoundaryFace &face : faces)
        if (const auto flux = fluxes.find(face.id); flux != fluxes.end())
          {
            discretization.cells->get(face.cell, cell);
            // The nodes of a face have the same order among themselves as in the cell.
            const double *integral =
              on_faces.integrate(*flux->second, cell.face(face.opposite_vertex)).data();
            for (unsigned int node = 0; node < basis.size(); ++node)
              if (exponents[node][face.opposite_vertex] == 0)
                halo.at(owned, layout.index(face.cell, node)) += *integral++;
          }
    };
    collectively(layout.communicator(), [&] {
      if (source != nullptr)
        add_source();
      add_fluxes();
    });
    halo.add(owned, slots);
    IntegrationReport report;
    in_cells.add_report(report, control.tolerance, layout.communicator());
    on_faces.add_report(report, control.tolerance, layout.communicator());
    return combine_ranks(report, layout.communicator());
  }
} // namespace DoGIP::internal
