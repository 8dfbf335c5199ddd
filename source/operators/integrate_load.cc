#include "operators/integrate_load.h"
#include "coefficients/material.h"

#include "kernels/moment_kernels.h"
#include "operators/integration_reports.h"
#include "reference/monomials.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Integrates a scalar against the Lagrange polynomials of cells or of faces. */
    class LoadIntegrator
    {
    public:
      LoadIntegrator(const char               *name,
                     const LagrangeBasis      &basis,
                     const IntegrationControl &control)
        : integrals(padded(basis.size()))
        , integrator({name, Integrand::Kind::load}, basis.dim, basis.degree, control)
        , size(basis.size())

        , matrix(integrals.size() * size)
      {
        for (unsigned int a = 0; a < size; ++a)
          for (unsigned int i = 0; i < size; ++i)
            matrix[a * integrals.size() + i] = basis.to_monomials(a, i);
        of_one.resize(integrals.size());
        multiply_by_columns(matrix.data(), integrals.size(), size,
                            unit_moments(basis.dim, basis.degree).data(), of_one.data());
      }

      /** Integrate a field on a cell, into `integrals`. */
      const CellIntegral &
      integrate(const Field &field, const Cell &cell, const CellRequest &request)
      {
        const CellIntegral &integral = integrator.integrate(field, cell, request);
        IntegrationReport   own      = integral.report;
        if (own.n_inaccurate_cells > 0)
          {
            suspects.emplace_back(integral.error, integral.scale);
            own = {own.n_cut_cells};
          }
        count_cell(own, report);
        if (integral.constant)
          {
            const double factor = (*integral.constant)[0] * cell.measure();
            std::transform(of_one.begin(), of_one.end(), integrals.begin(),
                           [&](const double unit) { return factor * unit; });
            return integral;
          }
        multiply_by_columns(matrix.data(), integrals.size(), size, integral.moments.data(),
                            integrals.data());
        const double measure = cell.is_curved() ? 1 : cell.measure();
        for (double &entry : integrals)
          entry *= measure;
        return integral;
      }

      /** Collective. Add this rank's cells to @p total. */
      void
      add_report(IntegrationReport &total, const double tolerance, MPI_Comm communicator) const
      {
        // Only now is it known which cells hold no more than the far tail of a peak.
        namespace MPI           = dealii::Utilities::MPI;
        const double magnitude  = MPI::sum(integrator.get_totals().magnitude, communicator),
                     measure    = MPI::sum(integrator.get_totals().measure, communicator),
                     negligible = magnitude > 0 ? 1e-2 * magnitude / measure : 0;
        total.n_cut_cells += report.n_cut_cells;
        total.estimated_error = std::max(total.estimated_error, report.estimated_error);
        for (const auto &[error, scale] : suspects)
          if (error > tolerance * negligible)
            count_cell({0, 1, std::isfinite(error) ? error / std::max(scale, negligible) : 1},
                       total);
        add_overall_error(integrator.get_totals(), tolerance, communicator, total);
      }

      /** The integrals of the last field against each Lagrange polynomial. */
      std::vector<double> integrals;

    private:
      Integrator integrator;
      /** The accurate cells, and the error and the scale of each of the others. */
      IntegrationReport                      report;
      std::vector<std::pair<double, double>> suspects;
      const unsigned int                     size;
      std::vector<double>                    matrix;
      /** The integrals over the reference simplex. */
      std::vector<double> of_one;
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

  IntegrationReport
  integrate_load(const Discretization     &discretization,
                 const Holes              &holes,
                 const ComponentLoad      &load,
                 const IntegrationControl &control,
                 const Slots               slots,
                 double                   *owned,
                 const unsigned int        component,
                 const LoadFilter         &filter)
  {
    const FieldPointer                     &source = load.source;
    const DoFLayout                        &layout = *discretization.layout;
    const LagrangeBasis                    &basis  = *layout.basis;
    const std::vector<CellList::TaggedFace> faces =
      discretization.faces_for(load.fluxes, "Neumann flux");

    Halo<double>   halo(layout);
    Cell           cell;
    LoadIntegrator in_cells(load.source_name, basis, control),
      on_faces("Neumann flux, ambient value, traction or pressure",
               LagrangeBasis::get(basis.dim - 1, basis.degree, basis.family), control);
    const auto add_source = [&] {
      CellRequest request;
      request.typical_value          = typical_value(*source, discretization);
      const FieldPointer in_material = holes.in_material(source);
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {

          if (holes.fill(c) == Fill::none || (filter.takes_cell && !filter.takes_cell(c)))
            continue;
          discretization.cells->get(c, cell);
          const Field &field = holes.fill(c) == Fill::all ? *source : *in_material;
          show_progress(control, c, layout.n_cells, in_cells.integrate(field, cell, request));
          for (unsigned int node = 0; node < basis.size(); ++node)
            halo.at(owned, layout.index(c, node, component)) += in_cells.integrals[node];
        }
    };
    const auto exponents = multi_indices(basis.dim, basis.degree);
    const auto add_flux  = [&](const CellList::TaggedFace &face, const Cell &geometry,
                              const Field &flux, const double share,
                              const CellRequest &request = {}) {
      on_faces.integrate(flux, geometry, request);
      // The nodes of a face have the same order among themselves as in the cell.
      const double *integral = on_faces.integrals.data();
      for (unsigned int node = 0; node < basis.size(); ++node)
        if (exponents[node][face.opposite_vertex] == 0)
          {
            const std::uint32_t index = layout.index(face.cell, node, component);
            if (filter.take_face)
              filter.take_face(face.id, index, share * *integral++);
            else
              halo.at(owned, index) += share * *integral++;
          }
    };
    MaterialProbe probe(holes.material, basis.dim);
    const auto    add_pressure = [&](const CellList::TaggedFace &face, const Cell &geometry,
                                  const Field &pressure, const double share) {
      discretization.cells->get(face.cell, cell);
      if (share < 1 && probe.reaches_face(cell, face.opposite_vertex))
        fail("A pressure is given on the face at ",
                to_string(geometry.position(centroid(geometry.dim)), cell.dim),
                ", which has material on both sides, so it would push both ways and cancel. Give the "
                   "force per area with its direction, as a traction (--traction).");
      const Position normal = cell.outward_normal(face.opposite_vertex);
      CellRequest    request;
      request.normal_weight.emplace()[component] =
        std::copysign(1., dot(normal, geometry.affine_jacobian().normal()));
      // The normal's component may be nothing but rounding errors.
      request.typical_value =
        std::abs(pressure.value(geometry, geometry.position(centroid(geometry.dim))).components[0]);
      add_flux(face, geometry, pressure, geometry.is_curved() ? -share : -share * normal[component],
                  request);
    };

    const std::vector<CellList::TaggedFace> pressed =
      discretization.faces_for(load.pressures, "pressure");
    collectively(layout.communicator(), [&] {
      if (source != nullptr)
        add_source();
      for_each_loaded_face(discretization, holes, faces, load.fluxes, add_flux);
      for_each_loaded_face(discretization, holes, pressed, load.pressures, add_pressure);
    });
    halo.add(owned, slots);
    IntegrationReport report;
    in_cells.add_report(report, control.tolerance, layout.communicator());
    on_faces.add_report(report, control.tolerance, layout.communicator());
    return combine_ranks(report, layout.communicator());
  }
} // namespace DoGIP::internal
