#ifndef dogip_applications_common_material_settings_h
#define dogip_applications_common_material_settings_h

#include "common/command_line.h"
#include "common/expression_fields.h"
#include "common/messages.h"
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
                  "Instead of both: the 3x3 or 6x6 Voigt matrix, by rows with ';' between");
      options.add_choice("plane", plane, {"strain", "stress"},
                         "What is zero across the plane in 2D");
    }

    bool
    empty() const
    {
      return young.empty() && poisson.empty() && stiffness.empty();
    }

    void
    check() const
    {
      DOGIP_REQUIRE(stiffness.empty() ? !young.empty() && !poisson.empty() :
                                        young.empty() && poisson.empty(),
                    "Give the material either by both --young and --poisson, or by --stiffness.");
    }

    template <int dim>
    ElasticMaterial<dim>
    material(const ExpressionFields<dim> &fields) const
    {
      DOGIP_REQUIRE(dim == 2 || plane == "strain", "--plane stress needs a 2D mesh.");
      if (!stiffness.empty())
        return {{}, {}, Plane::strain, fields.in_cells("stiffness", stiffness, std::nullopt)};
      // A hole needs no ratio. Anywhere else, the library refuses this one.
      return {fields.in_cells("young", young, std::nullopt),
              fields.in_cells("poisson", poisson, NAN),
              plane == "stress" ? Plane::stress : Plane::strain};
    }

    std::vector<std::string> young, poisson, stiffness;
    std::string              plane = "strain";
  };
} // namespace DoGIP::applications

#endif
