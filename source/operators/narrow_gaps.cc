#include "operators/narrow_gaps.h"
#include "base/collective.h"
#include "base/union_find.h"
#include "dofs/halo.h"
#include "integration/cut_integration.h"

namespace DoGIP::internal
{
  namespace
  {
    /**
     * Collective. Return a vector that is non-zero at the owned DoFs that also have cells on other
     * ranks, or that a constraint ties to other DoFs.
     */
    std::vector<double>
    shared_marks(const DoFLayout &layout)
    {
      std::vector<double> marks(layout.n_owned, 0.);
      Halo<double>        halo(layout);
      std::fill_n(halo.data(), layout.n_local - layout.n_owned, 1.);
      for (const DoFLayout::Link &link : layout.links)
        if (link.master != layout.dof(link.slot))
          halo.at(marks.data(), link.master) = halo.at(marks.data(), layout.dof(link.slot)) = 1;
      halo.add(marks.data(), Slots::plain);
      return marks;
    }

    /** A coefficient's size at a point, as seen from within the cell. For a tensor it is the mean
     * of the diagonal. */
    double
    strength_at(const Field &coefficient, const Cell &cell, const Barycentric &point)
    {
      return coefficient.value(cell, cell.inner_position(point)).size(cell.dim);
    }

    /** The strong phase lies above this value. */
    double
    border_between(const Interval &extremes)
    {
      return std::sqrt(extremes.lowest) * std::sqrt(extremes.highest);
    }

    /** The resistance of the weak phase along an edge, over that of the whole edge in the strong
     * phase. Once it is above 1, the sum stops. */
    double
    resistance_of_edge(const Field       &coefficient,
                       const Cell        &cell,
                       const Interval    &extremes,
                       const unsigned int i,
                       const unsigned int j)
    {
      // Shorter stretches are the walls themselves, widened by rounding.
      constexpr double       least_stretch = 1e-7;
      constexpr unsigned int n_samples     = 64;
      const Simplex          whole(cell.dim);
      std::vector<double>    breaks;
      for (unsigned int s = 0; s <= n_samples; ++s)
        breaks.push_back(1. * s / n_samples);
      // The level sets show a layer that falls between the samples.
      std::vector<Field::Interface> interfaces;
      coefficient.on_cell(cell).find_interfaces(cell, whole, interfaces);
      for (const Field::Interface &interface : interfaces)
        append_roots(on_reference_cell(*interface.level_set, cell), whole.vertices[i],
                     whole.vertices[j], false, 0, breaks);
      std::sort(breaks.begin(), breaks.end());

      double total = 0;
      for (std::size_t s = 0; s + 1 < breaks.size() && total <= 1; ++s)
        if (const double length = breaks[s + 1] - breaks[s]; length > least_stretch)
          if (const double strength =
                strength_at(coefficient, cell,
                            between(whole.vertices[i], whole.vertices[j], breaks[s] + length / 2));
              strength <= border_between(extremes))
            total += length * extremes.highest / strength;
      return total;
    }

    /** For a cell with all vertices in the strong phase: whether its edges of little resistance
     * fail to join them. */
    bool
    is_divided(const Field &coefficient, const Cell &cell, const Interval &extremes)
    {
      UnionFind groups(cell.dim + 1);
      for (unsigned int i = 1; i <= cell.dim; ++i)
        for (unsigned int j = 0; j < i; ++j)
          if (groups.find(i) != groups.find(j) &&
              resistance_of_edge(coefficient, cell, extremes, i, j) <= 1)
            groups.unite(i, j);
      return groups.find(1) != 0 || groups.find(2) != 0 || groups.find(cell.dim) != 0;
    }

    /** An edge from a vertex in the weak phase to one in the strong phase. */
    struct Spoke
    {
      const TwoPhaseCell *cell;
      unsigned int        from, to;
      std::uint32_t       end;
      Position            way;
    };

    class GapCounter
    {
    public:
      GapCounter(const Discretization &discretization, const Field &coefficient)
        : discretization(discretization)
        , layout(*discretization.layout)
        , dim(layout.basis->dim)
        , coefficient(coefficient)
      {}

