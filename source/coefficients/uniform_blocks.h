#ifndef dogip_internal_coefficients_uniform_blocks_h
#define dogip_internal_coefficients_uniform_blocks_h

#include <dogip/weights/image.h>

#include <optional>

namespace DoGIP::internal
{
  /** The voxels from begin to end along each axis. */
  struct VoxelRange
  {
    std::array<std::size_t, 3> begin = {0, 0, 0}, end = {1, 1, 1};
  };

  /** Knows which aligned blocks of 2, 4, 8, ... voxels per side have one grey value. */
  class UniformBlocks
  {
  public:
    explicit UniformBlocks(Image image);

    /** The grey value of a range, if the few blocks that cover it all have that one. */
    std::optional<double>
    uniform_value(const VoxelRange &range) const;

  private:
    /** The same for a range of the blocks of one level. */
    std::optional<double>
    common_value(unsigned int level, const VoxelRange &blocks) const;

    std::size_t
    n_blocks(const unsigned int level, const unsigned int axis) const
    {
      return ((image.size(axis) - 1) >> level) + 1;
    }

    const Image image;
    /** By level; level 0 is empty, since each voxel is uniform. */
    std::vector<std::vector<bool>> is_uniform;
  };
} // namespace DoGIP::internal

#endif
