#include "homogenize/refinement.h"
#include <dogip/base/memory.h>
#include <dogip/base/types.h>

namespace DoGIP::applications
{
  namespace
  {
    /**
     * Choose the next finer space. A higher degree pays once the mesh follows the phases. Otherwise
     * more cells pay, above all if their faces line up with those of the voxels.
     */
    void
    refine(UnitCell &cell, const std::optional<Image> &image)
    {
      const std::size_t n_voxels = longest_side(image), old = cell.n_intervals;
      if (cell.degree < 3 && old % n_voxels == 0)
        {
          ++cell.degree;
          return;
        }
      cell.n_intervals = old < n_voxels && n_voxels <= 2 * old ? n_voxels : old + (old + 1) / 2;
      for (std::size_t n = 2 * old;
           3 * n >= 4 * old && n > old && image && cell.n_intervals != n_voxels; --n)
        if (n_voxels % n == 0 || n % n_voxels == 0)
          cell.n_intervals = n;
      if (!image)
        cell.n_intervals = 2 * old;
    }

    double
    trace_of(const nlohmann::ordered_json &rows)
    {
      double total = 0;
      for (std::size_t i = 0; i < rows.size(); ++i)
        total += rows[i][i].get<double>();
      return total;
    }

    /** Compute the bounds on another mesh. Returns the cause if that fails. */
    std::string
    improve(nlohmann::ordered_json &best, const UnitCell &cell, const std::optional<Image> &image)
    {
      nlohmann::ordered_json next;
      try
        {
          next = compute_bounds(cell, image);
        }
      catch (const ExcNoConvergence &error)
        {
          return "the next step did not converge. " + error.cause;
        }
      catch (const ExcInvalidInput &error)
        {
          return "the next step was refused. " + error.cause;
        }

      // The spaces are not nested, so an older bound can be the better one. A fitted shape changes,
      // though, and weights that missed their tolerance give no bound.
      for (const auto &[key, sign] : {std::pair("upper", 1), std::pair("lower", -1)})
        if (!cell.interface.fit && best["bounds_hold"] &&
            sign * trace_of(best[key]) < sign * trace_of(next[key]))
          {
            next[key] = best[key];
            next["integration_error"] =
              std::max(next["integration_error"], best["integration_error"]);
          }
      next["gap"] = gap_of(next);
      best        = next;
      return "";
    }
  } // namespace

  nlohmann::ordered_json
  refine_to_gap(UnitCell cell, const std::optional<Image> &image)
  {
    const double at_start = peak_memory_bytes().first,
                 limit    = cell.memory_limit > 0 ?
                              1e9 * cell.memory_limit :
                              0.8 * dealii::Utilities::MPI::sum(memory_per_rank(MPI_COMM_WORLD),
                                                                MPI_COMM_WORLD);
    Stopwatch              watch;
    nlohmann::ordered_json best = compute_bounds(cell, image);
    while (widest_gap(best) > cell.gap)
      {
        const double old_size = 1. * cell.n_intervals * cell.degree;
        refine(cell, image);
        const double growth = std::pow(cell.n_intervals * cell.degree / old_size, cell.dim),
                     needed = at_start + growth * (peak_memory_bytes().first - at_start);
        const double noise  = 1e-12 + best["integration_error"].get<double>();
        std::string  obstacle =
          best["n_cells_with_holes"] > 0 ? "with empty pores the lower bound is 0" :
           best["gap"] < noise            ? "it is down to the errors of rounding and integration" :
           needed > limit ? concatenate(std::setprecision(2), "the next step would take about ",
                                        needed / 1e9, " GB, and the memory is limited to ",
                                        limit / 1e9, " GB") :
                            "";
        if (obstacle.empty())
          {
            note(concatenate("The gap is up to ", widest_gap(best), ". Going on with --cells ",
                             cell.n_intervals, " --degree ", cell.degree));
            obstacle = improve(best, cell, image);
          }
        if (!obstacle.empty())
          {
            warn(concatenate("These are the best bounds so far. The gap stays at ",
                             widest_gap(best), ", above --gap: ", obstacle,
                             obstacle.back() == '.' ? "" : "."));
            break;
          }
      }
    best["seconds"] = watch.lap();
    return best;
  }
} // namespace DoGIP::applications
