#ifndef dogip_applications_common_options_material_settings_h
#define dogip_applications_common_options_material_settings_h

#include <dogip/problems/elastic_problem.h>

#include "common/formulas/entry_parser.h"
#include "common/options/command_line.h"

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

    /** Refuse an incomplete material before a large mesh is read. */
    void
    check() const
    {
      DOGIP_REQUIRE(young.empty() ? !stiffness.empty() : !poisson.empty(),
                    "Give the material either by both --young and --poisson, or by --stiffness.");
    }

    /** A body of this material, without supports and loads. */
    template <int dim>
    ElasticProblem<dim>
    read(EntryParser<dim> &parser) const
    {
      ElasticProblem<dim> body;
      body.inside = parser.inside;
      parser.read(body.young, young, Place::cells);
      parser.read(body.poisson, poisson, Place::cells);
      parser.read(body.stiffness, stiffness, Place::cells);
      if (!plane.empty())
        body.plane = plane == "stress" ? Plane::stress : Plane::strain;
      return body;
    }

    std::vector<std::string> young, poisson, stiffness;
    std::string              plane;
  };
} // namespace DoGIP::applications

#endif
