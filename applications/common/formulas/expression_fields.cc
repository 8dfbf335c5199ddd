#include "common/formulas/expression_fields.h"

#include "common/console/console.h"
#include "common/formulas/expression.h"
#include "common/formulas/formula_coefficients.h"
#include "common/formulas/formula_function.h"

namespace DoGIP::applications
{
  namespace
  {
    using Expressions = std::vector<std::shared_ptr<const Expression>>;

    template <int dim, typename Result>
    Result
    evaluate(const Expressions &components, const dealii::Point<dim> &point, const double grey)
    {
      if constexpr (std::is_same_v<Result, double>)
        return (*components[0])(point, grey);
      else if constexpr (std::is_same_v<Result, VoigtMatrix<dim>>)
        {
          Result matrix;
          for (unsigned int i = 0; i < matrix.size(); ++i)
            matrix[i] = (*components[i])(point, grey);
          return matrix;
        }
      else
        {
          Result tensor;
          for (unsigned int i = 0; i < dim * dim; ++i)
            tensor[i / dim][i % dim] = (*components[i])(point, grey);
          return tensor;
        }
    }

    /** The simplest kind of coefficient for what the components depend on. */
    template <int dim, typename Result>
    Coefficient<dim>
    classify(const Expressions              &components,
             const std::optional<Image>     &image,
             const dealii::BoundingBox<dim> &box)
    {
      const auto any = [&](const bool Expression::*const uses) {
        return std::any_of(components.begin(), components.end(),
                           [&](const auto &component) { return (*component).*uses; });
      };
      const auto function = [components](const dealii::Point<dim> &point, const double grey) {
        return evaluate<dim, Result>(components, point, grey);
      };
      const bool uses_position = any(&Expression::uses_position),
                 uses_grey     = any(&Expression::uses_grey);
      const auto of_point      = [function](const dealii::Point<dim> &point) {
        return function(point, 0);
      };
      DOGIP_REQUIRE(image || !uses_grey, "An expression uses 'grey', but there is no --image.");
      if constexpr (std::is_same_v<Result, VoigtMatrix<dim>>)
        return uses_grey ? Coefficient<dim>::from_stiffness(*image, box, function, uses_position) :
               uses_position ? Coefficient<dim>::from_stiffness(of_point) :
                               Coefficient<dim>::from_stiffness(function({}, 0));
      else if (uses_grey)
        return uses_position ?
                 Coefficient<dim>::from_image(*image, box, function) :
                 Coefficient<dim>::from_image(
                   *image, box, [function](const double grey) { return function({}, grey); });
      else
        return uses_position ? Coefficient<dim>(of_point) : Coefficient<dim>(function({}, 0));
    }

    /** The entry that covers each region, where two different ones for a region are an error. */
    template <typename Key>
    class Claims
    {
    public:
      void
      claim(const Key &key, const std::string &option, const Entry &entry)
      {
        const auto quoted = [](const Entry &own) {
          return concatenate('"', own.prefix, own.prefix.empty() ? "" : ": ", own.expression, '"');
        };
        const auto &[other_option, other] =
          entries.emplace(key, std::pair(option, entry)).first->second;
        DOGIP_REQUIRE(other_option == option && other.expression == entry.expression, "--",
                      other_option, ' ', quoted(other), " and --", option, ' ', quoted(entry),
                      " apply to the same part of the mesh. Keep one of them.");
      }

      std::map<Key, std::pair<std::string, Entry>> entries;
    };

    /** split_entry(), except that the name of a group may hold any character. */
    Entry
    split_at_name(const std::string &text, const std::vector<MeshGroup> &groups)
    {
      Entry entry = split_entry(text);
      for (const MeshGroup &group : groups)
        if (group.name.size() > entry.prefix.size() && text.rfind(group.name + ':', 0) == 0)
          entry = {group.name, dealii::Utilities::trim(text.substr(group.name.size() + 1))};
      return entry;
    }

