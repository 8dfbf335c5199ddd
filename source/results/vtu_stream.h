#ifndef dogip_internal_results_vtu_stream_h
#define dogip_internal_results_vtu_stream_h

#include <deal.II/base/mpi.h>
#include <ostream>
#include <string_view>

namespace DoGIP::internal
{
  /** A rank's share of an array of a VTU file. */
  struct VtuArray
  {
    template <typename T>
    VtuArray(std::string              name,
             const char              *type,
             const unsigned int       n_components,
             const std::vector<T>    &values,
             std::vector<std::string> component_names = {})
      : name(std::move(name))
      , type(type)
      , n_components(n_components)
      , bytes(reinterpret_cast<const char *>(values.data()), values.size() * sizeof(T))
      , component_names(std::move(component_names))
    {}

    /**
     * Write the array to @p out. Rank 0 writes the shares of all ranks in turn, holding one chunk
     * at a time. The other ranks have no @p out. Collective.
     */
    void
    write(std::ostream *out, MPI_Comm communicator) const;

    std::string      name;
    const char      *type;
    unsigned int     n_components;
    std::string_view bytes;
    /** If there are none, three components are those of a vector, and six those of a symmetric
     * tensor. */
    std::vector<std::string> component_names;
  };
} // namespace DoGIP::internal

#endif
