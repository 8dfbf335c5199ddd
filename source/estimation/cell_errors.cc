#include "estimation/cell_errors.h"

#include "reference/simplex.h"

// At the degree k, the squared error near a singularity r^λ falls like k^(-s) with s = 4λ, and
// faster than any power where the solution is smooth. The ratio of the last two changes gives s,
// and s gives the sum of all further changes.

namespace DoGIP::internal
{
  namespace
  {
    /** The power law holds only roughly at low degrees, so its remainder is multiplied by this. */
    constexpr double safety = 1.5;

    /** The exponent is taken to be at least that of a checkerboard with a contrast of 100, and
     * where a jump crosses a cell at most that of a kink. */
    constexpr double least_exponent = 0.5, exponent_at_jumps = 1;

    /** Symmetry can make one change small, so the remainder is at least this share of it. */
    constexpr double least_remainder = 0.04;

    /** A jump near the middle of a cell gains only from every other degree. So the last change
     * there is taken to be at least this share of the one before. */
    constexpr double least_decay_at_jumps = 0.35;

    /** Under the power law, the change from the degree k - 1 to k. */
    double
    change_at(const double degree, const double exponent)
    {
      return std::pow(degree - 1, -exponent) - std::pow(degree, -exponent);
    }

    /** Finds the exponent from the ratio of two changes. */
    class ExponentTable
    {
    public:
      explicit ExponentTable(const unsigned int degree)
      {
        constexpr double step = 1.05;
        for (double exponent = least_exponent; exponent < 4 * degree; exponent *= step)
          exponents[change_at(degree, exponent) / change_at(degree - 1, exponent)] = exponent;
      }

      double
      operator()(const double last, const double previous) const
      {
        const auto entry = exponents.lower_bound(last > 0 ? last / previous : 0);
        return entry == exponents.end() ? least_exponent : entry->second;
      }

    private:
      std::map<double, double> exponents;
    };

    /** The sums over the cells around a vertex, which are steadier than the values of one cell. */
    struct Star
    {
      double last_change = 0, previous_change = 0;
      /** The greatest mean square of the gradient in a cell that is not cut. It is negative if all
       * are. */
      double steepest = -1;
    };

    /**
     * The error that a jump inside a cell adds. A polynomial cannot be flat in the stiff part and
     * steep in the soft one, so the soft part loses its share of the energy, and more so the higher
     * the contrast is against the degree.
     */
    double
    locking_error(const CellRecord  &record,
                  const double       volume,
                  const double       steepest,
                  const unsigned int degree)
    {
      const double locked_share =
        std::min(std::pow(std::log(record.stiffest / record.softest) / (2 * degree), 2), 1.) / 2;
      return locked_share * (steepest < 0 ? record.energy : record.softest * steepest * volume);
    }
  } // namespace

  std::vector<CellError>
  estimate_cell_errors(const SimplexMesh             &mesh,
                       const std::vector<CellRecord> &records,
                       const EstimateSettings        &settings)
  {
    const auto        volume_of = [&](const std::size_t c) { return mesh.geometry(c).volume(); };
    std::vector<Star> stars(mesh.vertices.size());
    double            energy = 0, n_cut = 0;
    for (std::size_t c = 0; c < records.size(); ++c)
      {
        const CellRecord &record = records[c];
        energy += record.energy;
        n_cut += record.is_cut ? 1 : 0;
        for (unsigned int v = 0; v <= mesh.dim; ++v)
          {
            Star &star = stars[mesh.cells[c].vertices[v]];
            star.last_change += record.last_change;
            star.previous_change += record.previous_change;
            if (!record.is_cut && record.coefficients[v] > 0)
              star.steepest =
                std::max(star.steepest, record.energy / record.coefficients[v] / volume_of(c));
          }
      }

    const ExponentTable    exponent_for(settings.degree);
    std::vector<CellError> errors;
    for (std::size_t c = 0; c < records.size(); ++c)
      {
        const CellRecord &record = records[c];
        Star              around;
        for (unsigned int v = 0; v <= mesh.dim; ++v)
          {
            const Star &star = stars[mesh.cells[c].vertices[v]];
            around           = {around.last_change + star.last_change,
                                around.previous_change + star.previous_change,
                                std::max(around.steepest, star.steepest)};
          }
        const bool   has_jump = record.softest > 0;
        const double exponent = std::min(exponent_for(around.last_change, around.previous_change),
                                         has_jump ? exponent_at_jumps : HUGE_VAL);
        const double remainder =
          std::pow(settings.degree, -exponent) / change_at(settings.degree, exponent);

        double square = safety * std::max(remainder, least_remainder) * record.last_change;
        if (has_jump)
          square =
            std::max({square, safety * remainder * least_decay_at_jumps * record.previous_change,
                      locking_error(record, volume_of(c), around.steepest, settings.degree)});
        if (record.is_cut)
          square += settings.integration_error * record.energy +
                    (settings.hides_layers ? safety * energy / n_cut : 0);
        errors.push_back({square, has_jump ? 1 : std::max(exponent / 2, 0.5)});
      }
    return errors;
  }
} // namespace DoGIP::internal
