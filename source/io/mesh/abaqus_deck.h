#ifndef dogip_internal_io_mesh_abaqus_deck_h
#define dogip_internal_io_mesh_abaqus_deck_h

#include <map>
#include <vector>

#include "io/files.h"
#include "io/scanner.h"

namespace DoGIP::internal
{
  /**
   * Splits an Abaqus input file into keywords, their parameters and their records. A keyword line
   * starts with an asterisk, and is followed by records of comma-separated fields. A copy keeps its
   * place, and can read those records later.
   */
  class AbaqusDeck
  {
  public:
    using Record = std::vector<std::string_view>;

    explicit AbaqusDeck(const std::string_view content)
      : in(content)
    {}

    /** Go to the next keyword, past any records that are left. Returns false at the end. */
    bool
    next_keyword()
    {
      while (has_record())
        in.line();
      if (in.at_end())
        return false;
      Record fields;
      while (append_line(fields) && has_record() &&
             Scanner(in).line().find('=') != std::string_view::npos)
        continue;
      spelling = fields[0];
      keyword  = key_of(fields[0].substr(1));
      parameters.clear();
      for (const std::string_view field : fields)
        {
          const std::size_t equals = std::min(field.find('='), field.size());
          parameters[key_of(field.substr(0, equals))] =
            unquoted(trimmed(field.substr(std::min(equals + 1, field.size()))));
        }
      return true;
    }

    /**
     * Read the next record of the current keyword. A line that ends in a comma is continued until
     * the record has @p n_fields fields. Returns false if no record is left.
     */
    bool
    next_record(Record &record, const std::size_t n_fields = 0)
    {
      record.clear();
      while (has_record() && append_line(record) && record.size() < n_fields)
        continue;
      return !record.empty();
    }

    /** The value of a parameter of the keyword, or "". Give @p name in lower case. */
    std::string
    parameter(const std::string &name) const
    {
      return has(name) ? parameters.at(name) : "";
    }

    bool
    has(const std::string &name) const
    {
      return parameters.count(name) > 0;
    }

    /**
     * A name in lower case and without blanks, for comparisons. Abaqus ignores both case and
     * blanks.
     */
    static std::string
    key_of(const std::string_view text)
    {
      std::string key;
      std::copy_if(text.begin(), text.end(), std::back_inserter(key),
                   [](const char letter) { return letter != ' ' && letter != '\t'; });
      return lower_case(key);
    }

    static std::string_view
    unquoted(const std::string_view text)
    {
      return text.size() >= 2 && text.front() == '"' && text.back() == '"' ?
               text.substr(1, text.size() - 2) :
               text;
    }

    Scanner in;
    /** The current keyword, as its key_of() and without the asterisk. */
    std::string keyword;

    /** The keyword as the file has it. */
    std::string_view spelling;

  private:
    /** Skip comment lines, and tell whether a record comes before the next keyword. */
    bool
    has_record()
    {
      while (in.peek().substr(0, 2) == "**")
        in.line();
      return !in.at_end() && in.peek()[0] != '*';
    }

    /** Append the fields of one line to @p record. Returns whether the line ends in a comma. */
    bool
    append_line(Record &record)
    {
      const std::string_view line = in.line();
      for (std::size_t start = 0; start < line.size();)
        {
          std::size_t comma = start;
          for (bool is_quoted = false; comma < line.size() && (is_quoted || line[comma] != ',');
               ++comma)
            is_quoted = is_quoted != (line[comma] == '"');
          record.push_back(trimmed(line.substr(start, comma - start)));
          start = comma + 1;
        }
      return line.back() == ',';
    }

    std::map<std::string, std::string> parameters;
  };
} // namespace DoGIP::internal

#endif
