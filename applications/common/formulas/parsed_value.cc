#include "common/formulas/parsed_value.h"

#include <iomanip>
#include <set>

#include "common/console/messages.h"
#include "common/formulas/breakpoints.h"
#include "common/formulas/formula_coefficients.h"
#include "common/formulas/formula_function.h"

namespace DoGIP::applications
{
  namespace
  {
    template <int dim, typename Result>
    Result
    evaluate(const std::vector<std::shared_ptr<const Expression>> &components,
             const dealii::Point<dim>                             &point,
             const double                                          grey,
             const double                                          u)
    {
      if constexpr (std::is_same_v<Result, double>)
        return (*components[0])(point, grey, u);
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
            tensor[i / dim][i % dim] = (*components[i])(point, grey, u);
          return tensor;
        }
    }
  } // namespace

  template <int dim>
  ParsedValue<dim>::ParsedValue(std::string        given_option,
                                const std::string &text,
                                FormulaScope<dim>  given_scope)
    : option(std::move(given_option))
    , scope(std::move(given_scope))
    , texts(split_components(option, text))
  {
    if (option == "diffusion" && texts.size() == dim)
      {
        const std::vector<std::string> diagonal =
          std::exchange(texts, std::vector<std::string>(std::size_t(dim) * dim, "0"));
        for (std::size_t i = 0; i < dim; ++i)
          texts[i * (dim + 1)] = diagonal[i];
      }
    for (const std::string &part : texts)
      components.push_back(std::make_shared<const Expression>(
        part, option, Unknowns{scope.end_time > 0, scope.allows_u}));
    DOGIP_REQUIRE(scope.image || !uses(&Expression::uses_grey),
                  "An expression uses 'grey', but there is no --image.");
    if (option == "stiffness" && text != "0")
      split_components(option, text, VoigtMatrix<dim>().size());
    else if (texts.size() > 1)
      {
        DOGIP_REQUIRE(option == "diffusion", "--", option, " takes a scalar, but '", text, "' has ",
                      texts.size(), " components.");
        DOGIP_REQUIRE(texts.size() == std::size_t(dim) * dim, "--diffusion takes 1, ", dim, " or ",
                      dim * dim, " components in ", dim, "D, but '", text, "' has ", texts.size(),
                      '.');
      }
  }

  template <int dim>
  bool
  ParsedValue<dim>::uses(bool Expression::*const variable) const
  {
    return std::any_of(components.begin(), components.end(),
                       [&](const auto &component) { return (*component).*variable; });
  }

  template <int dim>
  std::vector<double>
  ParsedValue<dim>::breakpoints(const std::string &variable,
                                const double       first,
                                const double       last) const
  {
    // A feature that moves through the body, such as a laser's spot, is sought at the centre and
    // the corners of its box.
    std::set<std::string> formulas(texts.begin(), texts.end());
    for (unsigned int corner = 0; corner <= 1U << dim && uses(&Expression::uses_position); ++corner)
      {
        const dealii::Point<dim> point =
          corner < 1U << dim ? scope.box.vertex(corner) : scope.box.center();
        std::map<std::string, std::string> coordinates;
        for (unsigned int c = 0; c < dim; ++c)
          coordinates[std::string(1, "xyz"[c])] = concatenate('(', point[c], ')');
        for (const std::string &text : texts)
          formulas.insert(substitute(text, coordinates));
      }
    std::vector<double> all;
    for (const std::string &text : formulas)
      for (const double value : breakpoints_of(text, variable, first, last))
        all.push_back(value);
    return all;
  }

  template <int dim>
  template <typename Result>
  Coefficient<dim>
  ParsedValue<dim>::as_type() const
  {
    const auto of_u = [parts = components](const dealii::Point<dim> &point, const double u,
                                           const double grey) {
      return evaluate<dim, Result>(parts, point, grey, u);
    };
    const auto of_grey = [of_u](const dealii::Point<dim> &point, const double grey) {
      return of_u(point, 0, grey);
    };
    const auto of_point = [of_u](const dealii::Point<dim> &point) { return of_u(point, 0, 0); };
    const bool uses_position = uses(&Expression::uses_position),
               uses_grey     = uses(&Expression::uses_grey);
    if constexpr (std::is_same_v<Result, VoigtMatrix<dim>>)
      return uses_grey ?
               Coefficient<dim>::from_stiffness(*scope.image, scope.box, of_grey, uses_position) :
             uses_position ? Coefficient<dim>::from_stiffness(of_point) :
                             Coefficient<dim>::from_stiffness(of_point({}));
    else if (uses(&Expression::uses_u))
      {
        // Only a capacity is integrated over u, and no solid is hotter than this.
        constexpr double hottest = 1e4;
        return function_of_u<dim>(
          of_u, option == "capacity" ? breakpoints("u", -hottest, hottest) : std::vector<double>(),
          uses_grey ? Coefficient<dim>::from_image(*scope.image, scope.box) : Coefficient<dim>());
      }
    else if (uses_grey)
      return uses_position ?
               Coefficient<dim>::from_image(*scope.image, scope.box, of_grey) :
               Coefficient<dim>::from_image(*scope.image, scope.box, [of_grey](const double grey) {
                 return of_grey({}, grey);
               });
    else if (uses_position && texts.size() == 1)
      return Coefficient<dim>::from_function(
        std::make_shared<FormulaFunction<dim>>(texts[0], option));
    else
      return uses_position ? Coefficient<dim>(of_point) : Coefficient<dim>(of_point({}));
  }

  template <int dim>
  Coefficient<dim>
  ParsedValue<dim>::at_time(const double time) const
  {
    if (texts.size() == 1 && !uses(&Expression::uses_position) && !uses(&Expression::uses_grey) &&
        !uses(&Expression::uses_u))
      return (*components[0])(dealii::Point<dim>(), 0, 0, time);
    // With a number for t, the jumps and peaks that move are found like any others.
    std::string text;
    for (const std::string &part : texts)
      text += (text.empty() ? "" : ";") +
              substitute(part, {{"t", concatenate(std::setprecision(17), '(', time, ')')}});
    return ParsedValue(option, text, scope).coefficient();
  }

  template <int dim>
  Coefficient<dim>
  ParsedValue<dim>::coefficient() const
  {
    if (uses(&Expression::uses_time))
      return function_of_time<dim>([copy = *this](const double time) { return copy.at_time(time); },
                                   breakpoints("t", 0, scope.end_time));
    FormulaFeatures features;
    for (const std::string &text : texts)
      features.add(text);
    return with_features(texts.size() == 1     ? as_type<double>() :
                         option == "stiffness" ? as_type<VoigtMatrix<dim>>() :
                                                 as_type<dealii::Tensor<2, dim>>(),
                         features, scope.box);
  }

  template class ParsedValue<2>;
  template class ParsedValue<3>;
} // namespace DoGIP::applications
