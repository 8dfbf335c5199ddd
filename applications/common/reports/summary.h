#ifndef dogip_applications_common_reports_summary_h
#define dogip_applications_common_reports_summary_h

#include "common/reports/json_values.h"

namespace DoGIP::applications
{
  /** The line of a summary for the fit_figures() in a result, or nothing. */
  std::string
  fit_summary(const nlohmann::ordered_json &result);

  /** The text that a program prints for the JSON of its run. */
  class Summary
  {
  public:
    /** The place of a number or a list in the JSON, and that of its error below the key `errors`.
     */
    using Path = nlohmann::ordered_json::json_pointer;

    /** Start with how the run went, unless that is @p known, and with the integrals. The JSON must
     * outlive the summary. An @p accuracy that was asked for, if it is not zero, may call for more
     * digits than usual. */
    Summary(const nlohmann::ordered_json &result, double accuracy, bool known);

    /** Add an empty line and a heading. */
    void
    add_heading(const std::string &heading)
    {
      text += "\n\n" + heading;
    }

    /** The text of one number, with its error if it has one. */
    std::string
    number_at(const Path &path) const;

    /** Add a line of text. */
    void
    add_line(const std::string &line)
    {
      text += '\n' + line;
    }

    /** Add a line with a title, a number or a list of them, and some more words. */
    void
    add_row(const std::string &title, const Path &path, const std::string &remark = {});

    /** Add a table with a line for each of the @p rows. A column has a title, and the place of its
     * number within a row. */
    void
    add_table(const nlohmann::ordered_json                    &rows,
              const std::vector<std::pair<std::string, Path>> &columns);

    /** The text, with a word on the figures that are infinite, or on errors that are not known. */
    std::string
    finish() const;

  private:
    const nlohmann::ordered_json &result;
    const int                     max_digits;
    std::string                   text;
  };

  /** The JSON of each load case, by its name. A run without cases has one, whose name is empty. */
  using Reports = std::vector<std::pair<std::string, nlohmann::ordered_json>>;

  /** Print the JSON of a run, or else its summary. @throws Shortfall afterwards, if the run has
   * one. */
  void
  print_report(const Reports                                                        &reports,
               bool                                                                  as_json,
               double                                                                accuracy,
               const std::function<void(const nlohmann::ordered_json &, Summary &)> &add_figures);
} // namespace DoGIP::applications

#endif
