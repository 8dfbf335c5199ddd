#include "coefficients/uniform_blocks.h"

#include <algorithm>

namespace DoGIP::internal
{
  UniformBlocks::UniformBlocks(Image source)
    : image(std::move(source))
    , is_uniform(1)
  {
    for (unsigned int level = 1;
         n_blocks(level - 1, 0) * n_blocks(level - 1, 1) * n_blocks(level - 1, 2) > 1; ++level)
      {
        std::vector<bool> flags;
        for (std::size_t z = 0; z < n_blocks(level, 2); ++z)
          for (std::size_t y = 0; y < n_blocks(level, 1); ++y)
            for (std::size_t x = 0; x < n_blocks(level, 0); ++x)
              {
                VoxelRange children{{2 * x, 2 * y, 2 * z}, {}};
                for (unsigned int axis = 0; axis < 3; ++axis)
                  children.end[axis] =
                    std::min(children.begin[axis] + 2, n_blocks(level - 1, axis));
                flags.push_back(common_value(level - 1, children).has_value());
              }
        is_uniform.push_back(std::move(flags));
      }
  }

  std::optional<double>
  UniformBlocks::common_value(const unsigned int level, const VoxelRange &blocks) const
  {
    std::optional<double> value;
    for (std::size_t z = blocks.begin[2]; z < blocks.end[2]; ++z)
      for (std::size_t y = blocks.begin[1]; y < blocks.end[1]; ++y)
        for (std::size_t x = blocks.begin[0]; x < blocks.end[0]; ++x)
          {
            const double grey = image(x << level, y << level, z << level);
            if ((value && *value != grey) ||
                (level > 0 &&
                 !is_uniform[level][x + n_blocks(level, 0) * (y + n_blocks(level, 1) * z)]))
              return std::nullopt;
            value = grey;
          }
    return value;
  }

  std::optional<double>
  UniformBlocks::uniform_value(const VoxelRange &range) const
  {
    // Go up to the first level on which three blocks per axis cover the range.
    VoxelRange   blocks = range;
    unsigned int level  = 0;
    for (; std::max({blocks.end[0] - blocks.begin[0], blocks.end[1] - blocks.begin[1],
                     blocks.end[2] - blocks.begin[2]}) > 3;
         ++level)
      for (unsigned int axis = 0; axis < 3; ++axis)
        {
          blocks.begin[axis] /= 2;
          blocks.end[axis] = (blocks.end[axis] + 1) / 2;
        }
    return common_value(level, blocks);
  }
} // namespace DoGIP::internal
