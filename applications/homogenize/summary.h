#ifndef dogip_applications_homogenize_summary_h
#define dogip_applications_homogenize_summary_h

#include <nlohmann/json.hpp>
#include <string>

namespace DoGIP::applications
{
  /** What to do about the gap of a result, or nothing if it is narrow. */
  std::string
  advice_on_gap(const nlohmann::ordered_json &result);

  /** A result in words and tables, the interval first. */
  std::string
  summary(const nlohmann::ordered_json &result);
} // namespace DoGIP::applications

#endif
