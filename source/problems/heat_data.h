#ifndef dogip_internal_problems_heat_data_h
#define dogip_internal_problems_heat_data_h

#include "coefficients/dependent_fields.h"

// The data of a HeatProblem on one mesh, and the linear problem that stands in for it at one time
// and near one solution.
//
// The conductivity and the reaction are simply taken at that solution u₀, which is Picard's
// iteration and keeps the matrix symmetric. An inflow q(u) becomes q(u₀) + s (u₀ - u) with a
// damping s ≥ 0. Where q falls, s is its slope, which is Newton's iteration. Where it rises, s is
// zero, which keeps the matrix definite. So the two problems have the same residual at u₀.

namespace DoGIP::internal
{
  /** The time and the solution at which the data are taken. */
  struct HeatState
  {
    /** A field's values. */
    FieldPointer
    value_of(const FieldPointer &field) const;

    /** The damping s of an inflow per volume or area. It is null if that does not depend on u. */
    FieldPointer
    damping_of(const FieldPointer &inflow) const;

    /** q(u₀) + s u₀ for such an inflow. */
    FieldPointer
    load_of(const FieldPointer &inflow) const;

    double   time;
    Solution solution;
    /** The step in u with which slopes are found. */
    double increment;
  };

  /** What flows in through the faces of one id. Absent conditions are null. */
  struct FaceConditions
  {
    /** What the coefficient H of the linear condition M∇u·n = h - H u depends on, and what h does.
     */
    Dependence
    transfer_dependence() const;

    Dependence
    load_dependence() const;

    /** H, which may be null. */
    FieldPointer
    transfer_at(const HeatState &state) const;

    /** h. */
    FieldPointer
    load_at(const HeatState &state) const;

    FieldPointer inflow = {};
    /** Convection. */
    FieldPointer film = {}, fluid = {};
    /** Radiation, and σ T⁴ as a law of u. */
    FieldPointer emissivity = {}, surroundings = {}, black_body = {};
  };

  /** The law σ T⁴. Below the absolute zero it goes on falling, so that there is a solution that
   * shows such temperatures. */
  FieldPointer
  make_black_body_law(double stefan_boltzmann, double absolute_zero);

  struct HeatData
  {
    /** What any of the data but the capacity depend on. */
    Dependence
    dependence() const;

    /** The reaction with the damping of the source. */
    FieldPointer
    reaction_at(const HeatState &state) const;

    /** The damping of the source, in the material. */
    FieldPointer
    damping_at(const HeatState &state) const;

    /** FaceConditions::transfer_at() for the ids that have one. */
    FieldsById
    transfer_at(const HeatState &state) const;

    bool
    radiates() const;

    /** Whether anything but the conductivity sees u itself, and not only its gradient. */
    bool
    sets_level() const;

    /** The absolute temperature at which a black body emits 1 in the user's units. */
    double
    natural_temperature() const;

    FieldPointer diffusion, reaction, source, capacity;
    /** The first guess, with `default_guess` where the user has given none. */
    FieldPointer initial;
    double       default_guess = 0;

    /** It is 1 in the material and 0 in the holes. */
    FieldPointer                           material;
    FieldsById                             dirichlet;
    std::map<unsigned int, FaceConditions> faces;
    std::optional<double>                  absolute_zero;
    double                                 stefan_boltzmann = 0;
  };

  /** The material of coefficients that may depend on t and u: where one of them is not zero, at
   * some time and temperature. */
  FieldPointer
  lasting_material_of(const std::vector<FieldPointer> &coefficients);

  /** The state with a function u of this degree and size. */
  HeatState
  make_heat_state(double time, FieldPointer u, unsigned int degree, double size);
} // namespace DoGIP::internal

#endif
