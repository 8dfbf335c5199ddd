#ifndef dogip_internal_coefficients_material_h
#define dogip_internal_coefficients_material_h

#include "integration/integrator.h"

namespace DoGIP::internal
{
  /**
   * The indicator of an operator's material: 1 where any of its @p coefficients is not zero, and
   * 0 elsewhere, in the holes. Null coefficients are skipped.
   */
  FieldPointer
  material_of(const std::vector<FieldPointer> &coefficients);

  /** The field that equals @p field where @p material is not zero, and is zero elsewhere. */
  FieldPointer
  restrict_to(const FieldPointer &material, const FieldPointer &field);

  /** Tells which parts of a cell hold material, and which lie in holes. */
  class MaterialProbe
  {
  public:
    /** @p material is zero in the holes and nowhere else. If it is null, there are no holes. */
    MaterialProbe(const FieldPointer &material, unsigned int dim);

    /** Whether a cell holds any material. */
    bool
    fills_some_of(const Cell &cell);

    /** Whether the material of a cell covers a part of the face opposite a vertex. */
    bool
    reaches_face(const Cell &cell, unsigned int opposite_vertex);

    /**
     * Whether the material of a cell covers a part of one of its faces, edges or vertices.
     * @p vertices has a bit set for each of the cell's vertices that belongs to that entity.
     */
    bool
    reaches(const Cell &cell, unsigned int vertices);

    /**
     * A few points in the material that lie inside a face, an edge or a vertex of a cell.
     * @p vertices has a bit set for each vertex of that entity; all bits select the cell itself.
     */
    std::vector<Barycentric>
    points_on(const Cell &cell, unsigned int vertices);

    /**
     * The last point in the material on the line from the point @p solid, which lies in the
     * material, to the point @p empty, which lies in a hole.
     */
    Barycentric
    surface_between(const Cell &cell, Barycentric solid, Barycentric empty) const;

    /**
     * Return the @p points, with each one that lies in a hole replaced by a nearby point on the
     * material's surface. The result is empty if no material is found.
     */
    std::vector<Barycentric>
    pull_into_material(const Cell &cell, std::vector<Barycentric> points);

    /** Whether there is material at a point of a cell, seen from within the cell. */
    bool
    is_at(const Cell &cell, const Barycentric &point) const;

  private:
    /**
     * The field that is 1 in the material and 0 in the holes. It is null if there are no holes.
     */
    FieldPointer indicator;
    Integrator   in_cells, on_faces;
  };
} // namespace DoGIP::internal

#endif
