#include "coefficients/material.h"
#include "coefficients/basic_fields.h"
#include "coefficients/combined_field.h"

namespace DoGIP::internal
{
  namespace
  {
    bool
    vanishes(const Value &value)
    {
      return value.components == Components{};
    }

    /** Some of the points at which an integration of the @p indicator over a cell or a face finds
     * material. */
    std::vector<Barycentric>
    find_material(const Field &indicator, const Cell &cell, Integrator &integrator)
    {
      constexpr std::size_t max_points = 12;
      const CellRule &rule = integrator.integrate(indicator, cell, {/*wants_rule*/ true}).rule;
      std::vector<Barycentric> all, some;
      for (const Simplex &part : rule.simplices)
        all.push_back(part.map(centroid(cell.dim)));
      for (const auto &[point, weight] : rule.points)
        all.push_back(point);
      for (const auto &[point, moments] : rule.regions)
        all.push_back(point);

      for (std::size_t i = 0; i < all.size(); i += all.size() / max_points + 1)
        some.push_back(all[i]);
      return some;
    }

    /** The numbers of a cell's vertices whose bits are set. */
    std::vector<unsigned int>
    listed_vertices(const Cell &cell, const unsigned int bits)
    {
      std::vector<unsigned int> vertices;
      for (unsigned int v = 0; v <= cell.dim; ++v)
        if ((bits >> v & 1) == 1)
          vertices.push_back(v);
      return vertices;
    }
  } // namespace

  FieldPointer
  material_of(const std::vector<FieldPointer> &coefficients)
  {
    FieldPointer material = make_constant_field(0);
    for (const FieldPointer &coefficient : coefficients)
      if (coefficient)
        material = combine(material, coefficient, [](const Value &a, const Value &b) {
          return Value::scalar(vanishes(a) && vanishes(b) ? 0 : 1);
        });
    return material;
  }

  FieldPointer
  restrict_to(const FieldPointer &material, const FieldPointer &field)
  {
    return combine(
      material, field,
      [](const Value &mask, const Value &value) {
        return vanishes(mask) ? Value::scalar(0) : value;
      },
      field->is_tensor);
  }

  MaterialProbe::MaterialProbe(const FieldPointer &material, const unsigned int dim)
    : indicator(material ? material_of({material}) : nullptr)
    , in_cells({"material"}, dim, 0, {})
    , on_faces({"material"}, dim - 1, 0, {})
  {}

  bool
  MaterialProbe::fills_some_of(const Cell &cell)
  {
    if (!indicator || is_at(cell, centroid(cell.dim)))
      return true;
    return in_cells.integrate(*indicator, cell).moments[0] > 0;
  }

  bool
  MaterialProbe::reaches_face(const Cell &cell, const unsigned int opposite_vertex)
  {
    // A smaller share of the face is a contact along its rim, widened by rounding.
    constexpr double least_share = 1e-8;
    if (!indicator)
      return true;
    const Cell face = cell.inner_face(opposite_vertex);
    return on_faces.integrate(*indicator, face).moments[0] >
           least_share * (face.is_curved() ? face.measure() : 1);
  }

  bool
  MaterialProbe::reaches(const Cell &cell, const unsigned int vertices)
  {
    if (const std::vector<unsigned int> others = listed_vertices(cell, ~vertices);
        others.size() == 1)
      return reaches_face(cell, others[0]);
    return !indicator || !points_on(cell, vertices).empty();
  }

  std::vector<Barycentric>
  MaterialProbe::points_on(const Cell &cell, const unsigned int vertices)
  {
    constexpr unsigned int          n_edge_samples = 32;
    const std::vector<unsigned int> own            = listed_vertices(cell, vertices),
                                    others         = listed_vertices(cell, ~vertices);
    std::vector<Barycentric> local;
    if (!indicator || own.size() == 1)
      local = {centroid(own.size() - 1)};
    else if (others.empty())
      local = find_material(*indicator, cell, in_cells);
    else if (others.size() == 1)
      local = find_material(*indicator, cell.inner_face(others[0]), on_faces);
    else
      for (unsigned int s = 0; s < n_edge_samples; ++s)
        local.push_back(between(Barycentric{1, 0}, Barycentric{0, 1}, (s + 0.5) / n_edge_samples));

    std::vector<Barycentric> points;
    for (const Barycentric &coordinates : local)
      {
        Barycentric point{};
        for (unsigned int i = 0; i < own.size(); ++i)
          point[own[i]] = coordinates[i];
        if (is_at(cell, point))
          points.push_back(point);
      }
    return points;
  }

  Barycentric
  MaterialProbe::surface_between(const Cell &cell, Barycentric solid, Barycentric empty) const
  {
    constexpr unsigned int n_halvings = 36;
    for (unsigned int step = 0; step < n_halvings; ++step)
      {
        const Barycentric middle              = between(solid, empty, 0.5);
        (is_at(cell, middle) ? solid : empty) = middle;
      }
    return solid;
  }

  std::vector<Barycentric>
  MaterialProbe::pull_into_material(const Cell &cell, std::vector<Barycentric> points)
  {
    std::vector<Barycentric>   solid;
    std::vector<Barycentric *> empty;
    for (Barycentric &point : points)
      is_at(cell, point) ? solid.push_back(point) : empty.push_back(&point);
    if (solid.empty())
      solid = points_on(cell, ~0U);
    if (solid.empty())
      return {};
    for (Barycentric *const point : empty)
      {
        const Position target  = cell.position(*point);
        const auto     nearest = std::min_element(
              solid.begin(), solid.end(), [&](const Barycentric &a, const Barycentric &b) {
            return distance(cell.position(a), target) < distance(cell.position(b), target);
          });
        *point = surface_between(cell, *nearest, *point);
      }
    return points;
  }

  bool
  MaterialProbe::is_at(const Cell &cell, const Barycentric &point) const
  {
    return !indicator || !vanishes(indicator->value(cell, cell.inner_position(point)));
  }
} // namespace DoGIP::internal
