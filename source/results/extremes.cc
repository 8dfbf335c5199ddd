#include "results/extremes.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A cell is searched if it may beat the best value so far by more than this share. */
    constexpr double least_gain = 1e-9;

    /** A value of a function at a point of a cell. */
    struct Sample
    {
      double      value = -HUGE_VAL;
      Barycentric point{};
    };

    /** Searches the material of one cell after the other for the greatest value of a function. */
    class CellSearch
    {
    public:
      using Function = std::function<double(const Barycentric &)>;

      /** @param lattice_degree That of the equispaced points at which a search starts. */
      CellSearch(const OperatorState<double>     &state,
                 const DistributedVector<double> &solution,
                 const unsigned int               lattice_degree)
        : function(state, solution)
        , sampler(state, lattice_degree)
        , first_step(0.5 / lattice_degree)
      {}

      void
      reinit(const MeshPiece &next)
      {
        piece = next;
        function.reinit(piece.cell);
      }

      /** The best point of the lattice, and the range of the values on it. */
      std::pair<Sample, Interval>
      sample(const Function &value_at)
      {
        Sample   best;
        Interval range;
        for (const Barycentric &point : sampler.points_on(piece, function.cell))
          {
            const double value = value_at(point);
            range.include(value);
            if (value > best.value)
              best = {value, point};
          }
        return {best, range};
      }

      /** Go uphill along the directions of the edges, with ever shorter steps. Gains below @p noise
       * do not count. */
      Sample
      climb(const Function &value_at, Sample best, const double noise) const
      {
        // Near a smooth peak the value is then right to the square of the last step.
        constexpr double       trial_step = 1e-3, last_step = 1e-6;
        constexpr unsigned int max_rounds = 100;
        // Most searches start at a corner of the cell, from which the function falls.
        if (!std::isfinite(best.value) || !try_step(value_at, best, trial_step, trial_step * noise))
          return best;
        double step = first_step;
        for (unsigned int round = 0; round < max_rounds && step > last_step; ++round)
          if (!try_step(value_at, best, step, 0))
            step /= 2;
        return best;
      }

      CellSolution function;

    private:
      /** Move in each direction in which that gains. Returns whether any did. */
      bool
      try_step(const Function &value_at, Sample &best, const double step, const double noise) const
      {
        bool has_moved = false;
        for (unsigned int from = 0; from <= function.cell.dim; ++from)
          for (unsigned int to = 0; to <= function.cell.dim; ++to)
            if (const double length = std::min(step, best.point[from]);
                from != to && to != piece.opposite_vertex && length > 0)
              {
                Barycentric point = best.point;
                point[from] -= length;
                point[to] += length;
                if (!sampler.has_material_at(piece, function.cell, point))
                  continue;
                if (const double value = value_at(point); value > best.value + noise)
                  {
                    best      = {value, point};
                    has_moved = true;
                  }
              }
        return has_moved;
      }

      PieceSampler sampler;
      const double first_step;
      MeshPiece    piece{};
    };

    /** About the most that a polynomial can reach on a cell, from the range of its values at the
     * nodes. */
    Interval
    widened(const Interval &range)
    {
      return {range.lowest - range.length(), range.highest + range.length()};
    }
  } // namespace

  Interval
  range_of_solution(const OperatorState<double> &state, const DistributedVector<double> &solution)
  {
    const DoFLayout &layout = state.layout();
    Interval         range  = state.holes.range_in_material(layout, entries_of(state, solution));

    const double noise   = least_gain * std::max(range.length(), 0.);
    const auto   exceeds = [&](const Interval &bounds, const double sign) {
      return sign > 0 ? bounds.highest > range.highest + noise :
                          bounds.lowest < range.lowest - noise;
    };
    CellSearch search(state, solution, layout.basis->degree);
    collectively(layout.communicator(), [&] {
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          const Interval likely = widened(search.function.range_at_nodes(c));
          if (state.holes.fill(c) == Fill::none || !(exceeds(likely, 1) || exceeds(likely, -1)))
            continue;
          search.reinit({c});
          for (const double sign : {1., -1.})
            if (exceeds(search.function.bounds(), sign))
              {
                const auto value_at = [&](const Barycentric &point) {
                  return sign * search.function.value(point)[0];
                };
                if (const Sample peak =
                      search.climb(value_at, search.sample(value_at).first, noise);
                    std::isfinite(peak.value) &&
                    exceeds({sign * peak.value, sign * peak.value}, sign))
                  range.include(sign * peak.value);
              }
        }
    });
    return over_all_ranks(range, layout.communicator());
  }

  std::vector<MeshPiece>
  without_slivers(const Holes &holes, std::vector<MeshPiece> pieces)
  {
    pieces.erase(
      std::remove_if(pieces.begin(), pieces.end(),
                     [&](const MeshPiece &piece) { return holes.is_sliver(piece.cell); }),
      pieces.end());
    return pieces;
  }

  std::pair<double, Position>
  greatest_on(const OperatorState<double>     &state,
              const DistributedVector<double> &solution,
              const std::vector<MeshPiece>    &pieces,
              const Quantity                  &quantity)
  {
    namespace MPI           = dealii::Utilities::MPI;
    const DoFLayout &layout = state.layout();
    CellSearch       search(state, solution, layout.basis->degree);
    const auto       value_at = [&](const Barycentric &point) {
      return quantity(search.function, point);
    };
    std::pair<double, Position> greatest = {-HUGE_VAL, {}};
    const auto                  take     = [&](const Sample &sample) {
      if (sample.value > greatest.first)
        greatest = {sample.value, search.function.cell.position(sample.point)};
    };

    struct Candidate
    {
      MeshPiece piece;
      Sample    start;
      double    bound;
    };
    std::vector<Candidate> candidates;
    collectively(layout.communicator(), [&] {
      for (const MeshPiece &piece : pieces)
        {
          search.reinit(piece);
          const auto [best, range] = search.sample(value_at);
          take(best);
          if (widened(range).highest > greatest.first)
            candidates.push_back({piece, best, widened(range).highest});
        }
    });
    const double at_nodes = MPI::max(greatest.first, layout.communicator());
    collectively(layout.communicator(), [&] {
      for (const Candidate &candidate : candidates)
        if (candidate.bound > at_nodes + least_gain * std::abs(at_nodes))
          {
            search.reinit(candidate.piece);
            take(search.climb(value_at, candidate.start, least_gain * std::abs(at_nodes)));
          }
    });

    const auto [value, x, y, z] = greatest_of_all_ranks(
      std::array{greatest.first, greatest.second[0], greatest.second[1], greatest.second[2]},
      layout.communicator());
    return {value, {x, y, z}};
  }

  std::pair<double, Position>
  greatest_displacement(const OperatorState<double>     &state,
                        const DistributedVector<double> &solution)
  {
    // The values at the nodes rule out most cells, at a small share of the cost of a search.
    CellSolution                 function(state, solution);
    const std::vector<MeshPiece> cells    = pieces_of(state);
    double                       at_nodes = 0;
    for (const MeshPiece &piece : cells)
      if (state.holes.fill(piece.cell) == Fill::all)
        at_nodes = std::max(at_nodes, function.range_at_nodes(piece.cell).highest);
    at_nodes = dealii::Utilities::MPI::max(at_nodes, state.layout().communicator());
    std::vector<MeshPiece> candidates;
    for (const MeshPiece &piece : cells)
      if (widened(function.range_at_nodes(piece.cell)).highest >= at_nodes)
        candidates.push_back(piece);
    return greatest_on(state, solution, candidates, length_at);
  }
} // namespace DoGIP::internal
