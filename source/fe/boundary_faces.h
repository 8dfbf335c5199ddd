#ifndef dogip_internal_fe_boundary_faces_h
#define dogip_internal_fe_boundary_faces_h

#include <deal.II/base/mpi.h>
#include <dogip/base/types.h>
#include <optional>

#include <set>

#include "base/collective.h"

namespace DoGIP::internal
{
  /** The vertex of a simplex that does not lie on deal.II's face @p face. */
  constexpr unsigned int
  opposite_vertex(const unsigned int dim, const unsigned int face)
  {
    return dim == 2 ? (face + 2) % 3 : 3 - face;
  }

  /** The boundary id of a face, or what stands for it inside the domain. See first_interior_id. */
  template <typename FaceIterator>
  std::optional<unsigned int>
  id_of_face(const FaceIterator &face)
  {
    if (const unsigned int id = face->manifold_id();
        id >= first_interior_id && id != dealii::numbers::flat_manifold_id)
      return id;
    return face->at_boundary() ? std::optional<unsigned int>(face->boundary_id()) : std::nullopt;
  }

  /**
   * Collective. Throw if boundary data are given for an id that the mesh has on no rank.
   *
   * @param data A map whose keys are boundary ids.
   * @param condition What the message calls the data, such as "Dirichlet value".
   * @param found The boundary ids that this rank sees.
   */
  template <typename Map>
  void
  check_boundary_ids(const Map                    &data,
                     const char                   *condition,
                     const std::set<unsigned int> &found,
                     MPI_Comm                      communicator)
  {
    const std::set<unsigned int> present =
      dealii::Utilities::MPI::compute_set_union(found, communicator);
    std::string list;
    for (const unsigned int id : present)
      append_to_list(list, id);
    for (const auto &entry : data)
      DOGIP_REQUIRE(present.count(entry.first) > 0, "A ", condition,
                    " is given for the boundary id ", entry.first,
                    ", but the mesh has only these: ", list, '.');
  }
} // namespace DoGIP::internal

#endif
