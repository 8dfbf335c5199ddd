#ifndef dogip_io_plane_model_h
#define dogip_io_plane_model_h

namespace DoGIP
{
  /** What the triangles of a mesh file stand for. Only the element types of Abaqus say that. */
  enum class PlaneModel
  {
    /** The file does not say, or the mesh has tetrahedra. */
    unspecified,
    /** Plane stress: a thin sheet. */
    stress,
    /** Plane strain: the cross-section of a long body. */
    strain,
    /** Some cells are in plane stress, and others in plane strain. */
    mixed,
    /** The section of a body of revolution, with the radius as x. */
    axisymmetric
  };
} // namespace DoGIP

#endif
