#include "problems/heat_system.h"

#include "coefficients/coefficient_access.h"
#include "coefficients/combined_field.h"
#include "coefficients/material.h"
#include "operators/integration_reports.h"
#include "problems/messages.h"
#include "solvers/analysis/vector_operations.h"

namespace DoGIP::internal
{
  namespace
  {
    Dependence
    dependence_of_transfer(const HeatData &data)
    {
      std::vector<FieldPointer> pieces;
      for (const auto &[id, face] : data.faces)
        for (const FieldPointer &piece : face.transfer_dependence().pieces)
          pieces.push_back(piece);
      return Dependence(pieces);
    }

    Dependence
    dependence_of_values(const FieldsById &values)
    {
      std::vector<FieldPointer> fields;
      for (const auto &[id, field] : values)
        fields.push_back(field);
      return Dependence(fields);
    }

    /** The holes of the lasting material. A conductivity that vanishes at the first guess makes
     * none. */
    template <int dim>
    Holes
    lasting_holes(const Operator<dim> &matrix, const HeatData &data)
    {
      if (OperatorAccess::state(matrix)->holes.empty() ||
          Dependence({data.diffusion, data.reaction}).pieces.empty())
        return OperatorAccess::state(matrix)->holes;
      Operator<dim> body;
      body.reinit(matrix, {{}, CoefficientAccess::wrap<dim>(data.material)});
      return OperatorAccess::state(body)->holes;
    }
  } // namespace

  template <int dim>
  HeatSystem<dim>::HeatSystem(DiscreteHeatProblem<dim> &discrete)
    : discrete(discrete)
    , data(*discrete.data)
    , layout(OperatorAccess::state(discrete.matrix)->layout())
    , holes(lasting_holes(discrete.matrix, data))
    , state(make_heat_state(0, data.initial, layout.basis->degree, 0))
    , of_cells(
        {data.diffusion, data.reaction, Dependence({data.source}).on_u ? data.source : nullptr})
    , of_transfer(dependence_of_transfer(data))
    , of_all(data.dependence())
    , sources(Dependence({data.source}),
              [this](PieceMap map) { return integrate({map(data.source)}); })
    , values(dependence_of_values(data.dirichlet),
             [this](PieceMap map) { return interpolate_values(std::move(map)); })
    , constant_face_load(integrate_faces(state, false))
  {
    discrete.solid =
      holes.empty() ? Coefficient<dim>() : CoefficientAccess::wrap<dim>(data.material);
  }

  template <int dim>
  typename HeatSystem<dim>::Vector
  HeatSystem<dim>::integrate(const ComponentLoad &load) const
  {
    const OperatorState<double> &matrix = *OperatorAccess::state(discrete.matrix);
    Vector                       integrals(layout.partitioner);
    if (load.source || !load.fluxes.empty())
      discrete.integration_report =
        worse_of(discrete.integration_report,
                 integrate_load(*matrix.discretization, holes, load, matrix.control, Slots::plain,
                                integrals.begin()));
    return integrals;
  }

  template <int dim>
  typename HeatSystem<dim>::Vector
  HeatSystem<dim>::interpolate_values(PieceMap map) const
  {
    BoundaryValues<dim> mapped;
    for (const auto &[id, field] : data.dirichlet)
      mapped[id] = CoefficientAccess::wrap<dim>(map(field));
    const dealii::AffineConstraints<double> constraints =
      make_constraints(*discrete.mesh.mapping, discrete.dof_handler, mapped,
                       CoefficientAccess::wrap<dim>(data.material), discrete.mesh.pins);
    Vector result(layout.partitioner);
    layout.for_owned_constrained([&](const std::uint32_t dof) {
      result.local_element(dof) =
        constraints.get_inhomogeneity(layout.partitioner->local_to_global(dof));
    });
    return result;
  }

  template <int dim>
  typename HeatSystem<dim>::Vector
  HeatSystem<dim>::integrate_faces(const HeatState &at, const bool are_varying) const
  {
    FieldsById fluxes;
    for (const auto &[id, face] : data.faces)
      if (face.load_dependence().pieces.empty() != are_varying)
        fluxes[id] = face.load_at(at);
    return integrate({{}, fluxes});
  }

