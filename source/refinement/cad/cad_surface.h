#ifndef dogip_internal_refinement_cad_cad_surface_h
#define dogip_internal_refinement_cad_cad_surface_h

#include "refinement/surface.h"

namespace DoGIP::internal
{
  /**
   * The shape in a STEP, IGES or BREP file, matched once to the labelled @p faces of a first mesh.
   * The file may have another unit of length than the mesh, if it is metric or imperial.
   *
   * @throws if the file cannot be read, if it lacks a part of the mesh's boundary, or if deal.II
   * has no OpenCASCADE.
   */
  std::unique_ptr<const Surface>
  read_cad_surface(const std::string               &path,
                   const SimplexMesh               &mesh,
                   const std::vector<LabelledFace> &faces);
} // namespace DoGIP::internal

#endif
