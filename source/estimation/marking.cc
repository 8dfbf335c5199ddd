#include "estimation/marking.h"

namespace DoGIP::internal
{
  void
  mark_cells(const unsigned int            dim,
             const std::vector<CellError> &shares,
             const double                  reduction,
             std::vector<unsigned int>    &n_bisections)
  {
    // A cycle aims below its target, so that no further cycle is needed for a near miss. The last
    // part of what could be gained would take most of the cells, and is left to the next cycle.
    constexpr double aim = 0.8, worthwhile_share = 0.85;

    struct Step
    {
      double        gain_per_cell, gain;
      std::uint32_t cell;
      unsigned int  count;
    };
    std::vector<Step> steps;
    double            total = 0, attainable = 0;
    for (std::uint32_t c = 0; c < shares.size(); ++c)
      {
        const double factor = std::exp2(-shares[c].order / dim);
        double       rest   = shares[c].square;
        total += rest;
        for (unsigned int count = 1; count <= dim && rest > 0; ++count, rest *= factor)
          {
            steps.push_back(
              {rest * (1 - factor) / std::exp2(count), rest * (1 - factor), c, count});
            attainable += steps.back().gain;
          }
      }
    std::stable_sort(steps.begin(), steps.end(), [](const Step &a, const Step &b) {
      return a.gain_per_cell > b.gain_per_cell;
    });

    double wanted = std::min((1 - aim * reduction) * total, worthwhile_share * attainable);
    for (auto step = steps.begin(); step != steps.end() && wanted > 0; ++step)
      {
        n_bisections[step->cell] = std::max(n_bisections[step->cell], step->count);
        wanted -= step->gain;
      }
  }
} // namespace DoGIP::internal
