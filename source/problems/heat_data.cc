#include "problems/heat_data.h"

#include <set>

#include "base/error.h"
#include "coefficients/basic_fields.h"
#include "coefficients/combined_field.h"
#include "coefficients/material.h"

namespace DoGIP::internal
{
  namespace
  {
    /** How much a law rises over an increment of u, or with a negative @p sign how much it falls.
     * It is never negative. */
    double
    change_of(const LocalLaw &law, const double u, const double increment, const double sign)
    {
      // A law need not be defined beyond u.
      return std::fmax(sign * (law(u + increment) - law(u)), 0);
    }

    /** That change of a field with the sign of a @p unit, divided by the size of that. It is null
     * if the field does not depend on u. */
    FieldPointer
    change_of(const FieldPointer &field, const HeatState &state, const double unit)
    {
      if (!Dependence({field}).on_u)
        return nullptr;
      return at_solution(
        at_time(field, state.time), state.solution,
        [increment = state.increment, unit](const LocalLaw &law, const double u,
                                            double /*earlier*/) {
          return Value::scalar(change_of(law, u, increment, std::copysign(1., unit)) /
                               std::abs(unit));
        },
        make_constant_field(0));
    }

    /** A field times u, with the rule of the fields that depend on u. */
    FieldPointer
    times_u(const FieldPointer &field, const HeatState &state)
    {
      const Law identity{[](const Position & /*point*/, const double u, double /*parameter*/) {
                           return Value::scalar(u);
                         },
                         false};
      return product_of(field, state.value_of(make_law_field(identity)));
    }

    FieldPointer
    checked_emissivity(const FaceConditions &face, const HeatState &state)
    {
      return combine_scalars(state.value_of(face.emissivity), make_constant_field(1),
                             [](const double value, const double most) {
                               if (!(value >= 0 && value <= most))
                                 fail("An emissivity must lie between 0 and 1, but is ", value,
                                      '.');
                               return value;
                             });
    }

    /** The part of H that is not the film coefficient. The rise of that coefficient holds a body
     * also where it vanishes at the temperature of the fluid, as in free convection. */
    FieldPointer
    damping_of(const FaceConditions &face, const HeatState &state)
    {
      const FieldPointer damping =
        sum_of(state.damping_of(face.inflow), change_of(face.film, state, 1));
      return face.emissivity ?
               sum_of(damping, product_of(checked_emissivity(face, state),
                                          change_of(face.black_body, state, state.increment))) :
               damping;
    }
  } // namespace

  FieldPointer
  HeatState::value_of(const FieldPointer &field) const
  {
    return at_solution(at_time(field, time), solution);
  }

  FieldPointer
  HeatState::damping_of(const FieldPointer &inflow) const
  {
    return change_of(inflow, *this, -increment);
  }

  FieldPointer
  HeatState::load_of(const FieldPointer &inflow) const
  {
    return at_solution(at_time(inflow, time), solution,
                       [step = increment](const LocalLaw &law, const double u, double /*earlier*/) {
                         return Value::scalar(law(u) + change_of(law, u, step, -1) / step * u);
                       });
  }

  Dependence
  FaceConditions::transfer_dependence() const
  {
    return Dependence({film, emissivity, black_body, Dependence({inflow}).on_u ? inflow : nullptr});
  }

  Dependence
  FaceConditions::load_dependence() const
  {
    return Dependence({inflow, film, fluid, emissivity, surroundings, black_body});
  }

  FieldPointer
  FaceConditions::transfer_at(const HeatState &state) const
  {
    return sum_of(state.value_of(film), damping_of(*this, state));
  }

  FieldPointer
  FaceConditions::load_at(const HeatState &state) const
  {
    FieldPointer load =
      sum_of(state.value_of(inflow), product_of(state.value_of(film), state.value_of(fluid)));
    if (emissivity)
      {
        const FieldPointer received = PieceMap(
          [law = black_body, degree = state.solution.rule_degree](const FieldPointer &ambient) {
            return at_solution(
              law, {ambient, degree},
              [](const LocalLaw &emission, const double u, double /*earlier*/) {
                if (emission(u) < 0)
                  fail("The ambient of the radiation is ", u,
                       ", which is a negative absolute temperature. For degrees Celsius, set the "
                       "absolute zero to -273.15 (--absolute-zero).");
                return emission.value(u);
              });
          })(state.value_of(surroundings));
        load = sum_of(
          load, product_of(checked_emissivity(*this, state),
                           combine_scalars(received, state.value_of(black_body), std::minus<>())));
      }
    return sum_of(load, times_u(damping_of(*this, state), state));
  }

