#include "estimation/figure_errors.h"

namespace DoGIP::internal
{
  namespace
  {
    using Kind = Figure::Kind;

    /** Other figures converge less evenly than the energy. Their remainder is larger by the first
     * factor, and is at least the second. */
    constexpr double global_safety = 1.3, least_global_factor = 0.4;

    /** The changes at a probe are sampled in its cell, shrunk towards it by this factor. */
    constexpr double probe_reach = 0.5;

    /** With an infinite energy its remainder means nothing. The error of any other figure is then
     * this multiple of its last change. */
    constexpr double factor_at_infinite_energy = 2;

    /** A local error is at least this multiple of the last change in its cell, and the changes are
     * taken to fall at least by the second factor. */
    constexpr double least_local_factor = 0.35, slowest_local_decay = 0.5;

    /** The search for a peak finds the places where the stress overshoots most, so there the least
     * multiple is larger. */
    constexpr double least_peak_factor = 1.2;

    /** The sum of all further local changes is multiplied by this. */
    constexpr double local_safety = 1.5;

    /** The most by which local_error() can exceed the last change. */
    constexpr double greatest_local_factor =
      local_safety * slowest_local_decay / (1 - slowest_local_decay);

    /** Misplaced material changes the energy by about its own, which is multiplied by this. */
    constexpr double shape_safety = 2;

  } // namespace

  Quantity
  quantity_of(const Figure &figure)
  {
    if (figure.kind == Kind::peak_stress || figure.component == Figure::von_mises)
      return von_mises_at;
    if (figure.component == Figure::length)
      return length_at;
    return [is_flux = figure.kind == Kind::probe_flux,
            c       = figure.component](const CellSolution &function, const Barycentric &point) {
      return is_flux ? function.flux(point)[c] : function.value(point)[c];
    };
  }

  FigureErrors::FigureErrors(const MeshEstimate &estimate, FigureContext figure_context)
    : estimate(estimate)
    , context(std::move(figure_context))
    , infinite(estimate, context)
    , function(estimate.state, estimate.solution)
    , last(estimate.state, estimate.last_change, CellSolution::Kind::difference)
    , previous(estimate.state, estimate.previous_change, CellSolution::Kind::difference)
    , sampler(estimate.state, estimate.state.layout().basis->degree)
    , places(find_points(estimate.state, context.probes, context.has_curved_boundary))
    , gradient_places(avoid_slivers(estimate.state, context.probes, places))
  {
    for (std::size_t c = 0; c < estimate.records.size() && estimate.energy > 0; ++c)
      {
        const double weight = shape_safety * estimate.misfit_weight(c);
        measured_share += weight * estimate.whole.shape_errors[c].measured.volume;
        doubted_share += weight * estimate.whole.shape_errors[c].doubted.volume;
      }
    // Data that balance on the true body miss that on its mesh.
    (measured_share > 0 ? measured_share : doubted_share) += context.imbalance;
  }

  void
  FigureErrors::prepare(std::vector<Figure> &figures)
  {
    if (estimate.is_at_rest)
      return;
    double largest = 0;
    for (const Figure &figure : figures)
      if (figure.kind == Kind::flow && figure.group && !infinite.place_of(figure))
        largest = std::max({largest, std::abs(*figure.value), figure.scale});
    for (Figure &figure : figures)
      if (figure.kind == Kind::flow)
        figure.scale = std::max(figure.scale, largest);
      else if (figure.kind == Kind::moment)
        figure.scale = std::max(figure.scale, largest * estimate.size);
    infinite.find_singular_points(figures);
  }

