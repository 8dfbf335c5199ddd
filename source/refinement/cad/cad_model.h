#ifndef dogip_internal_refinement_cad_cad_model_h
#define dogip_internal_refinement_cad_cad_model_h

#include <functional>
#include <string>

#include "geometry/cell.h"

namespace DoGIP::internal
{
  /** A face or an edge of a CAD model. */
  struct CadEntity
  {
    /** The nearest point. That of a face may lie on its surface beyond its trimming. */
    std::function<Position(const Position &)> project;
    /** Its extent along each axis. */
    std::array<Interval, 3> box;
    /** Whether it is a plane or a straight line. */
    bool is_flat;
  };

  /** The faces and the edges of a CAD model. */
  struct CadModel
  {
    std::vector<CadEntity> faces, edges;
  };

  /** Read a STEP, IGES or BREP file with OpenCASCADE. No other file of the library includes that.
   */
  CadModel
  read_cad_model(const std::string &path);
} // namespace DoGIP::internal

#endif
