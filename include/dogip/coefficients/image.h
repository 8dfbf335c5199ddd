#ifndef dogip_coefficients_image_h
#define dogip_coefficients_image_h

#include <array>
#include <cstdint>
#include <memory>
#include <variant>
#include <vector>

namespace DoGIP
{
  /** A 2D or 3D array of grey values, in which x runs fastest. Copies share the values. */
  class Image
  {
  public:
    /** The values, in the narrowest of these types that holds them. */
    using Values = std::variant<std::vector<std::uint8_t>,
                                std::vector<std::uint16_t>,
                                std::vector<float>,
                                std::vector<double>>;

    /**
     * @p sizes are the numbers of voxels along x, y and, in 3D, z.
     * @throws ExcInvalidInput if their product is not the number of values.
     */
    Image(const std::vector<std::size_t> &sizes, Values values);

    /** The number of axes, which is 2 or 3. */
    unsigned int
    dimension() const
    {
      return dim;
    }

    /** The number of voxels along an axis; 1 along z in 2D. */
    std::size_t
    size(const unsigned int axis) const
    {
      return sizes.at(axis);
    }

    /** The grey value of a voxel. The indices are not checked. */
    double
    operator()(const std::size_t x, const std::size_t y, const std::size_t z = 0) const
    {
      return std::visit(
        [&](const auto &array) -> double { return array[x + sizes[0] * (y + sizes[1] * z)]; },
        *values);
    }

  private:
    unsigned int                  dim;
    std::array<std::size_t, 3>    sizes = {1, 1, 1};
    std::shared_ptr<const Values> values;
  };
} // namespace DoGIP

#endif
