#include "solvers/analysis/stiff_islands.h"

#include "solvers/analysis/null_space.h"
#include "solvers/policy/thresholds.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Cells are sorted into bands of stiffness that span this power of two. */
    constexpr int band_bits = 12;

    /**
     * Collective. For each part, one over the energy of its constant, or zero if the part is no
     * island.
     */
    std::vector<double>
    island_compliances(const CellOperator<double> &cell_operator, const Parts &parts)
    {
      const DoFLayout    &layout = cell_operator.layout();
      const unsigned int  dim    = layout.basis->dim;
      std::vector<double> holds(parts.size(), 0.), stiffnesses(parts.size(), 0.);
      for_each_stiffness(cell_operator, [&](const unsigned int cell, const CellStiffness &own) {
        for (unsigned int c = 0; c < layout.n_components; ++c)
          {
            std::array<std::uint32_t, 4> at{};
            for (unsigned int v = 0; v <= dim; ++v)
              at[v] = parts.part_of[layout.vertex_dof(cell, v, c)];
            for (unsigned int v = 0; v <= dim; ++v)
              if (at[v] != Parts::no_part && std::count(at.begin(), at.begin() + v, at[v]) == 0)
                {
                  Barycentric indicator{};
                  for (unsigned int w = 0; w <= dim; ++w)
                    indicator[w] = at[w] == at[v] ? 1 : 0;
                  holds[at[v]] += own.energy(indicator) + own.reaction;
                  stiffnesses[at[v]] += own.trace();
                }
          }
      });
      dealii::Utilities::MPI::sum(holds, layout.communicator(), holds);
      dealii::Utilities::MPI::sum(stiffnesses, layout.communicator(), stiffnesses);
      // A part without any hold belongs to the null space.
      std::transform(holds.begin(), holds.end(), stiffnesses.begin(), holds.begin(),
                     [](const double hold, const double stiffness) {
                       return hold > 0 && hold < thresholds::weak_hold * stiffness ? 1 / hold : 0;
                     });
      return holds;
    }
  } // namespace

  StiffIslands::StiffIslands(const CellOperator<double> &cell_operator,
                             const StiffnessRange       &range,
                             const std::vector<double>  &diagonal)
  {
    if (range.highest * range.anisotropy <= thresholds::island_contrast * range.lowest &&
        !(range.has_reaction && range.reaction_share < 1 / thresholds::island_contrast))
      return;

    const DoFLayout          &layout = cell_operator.layout();
    std::vector<unsigned int> bands(layout.n_cells, dealii::numbers::invalid_unsigned_int);
    std::set<unsigned int>    present;
    for_each_stiffness(cell_operator, [&](const unsigned int cell, const CellStiffness &own) {
      if (own.trace() > 0)
        present.insert(bands[cell] =
                         (std::ilogb(range.highest) - std::ilogb(own.trace())) / band_bits);
    });
    // The stiffest island of a body that floats needs no correction, since all else moves against
    // it. Slivers at its surface would pass for its hold, whose energy its vertices tell poorly.
    std::vector<double>            own_diagonal = diagonal;
    const std::vector<GlobalIndex> anchors =
      floating_parts(layout, cell_operator.weights, own_diagonal).roots;
    for (const unsigned int band :
         dealii::Utilities::MPI::compute_set_union(present, layout.communicator()))
      {
        Parts parts(
          layout,
          [&](const unsigned int cell) {
            return bands[cell] <= band ? Parts::Coupling::joins : Parts::Coupling::none;
          },
          diagonal);
        if (parts.size() == 0)
          continue;
        std::vector<double> compliances = island_compliances(cell_operator, parts);
        for (unsigned int part = 0; part < parts.size(); ++part)
          if (std::binary_search(anchors.begin(), anchors.end(), parts.roots[part]))
            compliances[part] = 0;
        parts.part_of = {};
        if (*std::max_element(compliances.begin(), compliances.end()) > 0)
          layers.push_back({std::move(parts), std::move(compliances)});
      }
  }

  void
  StiffIslands::add_correction(double *dst, const double *residual, const double factor) const
  {
    for (const auto &[parts, compliances] : layers)
      {
        const std::vector<double> loads =
          parts.sums([&](const std::uint32_t dof) { return residual[dof]; });
        for (const auto &[dof, part] : parts.members)
          dst[dof] += loads[part] * (compliances[part] / factor);
      }
  }
} // namespace DoGIP::internal
