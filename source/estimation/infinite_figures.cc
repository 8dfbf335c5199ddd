#include "estimation/infinite_figures.h"

namespace DoGIP::internal
{
  namespace
  {
    using Kind = Figure::Kind;

    /** A point or line carries a load if its flow exceeds this share of the scale of all flows. */
    constexpr double least_pin_share = 1e-4;

    /** A point lies on a singularity if it misses it by no more than a typed coordinate does,
     * relative to the size of the mesh. */
    constexpr double typing_miss = 1e-7;

    /** The distance of a point from the line between two others, which may coincide. */
    double
    distance_from_line(const Position &point, const Position &a, const Position &b)
    {
      const Position span = difference(b, a);
      const double   t =
        a == b ? 0 : std::clamp(dot(difference(point, a), span) / dot(span, span), 0., 1.);
      return distance(point, between(a, b, t));
    }
  } // namespace

  void
  InfiniteFigures::find_singular_points(const std::vector<Figure> &figures)
  {
    for (const DataJump &jump : estimate.data_jumps)
      singular_points.push_back(jump.place);

    // No point can hold a load, nor in 3D a line. The body gives way there without end.
    for (const Figure &figure : figures)
      if (figure.kind == Kind::flow && figure.group &&
          std::abs(*figure.value) >
            std::max(least_pin_share, 10 * context.solver_error) * figure.scale)
        for (const unsigned int id : context.group_ids.at(*figure.group))
          if (const auto pin = context.pins.find(id); pin != context.pins.end())
            singular_points.insert(singular_points.end(), pin->second.begin(), pin->second.end());
    if (!singular_points.empty())
      of_energy = singular_points.back();
  }

  std::optional<Position>
  InfiniteFigures::place_on(const std::optional<std::string> &group) const
  {
    const SimplexMesh &mesh = estimate.whole.current;
    std::vector<bool>  is_member(mesh.vertices.size(), !group);
    for (std::size_t c = 0; c < mesh.cells.size() && group; ++c)
      for (unsigned int opposite = 0; opposite <= mesh.dim; ++opposite)
        if (belongs_to(mesh.cells[c], opposite, context.reported_groups.at(*group)))
          for (unsigned int v = 0; v <= mesh.dim; ++v)
            is_member[mesh.cells[c].vertices[v]] =
              is_member[mesh.cells[c].vertices[v]] || v != opposite;
    for (const SingularRidge &ridge : estimate.singular_ridges)
      for (const std::uint32_t vertex : {ridge.ends.first, ridge.ends.second})
        if (is_member[vertex])
          return mesh.vertices[vertex];
    const double reach = typing_miss * estimate.size;
    for (std::size_t v = 0; v < is_member.size(); ++v)
      for (std::size_t p = 0; p < singular_points.size() && is_member[v]; ++p)
        if (distance(mesh.vertices[v], singular_points[p]) < reach)
          return mesh.vertices[v];
    return group ? std::nullopt : of_energy;
  }

  std::optional<Position>
  InfiniteFigures::place_of(const Figure &figure) const
  {
    const SimplexMesh &mesh = estimate.whole.current;
    if (figure.kind == Kind::energy)
      return of_energy;
    if (has_loaded_pin() && (figure.kind == Kind::mean || figure.kind == Kind::probe_value ||
                             figure.kind == Kind::lowest || figure.kind == Kind::highest))
      return of_energy;
    if (figure.kind == Kind::peak_stress)
      return place_on(figure.group);
    if ((figure.kind == Kind::flow || figure.kind == Kind::moment) && figure.group)
      for (const DataJump &jump : estimate.data_jumps)
        if ((jump.component == figure.component) == (figure.kind == Kind::flow) &&
            context.group_ids.at(*figure.group).count(jump.id) > 0)
          return jump.place;
    if (figure.kind == Kind::probe_flux)
      {
        const double    reach = typing_miss * estimate.size;
        const Position &probe = context.probes[figure.probe];
        for (const SingularRidge &ridge : estimate.singular_ridges)
          if (distance_from_line(probe, mesh.vertices[ridge.ends.first],
                                 mesh.vertices[ridge.ends.second]) < reach)
            return probe;
        for (const Position &point : singular_points)
          if (distance(probe, point) < reach)
            return probe;
      }
    return std::nullopt;
  }

  std::string
  InfiniteFigures::describe(const Figure &figure, const Position &place) const
  {
    const std::string where = to_string(place, estimate.whole.current.dim);
    return has_loaded_pin() ?
             concatenate("No mesh can give ", figure.name, ", since the point or line at ", where,
                         " carries a load.") :
             concatenate("In the exact solution ", figure.name, " is infinite, at ", where, '.');
  }
} // namespace DoGIP::internal
