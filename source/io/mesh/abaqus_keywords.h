#ifndef dogip_internal_io_mesh_abaqus_keywords_h
#define dogip_internal_io_mesh_abaqus_keywords_h

#include <string>

// What the keywords of an Abaqus file that are not read mean for the user. All are given as
// AbaqusDeck::keyword has them.

namespace DoGIP::internal
{
  /** Whether it makes or moves nodes or elements, so that the mesh would be wrong without it. */
  bool
  generates_mesh(const std::string &keyword);

  /** Whether it joins parts that share no nodes. */
  bool
  joins_parts(const std::string &keyword);

  /** Whether it only names things, or controls the analysis or its output. Any other keyword may be
   * a part of the model. */
  bool
  is_bookkeeping(const std::string &keyword);
} // namespace DoGIP::internal

#endif
