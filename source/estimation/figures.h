#ifndef dogip_internal_estimation_figures_h
#define dogip_internal_estimation_figures_h

#include <dogip/problems/elastic_problem.h>
#include <dogip/problems/heat_problem.h>

// The numbers of a result as one list, so that the estimate need not know the equation.

namespace DoGIP::internal
{
  /** One number of a result. */
  struct Figure
  {
    /** How its error is estimated. */
    enum class Kind
    {
      energy,
      /** A flux through a group, or a component of a reaction. */
      flow,
      /** A component of the moment of a reaction. */
      moment,
      /** A mean, an integral or a norm of the solution. */
      mean,
      /** A volume or an area. */
      measure,
      /** The integral of the density. */
      mass,
      /** A component of the solution at a probe, or of its flux or stress. */
      probe_value,
      probe_flux,
      /** The extremes of u or the greatest displacement, and the greatest von Mises stress. */
      lowest,
      highest,
      peak_stress
    };

    /** The component of a probe_flux that stands for the von Mises stress. */
    static constexpr unsigned int von_mises = 6;

    /** The component of the highest displacement, which stands for its length. */
    static constexpr unsigned int length = 7;

    Kind kind;
    /** The number, within its result. */
    double *value;
    /** The size to which an accuracy is relative. */
    double scale;
    /** Whether the accuracy applies to it. */
    bool is_governed;
    /** What messages call it. */
    std::string name;
    /** The group of a flow, or a reported group. Without one, a figure is of the whole body. */
    std::optional<std::string> group = {};
    /** The component, in the order of Voigt for a stress, and the number of the probe. */
    unsigned int component = 0;
    std::size_t  probe     = 0;
    /** If the scale is a local one, the size of such values in the whole body, to which the error
     * of the solver is relative. */
    double scale_of_body = 0;
  };

  /** A scale is at least this share of the body's typical value, since no relative accuracy can be
   * asked of a zero. */
  constexpr double least_scale = 1e-4;

  /** The figures that all results have. */
  template <int dim>
  std::vector<Figure>
  common_figures(Result<dim> &result)
  {
    using Kind                  = Figure::Kind;
    std::vector<Figure> figures = {
      {Kind::energy, &result.energy, result.energy, true, "the energy"},
      {Kind::measure, &result.volume, result.volume, false, "the volume"},
      {Kind::mean, &result.l2_norm, result.l2_norm, false, "the L2 norm"}};
    for (double &integral : result.integral)
      figures.push_back(
        {Kind::mean, &integral, result.l2_norm * std::sqrt(result.volume), false, "the integral"});
    return figures;
  }

  /** All figures of a result, in an order that depends on the problem alone. The scale of a flow is
   * only a lower bound. */
  template <int dim>
  std::vector<Figure>
  figures_of(HeatResult<dim> &result)
  {
    using Kind                  = Figure::Kind;
    std::vector<Figure> figures = common_figures(result);
    const double        range   = std::max(result.u_max - result.u_min,
                                           least_scale * std::max(result.u_max, -result.u_min)),
                 least_flow     = range > 0 ? least_scale * result.energy / range : 0;
    figures.push_back({Kind::lowest, &result.u_min, range, false, "the least u"});
    figures.push_back({Kind::highest, &result.u_max, range, false, "the greatest u"});
    figures.push_back({Kind::flow, &result.net_flux, least_flow, false, "the net inflow"});
    for (auto &[group, flux] : result.fluxes)
      figures.push_back({Kind::flow, &flux, least_flow, true, "the flux through " + group, group});
    for (std::size_t p = 0; p < result.probes.size(); ++p)
      {
        auto             &probe = result.probes[p];
        const std::string where = " at probe " + std::to_string(p + 1);
        figures.push_back({Kind::probe_value, &probe.u, range, true, "u" + where, {}, 0, p});
        for (unsigned int c = 0; c < dim; ++c)
          figures.push_back({Kind::probe_flux,
                             &probe.flux[c],
                             probe.flux.norm(),
                             false,
                             "the flux" + where,
                             {},
                             c,
                             p});
      }
    for (auto &[name, group] : result.groups)
      figures.insert(
        figures.end(),
        {{Kind::measure, &group.measure, group.measure, false, "the measure of " + name, name},
         {Kind::mean, &group.u_mean, range, true, "the mean on " + name, name},
         {Kind::lowest, &group.u_min, range, true, "the least u on " + name, name},
         {Kind::highest, &group.u_max, range, true, "the greatest u on " + name, name}});
    return figures;
  }

