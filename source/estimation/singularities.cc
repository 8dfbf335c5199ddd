#include "estimation/singularities.h"

#include "refinement/ridges.h"

namespace DoGIP::internal
{
  namespace
  {
    /** An angle counts as above a critical one from this margin on, in radians. Less is a kink of a
     * curved face. */
    constexpr double angle_margin = 0.15;

    /** Coefficients on the two sides of a ridge are different materials from this ratio on. */
    constexpr double least_contrast = 1.2;

    /** A flux has not settled if it changes by this share of itself with the last degree. */
    constexpr double unsettled_share = 0.01;

    /** A flux below this share of the greatest is too small to tell that from the errors elsewhere.
     */
    constexpr double negligible_share = 1e-3;

    bool
    are_different(const double a, const double b)
    {
      return std::max(a, b) > least_contrast * std::min(a, b);
    }

    /** The material around a ridge, as the theory of corners sees it. */
    struct Corner
    {
      /** Whether the solution may have an infinite gradient here. */
      bool
      allows_singularity(const unsigned int n_components) const
      {
        // The solution is smooth along a flat interface, and may be singular wherever that ends or
        // bends.
        if (n_material_faces > 0)
          return !conditions.empty() || n_material_faces > 4 ||
                 std::abs(angle_of_first_material - M_PI) > margin;
        if (conditions.empty())
          return false;
        // Between like conditions the critical angle is 180 degrees. A change of the condition acts
        // like a mirror, and halves that. For a clamp beside another condition it is about 60
        // degrees, as Poisson's ratio decides.
        const bool has_clamp = n_components > 1 && conditions.count((1U << n_components) - 1) > 0;
        return angle > margin + (conditions.size() == 1 ? M_PI : has_clamp ? M_PI / 3 : M_PI / 2);
      }

      double angle = 0, angle_of_first_material = 0;
      /** How far the angles may be from the true ones. */
      double margin = angle_margin;
      /** The components that each face at the end of the material fixes. */
      std::set<unsigned int> conditions;
      /** The faces between two materials, each counted for both of its cells. */
      unsigned int n_material_faces = 0;
    };

    Corner
    describe_corner(const SimplexMesh             &mesh,
                    const std::vector<CellRecord> &records,
                    const FixedComponents         &fixed,
                    const Edge                    &ridge,
                    const std::vector<Wedge>      &wedges)
    {
      const auto coefficient_in = [&](const std::uint32_t cell) {
        if (cell == no_node)
          return 0.;
        const Corners &corners = mesh.cells[cell].vertices;
        return records[cell]
          .coefficients[std::find(corners.begin(), corners.end(), ridge.first) - corners.begin()];
      };
      Corner corner;
      double first = 0;
      for (const Wedge &wedge : wedges)
        if (const double own = coefficient_in(wedge.cell); own > 0)
          {
            first         = first > 0 ? first : own;
            corner.margin = std::max(corner.margin, angle_margin + records[wedge.cell].slope);
            corner.angle += wedge.angle();
            corner.angle_of_first_material += are_different(own, first) ? 0 : wedge.angle();
            for (const unsigned int v : wedge.opposite_vertices)
              {
                const double beyond = coefficient_in(mesh.cells[wedge.cell].neighbours[v]);
                if (const auto support = fixed.find(mesh.cells[wedge.cell].boundary_ids[v]);
                    beyond == 0)
                  corner.conditions.insert(support == fixed.end() ? 0 : support->second);
                else if (are_different(own, beyond))
                  ++corner.n_material_faces;
              }
          }
      return corner;
    }
  } // namespace

  std::vector<SingularRidge>
  find_singular_ridges(const SimplexMesh             &mesh,
                       const std::vector<CellRecord> &records,
                       const FixedComponents         &fixed,
                       const unsigned int             n_components)
  {
    // Only vertices on tagged faces and between materials can be singular.
    std::vector<bool>     is_candidate = vertices_on_tagged_faces(mesh);
    std::vector<Interval> coefficients(mesh.vertices.size());
    double                greatest = 0;
    for (std::size_t c = 0; c < records.size(); ++c)
      for (unsigned int v = 0; v <= mesh.dim; ++v)
        {
          coefficients[mesh.cells[c].vertices[v]].include(records[c].coefficients[v]);
          greatest = std::max(greatest, records[c].fluxes[v]);
        }
    for (std::size_t v = 0; v < coefficients.size(); ++v)
      is_candidate[v] =
        is_candidate[v] || are_different(coefficients[v].lowest, coefficients[v].highest);

    std::vector<SingularRidge> ridges;
    for_each_ridge(mesh, is_candidate, [&](const Edge &ridge, const std::vector<Wedge> &wedges) {
      double flux = 0, change = 0;
      for (const Wedge &wedge : wedges)
        {
          // The angles of a cut cell say nothing of its material.
          if (records[wedge.cell].is_cut)
            return;
          for (const unsigned int v : wedge.ends)
            {
              flux   = std::max(flux, records[wedge.cell].fluxes[v]);
              change = std::max(change, records[wedge.cell].flux_changes[v]);
            }
        }
      if (flux > negligible_share * greatest && change > unsettled_share * flux &&
          describe_corner(mesh, records, fixed, ridge, wedges).allows_singularity(n_components))
        ridges.push_back({ridge, flux});
    });
    std::stable_sort(
      ridges.begin(), ridges.end(),
      [](const SingularRidge &a, const SingularRidge &b) { return a.flux > b.flux; });
    return ridges;
  }

  std::vector<DataJump>
  find_jumps_at_vertices(const SimplexMesh              &mesh,
                         const std::vector<VertexValue> &values,
                         const double                    least_jump)
  {
    std::map<std::pair<std::uint32_t, unsigned int>, Interval> ranges;
    for (const VertexValue &own : values)
      ranges[{own.vertex, own.component}].include(own.value);
    std::vector<DataJump> jumps;
    for (const VertexValue &own : values)
      if (ranges[{own.vertex, own.component}].length() > least_jump)
        jumps.push_back({mesh.vertices[own.vertex], own.id, own.component});
    return jumps;
  }

  std::optional<double>
  find_jump(const std::function<double(double)> &function, const double least_jump)
  {
    // The steepest part is halved until its rise is too small, or it is as narrow as rounding
    // allows.
    constexpr unsigned int n_parts = 8, n_halvings = 30;
    for (unsigned int part = 0; part < n_parts; ++part)
      {
        double start = 1. * part / n_parts, end = (part + 1.) / n_parts, at_start = function(start),
               at_end = function(end);
        for (unsigned int step = 0; std::abs(at_end - at_start) > least_jump; ++step)
          {
            const double middle = (start + end) / 2, value = function(middle);
            if (step == n_halvings)
              return middle;
            (std::abs(value - at_start) > std::abs(at_end - value) ? std::tie(end, at_end) :
                                                                     std::tie(start, at_start)) =
              std::tuple(middle, value);
          }
      }
    return std::nullopt;
  }
} // namespace DoGIP::internal
