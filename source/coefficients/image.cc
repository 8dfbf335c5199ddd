#include <dogip/coefficients/image.h>

#include "base/collective.h"

namespace DoGIP
{
  Image::Image(const std::vector<std::size_t> &extents, Values array)
    : dim(extents.size())
    , values(std::make_shared<const Values>(std::move(array)))
  {
    DOGIP_REQUIRE(dim == 2 || dim == 3, "An image has 2 or 3 dimensions, not ", dim, '.');
    std::copy(extents.begin(), extents.end(), sizes.begin());
    const std::size_t n_values =
      std::visit([](const auto &entries) { return entries.size(); }, *values);
    DOGIP_REQUIRE(n_values > 0 && 1. * sizes[0] * sizes[1] * sizes[2] == n_values, "An image of ",
                  sizes[0], " x ", sizes[1], " x ", sizes[2], " voxels cannot have ", n_values,
                  " values.");
  }
} // namespace DoGIP
