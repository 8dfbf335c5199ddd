#include "io/mesh/vtu_encoding.h"

#include <zlib.h>

#include <vector>

namespace DoGIP::internal
{
  namespace
  {
    /**
     * Hands out raw or base64 data piece by piece. Writers encode the header together with the data
     * or apart, so padding may stand in the middle, which the usual decoders do not take.
     */
    class ByteSource
    {
    public:
      ByteSource(const std::string_view data, const bool is_base64)
        : data(data)
        , is_base64(is_base64)
      {}

      /** The next @p n decoded bytes. @throws if the data end before that. */
      std::string
      take(const double n)
      {
        if (!(n <= data.size() + decoded.size()))
          fail("An array announces ", n,
               " bytes, which the file cannot hold. It is truncated or damaged; copy or export it "
               "again.");
        const auto size = static_cast<std::size_t>(n);
        while (decoded.size() < size)
          if (is_base64)
            decode_group();
          else
            {
              decoded = data.substr(0, size);
              data.remove_prefix(size);
            }
        std::string result = decoded.substr(0, size);
        decoded.erase(0, size);
        return result;
      }

    private:
      /** Decode four base64 digits into up to three bytes, skipping white space. */
      void
      decode_group()
      {
        constexpr std::string_view alphabet =
          "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
        unsigned int bits = 0, n_digits = 0;
        for (unsigned int i = 0; i < 4; ++i, data.remove_prefix(1))
          {
            data.remove_prefix(std::min(data.find_first_not_of(" \t\r\n"), data.size()));
            const std::size_t digit =
              data.empty() ? std::string_view::npos : alphabet.find(data[0]);
            if (digit == std::string_view::npos)
              fail("A base64 array ends too early. The file is truncated or damaged; copy or "
                   "export it again.");
            bits = bits << 6 | digit % 64;
            n_digits += digit < 64 ? 1 : 0;
          }
        for (unsigned int i = 1; i < n_digits; ++i)
          decoded += static_cast<char>(bits >> (24 - 8 * i) & 255);
      }

      std::string_view data;
      const bool       is_base64;
      std::string      decoded;
    };
  } // namespace

  std::string
  VtuEncoding::decode(const std::string_view data, const bool is_base64) const
  {
    ByteSource source(data, is_base64);
    const auto header_entry = [&] {
      return header_type.read(source.take(header_type.size).data());
    };
    if (!is_compressed)
      return source.take(header_entry());

    const double n_blocks = header_entry(), block_size = header_entry(), last_size = header_entry();
    std::vector<double> packed_sizes;
    while (packed_sizes.size() < n_blocks)
      packed_sizes.push_back(header_entry());
    std::string result;
    for (std::size_t b = 0; b < packed_sizes.size(); ++b)
      {
        const std::string packed = source.take(packed_sizes[b]);
        const double      expected =
          b + 1 == packed_sizes.size() && last_size > 0 ? last_size : block_size;
        // zlib packs no better than this, which bounds the memory that a damaged size can claim.
        constexpr double  best_ratio = 1032;
        uLongf            size       = std::min(expected, best_ratio * packed.size());
        const std::size_t start      = result.size();
        result.resize(start + size);
        if (uncompress(reinterpret_cast<Bytef *>(&result[start]), &size,
                       reinterpret_cast<const Bytef *>(packed.data()), packed.size()) != Z_OK ||
            size != expected)
          fail(
            "A compressed array cannot be unpacked. The file is damaged; copy or export it again.");
      }
    return result;
  }
} // namespace DoGIP::internal