    /** The materials that have an id without an entry, by name or number, with commas between. */
    std::string
    materials_without_entry(const std::vector<MeshGroup>             &groups,
                            const Claims<dealii::types::material_id> &claims)
    {
      // Of groups that overlap, such as a deck's set of all elements, those without any entry say
      // it best.
      std::string partly, wholly;
      for (const MeshGroup &group : groups)
        if (const std::size_t n_missing =
              std::count_if(group.ids.begin(), group.ids.end(),
                            [&](const unsigned int id) { return claims.entries.count(id) == 0; });
            n_missing > 0)
          {
            std::string &list = n_missing == group.ids.size() ? wholly : partly;
            list += concatenate(
              list.empty() ? "" : ", ", n_missing == group.ids.size() ? "" : "a part of ",
              group.name.empty() ? std::to_string(group.number.value_or(0)) : group.name);
          }
      return wholly.empty() ? partly : wholly;
    }
  } // namespace

  std::vector<std::string>
  split_components(const std::string &option, const std::string &text, const unsigned int n)
  {
    std::vector<std::string> parts;
    std::istringstream       stream(text + ';');
    for (std::string part; std::getline(stream, part, ';');)
      parts.push_back(dealii::Utilities::trim(part));
    DOGIP_REQUIRE(parts.size() == n, "--", option, " takes ", n,
                  " components here, with ';' between, but '", text, "' has ", parts.size(), '.');
    return parts;
  }

  template <int dim>
  ExpressionFields<dim>::ExpressionFields(const Mesh<dim>     &mesh,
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
    level_set = Shape::of(level_set_text);
  }

  template <int dim>
  Coefficient<dim>
  ExpressionFields<dim>::parse(const std::string &option, const std::string &text) const
  {
    Expressions        components;
    std::istringstream parts(text + ';');
    FormulaFeatures    features;
    for (std::string part; std::getline(parts, part, ';');)
      {
        uses_image |=
          components.emplace_back(std::make_shared<const Expression>(part, option))->uses_grey;
        features.add(part);
      }
    const dealii::BoundingBox<dim> &box = mesh.bounding_box;
    if (option == "stiffness" && text != "0")
      {
        split_components(option, text, VoigtMatrix<dim>().size());
        return with_features(classify<dim, VoigtMatrix<dim>>(components, image, box), features,
                             box);
      }
    if (components.size() == 1 && components[0]->uses_position && !components[0]->uses_grey)
      return with_features(
        Coefficient<dim>::from_function(std::make_shared<FormulaFunction<dim>>(text, option)),
        features, box);
    if (components.size() == 1)
      return with_features(classify<dim, double>(components, image, box), features, box);
    DOGIP_REQUIRE(option == "diffusion", "--", option, " takes a scalar, but '", text, "' has ",
                  components.size(), " components.");
    DOGIP_REQUIRE(components.size() == std::size_t(dim) * dim, "--diffusion takes 1 or ", dim * dim,
                  " components in ", dim, "D, but '", text, "' has ", components.size(), '.');
    return with_features(classify<dim, dealii::Tensor<2, dim>>(components, image, box), features,
                         box);
  }

  template <int dim>
  Coefficient<dim>
  ExpressionFields<dim>::in_cells(const std::string              &option,
                                  const std::vector<std::string> &entries,
                                  const std::optional<double>     fallback) const
  {
    return in_cells(
      {{option, entries}}, fallback,
      [&](const std::string &name, const std::string &text) { return parse(name, text); });
  }

