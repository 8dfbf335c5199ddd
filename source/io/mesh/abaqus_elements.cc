#include "io/mesh/abaqus_elements.h"
#include "io/scanner.h"

namespace DoGIP::internal
{
  AbaqusType::AbaqusType(const std::string &name)
  {
    const auto starts = [&](const std::initializer_list<std::string_view> prefixes) {
      return std::any_of(prefixes.begin(), prefixes.end(),
                         [&](const std::string_view prefix) { return name.rfind(prefix, 0) == 0; });
    };
    // The number of nodes follows the family's name.
    const auto take = [&](const unsigned int                        its_dim,
                          const std::initializer_list<const char *> families) {
      for (const unsigned int n : {its_dim + 1, n_monomials(its_dim, 2)})
        for (const char *family : families)
          if (starts({concatenate(family, n)}))
            {
              dim     = its_dim;
              n_nodes = n;
              return true;
            }
      return false;
    };
    is_shell    = take(2, {"s", "stri", "ds", "m3d", "r3d", "sfm3d"});
    plane_model = is_shell || take(2, {"cps"})             ? PlaneModel::stress :
                  take(2, {"cpe", "cpeg"})                 ? PlaneModel::strain :
                  take(2, {"cax", "cgax", "dcax", "acax"}) ? PlaneModel::axisymmetric :
                                                             PlaneModel::unspecified;
    if (plane_model != PlaneModel::unspecified || take(3, {"c3d", "dc3d", "ac3d"}) ||
        take(2, {"dc2d", "ac2d"}) || take(1, {"t2d", "t3d", "r2d", "dc1d"}) ||
        starts({"mass", "rotaryi", "spring", "dashpot", "conn"}))
      return;
    if (!starts({"b21", "b23", "b31", "b33", "sax1", "max1", "rax2", "dsax1", "b22", "b32", "sax2",
                 "max2", "dsax2"}))
      MeshFile::refuse_elements(
        concatenate(starts({"c3d8", "dc3d8", "c3d2", "dc3d2"}) ? "hexahedra" :
                    starts({"c3d6", "c3d15"})                  ? "prisms" :
                    starts({"cps4", "cpe4", "cps8", "cpe8", "dc2d4", "dc2d8", "s4", "s8", "cax4",
                            "cax8", "dcax4", "dcax8"}) ?
                                                "quadrilaterals" :
                                                "elements",
                    " of the type ", quoted_excerpt(name)));
    dim     = 1;
    n_nodes = starts({"b22", "b32", "sax2", "max2", "dsax2"}) ? 3 : 2;
  }

  std::optional<std::vector<unsigned int>>
  AbaqusType::side(const std::string &label) const
  {
    static const std::array<std::vector<std::vector<unsigned int>>, 2> sides = {
      {{{0, 1}, {1, 2}, {2, 0}}, {{0, 1, 2}, {0, 3, 1}, {1, 3, 2}, {2, 3, 0}}}};
    if (dim < 3 && (label.empty() || label == "spos" || label == "sneg" || label == "sp" ||
                    label == "sn" || (is_shell && (label == "s1" || label == "s2"))))
      return std::vector<unsigned int>();
    // A shell's edges are E1 to E3 in Abaqus, and S3 to S5 in CalculiX.
    const unsigned int number =
      label.size() == 2 ? label[1] - (is_shell && label[0] == 's' ? '3' : '1') : dim + 1;
    if (dim < 2 || number > dim)
      return std::nullopt;
    return sides[dim - 2][number];
  }
} // namespace DoGIP::internal
