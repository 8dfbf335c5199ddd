#ifndef dogip_internal_coefficients_material_h
#define dogip_internal_coefficients_material_h

#include "integration/integrator.h"

namespace DoGIP::internal
{
  /** The material of an operator: 1 where any of its coefficients is not zero, else 0. They may be
   * null. */
  FieldPointer
  material_of(const std::vector<FieldPointer> &coefficients);

  /** @p field where @p material is not zero, and zero elsewhere. */
  FieldPointer
  restrict_to(const FieldPointer &material, const FieldPointer &field);

  /** Tells where there is material. */
  class MaterialProbe
  {
  public:
    /** @p material is not zero where there is some. If it is null, that is everywhere. */
    MaterialProbe(const FieldPointer &material, unsigned int dim);

    /** Whether a cell holds any. */
    bool
    fills_some_of(const Cell &cell);

    /** Whether the material of a cell covers a part of the face opposite a vertex. */
    bool
    reaches_face(const Cell &cell, unsigned int opposite_vertex);

    /** Whether it covers a part of a face, an edge or a vertex, given by a bit for each of its @p
     * vertices. */
    bool
    reaches(const Cell &cell, unsigned int vertices);

    /** A few points in the material that lie inside such an entity, or inside the cell if all bits
     * are set. */
    std::vector<Barycentric>
    points_on(const Cell &cell, unsigned int vertices);

    /** Where the material ends on the way from a point in it to a point in a hole, but still within
     * it. */
    Barycentric
    surface_between(const Cell &cell, Barycentric solid, Barycentric empty) const;

    /** Each of the @p points, or if that is in a hole a point of the surface near it. Nothing if no
     * material is found. */
    std::vector<Barycentric>
    pull_into_material(const Cell &cell, std::vector<Barycentric> points);

    /** Whether there is some at a point of a cell, seen from within the cell. */
    bool
    is_at(const Cell &cell, const Barycentric &point) const;

  private:
    /** Null if there are no holes. */
    FieldPointer indicator;
    Integrator   in_cells, on_faces;
  };
} // namespace DoGIP::internal

#endif
