#ifndef dogip_applications_homogenize_summary_h
#define dogip_applications_homogenize_summary_h

#include <nlohmann/json.hpp>
#include <string>

namespace DoGIP::applications
{
  /**
   * Advice on how to narrow the gap between the bounds of a result. It is empty if the gap is
   * narrow.
   */
  std::string
  advice_on_gap(const nlohmann::ordered_json &result);

  /** Describe a result in words and tables, beginning with the interval between the bounds. */
  std::string
  summary(const nlohmann::ordered_json &result);
} // namespace DoGIP::applications

#endif
