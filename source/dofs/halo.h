#ifndef dogip_internal_dofs_halo_h
#define dogip_internal_dofs_halo_h

#include "dofs/dof_layout.h"

namespace DoGIP::internal
{
  /** What the slot of a constrained DoF stands for. */
  enum class Slots
  {
    /** The combination of its masters, which is zero for a Dirichlet DoF. */
    resolved,
    /** The vector's own entry, as if there were no constraint. */
    plain
  };

  /**
   * The entries that cells need besides the owned ones of a vector: ghost values, the values of
   * constrained DoFs (slots) and a node of zeros. The class also holds the MPI messages that
   * exchange them. See DoFLayout for their order.
   */
  template <typename Number>
  class Halo
  {
  public:
    explicit Halo(const DoFLayout &layout);

    Number *
    data()
    {
      return values.data();
    }

    /** The entry for any index of the layout, from @p owned or from the halo. */
    template <typename Entry>
    Entry &
    at(Entry *owned, const std::uint32_t index)
    {
      return index < layout.n_owned ? owned[index] : values[index - layout.n_owned];
    }

    void
    clear()
    {
      std::fill(values.begin(), values.end(), Number(0));
    }

    /** Start to fill the halo from the owned entries of all ranks. */
    void
    read_start(const Number *owned);

    /** Wait for the ghost values that read_start() asked for, and compute the slots. */
    void
    read_finish(const Number *owned, Slots slots);

    void
    read(const Number *owned, const Slots slots)
    {
      read_start(owned);
      read_finish(owned, slots);
    }

    /**
     * Start to add the halo to the owned entries of all ranks, which is the transpose of read().
     */
    void
    add_start(Number *owned, Slots slots);

    /** Wait for the messages of add_start(), and add what other ranks sent to @p owned. */
    void
    add_finish(Number *owned);

    void
    add(Number *owned, const Slots slots)
    {
      add_start(owned, slots);
      add_finish(owned);
    }

    std::size_t
    memory_consumption() const
    {
      return bytes(values) + bytes(buffer);
    }

  private:
    dealii::ArrayView<Number>
    ghosts()
    {
      return {values.data(), layout.n_local - layout.n_owned};
    }

    const DoFLayout         &layout;
    std::vector<Number>      values, buffer;
    std::vector<MPI_Request> requests;
  };

  /** Collective. Add the constrained entries of a load to their masters, and set them to zero. */
  void
  condense(const DoFLayout &layout, double *load);

  /** Collective. Make the constrained entries of a solution follow the others. Each gets its entry
   * of the @p inhomogeneities too, unless those are null. */
  void
  distribute(const DoFLayout &layout, double *solution, const double *inhomogeneities);
} // namespace DoGIP::internal

#endif
