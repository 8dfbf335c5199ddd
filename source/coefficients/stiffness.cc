#include "coefficients/stiffness.h"
#include "base/error.h"
#include "coefficients/basic_fields.h"
#include "coefficients/combined_field.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The ratio of Stiffness::size to Young's modulus. The irrational number keeps two materials
     * from having the same size. */
    double
    size_per_modulus(const double ratio)
    {
      return (std::sqrt(2.) + ratio) / ((1 + ratio) * (1 - 2 * ratio));
    }

    /** By Gauss elimination, to rounding. */
    bool
    is_definite(Voigt matrix, const unsigned int n)
    {
      const Voigt original = matrix;
      for (unsigned int k = 0; k < n; ++k)
        {
          if (!(matrix[k][k] > 1e-14 * std::abs(original[k][k])))
            return false;
          for (unsigned int i = k + 1; i < n; ++i)
            for (unsigned int j = k + 1; j < n; ++j)
              matrix[i][j] -= matrix[i][k] / matrix[k][k] * matrix[k][j];
        }
      return true;
    }
  } // namespace

  Value
  stiffness_value(const unsigned int dim, const double *entries, Voigt &storage)
  {
    const unsigned int n     = n_symmetric(dim);
    const auto         place = [&](const unsigned int i) { return dim == 2 && i == 2 ? 5 : i; };
    Voigt              given{};
    storage     = {};
    double size = 0;
    for (unsigned int i = 0; i < n; ++i)
      for (unsigned int j = 0; j < n; ++j)
        {
          const double entry = entries[i * n + j], mirror = entries[j * n + i];
          if (!std::isfinite(entry))
            fail("The stiffness matrix has the entry ", entry, ", which is not a finite number.");
          if (std::abs(entry - mirror) >
              1e-12 * (std::abs(entries[i * n + i]) + std::abs(entries[j * n + j])))
            fail("The stiffness matrix is not symmetric: its entry (", i + 1, ", ", j + 1, ") is ",
                 entry, ", but (", j + 1, ", ", i + 1, ") is ", mirror, '.');
          storage[place(i)][place(j)] = given[i][j] = (entry + mirror) / 2;
          // These factors are irrational, and form a positive definite matrix.
          size += entry *
                  ((i == j ? 1 : 0) + 0.1 * std::fmod(std::sqrt(2. + symmetric(i, j)) * M_PI, 1.));
        }
    if (given != Voigt{} && !is_definite(given, n))
      fail("The stiffness matrix is not positive definite: some strain would have no energy, or a "
           "negative one.");
    return {Value::scalar(size).components, true, &storage};
  }

  Stiffness::Stiffness(FieldPointer young_field,
                       FieldPointer poisson_field,
                       const bool   is_plane_stress,
                       FieldPointer matrix_field)
    : young(std::move(young_field))
    , poisson(std::move(poisson_field))
    , matrix(std::move(matrix_field))
    , is_plane_stress(is_plane_stress)
  {
    if (young->is_tensor || poisson->is_tensor)
      fail("Young's modulus and Poisson's ratio must be scalars.");
    size = combine(young, poisson, [](const Value &first, const Value &second) {
      const double modulus = first.components[0], ratio = second.components[0];
      if (!(modulus >= 0 && std::isfinite(modulus)))
        fail("Young's modulus must be finite and not negative, but is ", modulus, '.');
      if (modulus > 0 && std::isnan(ratio))
        fail("Poisson's ratio is missing, or not a number, in a part of the material.");
      if (modulus > 0 && !(ratio > -1 && ratio < 0.5))
        fail("Poisson's ratio must lie between -1 and 0.5, and be neither, but is ", ratio, '.');
      return Value::scalar(modulus > 0 ? modulus * size_per_modulus(ratio) : 0);
    });
    if (matrix)
      size = combine(matrix, size, [](const Value &value, const Value &isotropic) {
        if (value.stiffness == nullptr && value.components != Components{})
          fail("A stiffness must come from Coefficient::from_stiffness(), or be zero.");
        if (value.components[0] != 0 && isotropic.components[0] != 0)
          fail("Give each part either a stiffness matrix, or Young's modulus and Poisson's ratio.");
        return Value::scalar(value.components[0] + isotropic.components[0]);
      });
  }

  bool
  Stiffness::is_isotropic(const Cell &cell) const
  {
    if (!matrix)
      return true;
    const std::optional<Value> value = matrix->on_cell(cell).constant_value();
    return value && value->components[0] == 0;
  }

  std::pair<double, double>
  Stiffness::lame(const double modulus, const double ratio) const
  {
    if (modulus == 0)
      return {0, 0};
    return {modulus * ratio / ((1 + ratio) * (is_plane_stress ? 1 - ratio : 1 - 2 * ratio)),
            modulus / (2 * (1 + ratio))};
  }

  std::pair<double, double>
  Stiffness::lame(const Cell &cell, const Position &point, const double value) const
  {
    const double ratio = poisson->value(cell, point).components[0];
    return lame(value / size_per_modulus(ratio), ratio);
  }

  Voigt
  Stiffness::at(const Cell &cell, const Position &point) const
  {
    Voigt result{};
    if (matrix)
      if (const Value given = matrix->value(cell, point);
          given.stiffness != nullptr && given.components[0] != 0)
        return *given.stiffness;
    const auto [lambda, mu] =
      lame(young->value(cell, point).components[0], poisson->value(cell, point).components[0]);
    for (unsigned int i = 0; i < 3; ++i)
      {
        result[i + 3][i + 3] = mu;
        for (unsigned int j = 0; j < 3 && (std::max(i, j) < 2 || !is_plane_stress); ++j)
          result[i][j] = lambda + (i == j ? 2 * mu : 0);
      }
    return result;
  }
} // namespace DoGIP::internal
