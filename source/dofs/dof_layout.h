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

  /** An unconstrained local DoF, with its share in a component of a cell's node. */
  struct CellDoF
  {
    std::uint32_t dof, node, component;
    double        weight;
  };

  /**
   * Where the cells of this rank find their values. An index counts through
   *
   *     [ owned DoFs | ghost DoFs | slots of constrained nodes | a node of zeros ].
   *
   * The first two parts are the local DoFs. All but the first form the halo, which the operator
   * keeps itself, so that it does not depend on the ghost entries of the user's vectors. Cells
   * refer to the slot of a constrained DoF, never to the DoF.
   *
   * A node has n_components DoFs, which follow each other, and a cell stores the index of the
   * first. So if one of them is constrained, all get slots. Those of the unconstrained ones are
   * aliases: their one link leads to the DoF itself.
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

    std::uint32_t
    zero_slot() const
    {
      return n_local + slot_dofs.size();
    }

    /** The end of the indices. */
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

    /** Call visit(CellDoF) for all that expand() finds on a cell. */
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

    /** Call visit(local DoF) for the other owned DoFs. */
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

    /** Collective. Set the partitioner and the counts. @p ghosts may be unsorted and repeat, and
     * bring the other components of their nodes. */
    void
    set_partition(const dealii::IndexSet  &owned,
                  std::vector<GlobalIndex> ghosts,
                  MPI_Comm                 communicator);

    /** Call once the constraints are known. get(cell, indices) writes one index per node. */
    void
    set_indices(const std::function<void(unsigned int, std::uint32_t *)> &get);

    std::size_t
    memory_consumption() const;

    const LagrangeBasis *basis        = nullptr;
    unsigned int         n_components = 1;
    /** Whether the components are those of a vector in space, which rigid motions leave unstrained.
     */
    bool                               is_displacement = false;
    std::shared_ptr<const Partitioner> partitioner;
    std::uint32_t                      n_cells = 0, n_owned = 0, n_local = 0;

    /** As Batches describes them. The cells that fill up the last batch refer to zero_slot(). */
    LargeArray<std::uint32_t>  indices;
    std::vector<BatchIndices>  index_places;
    std::vector<std::uint32_t> fresh_starts, fresh_blocks;

    /** The local DoF of each slot, in ascending order, and whether the slot is an alias. */
    std::vector<std::uint32_t> slot_dofs;
    std::vector<bool>          aliases;
    /** Sorted by slot. */
    std::vector<Link> links;

    /** The range of batches with ghosts or links. The others can run while messages travel. */
    unsigned int coupled_begin = 0, coupled_end = 0;

  private:
    void
    find_fresh_blocks();
  };
} // namespace DoGIP::internal

#endif
