#ifndef dogip_internal_io_number_type_h
#define dogip_internal_io_number_type_h

#include <cmath>

#include "io/scanner.h"

namespace DoGIP::internal
{
  /** How a file stores a binary number. */
  struct NumberType
  {
    enum Kind
    {
      unsigned_integer,
      signed_integer,
      real
    };

    bool
    is_valid() const
    {
      return size == 2 || size == 4 || size == 8 || (size == 1 && kind != real);
    }

    /** Decode the number in the `size` bytes at @p data. The type must be valid. */
    double
    read(const char *data) const
    {
      switch (size)
        {
          case 1:
            return pick<std::uint8_t, std::int8_t>(data);
          case 2:
            return kind == real ? from_half(from_bytes<std::uint16_t>(data, swap)) :
                                  pick<std::uint16_t, std::int16_t>(data);
          case 4:
            return kind == real ? from_bytes<float>(data, swap) :
                                  pick<std::uint32_t, std::int32_t>(data);
          default:
            return kind == real ? from_bytes<double>(data, swap) :
                                  pick<std::uint64_t, std::int64_t>(data);
        }
    }

    Kind         kind;
    unsigned int size;
    /** Whether the byte order is not the machine's. */
    bool swap = false;

  private:
    template <typename Unsigned, typename Signed>
    double
    pick(const char *data) const
    {
      return kind == signed_integer ? static_cast<double>(from_bytes<Signed>(data, swap)) :
                                      static_cast<double>(from_bytes<Unsigned>(data, swap));
    }

    /** Decode IEEE half precision: a sign, 5 bits of exponent and 10 bits of fraction. */
    static double
    from_half(const unsigned int bits)
    {
      const int    exponent = bits >> 10 & 31, fraction = bits & 1023;
      const double magnitude =
        exponent == 31 ? (fraction == 0 ? HUGE_VAL : std::nan("")) :
                         std::ldexp(exponent == 0 ? 2 * fraction : 1024 + fraction, exponent - 25);
      return bits >> 15 == 1 ? -magnitude : magnitude;
    }
  };
} // namespace DoGIP::internal

#endif
