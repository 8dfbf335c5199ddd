#ifndef dogip_applications_common_options_fit_settings_h
#define dogip_applications_common_options_fit_settings_h

#include "common/console/console.h"
#include "common/formulas/expression.h"
#include "common/options/command_line.h"
#include <dogip/triangulation/mesh.h>

namespace DoGIP::applications
{
  /** The options for an interface that the programs share. */
  struct FitSettings
  {
    void
    add_to(CommandLine &command_line)
    {
      command_line.add("level-set", level_set, "EXPR",
                       "An interface that the mesh need not follow; negative inside");
      command_line.add_flag(
        "fit", fit,
        "Make the mesh follow --level-set, for high order; the surface has the tag 'interface'");
    }

    /** @p conditions are the entries "TAG: ..." of all boundary conditions. */
    FitOptions<3>
    options(const unsigned int degree, const std::vector<std::string> &conditions = {}) const
    {
      if (!fit)
        return {};
      DOGIP_REQUIRE(!level_set.empty(), "--fit needs a --level-set.");
      const auto expression = std::make_shared<const Expression>(level_set, "level-set");
      return {[expression](const dealii::Point<3> &point) { return (*expression)(point); },
              {},
              degree > 1,
              std::any_of(conditions.begin(), conditions.end(), [](const std::string &text) {
                return split_entry(text).prefix == "interface";
              })};
    }

    std::string level_set;
    bool        fit = false;
  };

  /** Convert the options of a fit for a mesh of any dimension. In 2D, z is zero. */
  template <int dim>
  FitOptions<dim>
  in_dimension(const FitOptions<3> &fit)
  {
    if (!fit.level_set)
      return {};
    return {[function = fit.level_set](const dealii::Point<dim> &point) {
              return function({point[0], point[1], dim == 3 ? point[dim - 1] : 0});
            },
            fit.periodic_axes, fit.is_curved, fit.has_conditions};
  }

  /** Warn of what a fit has missed. */
  template <int dim>
  void
  warn_if_unfitted(const Mesh<dim> &mesh, const FitOptions<3> &fit)
  {
    if (const std::uint64_t n_cells = mesh.fit_report.n_unfitted_cells; n_cells > 0)
      warn(concatenate(
        n_cells, " cells could not be fitted, at creases or at features finer than the mesh. ",
        fit.has_conditions ?
          "The conditions on 'interface' act on the mesh's faces, which cut those creases and miss "
          "those features." :
          "They keep their exact weights, with which the error there falls more slowly."));
  }
} // namespace DoGIP::applications

#endif
