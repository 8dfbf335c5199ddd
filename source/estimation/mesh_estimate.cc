#include "estimation/mesh_estimate.h"

#include "coefficients/material.h"
#include "results/cell_solution.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Add to a record what is seen near the vertices of its cell. The two functions are on that
     * cell. */
    void
    record_vertices(const Terms        &terms,
                    const CellSolution &function,
                    const CellSolution &change,
                    CellRecord         &record)
    {
      // This far inside, rounding does not put a point of even the smallest cell beyond a jump.
      constexpr double inset   = 1e-3;
      const Cell      &cell    = function.cell;
      const auto       size_of = [&](const Components &flux) {
        return std::sqrt(std::inner_product(flux.begin(), flux.end(), flux.begin(), 0.));
      };
      for (unsigned int v = 0; v <= cell.dim; ++v)
        {
          const Barycentric point =
            between(Simplex(cell.dim).vertices[v], centroid(cell.dim), inset);
          const unsigned int place = cell.vertex_order[v];
          record.coefficients[place] =
            terms.in_cells.front()->coefficient->value(cell, cell.position(point)).size(cell.dim);
          record.fluxes[place]       = size_of(function.flux(point));
          record.flux_changes[place] = size_of(change.flux(point));
          record.density             = std::max(record.density, function.energy_density(point));
        }
    }
  } // namespace

  MeshEstimate::MeshEstimate(const DegreeSeries            &series,
                             const RefinableMesh           &whole,
                             std::vector<std::uint32_t>     cell_numbers,
                             const std::vector<FieldsById> &fixed_values,
                             const std::size_t              reported,
                             const bool                     needs_fluxes,
                             const double                   energy)
    : state(series.top())
    , whole(whole)
    , numbers(std::move(cell_numbers))
    , solution(series.solutions.at(2))
    , last_change(solution)
    , previous_change(series.solutions[1])
    , energy(energy)
    , vertex_slopes(whole.current.vertices.size())
  {
    last_change -= series.solutions[1];
    previous_change -= series.solutions[0];
    record_cells(reported, series, needs_fluxes);
    find_data_jumps(fixed_values);
    energy_of_rounding = find_energy_of_rounding();
    is_at_rest         = energy <= energy_of_rounding;

    const SimplexMesh &mesh = whole.current;
    for (unsigned int axis = 0; axis < mesh.dim; ++axis)
      size = std::max(size, extent_of(mesh.vertices.data(), mesh.vertices.size(), axis).length());
    FixedComponents fixed;
    for (unsigned int c = 0; c < fixed_values.size(); ++c)
      for (const auto &entry : fixed_values[c])
        fixed[entry.first] |= 1U << c;
    collectively(state.layout().communicator(), [&] {
      errors =
        estimate_cell_errors(mesh, records,
                             {state.layout().basis->degree, state.report.estimated_error,
                              state.report.n_thin_barriers + state.report.n_narrow_gaps > 0});
      if (needs_fluxes && !is_at_rest)
        singular_ridges = find_singular_ridges(mesh, records, fixed, fixed_values.size());
    });

    double last = 0, previous = 0;
    for (std::size_t c = 0; c < records.size(); ++c)
      {
        volume += mesh.geometry(c).volume();
        last += records[c].last_change;
        previous += records[c].previous_change;
        squared_error += errors[c].square;
        for (unsigned int v = 0; v <= mesh.dim; ++v)
          {
            auto &[measured, doubted] = vertex_slopes[mesh.cells[c].vertices[v]];
            measured                  = std::max(measured, whole.shape_errors[c].measured.slope);
            doubted                   = std::max(doubted, whole.shape_errors[c].doubted.slope);
          }
      }
    remainder = last > 0 ? squared_error / last : 0;
    decay     = last < previous ? last / previous : 1;
  }

  void
  MeshEstimate::record_cells(const std::size_t   reported,
                             const DegreeSeries &series,
                             const bool          needs_fluxes)
  {
    const DoFLayout        &layout = state.layout();
    std::vector<CellRecord> own(layout.n_cells);
    const auto              record_energies = [&](const DistributedVector<double> &function,
                                     double CellRecord::*member) {
      const std::vector<double> energies =
        state.cell_operator.cell_products(function.begin(), function.begin());
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        own[c].*member = std::max(energies[c], 0.);
    };
    record_energies(solution, &CellRecord::energy);
    record_energies(last_change, &CellRecord::last_change);
    record_energies(previous_change, &CellRecord::previous_change);
    if (reported + 1 < series.solutions.size())
      {
        DistributedVector<double> difference(solution);
        difference -= series.solutions[reported];
        record_energies(difference, &CellRecord::to_reported);
      }
    for (const auto &[cell, extremes] : state.jump_cells)
      std::tie(own[cell].softest, own[cell].stiffest) =
        std::pair(extremes.lowest, extremes.highest);

    const bool has_jumps =
      dealii::Utilities::MPI::max(state.jump_cells.size(), layout.communicator()) > 0;
    CellSolution function(state, solution),
      change(state, last_change, CellSolution::Kind::difference);
    std::vector<std::uint32_t> own_numbers;
    collectively(layout.communicator(), [&] {
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          own[c].is_cut           = own[c].softest > 0 || state.holes.fill(c) == Fill::part;
          const ShapeError &shape = whole.shape_errors[own_numbers.emplace_back(number_of(c))];
          own[c].slope            = shape.measured.slope;
          if (state.holes.fill(c) == Fill::none ||
              !(needs_fluxes || has_jumps || shape.measured.volume + shape.doubted.volume > 0))
            continue;
          function.reinit(c);
          change.reinit(c);
          record_vertices(state.terms, function, change, own[c]);
        }
    });
    own         = gather_on_all_ranks(own, layout.communicator());
    own_numbers = gather_on_all_ranks(own_numbers, layout.communicator());
    records.resize(own.size());
    for (std::size_t i = 0; i < own.size(); ++i)
      records[own_numbers[i]] = own[i];
  }

  void
  MeshEstimate::find_data_jumps(const std::vector<FieldsById> &fixed_values)
  {
    const DoFLayout &layout = state.layout();
    const CellList  &cells  = *state.discretization->cells;
    // A smaller jump, as a share of the range of the solution, adds too little to the energy for
    // any mesh to show.
    constexpr double least_share = 1e-3;
    const Interval   range       = state.holes.range_in_material(layout, solution.begin());
    const double     least_jump  = least_share * std::max(range.length(), 1e-9 * range.magnitude());

    std::vector<VertexValue> values;
    collectively(layout.communicator(), [&] {
      const MaterialProbe probe(state.holes.material, layout.basis->dim);
      const Simplex       whole_cell(layout.basis->dim);
      Cell                cell;
      for (const CellList::TaggedFace &face : cells.tagged_faces())
        for (unsigned int c = 0; c < fixed_values.size(); ++c)
          if (const auto entry = fixed_values[c].find(face.id);
              entry != fixed_values[c].end() && state.holes.fill(face.cell) != Fill::none)
            {
              cells.get(face.cell, cell);
              // Points a little inside the face see its own value where it meets another.
              Barycentric centre{};
              for (unsigned int v = 0; v <= cell.dim; ++v)
                centre[v] = v == face.opposite_vertex ? 0 : 1. / cell.dim;
              const double inset    = std::max(1e-9, rounding_margin * cell.resolution());
              const auto   point_at = [&](const unsigned int i, const unsigned int j,
                                        const double t) {
                return between(between(whole_cell.vertices[i], whole_cell.vertices[j], t), centre,
                                 inset);
              };
              const auto value_at = [&](const Barycentric &point) {
                return probe.is_at(cell, point) ?
                         entry->second->value(cell, cell.position(point)).components[0] :
                         NAN;
              };
              for (unsigned int i = 0; i <= cell.dim; ++i)
                if (const double value =
                      i == face.opposite_vertex ? NAN : value_at(point_at(i, i, 0));
                    std::isfinite(value))
                  values.push_back(
                    {whole.current.cells[number_of(face.cell)].vertices[cell.vertex_order[i]],
                     face.id, c, value});
              for (unsigned int e = 0;
                   e < n_symmetric(cell.dim) && !entry->second->constant_value(); ++e)
                if (const unsigned int i = edge_vertices[e][0], j = edge_vertices[e][1];
                    i != face.opposite_vertex && j != face.opposite_vertex)
                  if (const auto t = find_jump(
                        [&](const double s) { return value_at(point_at(i, j, s)); }, least_jump))
                    data_jumps.push_back({cell.position(point_at(i, j, *t)), face.id, c});
            }
    });
    const std::vector<DataJump> within_faces =
      gather_on_all_ranks(data_jumps, layout.communicator());
    data_jumps = find_jumps_at_vertices(
      whole.current, gather_on_all_ranks(values, layout.communicator()), least_jump);
    data_jumps.insert(data_jumps.end(), within_faces.begin(), within_faces.end());
  }

  double
  MeshEstimate::find_energy_of_rounding() const
  {
    const DoFLayout    &layout = state.layout();
    std::vector<double> diagonal(layout.n_owned);
    state.cell_operator.compute_diagonal(diagonal.data());
    Interval range;
    double   trace = 0;
    layout.for_owned_free([&](const std::uint32_t dof) {
      trace += diagonal[dof];
      if (state.holes.has_material_at(dof))
        range.include(solution.local_element(dof));
    });
    range = over_all_ranks(range, layout.communicator());
    const double error =
      rounding_growth * rounding_of_cell_matrices(layout.basis->degree) * range.magnitude();
    // The energy of a body that expands freely is the difference of terms as large as that of the
    // held body.
    const double cancelled_share = std::max(std::pow(10 * state.control.tolerance, 2), 1e-12);
    return error * error * dealii::Utilities::MPI::sum(trace, layout.communicator()) +
           cancelled_share * state.thermal_load().energy;
  }

  std::vector<double>
  MeshEstimate::gather(const std::vector<double> &by_position) const
  {
    std::vector<double> all(records.size(), 0.);
    for (unsigned int c = 0; c < by_position.size(); ++c)
      all[number_of(c)] = by_position[c];
    dealii::Utilities::MPI::sum(all, state.layout().communicator(), all);
    return all;
  }

  std::pair<double, double>
  MeshEstimate::slopes_near(const std::uint32_t cell) const
  {
    std::pair<double, double> slopes;
    for (unsigned int v = 0; v <= whole.current.dim; ++v)
      {
        const auto [measured, doubted] = vertex_slopes[whole.current.cells[cell].vertices[v]];
        slopes = {std::max(slopes.first, measured), std::max(slopes.second, doubted)};
      }
    return slopes;
  }
} // namespace DoGIP::internal