  std::pair<double, double>
  FigureErrors::error_of_measure(const Figure &figure) const
  {
    // An arc's length is off by θ⁴/960, which is 0.1 times the power 4/3 of its slope θ³/32. The
    // factor leaves a margin of three.
    constexpr double         area_factor = 0.3;
    const SimplexMesh       &mesh        = estimate.whole.current;
    const ResultGroup *const group =
      figure.group ? &context.reported_groups.at(*figure.group) : nullptr;
    std::pair<double, double> errors;
    for (std::size_t c = 0; c < mesh.cells.size(); ++c)
      if (const auto &[measured, doubted] = estimate.whole.shape_errors[c];
          group == nullptr || !group->is_of_faces)
        {
          if (group == nullptr || belongs_to(mesh.cells[c], 0, *group))
            errors = {errors.first + shape_safety * measured.volume,
                      errors.second + shape_safety * doubted.volume};
        }
      else
        for (unsigned int v = 0; v <= mesh.dim; ++v)
          if (belongs_to(mesh.cells[c], v, *group))
            {
              const double area =
                area_factor * mesh.geometry(c).face(v).measure() * reference_volume(mesh.dim - 1);
              errors = {errors.first + area * std::pow(measured.slope, 4. / 3),
                        errors.second + area * std::pow(doubted.slope, 4. / 3)};
            }
    return errors;
  }

  std::pair<double, double>
  FigureErrors::changes_at(const Barycentric &point, const Figure &figure) const
  {
    if (figure.kind != Kind::peak_stress)
      {
        // The von Mises stress or the length of a change bounds the change of such a figure.
        const Quantity quantity = quantity_of(figure);
        return {std::abs(quantity(last, point)), std::abs(quantity(previous, point))};
      }
    // A change of the stress can leave its von Mises stress as it is by chance, so a share of the
    // whole change counts too.
    constexpr double      least_share = 0.3;
    Components            stress      = function.flux(point);
    std::array<double, 2> sizes{};
    for (const unsigned int step : {0, 1})
      {
        const Components change = (step == 0 ? last : previous).flux(point);
        const double     after  = von_mises(stress);
        std::transform(stress.begin(), stress.end(), change.begin(), stress.begin(),
                       std::minus<>());
        sizes[step] =
          std::max(std::abs(after - von_mises(stress)), least_share * von_mises(change));
      }
    return {sizes[0], sizes[1]};
  }

  Hotspot
  FigureErrors::local_error(const MeshPiece &piece, const Barycentric &point, const Figure &figure)
  {
    // A change can pass through zero at the point itself, so its greatest size on the piece counts.
    for (CellSolution *own : {&function, &last, &previous})
      own->reinit(piece.cell);
    std::vector<Barycentric> points = sampler.points_on(piece, function.cell);
    if (figure.kind == Kind::probe_value || figure.kind == Kind::probe_flux)
      for (Barycentric &own : points)
        own = between(point, own, probe_reach);
    points.push_back(point);
    double of_last = 0, of_previous = 0;
    for (const Barycentric &own : points)
      {
        const auto changes = changes_at(own, figure);
        of_last            = std::max(of_last, changes.first);
        of_previous        = std::max(of_previous, changes.second);
      }
    const std::uint32_t number = estimate.number_of(piece.cell);
    const double        decay =
      of_last < slowest_local_decay * of_previous ? of_last / of_previous : slowest_local_decay;
    double error =
      of_last * std::max(figure.kind == Kind::peak_stress ? least_peak_factor : least_local_factor,
                         local_safety * decay / (1 - decay));

    const bool is_gradient = figure.kind == Kind::probe_flux || figure.kind == Kind::peak_stress;
    const auto [measured, doubted] = estimate.slopes_near(number);
    // No polynomial follows the gradient through a jump inside a cell.
    if (const CellRecord &record = estimate.records[number]; is_gradient && record.softest > 0)
      error += *std::max_element(record.fluxes.begin(), record.fluxes.end());
    Hotspot hotspot{piece.cell, point, error, is_gradient ? measured * figure.scale : 0,
                    is_gradient ? doubted * figure.scale : 0};
    if (figure.kind == Kind::peak_stress)
      {
        Components sum{};
        for (const Barycentric &own : points)
          std::transform(sum.begin(), sum.end(), last.flux(own).begin(), sum.begin(),
                         std::plus<>());
        hotspot.mean_change = von_mises(sum) / points.size();
      }
    return hotspot;
  }