  FieldPointer
  make_black_body_law(const double stefan_boltzmann, const double absolute_zero)
  {
    return make_law_field({[=](const Position & /*point*/, const double u, double /*parameter*/) {
                             const double absolute = u - absolute_zero;
                             return Value::scalar(stefan_boltzmann * absolute * absolute *
                                                  absolute * std::abs(absolute));
                           },
                           false});
  }

  Dependence
  HeatData::dependence() const
  {
    std::vector<FieldPointer> fields = {diffusion, reaction, source};
    for (const auto &[id, value] : dirichlet)
      fields.push_back(value);
    for (const auto &[id, face] : faces)
      for (const FieldPointer &piece : face.load_dependence().pieces)
        fields.push_back(piece);
    return Dependence(fields);
  }

  FieldPointer
  HeatData::reaction_at(const HeatState &state) const
  {
    return sum_of(state.value_of(reaction), damping_at(state));
  }

  FieldPointer
  HeatData::damping_at(const HeatState &state) const
  {
    const FieldPointer damping = state.damping_of(source);
    return damping ? restrict_to(material, damping) : nullptr;
  }

  FieldsById
  HeatData::transfer_at(const HeatState &state) const
  {
    FieldsById transfer;
    for (const auto &[id, face] : faces)
      if (const FieldPointer own = face.transfer_at(state))
        transfer[id] = own;
    return transfer;
  }

  bool
  HeatData::radiates() const
  {
    return std::any_of(faces.begin(), faces.end(),
                       [](const auto &entry) { return entry.second.emissivity != nullptr; });
  }

  bool
  HeatData::sets_level() const
  {
    return !dirichlet.empty() || reaction || Dependence({source}).on_u ||
           std::any_of(faces.begin(), faces.end(), [](const auto &entry) {
             const FaceConditions &face = entry.second;
             return face.film || face.emissivity || Dependence({face.inflow}).on_u;
           });
  }

  double
  HeatData::natural_temperature() const
  {
    return std::pow(stefan_boltzmann, -0.25);
  }

  FieldPointer
  lasting_material_of(const std::vector<FieldPointer> &coefficients)
  {
    std::vector<FieldPointer> samples;
    for (const FieldPointer &coefficient : coefficients)
      if (Dependence({coefficient}).pieces.empty())
        samples.push_back(coefficient);
      else
        {
          // A table may vanish at both of its ends, so the samples lie between its points and at
          // temperatures of all usual sizes.
          const Dependence       dependence({coefficient});
          std::vector<double>    times = {0};
          const std::set<double> breakpoints(dependence.breakpoints.begin(),
                                             dependence.breakpoints.end());
          constexpr std::size_t  max_times = 8;
          for (auto next = breakpoints.upper_bound(0);
               next != breakpoints.end() && times.size() < max_times; ++next)
            times.push_back((*next + (next == breakpoints.begin() ? 0 : *std::prev(next))) / 2);
          times.push_back(1e9);
          const std::vector<double> values =
            dependence.on_u ? std::vector{370., 0.37, 37., 137., 737., 1370.} : std::vector{0.};
          for (std::size_t i = 0; i < std::max(times.size(), values.size()); ++i)
            samples.push_back(at_solution(at_time(coefficient, times[i % times.size()]),
                                          {make_constant_field(values[i % values.size()]), 0}));
        }
    return material_of(samples);
  }

  HeatState
  make_heat_state(const double time, FieldPointer u, const unsigned int degree, const double size)
  {
    constexpr double relative_increment = 1e-4;
    return {time, {std::move(u), 2 * degree + 1}, relative_increment * (size > 0 ? size : 1)};
  }
} // namespace DoGIP::internal
