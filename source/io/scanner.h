#ifndef dogip_internal_io_scanner_h
#define dogip_internal_io_scanner_h

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "base/error.h"

namespace DoGIP::internal
{
  /** A double of smaller magnitude than this converts to std::int64_t without overflow. */
  constexpr double whole_number_limit = 1e18;

  std::string_view
  trimmed(std::string_view text);

  /** A short, printable excerpt of a file for a message. */
  std::string
  quoted_excerpt(std::string_view text);

  /** Read a number from bytes, which are in the other byte order if @p swap is set. */
  template <typename T>
  T
  from_bytes(const char *data, const bool swap)
  {
    std::array<char, sizeof(T)> bytes;
    std::copy_n(data, sizeof(T), bytes.begin());
    if (swap)
      std::reverse(bytes.begin(), bytes.end());
    T value;
    std::memcpy(&value, bytes.data(), sizeof(T));
    return value;
  }

  inline bool
  is_little_endian()
  {
    return from_bytes<std::uint16_t>("\1\0", false) == 1;
  }

  /**
   * A cursor that reads words, numbers and bytes from a file's content. It ignores the locale, and
   * throws rather than read past the end. The content must outlive it.
   */
  class Scanner
  {
  public:
    /** With @p comment set, that character starts a comment up to the end of the line. */
    explicit Scanner(const std::string_view content, const char comment = '\0')
      : content(content)
      , comment(comment)
    {}

    /** Skip white space and comments, and tell whether nothing is left. */
    bool
    at_end();

    std::string_view
    word();

    /** The next word without consuming it; empty at the end. */
    std::string_view
    peek();

    /** The rest of the line, trimmed. Consumes the line break. */
    std::string_view
    line();

    /** Consume the next word. @throws unless it is @p expected. */
    void
    expect(std::string_view expected);

    /** Go past the next occurrence of a marker. */
    void
    skip_past(std::string_view marker);

    std::int64_t
    integer()
    {
      return to_integer(word());
    }

    double
    real()
    {
      return to_real(word());
    }

    std::int64_t
    to_integer(std::string_view text) const;

    double
    to_real(std::string_view text) const;

    std::string_view
    bytes(std::size_t n);

    template <typename T>
    T
    binary(const bool swap)
    {
      return from_bytes<T>(bytes(sizeof(T)).data(), swap);
    }

    /**
     * Guard against a damaged count before memory is allocated for it.
     *
     * @param item_size The fewest bytes that one item takes in the file.
     * @param items What the message calls the items, in the plural.
     * @return @p count, if the rest of the file can hold that many items. Otherwise it throws.
     */
    std::size_t
    checked_count(std::int64_t count, std::size_t item_size, std::string_view items) const;

    /** Throw, naming the current line. */
    template <typename... Parts>
    [[noreturn]] void
    refuse(const Parts &...parts) const
    {
      fail("In line ",
           1 + std::count(content.begin(), content.begin() + std::max<std::size_t>(place, 1) - 1,
                          '\n'),
           ": ", parts...);
    }

  private:
    [[noreturn]] void
    refuse_end() const;

    std::string_view content;
    char             comment;
    std::size_t      place = 0;
  };
} // namespace DoGIP::internal

#endif