      std::uint64_t
      count(const std::vector<TwoPhaseCell> &cells, const std::vector<double> &is_shared)
      {
        const std::vector<double>                   around = strengths_of_uncut_cells(cells);
        std::uint64_t                               n_gaps = 0;
        std::map<std::uint32_t, std::vector<Spoke>> stars;
        for (const TwoPhaseCell &own : cells)
          {
            discretization.cells->get(own.cell, cell);
            std::vector<unsigned int> weak, strong;
            for (unsigned int v = 0; v <= dim; ++v)
              (std::max(around[layout.vertex_dof(own.cell, v)],
                        strength_at(coefficient, cell, Simplex(dim).vertices[v])) >
                   border_between(own.extremes) ?
                 strong :
                 weak)
                .push_back(v);
            n_gaps += weak.empty() && is_divided(coefficient, cell, own.extremes) ? 1 : 0;
            for (const unsigned int v : weak)
              for (const unsigned int w : strong)
                if (const std::uint32_t dof = layout.vertex_dof(own.cell, v);
                    dof < layout.n_owned && is_shared[dof] == 0)
                  stars[dof].push_back({&own, v, w, layout.vertex_dof(own.cell, w),
                                        difference(cell.vertices[w], cell.vertices[v])});
          }
        for (const auto &[dof, spokes] : stars)
          n_gaps += has_opposite_groups(spokes) || (around[dof] < 0 && covers_wall(spokes)) ? 1 : 0;
        return n_gaps;
      }

    private:
      /**
       * At the vertices of the @p cut cells, the greatest strength of any other cell there, or -1
       * without one. A vertex on the wall of such a cell may fall to either side by rounding.
       */
      std::vector<double>
      strengths_of_uncut_cells(const std::vector<TwoPhaseCell> &cut)
      {
        std::vector<bool> is_cut(layout.n_cells, false), is_wanted(layout.n_local, false);
        for (const TwoPhaseCell &own : cut)
          for (unsigned int v = 0; v <= dim; ++v)
            is_cut[own.cell] = is_wanted[layout.vertex_dof(own.cell, v)] = true;
        std::vector<double> strengths(layout.n_local, -1);
        for (unsigned int c = 0; c < layout.n_cells; ++c)
          {
            std::optional<double> own;
            for (unsigned int v = 0; v <= dim && !is_cut[c]; ++v)
              if (const std::uint32_t dof = layout.vertex_dof(c, v); is_wanted[dof])
                {
                  if (!own)
                    {
                      discretization.cells->get(c, cell);
                      own = strength_at(coefficient, cell, centroid(dim));
                    }
                  strengths[dof] = std::max(strengths[dof], *own);
                }
          }
        return strengths;
      }

      double
      resistance(const Spoke &spoke)
      {
        discretization.cells->get(spoke.cell->cell, cell);
        return resistance_of_edge(coefficient, cell, spoke.cell->extremes, spoke.from, spoke.to);
      }

      bool
      has_opposite_groups(const std::vector<Spoke> &spokes)
      {
        UnionFind groups(spokes.size());
        for (std::uint32_t i = 0; i < spokes.size(); ++i)
          for (std::uint32_t j = 0; j < i; ++j)
            if (spokes[i].cell == spokes[j].cell || spokes[i].end == spokes[j].end)
              groups.unite(i, j);
        for (std::uint32_t i = 0; i < spokes.size(); ++i)
          for (std::uint32_t j = 0; j < i; ++j)
            if (groups.find(i) != groups.find(j) &&
                dot(spokes[i].way, spokes[j].way) <
                  -0.8 * norm(spokes[i].way) * norm(spokes[j].way))
              return resistance(spokes[i]) + resistance(spokes[j]) > 1;
        return false;
      }

      /** Whether the layer lies between a Dirichlet boundary and the strong phase. A hole there
       * leaves the boundary free instead. */
      bool
      covers_wall(const std::vector<Spoke> &spokes)
      {
        const auto is_fixed = [&](const Spoke &spoke, const unsigned int vertex) {
          return layout.index(spoke.cell->cell, vertex_node(dim, layout.basis->degree, vertex)) >=
                 layout.n_local;
        };
        return spokes[0].cell->extremes.lowest > 0 && is_fixed(spokes[0], spokes[0].from) &&
               std::none_of(spokes.begin(), spokes.end(),
                            [&](const Spoke &spoke) { return is_fixed(spoke, spoke.to); }) &&
               resistance(spokes[0]) > 1;
      }

      const Discretization &discretization;
      const DoFLayout      &layout;
      const unsigned int    dim;
      const Field          &coefficient;
      Cell                  cell;
    };
  } // namespace

  std::uint64_t
  count_narrow_gaps(const Discretization            &discretization,
                    const Field                     &coefficient,
                    const std::vector<TwoPhaseCell> &cells)
  {
    const std::vector<double> is_shared = shared_marks(*discretization.layout);
    std::uint64_t             n_gaps    = 0;
    collectively(discretization.layout->communicator(),
                 [&] { n_gaps = GapCounter(discretization, coefficient).count(cells, is_shared); });
    return n_gaps;
  }
} // namespace DoGIP::internal
