#ifndef dogip_internal_dofs_vector_access_h
#define dogip_internal_dofs_vector_access_h

#include <deal.II/lac/trilinos_vector.h>
#include <deal.II/lac/vector.h>

#include "base/collective.h"
#include "base/dealii_versions.h"
#include "dofs/dof_layout.h"

// The owned entries of each supported vector type as one array, after a check of its layout.

namespace DoGIP::internal
{
  [[noreturn]] inline void
  refuse_vector(const DoFLayout &layout, const std::size_t size, const std::size_t local_size)
  {
    fail("A vector does not have the layout of the DoFs: it has ", size, " entries, ", local_size,
         " of them on this rank, where the operator has ", layout.partitioner->size(), " and ",
         layout.n_owned, ". Create it with initialize_dof_vector().");
  }

  template <typename Number>
  const Number *
  owned_entries(const DistributedVector<Number> &vector, const DoFLayout &layout)
  {
    if (vector.size() != layout.partitioner->size() ||
        vector.locally_owned_size() != layout.n_owned ||
        (layout.n_owned > 0 &&
         vector.get_partitioner()->local_range() != layout.partitioner->local_range()))
      refuse_vector(layout, vector.size(), vector.locally_owned_size());
    return vector.begin();
  }

  template <typename Number>
  const Number *
  owned_entries(const dealii::Vector<Number> &vector, const DoFLayout &layout)
  {
    if (layout.partitioner->n_mpi_processes() > 1)
      fail("A serial Vector cannot hold the DoFs of several ranks. Use "
           "LinearAlgebra::distributed::Vector.");
    if (vector.size() != layout.n_owned)
      refuse_vector(layout, vector.size(), vector.size());
    return vector.begin();
  }

  inline const double *
  owned_entries(const dealii::TrilinosWrappers::MPI::Vector &vector, const DoFLayout &layout)
  {
    const auto entries      = stored_entries(vector);
    const auto [first, end] = layout.partitioner->local_range();
    const int offset        = layout.n_owned > 0 ? stored_place(vector, first) : 0;
    const int last          = layout.n_owned > 0 ? stored_place(vector, end - 1) : -1;
    if (vector.size() != layout.partitioner->size() || offset < 0 ||
        last + 1 - offset != int(layout.n_owned))
      refuse_vector(layout, vector.size(), entries.size());
    return entries.data() + offset;
  }

  /**
   * Return the owned entries of a vector that is about to be written, after a check of its layout.
   * Its ghost values would go out of date, so they are zeroed, or the vector is refused if it is a
   * Trilinos vector with ghosts.
   */
  template <typename VectorType>
  typename VectorType::value_type *
  writable_entries(VectorType &vector, const DoFLayout &layout)
  {
    const auto *const entries = owned_entries(vector, layout);
    if constexpr (std::is_same_v<VectorType, dealii::TrilinosWrappers::MPI::Vector>)
      {
        if (vector.has_ghost_elements())
          fail(
            "A Trilinos vector with ghost entries is read-only. Pass one without for the result.");
      }
    else if constexpr (std::is_same_v<VectorType,
                                      DistributedVector<typename VectorType::value_type>>)
      vector.zero_out_ghost_values();
    return const_cast<typename VectorType::value_type *>(entries);
  }

  template <typename VectorType>
  void
  check_distinct(const VectorType &dst, const VectorType &src)
  {
    if (&dst == &src)
      fail("The result and the argument must be different vectors.");
  }

  /** The object that says how a vector is distributed. Vectors made from each other share it. */
  template <typename Number>
  std::shared_ptr<const void>
  distribution_of(const DistributedVector<Number> &vector)
  {
    return vector.get_partitioner();
  }

  template <typename Number>
  std::shared_ptr<const void>
  distribution_of(const dealii::Vector<Number> & /*vector*/)
  {
    return nullptr;
  }

  inline std::shared_ptr<const void>
  distribution_of(const dealii::TrilinosWrappers::MPI::Vector &vector)
  {
    return shared_map(vector);
  }

  template <typename Number>
  void
  initialize_vector(DistributedVector<Number> &vector, const DoFLayout &layout)
  {
    vector.reinit(layout.partitioner);
  }

  template <typename Number>
  void
  initialize_vector(dealii::Vector<Number> &vector, const DoFLayout &layout)
  {
    vector.reinit(layout.n_owned);
    locally([&] { owned_entries(vector, layout); });
  }

  inline void
  initialize_vector(dealii::TrilinosWrappers::MPI::Vector &vector, const DoFLayout &layout)
  {
    vector.reinit(layout.partitioner->locally_owned_range(), layout.communicator());
  }

  /** Collective. Give a vector the layout of the DoFs if it is empty, and return its entries. */
  template <typename VectorType>
  typename VectorType::value_type *
  result_entries(VectorType &vector, const DoFLayout &layout)
  {
    if (dealii::Utilities::MPI::max(vector.size(), layout.communicator()) == 0)
      initialize_vector(vector, layout);
    typename VectorType::value_type *entries = nullptr;
    collectively(layout.communicator(), [&] { entries = writable_entries(vector, layout); });
    return entries;
  }
} // namespace DoGIP::internal

#endif