  template <int dim>
  typename HeatSystem<dim>::Vector
  HeatSystem<dim>::project(const FieldPointer &field) const
  {
    Vector u(layout.partitioner);
    if (const std::optional<Value> value = field->constant_value(); value && !value->is_tensor)
      {
        DOGIP_REQUIRE(std::isfinite(value->components[0]),
                      "The initial value must be a finite number, but is ", value->components[0],
                      '.');
        return u = value->components[0];
      }
    // Where there is no capacity, any small weight will do.
    const FieldPointer weight =
      combine_scalars(at_solution(at_time(data.capacity, 0), {field, state.solution.rule_degree}),
                      data.material, [](const double capacity, const double material) {
                        constexpr double least_weight = 1e-9;
                        return material * (capacity == 0 ? least_weight : capacity);
                      });
    Operator<dim> mass;
    mass.reinit(*discrete.mesh.mapping, discrete.dof_handler,
                make_constraints(*discrete.mesh.mapping, discrete.dof_handler),
                {{}, CoefficientAccess::wrap<dim>(weight)}, discrete.options.operator_options);
    Vector heat, projection;
    mass.compute_rhs(heat, {CoefficientAccess::wrap<dim>(product_of(weight, field))});
    Solver<dim>(mass, discrete.options.solver_options).solve(projection, heat);
    std::copy(projection.begin(), projection.end(), u.begin());
    return u;
  }

  template <int dim>
  FieldPointer
  HeatSystem<dim>::field_of(const Vector &u) const
  {
    return CoefficientAccess::field(Coefficient<dim>::from_solution(
      discrete.matrix, u,
      [bounds = law_range](const dealii::Point<dim> & /*point*/, const double value) {
        return std::clamp(value, bounds.lowest, bounds.highest);
      }));
  }

  template <int dim>
  bool
  HeatSystem<dim>::linearize(const double time, const Vector &u)
  {
    // Should this throw, the time that is not a number makes the next call start afresh.
    const bool is_new_time = std::exchange(state.time, NAN) != time || source_load.size() == 0;
    const auto has_changed = [&](const Dependence &part) {
      return part.on_u || (part.on_time && is_new_time);
    };
    HeatState next = of_all.on_u ? make_heat_state(time, field_of(u), layout.basis->degree,
                                                   range_of(u).magnitude()) :
                                   state;
    next.time      = time;

    const bool is_new_matrix = has_changed(of_cells) || has_changed(of_transfer);
    if (is_new_matrix)
      {
        if (!cells || has_changed(of_cells))
          {
            Operator<dim> own;
            own.reinit(discrete.matrix,
                       {CoefficientAccess::wrap<dim>(next.value_of(data.diffusion)),
                        CoefficientAccess::wrap<dim>(data.reaction_at(next))});
            cells = OperatorAccess::state(own);
            reaction_integrals.reinit(0);
          }
        const FieldsById transfer = data.transfer_at(next);
        OperatorAccess::set_state(discrete.matrix,
                                  transfer.empty() ? cells : with_face_term(*cells, transfer));
      }
    if (has_changed(of_all) || source_load.size() == 0)
      {
        const auto evaluate = [&](const FieldPointer &piece) { return next.load_of(piece); };
        source_load         = sources.at(evaluate);
        inhomogeneities     = values.at(evaluate);
        face_load           = integrate_faces(next, true);
        face_load += constant_face_load;
      }
    state = next;
    return is_new_matrix;
  }

  template <int dim>
  void
  HeatSystem<dim>::impose_values(Vector &u) const
  {
    distribute(layout, u.begin(), inhomogeneities.begin());
  }

  template <int dim>
  typename HeatSystem<dim>::Vector
  HeatSystem<dim>::inflow(const Vector &u) const
  {
    Vector result(layout.partitioner);
    OperatorAccess::state(discrete.matrix)
      ->cell_operator.apply_plain(result.begin(), u.begin(), Slots::plain);
    result.sadd(-1, 1, source_load);
    return result += face_load;
  }

