#ifndef dogip_internal_coefficients_stiffness_h
#define dogip_internal_coefficients_stiffness_h

#include "integration/field.h"

namespace DoGIP::internal
{
  /** The place of the entry (a, b) of a stress or a strain in Voigt's order. */
  constexpr unsigned int
  voigt_index(const unsigned int a, const unsigned int b)
  {
    return a == b ? a : 6 - a - b;
  }

  /**
   * The value for a Voigt matrix with 3 rows in 2D or 6 in 3D, given by rows, whose copy goes to @p
   * storage.
   * @throws unless it is symmetric and positive definite, or zero.
   */
  Value
  stiffness_value(unsigned int dim, const double *entries, Voigt &storage);

  /** An elastic material. Each point has Young's modulus and Poisson's ratio, or a Voigt matrix,
   * and the other is zero. */
  class Stiffness
  {
  public:
    /** @p matrix may be null. */
    Stiffness(FieldPointer young, FieldPointer poisson, bool is_plane_stress, FieldPointer matrix);

    /** Whether no Voigt matrix is given anywhere. */
    bool
    is_isotropic() const
    {
      return !matrix;
    }

    /** Whether none is given on a cell. */
    bool
    is_isotropic(const Cell &cell) const;

    /** Whether the material is its size times one isotropic material on all of a cell. */
    bool
    is_proportional(const Cell &cell) const
    {
      return is_isotropic(cell) && poisson->on_cell(cell).constant_value();
    }

    /** λ and μ of an isotropic material where its size has the given @p value. */
    std::pair<double, double>
    lame(const Cell &cell, const Position &point, double value) const;

    /** In plane strain, an isotropic material also gives the stress across the plane. */
    Voigt
    at(const Cell &cell, const Position &point) const;

    /**
     * The size of the stiffness: a positive scalar that changes wherever the material does, and is
     * zero in holes. A rule that integrates it well serves all entries of the stiffness.
     */
    FieldPointer size;

  private:
    std::pair<double, double>
    lame(double modulus, double ratio) const;

    FieldPointer young, poisson, matrix;
    bool         is_plane_stress = false;
  };
} // namespace DoGIP::internal

#endif
