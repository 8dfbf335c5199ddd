#include "operators/narrow_gaps.h"
#include "base/collective.h"
#include "base/union_find.h"
#include "coefficients/material.h"
#include "dofs/halo.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Collective. Not zero at the owned DoFs that also have cells on other ranks, or behind
     * constraints. */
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

    /** Whether a cell has material at all its vertices, but its unbroken edges do not join them. */
    bool
    is_divided(const MaterialProbe &probe, const Cell &cell)
    {
      constexpr unsigned int n_samples = 64;
      const Simplex          whole(cell.dim);
      UnionFind              groups(cell.dim + 1);
      for (unsigned int i = 1; i <= cell.dim; ++i)
        for (unsigned int j = 0; j < i; ++j)
          {
            bool is_unbroken = true;
            for (unsigned int s = 1;
                 s < n_samples && is_unbroken && groups.find(i) != groups.find(j); ++s)
              is_unbroken = probe.is_at(
                cell, between(whole.vertices[i], whole.vertices[j], 1. * s / n_samples));
            if (is_unbroken)
              groups.unite(i, j);
          }
      return groups.find(0) != groups.find(1) || groups.find(0) != groups.find(2) ||
             groups.find(0) != groups.find(cell.dim);
    }

    /** The way from a vertex in a hole to one in the material, across one cell. */
    struct Spoke
    {
      unsigned int  cell;
      std::uint32_t end;
      Position      way;
    };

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
              dot(spokes[i].way, spokes[j].way) < -0.8 * norm(spokes[i].way) * norm(spokes[j].way))
            return true;
      return false;
    }
  } // namespace

  std::uint64_t
  count_narrow_gaps(const Discretization &discretization, const Holes &holes)
  {
    if (holes.empty())
      return 0;
    const DoFLayout                            &layout    = *discretization.layout;
    const unsigned int                          dim       = layout.basis->dim;
    const std::vector<double>                   is_shared = shared_marks(layout);
    std::uint64_t                               n_gaps    = 0;
    std::map<std::uint32_t, std::vector<Spoke>> stars;
    // A vertex on a hole's wall may fall to either side by rounding.
    std::vector<bool> has_whole_cell(layout.n_local);
    for (unsigned int c = 0; c < layout.n_cells; ++c)
      for (unsigned int v = 0; v <= dim && holes.fill(c) == Fill::all; ++v)
        has_whole_cell[layout.vertex_dof(c, v)] = true;
    collectively(layout.communicator(), [&] {
      const MaterialProbe probe(holes.material, dim);
      Cell                cell;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        if (holes.fill(c) == Fill::part)
          {
            discretization.cells->get(c, cell);
            std::array<std::vector<unsigned int>, 2> empty_and_solid;
            for (unsigned int v = 0; v <= dim; ++v)
              empty_and_solid[has_whole_cell[layout.vertex_dof(c, v)] ||
                                  probe.is_at(cell, Simplex(dim).vertices[v]) ?
                                1 :
                                0]
                .push_back(v);
            n_gaps += empty_and_solid[0].empty() && is_divided(probe, cell) ? 1 : 0;
            for (const unsigned int v : empty_and_solid[0])
              for (const unsigned int w : empty_and_solid[1])
                if (const std::uint32_t dof = layout.vertex_dof(c, v);
                    dof < layout.n_owned && is_shared[dof] == 0)
                  stars[dof].push_back(
                    {c, layout.vertex_dof(c, w), difference(cell.vertices[w], cell.vertices[v])});
          }
    });
    for (const auto &[dof, spokes] : stars)
      n_gaps += has_opposite_groups(spokes) ? 1 : 0;
    return n_gaps;
  }
} // namespace DoGIP::internal
