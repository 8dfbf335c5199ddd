#include "operators/face_term.h"
#include "operators/integration_reports.h"

namespace DoGIP::internal
{
  IntegrationReport
  for_each_robin_face(const Discretization     &discretization,
                      const Holes              &holes,
                      const FieldsById         &transfer,
                      const IntegrationControl &control,
                      const FaceMomentVisitor  &visit)
  {
    const DoFLayout                        &layout = *discretization.layout;
    const std::vector<CellList::TaggedFace> faces =
      discretization.faces_for(transfer, "Robin condition");
    IntegrationReport report;
    collectively(layout.communicator(), [&] {
      Integrator integrator({"heat transfer coefficient H"}, layout.basis->dim - 1,
                            2 * layout.basis->degree, control);
      for_each_loaded_face(discretization, holes, faces, transfer,
                           [&](const CellList::TaggedFace &face, const Cell &geometry,
                               const Field &field, const double share) {
                             const CellIntegral &integral = integrator.integrate(field, geometry);
                             count_cell(integral.report, report);
                             std::vector<double> moments = integral.moments;
                             for (double &moment : moments)
                               moment *= share * (geometry.is_curved() ? 1 : geometry.measure());
                             if (!integral.vanishes())
                               visit(face, moments);
                           });
    });
    return combine_ranks(report, layout.communicator());
  }

  void
  add_face_term(const Discretization     &discretization,
                const FieldsById         &transfer,
                const IntegrationControl &control,
                IntegratedWeights        &integrated)
  {
    const Weights<double>        &old       = integrated.weights;
    const std::vector<MultiIndex> exponents = multi_indices(old.basis->dim, 2 * old.basis->degree);
    std::map<unsigned int, std::vector<double>> rows_of_batch;
    const IntegrationReport                     report = for_each_robin_face(
                          discretization, integrated.holes, transfer, control,
                          [&](const CellList::TaggedFace &face, const std::vector<double> &moments) {
        std::vector<double> &rows = rows_of_batch[face.cell / batch_size];
        rows.resize(exponents.size() * batch_size);
        auto moment = moments.begin();
        for (std::size_t a = 0; a < exponents.size(); ++a)
          if (exponents[a][face.opposite_vertex] == 0)
            rows[a * batch_size + face.cell % batch_size] += *moment++;
      });
    integrated.report.n_inaccurate_cells += report.n_inaccurate_cells;
    integrated.report.estimated_error =
      std::max(integrated.report.estimated_error, report.estimated_error);

    collectively(discretization.layout->communicator(), [&] {
      std::vector<Operand> operands = old.operands;
      operands.push_back(Operand::values);
      Weights<double> weights(*old.basis, old.form, operands);
      weights.rows.reserve(old.rows.size() + rows_of_batch.size() * exponents.size() * batch_size);
      for (unsigned int batch = 0; batch < old.places.size(); ++batch)
        {
          PerSummand<WeightKind> kinds = old.places[batch].kinds;
          const std::size_t      size  = old.n_rows(kinds) * batch_size;
          const auto             entry = rows_of_batch.find(batch);
          kinds[old.n_summands()] =
            entry == rows_of_batch.end() ? WeightKind::none : WeightKind::general;
          double *const rest =
            std::copy_n(old.rows.data() + std::size_t(old.places[batch].first_row) * batch_size,
                        size, weights.append(kinds));
          if (entry != rows_of_batch.end())
            std::copy(entry->second.begin(), entry->second.end(), rest);
        }
      integrated.weights = std::move(weights);
    });
  }
} // namespace DoGIP::internal
