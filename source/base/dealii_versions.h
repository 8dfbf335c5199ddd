#ifndef dogip_internal_base_dealii_versions_h
#define dogip_internal_base_dealii_versions_h

#include <deal.II/base/table.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping_fe.h>
#include <deal.II/lac/affine_constraints.h>

#include <dlfcn.h>

// All that differs between versions of deal.II, but for the names in the public headers.

#if DEAL_II_VERSION_GTE(9, 7, 0)
#  include <deal.II/fe/mapping_p1.h>
#endif

#if !DEAL_II_VERSION_GTE(9, 8, 0) || defined(DEAL_II_TRILINOS_WITH_EPETRA)
/** TrilinosWrappers are those of Epetra, and not of Tpetra. */
#  define DOGIP_WRAPPERS_USE_EPETRA
#endif

#if DEAL_II_VERSION_GTE(9, 6, 0)
/** An argument of FE_SimplexPoly's constructor, with its comma. */
#  define DOGIP_PROLONGATION_IS_NOT_ADDITIVE false,
#else
#  define DOGIP_PROLONGATION_IS_NOT_ADDITIVE
#endif

namespace DoGIP::internal
{
  /** Whether deal.II orders the DoFs on a simplex's edges and faces by the element's tables. */
  constexpr bool dealii_orients_dofs = DEAL_II_VERSION_GTE(9, 6, 0);

  /** Whether get_dof_indices() reads from a cache, in which make_conforming() can reorder DoFs. */
  constexpr bool dealii_caches_dofs = !DEAL_II_VERSION_GTE(9, 5, 0);

  /** Whether MatrixFree refuses simplices above degree 3. */
  constexpr bool matrix_free_stops_at_cubics = DEAL_II_VERSION_GTE(9, 6, 0);

  /** Return the MPI communicator of a Triangulation or a DoFHandler. */
  template <typename MeshType>
  MPI_Comm
  communicator_of(const MeshType &mesh)
  {
#if DEAL_II_VERSION_GTE(9, 7, 0)
    return mesh.get_mpi_communicator();
#else
    return mesh.get_communicator();
#endif
  }

  template <typename Number>
  void
  reinit_constraints(dealii::AffineConstraints<Number>       &constraints,
                     [[maybe_unused]] const dealii::IndexSet &owned,
                     const dealii::IndexSet                  &relevant)
  {
#if DEAL_II_VERSION_GTE(9, 6, 0)
    constraints.reinit(owned, relevant);
#else
    constraints.reinit(relevant);
#endif
  }

  /** Whether this is one of deal.II's own mappings that use nothing but a cell's vertices. */
  template <int dim>
  bool
  is_plain_linear_mapping(const dealii::Mapping<dim> &mapping)
  {
#if DEAL_II_VERSION_GTE(9, 7, 0)
    if (typeid(mapping) == typeid(dealii::MappingP1<dim>))
      return true;
#endif
    return typeid(mapping) == typeid(dealii::MappingFE<dim>) &&
           static_cast<const dealii::MappingFE<dim> &>(mapping).get_degree() == 1;
  }

  /** A copy of a mapping, as the class that deal.II evaluates fastest. */
  template <int dim>
  std::unique_ptr<dealii::Mapping<dim>>
  fastest_equivalent(const dealii::Mapping<dim> &mapping)
  {
#if DEAL_II_VERSION_GTE(9, 7, 0)
    if (is_plain_linear_mapping(mapping))
      return std::make_unique<dealii::MappingP1<dim>>();
#endif
    return mapping.clone();
  }

  /** What MappingFE::compute_mapping_support_points() returns. */
  template <int dim>
#if DEAL_II_VERSION_GTE(9, 8, 0)
  using MappingSupportPoints = boost::container::small_vector<dealii::Point<dim>, 200>;
#else
  using MappingSupportPoints = std::vector<dealii::Point<dim>>;
#endif

  /** The entries of a TrilinosWrappers::MPI::Vector on this rank, ghosts among them. */
  template <typename VectorType>
  dealii::ArrayView<const double>
  stored_entries(const VectorType &vector)
  {
#ifdef DOGIP_WRAPPERS_USE_EPETRA
    return {vector.begin(), std::size_t(vector.end() - vector.begin())};
#else
    const auto entries = vector.trilinos_vector().getData();
    return {entries.getRawPtr(), std::size_t(entries.size())};
#endif
  }

  /** The index of a DoF in stored_entries(), or -1 if this rank does not store it. */
  template <typename VectorType>
  int
  stored_place(const VectorType &vector, const dealii::TrilinosWrappers::types::int_type dof)
  {
#ifdef DOGIP_WRAPPERS_USE_EPETRA
    return vector.trilinos_partitioner().LID(dof);
#else
    return vector.trilinos_partitioner().getLocalElement(dof);
#endif
  }

  /** The data of a Trilinos vector's parallel map, which the vectors made from it share. */
  template <typename VectorType>
  std::shared_ptr<const void>
  shared_map(const VectorType &vector)
  {
#ifdef DOGIP_WRAPPERS_USE_EPETRA
    const auto map = std::make_shared<std::decay_t<decltype(vector.trilinos_partitioner())>>(
      vector.trilinos_partitioner());
    return {map, map->DataPtr()};
#else
    const auto map = vector.trilinos_vector().getMap();
    return {std::make_shared<decltype(map)>(map), map.get()};
#endif
  }

  /**
   * Write access to the cache of a cell's DoFs, if there is one. deal.II refills the cache after
   * each numbering, which undoes any change.
   */
  template <int dim>
  dealii::types::global_dof_index *
  cached_dof_indices(
    [[maybe_unused]] dealii::DoFHandler<dim>                                      &dof_handler,
    [[maybe_unused]] const typename dealii::DoFHandler<dim>::active_cell_iterator &cell)
  {
#if DEAL_II_VERSION_GTE(9, 5, 0)
    return nullptr;
#else
    using Internals = dealii::internal::DoFAccessorImplementation::Implementation;
    return const_cast<dealii::types::global_dof_index *>(Internals::get_cache_ptr(
      &dof_handler, cell->level(), cell->index(), cell->get_fe().n_dofs_per_cell()));
#endif
  }

  /**
   * Work around a buffer overflow in deal.II 9.4. There an FESystem copies 8 orientations from each
   * row of its base element's table for the DoFs on faces, and so writes beyond its own table,
   * which has 6 for a triangle. The @p table holds only zeros, so this function lets it keep its
   * memory but report no rows. With deal.II's debug library, which checks these sizes, the table is
   * left as it is.
   */
  inline void
  hide_rows([[maybe_unused]] dealii::Table<2, int> &table)
  {
#if !DEAL_II_VERSION_GTE(9, 5, 0)
    struct Access : dealii::Table<2, int>
    {
      static dealii::TableIndices<2> &
      sizes(dealii::Table<2, int> &other)
      {
        return other.*&Access::table_size;
      }
    };
    Dl_info library{};
    dladdr(reinterpret_cast<void *>(&dealii::Utilities::dim_string), &library);
    if (library.dli_fname == nullptr ||
        std::string_view(library.dli_fname).find("ii.g.") == std::string_view::npos)
      Access::sizes(table)[0] = 0;
#endif
  }
} // namespace DoGIP::internal

#endif
