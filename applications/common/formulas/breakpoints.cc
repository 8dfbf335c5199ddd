#include "common/formulas/breakpoints.h"

#include <set>

#include "common/console/messages.h"
#include "common/formulas/expression.h"
#include "common/formulas/formula_features.h"

namespace DoGIP::applications
{
  namespace
  {
    /** Finds where formulas in x pass some levels. What it has found joins the samples, so that a
     * formula is seen on both sides of each jump. */
    class LevelSearch
    {
    public:
      LevelSearch(const double first, const double last)
      {
        constexpr unsigned int n_intervals = 2000;
        for (unsigned int i = 0; i <= n_intervals; ++i)
          samples.insert(first + (last - first) * i / n_intervals);
      }

      /** Add the places at which band_of(formula) changes. */
      void
      add(const std::string                   &formula,
          const std::function<double(double)> &band_of,
          const bool                           joins_samples)
      {
        const Expression expression(formula, "");
        const auto       value = [&](const double x) { return expression(dealii::Point<2>(x, 0)); };
        const auto       band  = [&](const double x) {
          return std::isnan(value(x)) ? HUGE_VAL : band_of(value(x));
        };
        const std::vector<double> places = with_extremes(value);
        for (std::size_t i = 0; i + 1 < places.size(); ++i)
          for (double start = places[i]; band(start) != band(places[i + 1]);)
            {
              double end = places[i + 1];
              for (double middle = (start + end) / 2, own = band(start);
                   start < middle && middle < end; middle = (start + end) / 2)
                (band(middle) == own ? start : end) = middle;
              constexpr std::size_t max_breakpoints = 1000000;
              DOGIP_REQUIRE(found.size() < max_breakpoints,
                            "A formula jumps or bends more than a million times.");
              found.insert(end);
              if (joins_samples)
                samples.insert({start, end});
              start = end;
            }
      }

      /** Add the places at which a formula has a maximum. */
      void
      add_peaks(const std::string &formula)
      {
        const Expression expression(formula, "");
        const auto       value = [&](const double x) { return expression(dealii::Point<2>(x, 0)); };
        const std::vector<double> places = with_extremes(value);
        for (std::size_t i = 1; i + 1 < places.size(); ++i)
          if (value(places[i]) > value(places[i - 1]) && value(places[i]) >= value(places[i + 1]))
            found.insert(places[i]);
      }

      std::set<double> found;

    private:
      /** The samples, and the extremes of a function between them. A narrow peak may pass a level
       * only there. */
      std::vector<double>
      with_extremes(const std::function<double(double)> &value) const
      {
        std::vector<double> places(samples.begin(), samples.end()), values(places.size());
        std::transform(places.begin(), places.end(), values.begin(), value);
        for (std::size_t i = 0, n = values.size(); i < n; ++i)
          {
            const std::size_t before = i > 0 ? i - 1 : i, after = std::min(i + 1, n - 1);
            const double      sign = 2 * values[i] > values[before] + values[after] ? 1 : -1;
            if (sign * values[i] < std::max(sign * values[before], sign * values[after]) ||
                (values[i] == values[before] && values[i] == values[after]))
              continue;
            constexpr unsigned int n_rounds = 80;
            double                 low = places[before], high = places[after];
            for (unsigned int round = 0; round < n_rounds; ++round)
              if (const double third = (high - low) / 3;
                  sign * value(low + third) < sign * value(high - third))
                low += third;
              else
                high -= third;
            places.push_back(low);
          }
        std::sort(places.begin(), places.end());
        return places;
      }

      std::set<double> samples;
    };
  } // namespace

  std::vector<double>
  breakpoints_of(const std::string &formula,
                 const std::string &variable,
                 const double       first,
                 const double       last)
  {
    // FormulaFeatures finds what depends on the position alone. So the variable takes the place of
    // x, and all others that of grey.
    std::map<std::string, std::string> names = {
      {"x", "grey"}, {"y", "grey"}, {"z", "grey"}, {"u", "grey"}, {"t", "grey"}};
    names[variable] = "x";
    FormulaFeatures features;
    features.add(substitute(formula, names));

    LevelSearch search(first, last);
    for (const std::string &stairs : features.staircases)
      search.add(
        stairs, [](const double value) { return std::floor(value); }, true);
    for (const auto *level_sets : {&features.level_sets, &features.inner_level_sets})
      for (const std::string &level_set : *level_sets)
        search.add(
          level_set, [](const double value) { return value < 0 ? 0 : 1; }, false);
    // The bands of a peak exp(-s²) end at s = 1, 2, 3 and 4.
    for (const std::string &exponent : features.exponents)
      search.add(
        exponent,
        [](const double value) { return std::floor(std::sqrt(std::clamp(-value, 0., 16.))); },
        false);
    for (const std::string &exponent : features.exponents)
      search.add_peaks(exponent);
    return {search.found.begin(), search.found.end()};
  }
} // namespace DoGIP::applications
