#include "common/formulas/entry_parser.h"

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
        value = classify<dim, VoigtMatrix<dim>>(components, image, box);
      }
    else if (components.size() > 1)
      {
        DOGIP_REQUIRE(option == "diffusion", "--", option, " takes a scalar, but '", text, "' has ",
                      components.size(), " components.");
        DOGIP_REQUIRE(components.size() == std::size_t(dim) * dim, "--diffusion takes 1 or ",
                      dim * dim, " components in ", dim, "D, but '", text, "' has ",
                      components.size(), '.');
        value = classify<dim, dealii::Tensor<2, dim>>(components, image, box);
      }
    else if (components[0]->uses_position && !components[0]->uses_grey)
      value = Coefficient<dim>::from_function(std::make_shared<FormulaFunction<dim>>(text, option));
    else
      value = classify<dim, double>(components, image, box);
    value = with_features(value, features, box);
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
