#include "common/formulas/entry_parser.h"

#include "common/console/console.h"
#include "common/formulas/expression.h"
#include "common/formulas/formula_coefficients.h"
#include "common/formulas/parsed_value.h"

namespace DoGIP::applications
{
  template <int dim>
  EntryParser<dim>::EntryParser(const Mesh<dim>     &mesh,
                                const std::string   &level_set_text,
                                std::optional<Image> image)
    : mesh(mesh)
    , image(std::move(image))
  {
    if (level_set_text.empty())
      return;
    const auto expression = std::make_shared<const Expression>(level_set_text, "level-set");
    DOGIP_REQUIRE(!expression->uses_grey, "--level-set cannot use 'grey'. Select voxels in the "
                                          "coefficient, as in if(grey > 100, 10, 1).");
    std::map<std::string, Coefficient<dim>> level_sets;
    inside = region_of<dim>(Shape::of(level_set_text), level_sets);
  }

  template <int dim>
  Entry
  EntryParser<dim>::split(const std::string &option, const std::string &text, const Place place)
  {
    Entry entry = split_entry(text);
    for (const MeshGroup &group : place == Place::cells ? mesh.materials : mesh.boundaries)
      if (group.name.size() > entry.prefix.size() && text.rfind(group.name + ':', 0) == 0)
        entry = {group.name, dealii::Utilities::trim(text.substr(group.name.size() + 1))};
    DOGIP_REQUIRE(place == Place::cells || !entry.prefix.empty(), "--", option, " \"", text,
                  "\" does not say where it applies. Write \"TAG: EXPR\", with 'all' for the "
                  "whole boundary.");
    uses_level_set |= entry.prefix == "inside" || entry.prefix == "outside";
    return entry;
  }

  template <int dim>
  void
  EntryParser<dim>::parse(const std::string &option,
                          const std::string &text,
                          Coefficient<dim>  &value)
  {
    if (known.count({option, text}) == 0)
      {
        const ParsedValue<dim> parsed(option, text, {image, mesh.bounding_box, end_time, allows_u});
        uses_image |= parsed.uses(&Expression::uses_grey);
        known[{option, text}] = parsed.coefficient();
      }
    value = known.at({option, text});
  }

  template <int dim>
  void
  EntryParser<dim>::warn_if_unused() const
  {
    if (!inside.empty() && !uses_level_set && mesh.level_set.empty())
      warn("--level-set has no effect, since no entry begins with 'inside:' or 'outside:'.");
    if (image && !uses_image)
      warn("The values of --image have no effect, since no expression uses 'grey'.");
  }

  template class EntryParser<2>;
  template class EntryParser<3>;
} // namespace DoGIP::applications
