#include "results/nodal_fields.h"

#include "results/nodal_means.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Appends the entries of a point to the fields, from its means. */
    using FieldWriter = std::function<void(const NodalMeans::Values &, PiecewiseData &)>;

    PiecewiseFields
    make_fields(const OperatorState<double>     &state,
                const DistributedVector<double> &solution,
                const NodalMeans::Sampler       &sample,
                const unsigned int               n_values,
                PiecewiseData                    data,
                const FieldWriter               &write)
    {
      const DoFLayout   &layout = state.layout();
      const unsigned int dim    = layout.basis->dim;
      const NodalMeans   means(state, solution,
                               lagrange_nodes(dim, layout.basis->degree, NodeFamily::equispaced),
                               true, sample, n_values);
      collectively(layout.communicator(), [&] {
        data.n_sides = std::max(means.n_sides, 1U);
        for (const NodalMeans::Point &point : means.points)
          {
            data.sides.push_back(point.side);
            write(point.values, data);
          }

        // The operator has its own order of the cells, and of their vertices.
        const CellList               &cells     = *state.discretization->cells;
        const std::vector<MultiIndex> exponents = multi_indices(dim, layout.basis->degree);
        data.points_of_cells.assign(cells.n_active_cells() * exponents.size(),
                                    PiecewiseData::no_point);
        for (unsigned int c = 0; c < layout.n_cells; ++c)
          {
            const VertexOrder order = cells.vertex_order(c);
            const std::size_t first = cells.active_index(c) * exponents.size();
            for (unsigned int node = 0; node < exponents.size(); ++node)
              {
                MultiIndex alpha{};
                for (unsigned int v = 0; v <= dim; ++v)
                  alpha[order[v]] = exponents[node][v];
                data.points_of_cells[first + position(dim, alpha)] =
                  means.points_of_cells[c * exponents.size() + node];
              }
          }
      });
      return std::make_shared<PiecewiseData>(std::move(data));
    }

    /** Append some numbers to a field. */
    void
    append_to(PiecewiseData &data, const std::string &name, const double *values)
    {
      PiecewiseData::Values &field = data.fields.at(name);
      field.entries.insert(field.entries.end(), values, values + field.n_components);
    }

    /** The eigenvalues of a stress in the order of Voigt, the greatest first. */
    std::array<double, 3>
    principal_values(const Components &s)
    {
      const Components              entries = {s[0], s[1], s[2], s[5], s[4], s[3]};
      dealii::SymmetricTensor<2, 3> tensor;
      std::copy(entries.begin(), entries.end(), &tensor.access_raw_entry(0));
      return dealii::eigenvalues(tensor);
    }
  } // namespace

  PiecewiseFields
  make_stress_fields(const OperatorState<double>     &state,
                     const DistributedVector<double> &solution,
                     const FieldPointer              &temperature)
  {
    // The means are those of the stress, of the strain and of the temperature.
    constexpr std::size_t first_strain = 6, place_of_temperature = 12;
    const auto            sample = [&](const CellSolution &function, const Barycentric &point) {
      const Gradient     du     = function.gradient(point);
      const Components   stress = function.flux_of(du, point), strain = {du[0][0],
                                                                         du[1][1],
                                                                         du[2][2],
                                                                         (du[0][1] + du[1][0]) / 2,
                                                                         (du[1][2] + du[2][1]) / 2,
                                                                         (du[0][2] + du[2][0]) / 2};
      NodalMeans::Values values{};
      std::copy(stress.begin(), stress.end(), values.begin());
      std::copy(strain.begin(), strain.end(), values.begin() + first_strain);
      if (temperature)
        values[place_of_temperature] =
          temperature->value(function.cell, function.cell.inner_position(point)).components[0];
      return values;
    };
    PiecewiseData empty;
    empty.fields = {{"stress", {6}},
                    {"strain", {6}},
                    {"von_mises", {1}},
                    {"principal_stresses", {3, {"greatest", "middle", "least"}}}};
    if (temperature)
      empty.fields["temperature"] = {1};
    return make_fields(state, solution, sample, place_of_temperature + (temperature ? 1 : 0), empty,
                       [&](const NodalMeans::Values &values, PiecewiseData &data) {
                         Components stress{};
                         std::copy_n(values.begin(), stress.size(), stress.begin());
                         const double size = von_mises(stress);
                         append_to(data, "stress", in_paraview_order(stress).data());
                         append_to(data, "strain", &values[first_strain]);
                         append_to(data, "von_mises", &size);
                         append_to(data, "principal_stresses", principal_values(stress).data());
                         if (temperature)
                           append_to(data, "temperature", &values[place_of_temperature]);
                       });
  }

  PiecewiseFields
  make_flux_field(const OperatorState<double> &state, const DistributedVector<double> &solution)
  {
    const auto sample = [](const CellSolution &function, const Barycentric &point) {
      const Components flux = function.flux(point);
      return NodalMeans::Values{flux[0], flux[1], flux[2]};
    };
    PiecewiseData empty;
    empty.fields = {{"flux", {3}}};
    return make_fields(state, solution, sample, 3, empty,
                       [](const NodalMeans::Values &values, PiecewiseData &data) {
                         append_to(data, "flux", values.data());
                       });
  }
} // namespace DoGIP::internal
