#ifndef dogip_results_groups_h
#define dogip_results_groups_h

#include <set>

namespace DoGIP
{
  /** The cells or the faces of a mesh on which results are reported. */
  struct ResultGroup
  {
    /** Whether the ids are boundary ids, rather than material ids. */
    bool is_of_faces = false;

    /** The ids that make up the group. */
    std::set<unsigned int> ids = {};
  };
} // namespace DoGIP

#endif