  std::vector<Hotspot>
  FigureErrors::hotspots_of_extreme(const Figure &figure, const std::vector<MeshPiece> &pieces)
  {
    // Where a Dirichlet value is the extreme, it is exact, and other nodes count only if their
    // errors reach it.
    const DoFLayout &layout = estimate.state.layout();
    const double     sign   = figure.kind == Kind::highest ? 1 : -1;

    std::vector<Hotspot> hotspots;
    Hotspot              nearest{0, {}, 0, 0, 0, HUGE_VAL};
    MeshPiece            nearest_piece{};
    bool                 is_fixed = true;
    for (const MeshPiece &piece : pieces)
      {
        Hotspot worst{piece.cell, {}, 0, 0, 0, 0};
        for (unsigned int node = 0; node < layout.basis->size(); ++node)
          {
            const Barycentric  &point = layout.basis->nodes[node];
            const std::uint32_t index = layout.index(piece.cell, node), dof = layout.dof(index);
            if ((piece.opposite_vertex != MeshPiece::whole_cell &&
                 point[piece.opposite_vertex] > 0) ||
                dof >= layout.n_owned || !estimate.state.holes.has_material_at(dof))
              continue;
            const double slack = sign * (*figure.value - function.at_node(piece.cell, node)),
                         error = std::abs(last.at_node(piece.cell, node)) *
                                 std::max(estimate.remainder, 1.);
            if (error - slack > worst.of_solution - worst.slack)
              worst = {piece.cell, point, error, 0, 0, slack};
            if (slack < nearest.slack)
              std::tie(nearest.point, nearest.slack, nearest_piece, is_fixed) = std::tuple(
                point, slack, piece, layout.n_components == 1 && index >= layout.n_local);
          }
        if (worst.of_solution > 0)
          hotspots.push_back(worst);
      }
    if (nearest.slack == dealii::Utilities::MPI::min(nearest.slack, layout.communicator()) &&
        std::isfinite(nearest.slack) && (!is_fixed || nearest.slack > 0))
      hotspots.push_back(local_error(nearest_piece, nearest.point, figure));
    return hotspots;
  }

  std::vector<Hotspot>
  FigureErrors::hotspots_of_peak(const Figure &figure, const std::vector<MeshPiece> &pieces)
  {
    // The true peak may lie in any piece whose stress and error together reach the computed one.
    PieceSampler                                         coarse(estimate.state, 2);
    std::vector<std::tuple<double, Barycentric, double>> samples;
    double                                               greatest = 0;
    for (const MeshPiece &piece : pieces)
      {
        function.reinit(piece.cell);
        last.reinit(piece.cell);
        auto &[stress, place, change] = samples.emplace_back();
        for (const Barycentric &point : coarse.points_on(piece, function.cell))
          {
            std::tie(stress, place) =
              std::max(std::tuple(stress, place), std::tuple(von_mises_at(function, point), point));
            change = std::max(change, von_mises_at(last, point));
          }
        greatest = std::max(greatest, stress);
      }
    greatest = dealii::Utilities::MPI::max(greatest, estimate.state.layout().communicator());

    std::vector<Hotspot> hotspots;
    for (std::size_t i = 0; i < pieces.size(); ++i)
      {
        const auto &[stress, place, change] = samples[i];
        const auto [measured, doubted] = estimate.slopes_near(estimate.number_of(pieces[i].cell));
        if (stress > 0 &&
            stress + greatest_local_factor * change + (measured + doubted) * figure.scale >=
              greatest)
          hotspots.emplace_back(local_error(pieces[i], place, figure)).slack = greatest - stress;
      }
    return hotspots;
  }

