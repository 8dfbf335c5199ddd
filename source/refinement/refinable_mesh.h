#ifndef dogip_internal_refinement_refinable_mesh_h
#define dogip_internal_refinement_refinable_mesh_h

#include <optional>

#include "fitting/fit.h"
#include "refinement/shape_errors.h"

namespace DoGIP::internal
{
  /**
   * A whole mesh on plain arrays that can be refined again and again, and follows the true shape
   * as far as that is known. A mesh that is to follow a level set is refined without its fit, and
   * then fitted anew, so that features which the first mesh missed appear.
   */
  class RefinableMesh
  {
  public:
    /** @p make_surface may be empty. The @p fit must have no periodic axes. */
    RefinableMesh(SimplexMesh               first,
                  const SurfaceMaker       &make_surface,
                  std::optional<FitRequest> fit);

    /** Halve each cell of `current` at least so often, and those that keep a fit from succeeding.
     * Returns false if no cell could be halved. */
    bool
    refine(const std::vector<unsigned int> &n_bisections);

    /** The cell that a cell of `current` has come from, in the unfitted mesh before the last
     * refine(). */
    std::uint32_t
    parent_of(const std::uint32_t cell) const
    {
      return unfitted.cells[current.cells[cell].origin].origin;
    }

    /** The mesh to solve on. The origin of a cell is the cell of the unfitted mesh that it has come
     * from. */
    SimplexMesh current;

    /** The error of the shape of each of its cells. */
    std::vector<ShapeError> shape_errors;

  private:
    /** Bisect the cells of `unfitted` from which those of `current` have come, and update().
     * Returns whether any was halved. */
    bool
    bisect_and_update(const std::vector<unsigned int> &n_bisections);

    /**
     * Refine the cells that the fit has given up, if that lets it follow the level set. They are
     * less accurate than fitted ones, and slow to integrate. Along a crease no refinement helps, so
     * none is kept there.
     */
    void
    complete_fit();

    /** Derive `current` and `shape_errors` from `unfitted`. */
    void
    update();

    /** The mesh without its fit, and with labels in place of its boundary ids. */
    SimplexMesh                     unfitted;
    const std::vector<LabelledFace> faces;
    std::vector<FaceDoubt>          doubts;
    std::optional<SurfaceFollower>  follower;
    const std::optional<FitRequest> fit;
  };
} // namespace DoGIP::internal

#endif
