#include "solvers/null_space.h"

namespace DoGIP::internal
{
  namespace
  {
    class UnionFind
    {
    public:
      explicit UnionFind(const std::size_t n)
        : parents(n)
      {
        std::iota(parents.begin(), parents.end(), 0U);
      }

      std::uint32_t
      find(std::uint32_t i)
      {
        while (parents[i] != i)
          i = parents[i] = parents[parents[i]];
        return i;
      }

      void
      unite(std::uint32_t i, std::uint32_t j)
      {
        i                       = find(i);
        j                       = find(j);
        parents[std::max(i, j)] = std::min(i, j);
      }

    private:
      std::vector<std::uint32_t> parents;
    };

    /** Join the indices that a constant in the null space forces to be equal, or to be zero. */
    UnionFind
    connect(const DoFLayout &layout, const Weights<double> &weights)
    {
      const std::uint32_t ground = layout.zero_slot();
      UnionFind           sets(ground + 1);
      for (unsigned int batch = 0; batch < layout.n_batches(); ++batch)
        {
          const auto diffusion = weights.diffusion(batch), reaction = weights.reaction(batch);
          for (unsigned int lane = 0; lane < batch_size; ++lane)
            if (const bool is_held = !reaction.vanishes(lane); is_held || !diffusion.vanishes(lane))
              {
                const unsigned int  cell  = batch * batch_size + lane;
                const std::uint32_t first = is_held ? ground : sets.find(layout.index(cell, 0));
                for (unsigned int node = 0; node < layout.basis->size(); ++node)
                  sets.unite(first, layout.index(cell, node));
              }
        }
      for (std::uint32_t slot = layout.n_local; slot < ground; ++slot)
        {
          double total = 0;
          layout.expand(slot,
                        [&](std::uint32_t /*master*/, const double weight) { total += weight; });
          sets.unite(slot, layout.dof(slot));
          if (std::abs(total - 1) > 1e-10)
            sets.unite(slot, ground);
          else
            layout.expand(slot, [&](const std::uint32_t master, double /*weight*/) {
              sets.unite(slot, master);
            });
        }
      return sets;
    }

    constexpr double held_label = -1;

    /** Collective. For each local DoF the lowest unconstrained global DoF of its part, or
     * held_label. */
    DistributedVector<double>
    label_parts(const DoFLayout &layout, UnionFind &sets, const std::vector<bool> &is_free)
    {
      std::vector<double> set_labels(layout.zero_slot() + 1, std::numeric_limits<double>::max());
      set_labels[sets.find(layout.zero_slot())] = held_label;
      const auto lower                          = [&](const std::uint32_t dof, const double label) {
        double &known = set_labels[sets.find(dof)];
        return label < std::exchange(known, std::min(known, label));
      };
      for (std::uint32_t dof = 0; dof < layout.n_local; ++dof)
        if (is_free[dof])
          lower(dof, layout.partitioner->local_to_global(dof));

      DistributedVector<double> labels(layout.partitioner);
      for (int changed = 1; changed == 1;
           changed     = dealii::Utilities::MPI::max(changed, layout.communicator()))
        {
              labels.zero_out_ghost_values();
              for (std::uint32_t dof = 0; dof < layout.n_local; ++dof)
            labels.local_element(dof) = set_labels[sets.find(dof)];
          labels.compress(dealii::VectorOperation::min);
              labels.update_ghost_values();
              changed = 0;
              for (std::uint32_t dof = 0; dof < layout.n_local; ++dof)
            changed |= lower(dof, std::as_const(labels).local_element(dof));
        }
      return labels;
    }
  } // namespace

  NullSpace::NullSpace(const DoFLayout &layout, const Weights<double> &weights)
    : communicator(layout.communicator())
    , is_free(layout.n_local, true)
  {
    for (const std::uint32_t dof : layout.constrained)
      is_free[dof] = false;
    UnionFind                       sets   = connect(layout, weights);
    const DistributedVector<double> labels = label_parts(layout, sets, is_free);

    for (std::uint32_t dof = 0; dof < layout.n_owned; ++dof)
      if (const GlobalIndex global = layout.partitioner->local_to_global(dof);
          labels.local_element(dof) == global)
        roots.push_back(global);
    roots = dealii::Utilities::MPI::compute_set_union(roots, communicator);
    std::sort(roots.begin(), roots.end());
    for (std::uint32_t dof = 0; dof < layout.n_owned; ++dof)
      if (labels.local_element(dof) != held_label)
        members.emplace_back(
          dof,
          std::lower_bound(roots.begin(), roots.end(), labels.local_element(dof)) - roots.begin());
    n_free = sums([&](const std::uint32_t dof) { return is_free[dof] ? 1. : 0.; });
  }

  void
  NullSpace::project(double *owned) const
  {
    const std::vector<double> totals =
      sums([&](const std::uint32_t dof) { return is_free[dof] ? owned[dof] : 0.; });
    for (const auto &[dof, part] : members)
      if (is_free[dof])
        owned[dof] -= totals[part] / n_free[part];
  }

  void
  NullSpace::remove_means(double *owned, const std::vector<double> &weights) const
  {
    const std::vector<double> totals =
      sums([&](const std::uint32_t dof) { return weights[dof] * owned[dof]; });
    const std::vector<double> volumes = sums([&](const std::uint32_t dof) { return weights[dof]; });
    for (const auto &[dof, part] : members)
      owned[dof] -= totals[part] / volumes[part];
  }
} // namespace DoGIP::internal
