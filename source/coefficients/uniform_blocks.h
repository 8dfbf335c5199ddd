#ifndef dogip_internal_coefficients_uniform_blocks_h
#define dogip_internal_coefficients_uniform_blocks_h

#include <dogip/coefficients/image.h>

#include <optional>

namespace DoGIP::internal
{
  /** A box of voxels: those in [begin, end) along each axis. */
  struct VoxelRange
  {
    std::array<std::size_t, 3> begin = {0, 0, 0}, end = {1, 1, 1};
  };

  /**
   * Tells quickly whether a box of voxels has one grey value. For that it stores which aligned
   * blocks of 2, 4, 8, ... voxels per side are uniform. Those of level l have 2^l per side.
   */
  class UniformBlocks
  {
  public:
    explicit UniformBlocks(Image image);

    /**
     * The grey value of a range of voxels, if the few blocks that cover it all have that value.
     * The blocks may reach beyond the range, so the result can be empty even for a uniform range.
     */
    std::optional<double>
    uniform_value(const VoxelRange &range) const;

  private:
    /** The grey value that a range of the blocks of one level shares, if there is one. */
    std::optional<double>
    common_value(unsigned int level, const VoxelRange &blocks) const;

    std::size_t
    n_blocks(const unsigned int level, const unsigned int axis) const
    {
      return ((image.size(axis) - 1) >> level) + 1;
    }

    const Image image;
    /** A flag for each block, by level, with x running fastest. Level 0 needs none. */
    std::vector<std::vector<bool>> is_uniform;
  };
} // namespace DoGIP::internal

#endif
