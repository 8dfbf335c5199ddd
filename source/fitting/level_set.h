#ifndef dogip_internal_fitting_level_set_h
#define dogip_internal_fitting_level_set_h

#include "base/error.h"
#include "geometry/cell.h"
#include "integration/sampled_function.h"
#include <optional>

namespace DoGIP::internal
{
  /** A function whose zeros a mesh is to follow. It need not be smooth, so no gradient is used. */
  class LevelSet
  {
  public:
    LevelSet(std::function<double(const Position &)> function, const unsigned int dim)
      : function(std::move(function))
      , dim(dim)
    {}

    /** The value of the level set at a point. @throws unless it is finite. */
    double
    operator()(const Position &point) const
    {
      const double value = function(point);
      if (!std::isfinite(value))
        fail("The level set is not a finite number at ", to_string(point, dim),
             ": its value there is ", value, '.');
      return value;
    }

    /**
     * The side on which a point lies: -1 inside and 1 outside. The value zero counts as outside.
     */
    int
    side(const Position &point) const
    {
      return (*this)(point) < 0 ? -1 : 1;
    }

    /**
     * A parameter t in [0, 1] at which path(t) changes sides. The result is empty if path(0) and
     * path(1) lie on the same side.
     */
    template <typename Path>
    std::optional<double>
    root(const Path &path) const
    {
      if (side(path(0)) == side(path(1)))
        return std::nullopt;
      std::vector<double> roots;
      append_roots([&](const Barycentric &point) { return (*this)(path(point[1])); }, {1, 0},
                   {0, 1}, true, 0, roots);
      return !roots.empty() ? roots[0] : side(path(0.5)) == side(path(0)) ? 1 : 0;
    }

  private:
    const std::function<double(const Position &)> function;
    const unsigned int                            dim;
  };
} // namespace DoGIP::internal

#endif
