#ifndef dogip_applications_common_reports_json_values_h
#define dogip_applications_common_reports_json_values_h

#include "common/console/messages.h"
#include <deal.II/base/tensor.h>
#include <nlohmann/json.hpp>

namespace DoGIP::applications
{
  template <int dim>
  std::vector<double>
  list_of(dealii::Tensor<1, dim> vector)
  {
    return {&vector[0], &vector[0] + dim};
  }

  /** A component of a vector or tensor, or zero if it is too small to show beside the others. */
  inline double
  shown_beside(const nlohmann::ordered_json &components, const double value)
  {
    constexpr double least_share = 1e-7;
    for (const nlohmann::ordered_json &other : components)
      if (other.is_number() && std::abs(value) < least_share * std::abs(other.get<double>()))
        return 0;
    return value;
  }

  inline std::string
  joined_numbers(const nlohmann::ordered_json &numbers, const char *separator)
  {
    std::string text;
    for (const double number : numbers)
      text += concatenate(text.empty() ? "" : separator, number);
    return text;
  }

  /** "(x, y)" for a list of coordinates. */
  inline std::string
  describe_point(const nlohmann::ordered_json &point)
  {
    std::vector<double> coordinates;
    for (const double coordinate : point)
      coordinates.push_back(shown_beside(point, coordinate));
    return '(' + joined_numbers(coordinates, ", ") + ')';
  }

  /** Names from a file need not be valid UTF-8. */
  inline std::string
  json_text(const nlohmann::ordered_json &result)
  {
    return result.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
  }
} // namespace DoGIP::applications

#endif