  std::vector<Hotspot>
  FigureErrors::hotspots_of(const Figure &figure)
  {
    if (figure.kind == Kind::probe_value || figure.kind == Kind::probe_flux)
      {
        const ProbePlace &place =
          (figure.kind == Kind::probe_value ? places : gradient_places)[figure.probe];
        if (place.cell == dealii::numbers::invalid_unsigned_int)
          return {};
        return {local_error({place.cell}, place.point, figure)};
      }
    if (figure.kind != Kind::lowest && figure.kind != Kind::highest &&
        figure.kind != Kind::peak_stress)
      return {};
    const std::vector<MeshPiece> pieces = pieces_of(
      estimate.state, figure.group ? &context.reported_groups.at(*figure.group) : nullptr);
    return figure.kind == Kind::peak_stress ?
             hotspots_of_peak(figure, without_slivers(estimate.state.holes, pieces)) :
             hotspots_of_extreme(figure, pieces);
  }

  FigureError
  FigureErrors::error_of(const Figure         &figure,
                         const double          last_change,
                         const double          previous_change,
                         std::vector<Hotspot> &hotspots)
  {
    FigureError error;
    if ((error.singularity = infinite.place_of(figure)))
      return error;
    const double size = std::max(figure.scale, std::abs(*figure.value));
    error.of_solver =
      context.solver_error * std::max(figure.scale, figure.scale_of_body) +
      rounding_growth * rounding_of_cell_matrices(estimate.state.layout().basis->degree) * size;
    if (figure.kind == Kind::measure || figure.kind == Kind::mass)
      {
        const auto [measured, doubted] = error_of_measure(figure);
        const double density = figure.kind == Kind::mass ? *figure.value / estimate.volume : 1;
        std::tie(error.of_shape, error.of_doubt) = std::pair(density * measured, density * doubted);
        return error;
      }
    // In a body at rest, whatever comes from the gradient is noise.
    if (estimate.is_at_rest &&
        (figure.kind == Kind::energy || figure.kind == Kind::flow || figure.kind == Kind::moment ||
         figure.kind == Kind::probe_flux || figure.kind == Kind::peak_stress))
      error.of_solver += std::abs(*figure.value);
    error.of_shape = measured_share * figure.scale;
    error.of_doubt = doubted_share * figure.scale;

    // The error from everywhere falls about as that of the energy does. A change may be small by
    // chance, so the one before counts too.
    hotspots               = hotspots_of(figure);
    const double remainder = infinite.of_energy ? factor_at_infinite_energy : estimate.remainder;
    double change = std::max(std::abs(last_change), estimate.decay * std::abs(previous_change));
    // The peak of a lower degree is mostly its own local error, and may lie elsewhere.
    if (figure.kind == Kind::peak_stress)
      {
        change = 0;
        for (const Hotspot &own : hotspots)
          change = own.slack == 0 ? own.mean_change : change;
        change = dealii::Utilities::MPI::max(change, estimate.state.layout().communicator());
      }
    if (figure.kind == Kind::energy)
      {
        error.of_solver += estimate.energy_of_rounding;
        error.of_solution = std::max(estimate.squared_error, remainder * std::abs(last_change));
      }
    else
      error.of_solution = std::max(global_safety * remainder, least_global_factor) * change;

    error.of_solution += context.integration_miss * figure.scale;
    error.from_afar = error.of_solution;

    std::array<double, 4> worst{};
    for (const Hotspot &own : hotspots)
      {
        const double sum   = own.of_solution + own.of_shape + own.of_doubt,
                     share = sum > 0 ? 1 - own.slack / sum : 0;
        worst = std::max(worst, {share * sum, share * own.of_solution, share * own.of_shape,
                                 share * own.of_doubt});
      }
    worst             = greatest_of_all_ranks(worst, estimate.state.layout().communicator());
    error.of_solution = std::max(error.of_solution, worst[1]);
    error.of_shape += worst[2];
    error.of_doubt += worst[3];
    return error;
  }
} // namespace DoGIP::internal
