#ifndef dogip_applications_common_formulas_breakpoints_h
#define dogip_applications_common_formulas_breakpoints_h

#include <string>
#include <vector>

namespace DoGIP::applications
{
  /**
   * The values of a @p variable, from @p first to @p last, at which a formula jumps, bends or
   * peaks. Features that also depend on another variable are left out.
   */
  std::vector<double>
  breakpoints_of(const std::string &formula,
                 const std::string &variable,
                 double             first,
                 double             last);
} // namespace DoGIP::applications

#endif
