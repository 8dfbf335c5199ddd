#include "fitting/fit.h"
#include "geometry/cell_quality.h"
#include "mesh/box_mesh.h"
#include "mesh/mesh_topology.h"
#include "reference/simplex.h"
#include <gtest/gtest.h>
#include <map>
#include <random>

namespace DoGIP::tests
{
  namespace
  {
    using internal::Position;
    using internal::SimplexMesh;

    /** The volume of each material, and the area of each boundary id. */
    std::map<std::pair<bool, std::uint32_t>, double>
    sizes_of_groups(const SimplexMesh &mesh)
    {
      std::map<std::pair<bool, std::uint32_t>, double> sizes;
      for (std::size_t c = 0; c < mesh.cells.size(); ++c)
        sizes[{false, mesh.cells[c].material}] += mesh.curved_geometry(c).volume();
      mesh.for_each_boundary_face([&](const std::size_t c, const unsigned int v) {
        sizes[{true, mesh.cells[c].boundary_ids[v]}] += mesh.curved_geometry(c).face(v).volume();
      });
      return sizes;
    }

    /** Two points on each face of a side, sorted and without their coordinate across it. */
    std::multiset<std::array<long, 3>>
    pattern_of_side(const SimplexMesh &mesh, const unsigned int id)
    {
      std::multiset<std::array<long, 3>> pattern;
      mesh.for_each_boundary_face([&](const std::size_t c, const unsigned int v) {
        if (mesh.cells[c].boundary_ids[v] != id)
          return;
        for (const internal::Cell &cell : {mesh.geometry(c), mesh.curved_geometry(c)})
          {
            Position centre = cell.face(v).position(internal::centroid(mesh.dim - 1));
            centre[id / 2]  = 0;
            pattern.insert({std::lround(1234567.1 * centre[0]), std::lround(1234567.1 * centre[1]),
                            std::lround(1234567.1 * centre[2])});
          }
      });
      return pattern;
    }

    /** The volumes of the cells inside, and of those that the interface still crosses. */
    struct Volumes
    {
      double inside = 0, unfitted = 0;
    };

    /** Fit a mesh, and check what must hold for any shape. */
    Volumes
    fit_and_check(SimplexMesh mesh, const internal::FitRequest &request)
    {
      const auto sizes = sizes_of_groups(mesh);
      internal::fit_mesh(request, mesh);

      Volumes volumes;
      double  worst = 1;
      for (std::size_t c = 0; c < mesh.cells.size(); ++c)
        {
          const internal::Cell cell = mesh.curved_geometry(c);
          EXPECT_GT(internal::shape_quality(cell), 0);
          EXPECT_GT(internal::least_jacobian(cell), 0);
          worst = std::min(worst, internal::cell_quality(cell));
          if (request.level_set(cell.position(internal::centroid(mesh.dim))) < 0)
            volumes.inside += cell.volume();
          volumes.unfitted += mesh.cells[c].side == 0 ? cell.volume() : 0;
        }
      EXPECT_EQ(worst, mesh.fit_report.worst_cell_quality);

      auto new_sizes = sizes_of_groups(mesh);
      EXPECT_EQ(new_sizes.size(), sizes.size());
      for (const auto &[group, size] : sizes)
        EXPECT_NEAR(new_sizes[group], size, 1e-10) << group.first << ' ' << group.second;
      for (const unsigned int axis : request.periodic_axes)
        EXPECT_TRUE(pattern_of_side(mesh, 2 * axis) == pattern_of_side(mesh, 2 * axis + 1));
      return volumes;
    }

    /** A unit box with two materials. Their border is flat unless the box is distorted. */
    SimplexMesh
    box_of_two_materials(const unsigned int dim, const unsigned int n, const double distortion)
    {
      SimplexMesh mesh = internal::make_box(dim, {n, n + 1, n}, {1, 1, 1}, distortion);
      for (std::size_t c = 0; c < mesh.cells.size() / 2; ++c)
        mesh.cells[c].material = 1;
      return mesh;
    }
  } // namespace

  TEST(fitting_properties, RandomEllipsoidsKeepTheMeshValidAndHaveTheirVolume)
  {
    std::mt19937                           engine(13);
    std::uniform_real_distribution<double> unit;
    for (unsigned int trial = 0; trial < 40; ++trial)
      {
        SCOPED_TRACE(trial);
        const unsigned int dim = 2 + trial % 2;
        // A periodic one lies anywhere, and so crosses the sides.
        const bool             is_periodic = trial % 4 < 2;
        Position               centre{}, radii{};
        double                 volume = dim == 2 ? M_PI : 4 * M_PI / 3;
        std::set<unsigned int> axes;
        for (unsigned int i = 0; i < dim; ++i)
          {
            volume *= radii[i] = 0.25 + 0.12 * unit(engine);
            centre[i]          = is_periodic ? unit(engine) : 0.4 + 0.2 * unit(engine);
            if (is_periodic)
              axes.insert(i);
          }
        const auto ellipsoid = [&](const Position &point) {
          double total = -1;
          for (unsigned int i = 0; i < dim; ++i)
            total +=
              std::pow(std::remainder(point[i] - centre[i], is_periodic ? 1 : 10) / radii[i], 2);
          return total;
        };
        const SimplexMesh mesh =
          box_of_two_materials(dim, (dim == 2 ? 16 : 8) + engine() % 4, is_periodic ? 0 : 0.12);
        const auto [inside, unfitted] = fit_and_check(mesh, {ellipsoid, axes, true, false});
        // An unfitted cell may count for the wrong side.
        EXPECT_NEAR(inside, volume, (dim == 2 ? 1e-5 : 5e-4) * volume + unfitted);
        EXPECT_LT(unfitted, 0.02);
      }
  }

  TEST(fitting_properties, RandomPlanesAreFittedExactly)
  {
    std::mt19937                           engine(5);
    std::uniform_real_distribution<double> unit(-1, 1);
    for (unsigned int trial = 0; trial < 60; ++trial)
      {
        SCOPED_TRACE(trial);
        const unsigned int dim = 2 + trial % 2;
        // Whole slopes lead through vertices and along faces.
        const bool is_aligned = trial % 3 == 0;
        Position   normal     = {1, unit(engine), dim == 3 ? unit(engine) : 0};
        for (double &slope : normal)
          slope = is_aligned ? std::round(slope) : slope;
        // Any plane through the centre halves the box.
        const auto plane = [&](const Position &point) {
          return internal::dot(normal, internal::difference(point, {0.5, 0.5, 0.5}));
        };
        const SimplexMesh mesh = box_of_two_materials(dim, 1 + engine() % 6, is_aligned ? 0 : 0.15);
        EXPECT_NEAR(fit_and_check(mesh, {plane, {}, true, false}).inside, 0.5, 1e-11);
      }
  }

  TEST(fitting_properties, ShapesFinerThanTheMeshLeaveItValid)
  {
    for (unsigned int trial = 0; trial < 12; ++trial)
      {
        SCOPED_TRACE(trial);
        const auto ripples = [&](const Position &p) {
          return std::sin(23 * p[0] + trial) * std::cos(17 * p[1]) + std::abs(std::sin(11 * p[2])) -
                 0.3;
        };
        fit_and_check(box_of_two_materials(2 + trial % 2, 2 + trial / 2, 0),
                      {ripples, {0, 1}, true, false});
      }
  }
} // namespace DoGIP::tests