  template <int dim>
  Coefficient<dim>
  ExpressionFields<dim>::in_cells(
    const OptionEntries                                                             &options,
    const std::optional<double>                                                      fallback,
    const std::function<Coefficient<dim>(const std::string &, const std::string &)> &make) const
  {
    Claims<dealii::types::material_id> materials;
    Claims<std::string>                regions;
    std::string                        names;
    for (const auto &[option, entries] : options)
      names += (names.empty() ? "--" : " or --") + option;
    for (const auto &[option, entries] : options)
      for (const std::string &text : entries)
        {
          const Entry        entry    = split_at_name(text, mesh.materials);
          const std::string &where    = entry.prefix;
          const auto         is_named = [&](const MeshGroup &group) { return group.name == where; };
          const bool         is_side  = where == "inside" || where == "outside",
                     is_material =
                       std::any_of(mesh.materials.begin(), mesh.materials.end(), is_named);
          DOGIP_REQUIRE(!is_side || level_set || is_material, "--", option, " \"", text,
                        "\" needs a --level-set.");
          DOGIP_REQUIRE(
            !is_side || !level_set || !is_material, "'", where,
            "' is both a side of the level set and a material of the mesh. Rename the material.");
          if (where.empty() || (is_side && level_set))
            regions.claim(where, option, entry);
          else
            for (const dealii::types::material_id id : mesh.material_ids(where))
              materials.claim(id, option, entry);
        }

    const auto from = [&](const std::pair<std::string, Entry> &claim) {
      return make(claim.first, claim.second.expression);
    };
    const auto region = [&](const std::string &name, const Coefficient<dim> &otherwise) {
      const auto entry = regions.entries.find(name);
      return entry == regions.entries.end() ? otherwise : from(entry->second);
    };
    if (const std::string missing = materials_without_entry(mesh.materials, materials);
        !missing.empty() && regions.entries.count("") == 0 && regions.entries.size() < 2)
      {
        DOGIP_REQUIRE(fallback, names, " has no value for ",
                      regions.entries.empty() ? "the material " + missing :
                                                "one side of the level set",
                      ". For a hole, give it 0.");
        // Unlike a missing source, a material that was forgotten gets a value that means nothing.
        if (*fallback > 0 && !materials.entries.empty())
          warn(concatenate(names, " has no value for the material ", missing,
                           ", so that gets the default ", *fallback,
                           ". Give it one, or an entry without a name for all the rest."));
      }
    Coefficient<dim> rest = region("", fallback.value_or(0));
    if (regions.entries.size() > regions.entries.count(""))
      {
        const Coefficient<dim> inside = region("inside", rest), outside = region("outside", rest);
        rest = from_shape(*level_set, inside, outside, level_set_parts);
        if (!mesh.level_set.empty())
          rest = mesh.by_side(inside, outside, rest);
        uses_level_set = true;
      }

    std::map<dealii::types::material_id, Coefficient<dim>> by_material;
    for (const auto &[id, claim] : materials.entries)
      by_material[id] = from(claim);
    if (!fallback && regions.entries.empty())
      return Coefficient<dim>::per_material(by_material);
    return by_material.empty() ? rest : Coefficient<dim>::per_material(by_material, rest);
  }

  template <int dim>
  std::vector<Condition>
  ExpressionFields<dim>::on_boundary(const OptionEntries &options, const bool allows_pins) const
  {
    Claims<dealii::types::boundary_id> tagged, everywhere;
    std::vector<Condition>             conditions;
    for (const auto &[option, entries] : options)
      for (const std::string &text : entries)
        {
          const Entry entry = split_at_name(text, mesh.boundaries);
          DOGIP_REQUIRE(!entry.prefix.empty(), "--", option, " \"", text,
                        "\" does not say where it applies. Write \"TAG: EXPR\", with 'all' for the "
                        "whole boundary.");
          DOGIP_REQUIRE(
            entry.prefix != "interface" || !level_set || !mesh.level_set.empty() ||
              std::any_of(mesh.boundaries.begin(), mesh.boundaries.end(),
                          [](const MeshGroup &group) { return group.name == "interface"; }),
            "--", option, " \"", text,
            "\" needs --fit, which gives the level set's surface its faces.");
          conditions.push_back(
            {option, entry.prefix, entry.expression, mesh.boundary_ids(entry.prefix)});
          for (const dealii::types::boundary_id id : conditions.back().ids)
            {
              DOGIP_REQUIRE(mesh.pins.count(id) == 0 || (allows_pins && option == options[0].first),
                            "--", option, " \"", text, "\" needs faces, but '", entry.prefix,
                            "' is a group of points or lines.");
              (entry.prefix == "all" ? everywhere : tagged).claim(id, option, entry);
            }
        }

    // An entry for a tag takes precedence over one for all.
    for (Condition &condition : conditions)
      for (const auto &claim : tagged.entries)
        if (condition.tag == "all")
          condition.ids.erase(claim.first);
    return conditions;
  }

  template <int dim>
  void
  ExpressionFields<dim>::warn_if_unused() const
  {
    if (level_set && !uses_level_set && mesh.level_set.empty())
      warn("--level-set has no effect, since no entry begins with 'inside:' or 'outside:'.");
    if (image && !uses_image)
      warn("The values of --image have no effect, since no expression uses 'grey'.");
  }

  template class ExpressionFields<2>;
  template class ExpressionFields<3>;
} // namespace DoGIP::applications
