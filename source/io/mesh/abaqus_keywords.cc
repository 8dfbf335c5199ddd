#include "io/mesh/abaqus_keywords.h"

#include <set>

namespace DoGIP::internal
{
  bool
  generates_mesh(const std::string &keyword)
  {
    static const std::set<std::string> keywords = {"ngen", "nfill", "ncopy",
                                                   "nmap", "elgen", "elcopy"};
    return keywords.count(keyword) > 0;
  }

  bool
  joins_parts(const std::string &keyword)
  {
    static const std::set<std::string> keywords = {"tie",
                                                   "equation",
                                                   "mpc",
                                                   "contact",
                                                   "contactpair",
                                                   "rigidbody",
                                                   "coupling",
                                                   "kinematiccoupling",
                                                   "distributingcoupling",
                                                   "embeddedelement",
                                                   "shelltosolidcoupling",
                                                   "cyclicsymmetrymodel"};
    return keywords.count(keyword) > 0;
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
