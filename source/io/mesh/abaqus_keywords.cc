#include "io/mesh/abaqus_keywords.h"

#include <set>

#include "io/mesh/abaqus_deck.h"

namespace DoGIP::internal
{
  bool
  generates_mesh(const std::string &keyword)
  {
    static const std::set<std::string> keywords = {"ngen", "nfill", "ncopy",
                                                   "nmap", "elgen", "elcopy"};
    return keywords.count(keyword) > 0;
  }

  std::string
  name_of_tie(const std::string &keyword)
  {
    for (const char *name :
         {"*Tie", "*Equation", "*MPC", "*Contact", "*Contact Pair", "*Rigid Body", "*Coupling",
          "*Kinematic Coupling", "*Distributing Coupling", "*Embedded Element",
          "*Shell To Solid Coupling", "*Cyclic Symmetry Model"})
      if (AbaqusDeck::key_of(name + 1) == keyword)
        return name;
    return "";
  }

  bool
  is_bookkeeping(const std::string &keyword)
  {
    static const std::set<std::string> keywords = {
      "heading",       "preprint",     "material", "system",   "step",   "endstep",
      "static",        "heattransfer", "controls", "restart",  "output", "nodeoutput",
      "elementoutput", "nodeprint",    "elprint",  "nodefile", "elfile"};
    return keywords.count(keyword) > 0;
  }
} // namespace DoGIP::internal
