#include "mesh/mesh_contacts.h"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/disjoint.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include "base/error.h"
#include "base/union_find.h"
#include "geometry/inverse_map.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  namespace
  {
    using TreePoint = boost::geometry::model::point<double, 3, boost::geometry::cs::cartesian>;

    /** A narrower gap than this share of a cell's height counts as a contact. */
    constexpr double contact_gap = 1e-3;

    /** Barycentric slack, so that rounding does not lose a probe that lies on a face. */
    constexpr double contact_tolerance = 1e-9;

    /**
     * A test point that detects a contact. It belongs to a boundary face of `cell`. If it lies in
     * another cell, that cell is its `host`.
     */
    struct ContactProbe
    {
      Position      point;
      std::uint32_t cell, host = no_node;
    };

    /** Set the host of each probe, searching only the cells for which is_candidate(cell) holds. */
    template <typename Predicate>
    void
    find_hosts(const SimplexMesh         &mesh,
               const Predicate           &is_candidate,
               std::vector<ContactProbe> &probes)
    {
      std::vector<std::pair<TreePoint, std::uint32_t>> entries;
      entries.reserve(probes.size());
      for (const ContactProbe &probe : probes)
        entries.emplace_back(TreePoint(probe.point[0], probe.point[1], probe.point[2]),
                             entries.size());
      const boost::geometry::index::rtree<decltype(entries)::value_type,
                                          boost::geometry::index::linear<16>>
        tree(entries);
      for (std::uint32_t c = 0; c < mesh.cells.size(); ++c)
        if (is_candidate(c))
          {
            const Cell cell = mesh.geometry(c);
            Position   lower, upper;
            for (unsigned int i = 0; i < 3; ++i)
              {
                const Interval extent        = extent_of(cell.vertices.data(), mesh.dim + 1, i);
                std::tie(lower[i], upper[i]) = std::pair(extent.lowest, extent.highest);
              }
            entries.clear();
            tree.query(boost::geometry::index::intersects(boost::geometry::model::box<TreePoint>(
                         {lower[0], lower[1], lower[2]}, {upper[0], upper[1], upper[2]})),
                       std::back_inserter(entries));
            const InverseMap inverse(mesh.dim, cell.vertices);
            for (const auto &entry : entries)
              {
                ContactProbe     &probe = probes[entry.second];
                const Barycentric local = inverse(probe.point);
                if (probe.cell != c &&
                    *std::min_element(local.begin(), local.end()) > -contact_tolerance)
                  probe.host = c;
              }
          }
    }
  } // namespace

  std::vector<std::string>
  describe_contacts(const SimplexMesh &mesh)
  {
    UnionFind parts(mesh.cells.size());
    for (std::uint32_t c = 0; c < mesh.cells.size(); ++c)
      for (const std::uint32_t neighbour : mesh.cells[c].neighbours)
        if (neighbour != no_node)
          parts.unite(c, neighbour);

    // Each boundary face gets a probe just outside of it, and one at the centre of its cell.
    std::vector<ContactProbe> probes;
    std::vector<bool>         is_at_boundary(mesh.cells.size(), false);
    bool                      has_several_parts = false;
    mesh.for_each_boundary_face([&](const std::uint32_t c, const unsigned int v) {
      const Cell     cell   = mesh.geometry(c);
      const Position centre = cell.face(v).position(centroid(mesh.dim - 1));
      probes.push_back({between(centre, cell.vertices[v], -contact_gap), c});
      probes.push_back({cell.position(centroid(mesh.dim)), c});
      is_at_boundary[c] = true;
      has_several_parts = has_several_parts || parts.find(c) != 0;
    });
    find_hosts(
      mesh, [&](const std::uint32_t c) { return has_several_parts || is_at_boundary[c]; }, probes);

    struct Contacts
    {
      std::set<std::uint32_t> parts;
      Position                example;
    } overlapping, touching;
    // If the probe at the centre has a host, cells overlap. If only the outer one has, they touch.
    for (std::size_t i = 0; i < probes.size(); i += 2)
      if (const ContactProbe &probe = probes[probes[i + 1].host != no_node ? i + 1 : i];
          probe.host != no_node)
        {
          Contacts &contacts = &probe == &probes[i] ? touching : overlapping;
          contacts.parts.insert({parts.find(probe.cell), parts.find(probe.host)});
          contacts.example = probe.point;
        }

    const auto subject = [](const Contacts &contacts) {
      return contacts.parts.size() == 1 ?
               "The mesh has cells" :
               concatenate("The mesh has ", contacts.parts.size(), " parts");
    };
    const char *const remedy =
      " To join them, mesh them together: in gmsh with BooleanFragments, or Coherence. In other "
      "programs, imprint and merge the parts, or merge coincident nodes.";
    std::vector<std::string> warnings;
    if (!overlapping.parts.empty())
      warnings.push_back(concatenate(subject(overlapping), " that overlap, as at ",
                                     to_string(overlapping.example, mesh.dim),
                                     ". Each is solved as if the other were not there.", remedy));
    if (!std::includes(overlapping.parts.begin(), overlapping.parts.end(), touching.parts.begin(),
                       touching.parts.end()))
      warnings.push_back(concatenate(subject(touching),
                                     " that touch and share no nodes there, as at ",
                                     to_string(touching.example, mesh.dim),
                                     ". Nothing flows between them, as across a crack.", remedy));
    return warnings;
  }
} // namespace DoGIP::internal