  template <int dim>
  double
  HeatSystem<dim>::generated_power(const Vector &u)
  {
    if (reaction_integrals.size() == 0)
      {
        const OperatorState<double> &matrix = *OperatorAccess::state(discrete.matrix);
        Vector                       ones(layout.partitioner);
        ones = 1;
        reaction_integrals.reinit(layout.partitioner);
        matrix.cell_operator.apply_plain(reaction_integrals.begin(), ones.begin(), Slots::plain,
                                         matrix.n_cell_summands());
      }
    return sum_of_entries(source_load) - reaction_integrals * u;
  }

  template <int dim>
  FieldPointer
  HeatSystem<dim>::capacity_between(const double  time,
                                    const Vector &first,
                                    const Vector &second) const
  {
    FieldPointer capacity = at_time(data.capacity, time);
    if (Dependence({capacity}).on_u)
      capacity =
        at_solution(capacity, {field_of(second), state.solution.rule_degree, field_of(first)},
                    [](const LocalLaw &law, const double u, const double earlier) {
                      return Value::scalar(law.mean(earlier, u));
                    });
    return holes.in_material(capacity);
  }

  template <int dim>
  Interval
  HeatSystem<dim>::range_of(const Vector &u) const
  {
    return holes.range_in_material(layout, u.begin());
  }

  template <int dim>
  FixedPointProblem
  HeatSystem<dim>::fixed_point_problem(std::function<Vector(const Vector &)> correction) const
  {
    return {std::move(correction),
            [this](const Vector &step) { return range_of(step).magnitude(); },
            [this](const Vector &u) {
              constexpr double least_variation = 1e-4;
              const Interval   range           = range_of(u);
              return std::max(range.length(), least_variation * range.magnitude());
            },
            // The tangent of T⁴ at a cold body overshoots without bound, so the temperature may at
            // most double.
            [this](const Vector &u) {
              return data.radiates() ?
                       std::max(std::abs(range_of(u).highest - data.absolute_zero.value_or(0)),
                                data.natural_temperature()) :
                       HUGE_VAL;
            }};
  }

  template <int dim>
  void
  HeatSystem<dim>::publish(const Vector &storage, const unsigned int n_nonlinear_iterations)
  {
    discrete.set_data(state);
    discrete.probes->reinit(discrete.matrix);
    discrete.rhs = inflow(inhomogeneities);
    condense(layout, discrete.rhs.begin());
    discrete.rhs += inhomogeneities;
    discrete.storage                = storage;
    discrete.n_nonlinear_iterations = n_nonlinear_iterations;
  }

  template <int dim>
  void
  HeatSystem<dim>::check_absolute_temperature(const Interval &range,
                                              const double    allowed_share) const
  {
    const double zero = data.absolute_zero.value_or(0);
    DOGIP_REQUIRE(!data.radiates() || range.lowest >= zero - allowed_share * range.length(),
                  "The solution falls to ", range.lowest,
                  ", which is a negative absolute temperature. Either more heat is drawn than can "
                  "flow in, or the absolute zero is not ",
                  zero, " (--absolute-zero).");
  }

  template <int dim>
  void
  HeatSystem<dim>::warn_if_celsius(const double highest)
  {
    // Space is colder than the first of these in kelvin, and most other things are warmer than the
    // second.
    constexpr double coldest_room = 5, hottest_room = 150;
    // With a far larger σ the problem has been made dimensionless.
    constexpr double greatest_constant  = 1e-6;
    bool             looks_like_celsius = highest < hottest_room;
    for (const auto &[id, face] : data.faces)
      if (const auto ambient =
            face.surroundings ? at_time(face.surroundings, 0)->constant_value() : std::nullopt)
        looks_like_celsius |=
          ambient->components[0] >= coldest_room && ambient->components[0] < hottest_room;
    if (looks_like_celsius && data.radiates() && !data.absolute_zero &&
        data.stefan_boltzmann < greatest_constant)
      send(
        discrete.message_handler(), MessageKind::warning,
        "Radiation needs absolute temperatures, but these look like degrees Celsius. If they are, "
        "set the absolute zero to -273.15 (--absolute-zero). If they are kelvin, set it to 0.");
  }

  template class HeatSystem<2>;
  template class HeatSystem<3>;
} // namespace DoGIP::internal
