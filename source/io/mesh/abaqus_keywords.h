#ifndef dogip_internal_io_mesh_abaqus_keywords_h
#define dogip_internal_io_mesh_abaqus_keywords_h

#include <string>

// These functions classify the keywords of an Abaqus file that are not read, so that the user can
// be told what is left out. Give each keyword as AbaqusDeck::keyword has it.

namespace DoGIP::internal
{
  /**
   * Whether an Abaqus keyword makes or moves nodes or elements, so that the mesh would be wrong
   * without it.
   */
  bool
  generates_mesh(const std::string &keyword);

  /** The usual spelling of an Abaqus keyword that joins parts which share no nodes. It is empty for
   * any other. */
  std::string
  name_of_tie(const std::string &keyword);

  /**
   * Whether an Abaqus keyword only names things, or controls the analysis or its output. Any
   * other keyword may be a part of the model.
   */
  bool
  is_bookkeeping(const std::string &keyword);
} // namespace DoGIP::internal

#endif
