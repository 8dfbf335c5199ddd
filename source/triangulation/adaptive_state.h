#ifndef dogip_internal_triangulation_adaptive_state_h
#define dogip_internal_triangulation_adaptive_state_h

#include <dogip/triangulation/adaptive_mesh.h>

#include "refinement/refinable_mesh.h"

namespace DoGIP::internal
{
  /** The number in the whole mesh of a cell of a Mesh that build_mesh() has made. */
  template <typename Iterator>
  std::uint32_t
  global_number(const Iterator &cell)
  {
    return cell->id().get_coarse_cell_id();
  }

  /** What an AdaptiveMesh holds. All ranks refine the same whole mesh in the same way. */
  template <int dim>
  struct AdaptiveState
  {
    /** Collective. Bisect the cells by their global numbers. Returns false if none could be. */
    bool
    refine(const std::vector<unsigned int> &n_bisections);

    /** Collective. Make `mesh` from the whole one. */
    void
    distribute();

    MPI_Comm                     communicator;
    std::optional<RefinableMesh> whole;
    Mesh<dim>                    mesh;

    /** The mesh before the last refinement, whole and distributed, for the transfer of solutions.
     */
    SimplexMesh                                       previous;
    std::shared_ptr<const dealii::Triangulation<dim>> previous_triangulation;
  };

  struct AdaptiveAccess
  {
    template <int dim>
    static AdaptiveState<dim> &
    state(const AdaptiveMesh<dim> &mesh)
    {
      return *mesh.state;
    }
  };
} // namespace DoGIP::internal

#endif
