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
    return '(' + joined_numbers(point, ", ") + ')';
  }

  /** Names from a file need not be valid UTF-8. */
  inline std::string
  json_text(const nlohmann::ordered_json &result)
  {
    return result.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
  }
} // namespace DoGIP::applications

#endif