  template <int dim>
  std::vector<Figure>
  figures_of(ElasticResult<dim> &result)
  {
    using Kind                  = Figure::Kind;
    std::vector<Figure> figures = common_figures(result);
    const double        typical = result.l2_norm / std::sqrt(result.volume),
                 least_stress   = least_scale * result.max_von_mises;
    // The components of a vector share the scale of the largest.
    const auto add_vector = [&](Figure figure, const unsigned int n_components,
                                const double least) {
      figure.scale = least;
      for (unsigned int c = 0; c < n_components; ++c)
        figure.scale = std::max(figure.scale, std::abs(figure.value[c]));
      for (unsigned int c = 0; c < n_components; ++c, ++figure.value)
        {
          figure.component = figure.kind == Kind::probe_flux && dim == 2 && c == 2 ? 5 : c;
          figures.push_back(figure);
        }
    };
    figures.push_back({Kind::peak_stress, &result.max_von_mises, result.max_von_mises, false,
                       "the greatest stress"});
    figures.push_back({Kind::highest,
                       &result.max_displacement,
                       result.max_displacement,
                       false,
                       "the greatest displacement",
                       {},
                       Figure::length});
    const double least_force = typical > 0 ? least_scale * result.energy / typical : 0;
    add_vector({Kind::flow, &result.net_reaction[0], 0, false, "the net reaction"}, dim,
               least_force);
    for (auto &[group, force] : result.reactions)
      add_vector({Kind::flow, &force[0], 0, true, "the reaction of " + group, group}, dim,
                 least_force);
    for (auto &[group, moment] : result.reaction_moments)
      add_vector({Kind::moment, &moment[0], 0, false, "the moment of " + group, group}, 3, 0);
    if (result.mass)
      figures.push_back({Kind::mass, &*result.mass, *result.mass, false, "the mass"});
    for (std::size_t p = 0; p < result.probes.size(); ++p)
      {
        auto             &probe = result.probes[p];
        const std::string where = " at probe " + std::to_string(p + 1);
        add_vector({Kind::probe_value,
                    &probe.displacement[0],
                    0,
                    true,
                    "the displacement" + where,
                    {},
                    0,
                    p,
                    typical},
                   dim, least_scale * typical);
        add_vector({Kind::probe_flux, probe.stress.data(), 0, true, "the stress" + where, {}, 0, p},
                   probe.stress.size(), least_stress);
        figures.push_back({Kind::probe_flux,
                           &probe.von_mises,
                           std::max(probe.von_mises, figures.back().scale),
                           true,
                           "the stress" + where,
                           {},
                           Figure::von_mises,
                           p});
      }
    for (auto &[name, group] : result.groups)
      {
        figures.push_back(
          {Kind::measure, &group.measure, group.measure, false, "the measure of " + name, name});
        add_vector({Kind::mean, &group.displacement[0], 0, true, "the displacement of " + name,
                    name, 0, 0, typical},
                   dim, least_scale * typical);
        figures.push_back({Kind::peak_stress, &group.max_von_mises,
                           std::max(group.max_von_mises, least_stress), true,
                           "the greatest stress on " + name, name});
      }
    return figures;
  }
} // namespace DoGIP::internal

#endif
