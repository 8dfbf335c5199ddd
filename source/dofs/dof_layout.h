#ifndef dogip_internal_dofs_dof_layout_h
#define dogip_internal_dofs_dof_layout_h

#include <deal.II/base/mpi.h>
#include <deal.II/base/partitioner.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <functional>

#include "base/large_array.h"
#include "kernels/batch.h"
#include "reference/lagrange_basis.h"

namespace DoGIP::internal
{
  using GlobalIndex = dealii::types::global_dof_index;
  using Partitioner = dealii::Utilities::MPI::Partitioner;

  template <typename Number>
  using DistributedVector = dealii::LinearAlgebra::distributed::Vector<Number>;

  /** A number below 2^40 that looks random, and is the same on all ranks. */
  inline std::uint64_t
  scrambled(std::uint64_t value)
  {
    value = (value + 1) * 0x9e3779b97f4a7c15;
    return ((value ^ value >> 32) * 0xd6e8feb86659fd93) >> 24;
  }

  /** An unconstrained local DoF, and its weight in the value of one component at a cell's node. */
  struct CellDoF
  {
    std::uint32_t dof, node, component;
    double        weight;
  };

  /**
   * Says where the cells of this rank find the values at their nodes. An index counts through
   *
   *     [ owned DoFs | ghost DoFs | slots of constrained nodes | a node of zeros ].
   *
   * The first two parts are the local DoFs. A *slot* is an extra entry that holds the value of a
   * constrained DoF. That value is a weighted sum of unconstrained DoFs, its *masters*, and each
   * term of the sum is a *link*. Cells refer to the slot of a constrained DoF, never to the DoF.
   *
   * All parts but the first form the *halo*. The operator stores the halo itself, so that it does
   * not depend on the ghost entries of the user's vectors.
   *
   * A node has n_components consecutive DoFs, and a cell stores only the index of the first. So if
   * one of them is constrained, all get slots. The slot of an unconstrained DoF is an *alias*: its
   * only link leads to the DoF itself.
   */
  struct DoFLayout
  {
    /** One term of a constraint: the slot holds the sum of weight times master over its links. */
    struct Link
    {
      std::uint32_t slot, master;
      double        weight;
    };

    MPI_Comm
    communicator() const
    {
      return partitioner->get_mpi_communicator();
    }

    unsigned int
    n_batches() const
    {
      return (n_cells + batch_size - 1) / batch_size;
    }

    /** The index of the node of zeros, which follows the last slot. */
    std::uint32_t
    zero_slot() const
    {
      return n_local + slot_dofs.size();
    }

    /** The number of indices: local DoFs, slots and the node of zeros. */
    std::uint32_t
    n_indices() const
    {
      return zero_slot() + n_components;
    }

    std::uint32_t
    index(const unsigned int cell, const unsigned int node, const unsigned int component = 0) const
    {
      Assert(cell < n_batches() * batch_size && node < basis->size() && component < n_components,
             dealii::ExcInternalError());
      return indices[index_places[cell / batch_size].place(node, cell % batch_size)] + component;
    }

    /** Whether an index is the slot of a DoF that is not constrained. */
    bool
    is_alias(const std::uint32_t index) const
    {
      return index >= n_local && index < zero_slot() && aliases[index - n_local];
    }

    /** Whether a local DoF is constrained. */
    bool
    is_constrained(const std::uint32_t dof) const
    {
      const auto slot = std::lower_bound(slot_dofs.begin(), slot_dofs.end(), dof);
      return slot != slot_dofs.end() && *slot == dof && !aliases[slot - slot_dofs.begin()];
    }

    /** Whether any constraint on this rank ties a DoF to others. */
    bool
    has_masters() const
    {
      return std::any_of(links.begin(), links.end(),
                         [&](const Link &link) { return !is_alias(link.slot); });
    }

    /** The local DoF behind an index below zero_slot(). */
    std::uint32_t
    dof(const std::uint32_t index) const
    {
      AssertIndexRange(index, zero_slot());
      return index < n_local ? index : slot_dofs[index - n_local];
    }

