#include "io/scanner.h"

#include <charconv>

namespace DoGIP::internal
{
  namespace
  {
    bool
    is_space(const char letter)
    {
      return letter == ' ' || (letter >= '\t' && letter <= '\r');
    }

    template <typename T>
    bool
    parse_number(std::string_view text, T &value)
    {
      if (!text.empty() && text[0] == '+')
        text.remove_prefix(1);
      const auto result = std::from_chars(text.data(), text.data() + text.size(), value);
      return result.ec == std::errc() && result.ptr == text.data() + text.size();
    }
  } // namespace

  std::string_view
  trimmed(std::string_view text)
  {
    while (!text.empty() && is_space(text.front()))
      text.remove_prefix(1);
    while (!text.empty() && is_space(text.back()))
      text.remove_suffix(1);
    return text;
  }

  std::string
  quoted_excerpt(const std::string_view text)
  {
    // Keeps a message short, even if the text is a whole file.
    constexpr std::size_t max_length = 40;
    std::string           excerpt(text.substr(0, max_length));
    std::replace_if(
      excerpt.begin(), excerpt.end(),
      [](const unsigned char letter) { return letter < ' ' || letter > '~'; }, '?');
    return concatenate('\'', excerpt, text.size() > excerpt.size() ? "...'" : "'");
  }

  bool
  Scanner::at_end()
  {
    while (place < content.size())
      if (is_space(content[place]))
        ++place;
      else if (comment != '\0' && content[place] == comment)
        line();
      else
        return false;
    return true;
  }

  std::string_view
  Scanner::peek()
  {
    if (at_end())
      return {};
    std::size_t end = place;
    while (end < content.size() && !is_space(content[end]))
      ++end;
    return content.substr(place, end - place);
  }

  std::string_view
  Scanner::word()
  {
    const std::string_view next = peek();
    if (next.empty())
      refuse_end();
    place += next.size();
    return next;
  }

  std::string_view
  Scanner::line()
  {
    const std::size_t start = place, end = std::min(content.find('\n', place), content.size());
    place = std::min(end + 1, content.size());
    return trimmed(content.substr(start, end - start));
  }

  void
  Scanner::expect(const std::string_view expected)
  {
    if (const std::string_view found = word(); found != expected)
      refuse("expected ", expected, ", but found ", quoted_excerpt(found),
             ". The file is damaged; export it again.");
  }

  void
  Scanner::skip_past(const std::string_view marker)
  {
    const std::size_t found = content.find(marker, place);
    if (found == std::string_view::npos)
      refuse(quoted_excerpt(marker),
             " never follows. The file is truncated; copy or export it again.");
    place = found + marker.size();
  }

  std::int64_t
  Scanner::to_integer(const std::string_view text) const
  {
    std::int64_t value = 0;
    if (!parse_number(text, value))
      refuse("expected a whole number, but found ", quoted_excerpt(text),
             ". The file is damaged or truncated; export it again.");
    return value;
  }

  double
  Scanner::to_real(const std::string_view text) const
  {
    double value = 0;
    if (parse_number(text, value))
      return value;
    // Fortran marks the exponent of a double with D.
    std::string respelled(text);
    std::replace_if(
      respelled.begin(), respelled.end(),
      [](const char letter) { return letter == 'D' || letter == 'd'; }, 'e');
    if (!parse_number(respelled, value))
      refuse("expected a number, but found ", quoted_excerpt(text),
             text.find(',') != std::string_view::npos ?
               ". Numbers need a decimal point, not a comma." :
               ". The file is damaged or truncated; export it again.");
    return value;
  }

  std::string_view
  Scanner::bytes(const std::size_t n)
  {
    if (n > content.size() - place)
      refuse_end();
    place += n;
    return content.substr(place - n, n);
  }

  std::size_t
  Scanner::checked_count(const std::int64_t     count,
                         const std::size_t      item_size,
                         const std::string_view items) const
  {
    if (count < 0 || static_cast<std::uint64_t>(count) > (content.size() - place) / item_size)
      refuse("the file announces ", count, ' ', items, ", which its remaining ",
             content.size() - place,
             " bytes cannot hold. It is truncated or damaged; copy or export it again.");
    return count;
  }

  void
  Scanner::refuse_end() const
  {
    refuse("the file ends too early. It is truncated; copy or export it again.");
  }
} // namespace DoGIP::internal
