#ifndef dogip_internal_integration_cut_integration_h
#define dogip_internal_integration_cut_integration_h

#include "base/error.h"
#include "integration/moment_collector.h"
#include "integration/sampled_function.h"

namespace DoGIP::internal
{
  /** The value of a level set. @throws unless it is finite. */
  inline double
  level_at(const Field &level_set, const Cell &cell, const Position &point)
  {
    const double result = level_set.value(cell, point).components[0];
    if (!std::isfinite(result))
      fail("The level set is not a finite number at ", to_string(point, cell.space_dim),
           ": its value there is ", result, '.');
    return result;
  }

  /** A level set as a function of barycentric coordinates. It refers to both arguments. */
  inline auto
  on_reference_cell(const Field &level_set, const Cell &cell)
  {
    return
      [&](const Barycentric &point) { return level_at(level_set, cell, cell.position(point)); };
  }

  /**
   * Integrate over a part of the collector's cell that an interface may cross.
   *
   * @param sides The field where the level set is negative, and the field elsewhere.
   */
  void
  integrate_across(const ScalarFunction               &level_set,
                   const std::array<const Field *, 2> &sides,
                   const Simplex                      &part,
                   MomentCollector                    &collector);
} // namespace DoGIP::internal

#endif