    /** The local DoF at a vertex of a cell. */
    std::uint32_t
    vertex_dof(const unsigned int cell,
               const unsigned int vertex,
               const unsigned int component = 0) const
    {
      return dof(index(cell, vertex_node(basis->dim, basis->degree, vertex), component));
    }

    /** Call visit(local DoF, weight) for the unconstrained DoFs that make up the value at an index.
     */
    template <typename Visitor>
    void
    expand(const std::uint32_t index, const Visitor &visit) const
    {
      if (index < n_local)
        {
          visit(index, 1.);
          return;
        }
      auto link = std::partition_point(links.begin(), links.end(),
                                       [&](const Link &other) { return other.slot < index; });
      for (; link != links.end() && link->slot == index; ++link)
        visit(link->master, link->weight);
    }

    /** Call visit(CellDoF) for each unconstrained DoF that contributes to a node of the cell. */
    template <typename Visitor>
    void
    for_each_dof(const unsigned int cell, const Visitor &visit) const
    {
      for (unsigned int node = 0; node < basis->size(); ++node)
        for (unsigned int c = 0; c < n_components; ++c)
          expand(index(cell, node, c), [&](const std::uint32_t dof, const double weight) {
            visit(CellDoF{dof, node, c, weight});
          });
    }

    /** The number of slots of owned DoFs. They come first. */
    std::size_t
    n_owned_slots() const
    {
      return std::lower_bound(slot_dofs.begin(), slot_dofs.end(), n_owned) - slot_dofs.begin();
    }

    /** Call visit(local DoF) for the owned DoFs that are constrained. */
    template <typename Visitor>
    void
    for_owned_constrained(const Visitor &visit) const
    {
      for (std::size_t slot = 0, end = n_owned_slots(); slot < end; ++slot)
        if (!aliases[slot])
          visit(slot_dofs[slot]);
    }

    /** Call visit(local DoF) for the owned DoFs that are not constrained. */
    template <typename Visitor>
    void
    for_owned_free(const Visitor &visit) const
    {
      std::uint32_t dof = 0;
      for_owned_constrained([&](const std::uint32_t next) {
        for (; dof < next; ++dof)
          visit(dof);
        ++dof;
      });
      for (; dof < n_owned; ++dof)
        visit(dof);
    }

    /**
     * Set the partitioner, n_owned and n_local. @p ghosts may be unsorted and contain duplicates.
     * The other components of their nodes become ghosts too. Collective.
     */
    void
    set_partition(const dealii::IndexSet  &owned,
                  std::vector<GlobalIndex> ghosts,
                  MPI_Comm                 communicator);

    /**
     * Store the indices of all cells, batch by batch. Call this once the constraints are known.
     * get(cell, indices) must write one index per node of the cell.
     */
    void
    set_indices(const std::function<void(unsigned int, std::uint32_t *)> &get);

    std::size_t
    memory_consumption() const;

    const LagrangeBasis *basis        = nullptr;
    unsigned int         n_components = 1;

    std::shared_ptr<const Partitioner> partitioner;
    std::uint32_t                      n_cells = 0, n_owned = 0, n_local = 0;

    /**
     * The indices of the cells' nodes, in the format that Batches describes for this array and the
     * next three. The cells that pad the last batch refer to zero_slot().
     */
    LargeArray<std::uint32_t>  indices;
    std::vector<BatchIndices>  index_places;
    std::vector<std::uint32_t> fresh_starts, fresh_blocks;

    /** The local DoF of each slot, in ascending order, and whether the slot is an alias. */
    std::vector<std::uint32_t> slot_dofs;
    std::vector<bool>          aliases;
    /** The terms of all constraints, sorted by slot. */
    std::vector<Link> links;

    /** The range of batches with ghosts or links. The others can run while messages travel. */
    unsigned int coupled_begin = 0, coupled_end = 0;

  private:
    /**
     * Fill fresh_blocks and fresh_starts: for each batch, the blocks of a vector that it is the
     * first to use, or that have gone unused long enough to leave the cache.
     */
    void
    find_fresh_blocks();
  };
} // namespace DoGIP::internal

#endif
