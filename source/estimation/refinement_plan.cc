#include "estimation/refinement_plan.h"

#include "coefficients/basic_fields.h"
#include "estimation/marking.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A cause of an error is left alone while it is below this share of what is allowed. */
    constexpr double minor_share = 0.3;

    /** An error is near its goal if it must fall by no more than this factor. */
    constexpr double near_goal = 0.2;

    /** The misplaced volume of quadratic faces falls with the fourth power of their size, and their
     * slope with the third. */
    constexpr double order_of_volumes = 4, order_of_slopes = 3;

    /** The bisections that lower an error of this order by a @p factor above 1, but no more than
     * halve the size. */
    unsigned int
    bisections_for(const double factor, const double order, const unsigned int dim)
    {
      return std::clamp<double>(std::ceil(dim * std::log2(factor) / order), 1, dim);
    }

    /** What the local errors at a hotspot may add up to. Half is left for errors from afar, and so
     * that no cycle is spent on a near miss. */
    double
    budget_of(const Hotspot &hotspot, const double allowed)
    {
      return (allowed + hotspot.slack) / 2;
    }

    /** The load of a dual problem that stands for all flows and means: a source that is the same
     * everywhere. */
    void
    add_uniform_load(const OperatorState<double> &state, double *rhs)
    {
      for (unsigned int c = 0; c < state.layout().n_components; ++c)
        integrate_load(*state.discretization, state.holes, {make_constant_field(1)}, state.control,
                       Slots::resolved, rhs, c);
    }
  } // namespace

  void
  RefinementPlan::add(const Figure               &figure,
                      const FigureError          &error,
                      const std::vector<Hotspot> &hotspots,
                      const double                allowed)
  {
    is_empty                 = false;
    const double reduction   = allowed / error.reducible();
    double       local_shape = 0;
    for (const Hotspot &hotspot : hotspots)
      {
        local_shape = std::max(local_shape, hotspot.of_shape);
        if (const double budget = budget_of(hotspot, allowed);
            hotspot.of_solution + hotspot.of_shape > budget &&
            hotspot.of_shape > minor_share * budget)
          mark_faces(hotspot, minor_share * budget / figure.scale);
      }
    local_shape = dealii::Utilities::MPI::max(local_shape, estimate.state.layout().communicator());
    if (error.of_shape - local_shape > minor_share * allowed)
      for_shape = std::min(for_shape, reduction);
    if (error.of_solution <= minor_share * allowed)
      return;

    using Kind   = Figure::Kind;
    double &goal = figure.kind == Kind::energy                            ? for_energy :
                   figure.kind == Kind::flow || figure.kind == Kind::mean ? for_means :
                                                                            for_points;
    // At a point, refining the hotspots' own cells is cheapest. The dual problem is for the error
    // from afar, and for a last error that the coarser cells around them keep from falling.
    if (&goal != &for_points || (is_stalled && reduction > near_goal))
      goal = std::min(goal, reduction);
    else if (const double limit = (1 - minor_share) * allowed; error.from_afar > limit)
      goal = std::min(goal, limit / error.from_afar);
    const CellList &cells = *estimate.state.discretization->cells;
    for (const Hotspot &hotspot : hotspots)
      {
        const double budget    = budget_of(hotspot, allowed),
                     own_limit = budget - std::min(hotspot.of_shape, minor_share * budget);
        if (hotspot.of_solution > own_limit)
          {
            unsigned int &count = n_bisections[estimate.number_of(hotspot.cell)];
            count               = std::max(count, bisections_for(hotspot.of_solution / own_limit,
                                                                 estimate.state.layout().basis->degree,
                                                                 estimate.whole.current.dim));
          }
        else if (hotspot.slack > 0)
          continue;
        CellPoint place{cells.active_index(hotspot.cell), {}};
        for (unsigned int v = 0; v < place.point.size(); ++v)
          place.point[cells.vertex_order(hotspot.cell)[v]] = hotspot.point[v];
        // A dual problem needs a linear figure, which von Mises' stress is not. All components
        // depend alike on the cells around, so the cells take turns in them.
        Figure linear = figure;
        if (figure.kind == Kind::peak_stress || figure.component == Figure::von_mises)
          std::tie(linear.kind, linear.component) = std::pair(
            Kind::probe_flux, estimate.number_of(hotspot.cell) % estimate.whole.current.dim);
        points.push_back({place, quantity_of(linear), 1 / allowed});
      }
  }

  void
  RefinementPlan::mark_faces(const Hotspot &hotspot, const double allowed_slope)
  {
    for (unsigned int v = 0; v <= estimate.whole.current.dim; ++v)
      {
        double &allowed =
          allowed_slopes[estimate.whole.current.cells[estimate.number_of(hotspot.cell)]
                           .vertices[v]];
        allowed = std::min(allowed, allowed_slope);
      }
  }

  void
  RefinementPlan::add_point_loads(const OperatorState<double> &state, double *rhs) const
  {
    const DoFLayout                &layout    = state.layout();
    const std::vector<unsigned int> positions = state.discretization->positions_of_active_cells();
    const DistributedVector<double> zero(layout.partitioner);
    CellSolution                    function(state, zero, CellSolution::Kind::difference);
    Halo<double>                    halo(layout);
    for (const auto &[place, quantity, weight] : points)
      {
        const unsigned int cell = positions[place.active_index];
        function.reinit(cell);
        Barycentric point;
        for (unsigned int v = 0; v < point.size(); ++v)
          point[v] = place.point[function.cell.vertex_order[v]];
        for (unsigned int node = 0; node < layout.basis->size(); ++node)
          for (unsigned int c = 0; c < layout.n_components; ++c)
            {
              function.set_to_basis_function(node, c);
              halo.at(rhs, layout.index(cell, node, c)) += weight * quantity(function, point);
            }
      }
    halo.add(rhs, Slots::resolved);
  }

  void
  RefinementPlan::mark_by_dual(const DegreeSeries::DualLoad &load,
                               const double                  reduction,
                               const SolverOptions          &options)
  {
    const OperatorState<double> &state  = estimate.state;
    const DoFLayout             &layout = state.layout();
    DistributedVector<double>    dual, change;
    try
      {
        std::tie(dual, change) = series.solve_dual(load, options);
      }
    catch (const ExcNoConvergence &)
      {
        // The errors of the energy are a less direct guide, but a safe one.
        return mark_cells(layout.basis->dim, estimate.errors, reduction, n_bisections);
      }
    const std::vector<double> changes =
      estimate.gather(state.cell_operator.cell_products(change.begin(), change.begin()));

    // The error of the Dirichlet values enters through the flux of the dual solution there.
    std::vector<double> flux(layout.n_owned), of_values(layout.n_cells, 0.);
    state.cell_operator.apply_plain(flux.data(), dual.begin(), Slots::plain);
    std::vector<double> products(layout.n_owned, 0.);
    layout.for_owned_constrained([&](const std::uint32_t dof) {
      products[dof] = flux[dof] * estimate.last_change.local_element(dof);
    });
    Halo<double> halo(layout);
    halo.read(products.data(), Slots::plain);
    for (unsigned int c = 0; c < layout.n_cells; ++c)
      for (unsigned int node = 0; node < layout.basis->size(); ++node)
        for (unsigned int component = 0; component < layout.n_components; ++component)
          of_values[c] += halo.at(products.data(), layout.index(c, node, component));
    of_values = estimate.gather(of_values);

    // The error of z is taken to exceed its last change by the same factor as that of u does.
    std::vector<CellError> shares = estimate.errors;
    for (std::size_t c = 0; c < shares.size(); ++c)
      {
        const CellRecord &record = estimate.records[c];
        const double      square = shares[c].square + record.to_reported;
        shares[c].square         = std::abs(of_values[c]) +
                           (record.last_change > 0 ?
                              square * std::sqrt(std::max(changes[c], 0.) / record.last_change) :
                              0);
      }
    mark_cells(layout.basis->dim, shares, reduction, n_bisections);
  }

  std::vector<unsigned int>
  RefinementPlan::finish(const SolverOptions &options)
  {
    namespace MPI                   = dealii::Utilities::MPI;
    MPI_Comm           communicator = estimate.state.layout().communicator();
    const SimplexMesh &mesh         = estimate.whole.current;
    MPI::max(n_bisections, communicator, n_bisections);
    MPI::min(allowed_slopes, communicator, allowed_slopes);
    std::vector<CellError> of_energy = estimate.errors, of_shape;
    for (std::size_t c = 0; c < mesh.cells.size(); ++c)
      {
        const Misfit &misfit = estimate.whole.shape_errors[c].measured;
        of_energy[c].square += estimate.records[c].to_reported;
        of_shape.push_back({misfit.volume * estimate.misfit_weight(c), order_of_volumes});
        for (unsigned int v = 0; v <= mesh.dim; ++v)
          if (const double allowed = allowed_slopes[mesh.cells[c].vertices[v]];
              misfit.slope > allowed)
            n_bisections[c] = std::max(
              n_bisections[c], bisections_for(misfit.slope / allowed, order_of_slopes, mesh.dim));
      }

    if (for_energy < 1)
      mark_cells(mesh.dim, of_energy, for_energy, n_bisections);
    if (for_shape < 1)
      mark_cells(mesh.dim, of_shape, for_shape, n_bisections);
    // The cells that the energy needs serve flows and means too. Once it is met, they get a dual of
    // their own.
    if (for_means < 1 && !(for_energy < 1))
      mark_by_dual(add_uniform_load, for_means, options);
    if (for_points < 1 && MPI::max(points.size(), communicator) > 0)
      mark_by_dual(
        [&](const OperatorState<double> &state, double *rhs) { add_point_loads(state, rhs); },
        for_points, options);
    // If no cause stands out, the errors of the cells decide.
    if (std::all_of(n_bisections.begin(), n_bisections.end(),
                    [](const unsigned int count) { return count == 0; }))
      {
        mark_cells(mesh.dim, of_energy, 1, n_bisections);
        mark_cells(mesh.dim, of_shape, 1, n_bisections);
      }
    return n_bisections;
  }
} // namespace DoGIP::internal
