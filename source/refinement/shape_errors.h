#ifndef dogip_internal_refinement_shape_errors_h
#define dogip_internal_refinement_shape_errors_h

#include "fitting/level_set.h"
#include "refinement/surface.h"

// How far the faces of a mesh are from the true shape.

namespace DoGIP::internal
{
  /** The misfit of the faces of one cell. */
  struct Misfit
  {
    /** Add that of another face. */
    void
    include(const Misfit &other)
    {
      volume += other.volume;
      slope = std::max(slope, other.slope);
    }

    /** The volume between the faces and the true surface. Times the density of energy, it is about
     * the error of the energy. */
    double volume = 0;
    /** The angle by which the faces miss the surface. It is about the relative error of a stress
     * there. */
    double slope = 0;
  };

  /** The error of one cell's shape. */
  struct ShapeError
  {
    /** The misfit against a surface that is known, which falls as the mesh is refined. */
    Misfit measured;
    /** The doubt: the likely misfit where the true surface is not known, which stays. */
    Misfit doubted;
  };

  /** What the first mesh tells of a curved face whose true shape is not known. */
  struct FaceDoubt
  {
    /** The angle between it and its neighbours where they should be smooth, or that which its
     * curvature lets one expect. */
    double kink = 0;
    /** Its size in the first mesh. */
    double size = 0;
  };

  /** The doubt about each of the labelled @p faces of a first mesh. */
  std::vector<FaceDoubt>
  find_doubts(const SimplexMesh &mesh, const std::vector<LabelledFace> &faces);

  /** The error of each cell of a labelled mesh. @p follower is null if no surface is known. */
  std::vector<ShapeError>
  measure_shape(const SimplexMesh            &mesh,
                const SurfaceFollower        *follower,
                const std::vector<FaceDoubt> &doubts);

  /** Add the misfit of the interface of a fitted mesh to the @p errors of its cells. */
  void
  add_interface_misfits(const SimplexMesh       &mesh,
                        const LevelSet          &level_set,
                        std::vector<ShapeError> &errors);
} // namespace DoGIP::internal

#endif
