#ifndef dogip_applications_common_options_material_settings_h
#define dogip_applications_common_options_material_settings_h

#include "common/options/command_line.h"
#include "common/console/console.h"
#include "common/formulas/expression_fields.h"
#include "common/console/messages.h"
#include <dogip/operators/elastic_operator.h>

namespace DoGIP::applications
{
  /** The options for an elastic material. */
  struct MaterialSettings
  {
    void
    add_to(CommandLine &options)
    {
      options.add("young", young, "\"[WHERE:] EXPR\"", "Young's modulus; 0 is a hole");
      options.add("poisson", poisson, "\"[WHERE:] EXPR\"", "Poisson's ratio, between -1 and 0.5");
      options.add("stiffness", stiffness, "\"[WHERE:] ...\"",
                  "Instead of both, for some or all materials: the 3x3 or 6x6 Voigt matrix, by "
                  "rows with ';' between");
      options.add_choice(
        "plane", plane, {"strain", "stress"},
        "What is zero across the plane in 2D (default: strain, or what an Abaqus mesh says)");
    }

    bool
    empty() const
    {
      return young.empty() && poisson.empty() && stiffness.empty();
    }

    void
    check() const
    {
      DOGIP_REQUIRE(young.empty() ? !stiffness.empty() : !poisson.empty(),
                    "Give the material either by both --young and --poisson, or by --stiffness.");
    }

    /** The model that --plane asks for, or else the mesh file. */
    Plane
    choose_plane(const PlaneModel of_file) const
    {
      DOGIP_REQUIRE(of_file != PlaneModel::axisymmetric,
                    "The mesh has axisymmetric elements, whose hoop strain no plane model has. "
                    "Revolve the section, and mesh that body with tetrahedra.");
      const Plane chosen = plane == "stress" || (plane.empty() && of_file == PlaneModel::stress) ?
                             Plane::stress :
                             Plane::strain;
      if (young.empty())
        return chosen;
      if (of_file == PlaneModel::mixed)
        warn(concatenate("The mesh has elements of both plane stress and plane strain, but all are "
                         "solved in plane ",
                         chosen == Plane::stress ? "stress." : "strain."));
      else if (plane.empty() && of_file == PlaneModel::stress)
        note("The mesh has elements of plane stress, and is solved as such. --plane strain "
             "overrides that.");
      return chosen;
    }

    template <int dim>
    ElasticMaterial<dim>
    material(const ExpressionFields<dim> &fields,
             const PlaneModel             of_file = PlaneModel::unspecified) const
    {
      DOGIP_REQUIRE(dim == 2 || plane != "stress", "--plane stress needs a 2D mesh.");
      // Each option is zero where the other one's entry applies.
      const auto share_of = [&](const std::string &wanted) {
        OptionEntries laws;
        if (!young.empty())
          laws.emplace_back("young", young);
        if (!stiffness.empty())
          laws.emplace_back("stiffness", stiffness);
        return fields.in_cells(
          laws, std::nullopt, [&](const std::string &option, const std::string &text) {
            return option == wanted ? fields.parse(option, text) : Coefficient<dim>(0.);
          });
      };
      ElasticMaterial<dim> result;
      result.plane = choose_plane(of_file);
      if (!young.empty())
        {
          result.young = share_of("young");
          // A hole needs no ratio. Anywhere else, the library refuses this one.
          result.poisson = fields.in_cells("poisson", poisson, NAN);
        }
      else if (!poisson.empty())
        warn("--poisson has no effect, since no material has --young.");
      if (!stiffness.empty())
        result.stiffness = share_of("stiffness");
      return result;
    }

    std::vector<std::string> young, poisson, stiffness;
    std::string              plane;
  };
} // namespace DoGIP::applications

#endif
