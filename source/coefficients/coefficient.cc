#include "coefficients/material.h"
#include <dogip/coefficients/coefficient.h>

#include <deal.II/grid/grid_tools.h>

#include "base/collective.h"
#include "base/dealii_versions.h"
#include "coefficients/cell_values_field.h"
#include "coefficients/coefficient_access.h"
#include "coefficients/custom_rule_field.h"
#include "coefficients/function_field.h"
#include "coefficients/image_field.h"
#include "coefficients/level_set_field.h"
#include "coefficients/peaked_field.h"
#include "coefficients/stiffness.h"
#include "coefficients/symmetric_value.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {

      template <int dim>
      Coefficient<dim>
      from_materials(const std::map<dealii::types::material_id, Coefficient<dim>> &materials,
                     const FieldPointer                                           &rest)
      {
        FieldsById fields;
        for (const auto &[id, coefficient] : materials)
          fields[id] = CoefficientAccess::field(coefficient);
        return CoefficientAccess::wrap<dim>(make_material_field(fields, rest));
      }

      /** Check that an image and its box suit the dimension, and make a coefficient of them. */
      template <int dim>
      Coefficient<dim>
      from_voxels(const Image &image, const dealii::BoundingBox<dim> &box, GreyMap grey_map)
      {
        DOGIP_REQUIRE(dim == 2 ? image.size(2) == 1 : image.dimension() == 3, "The image is ",
                      image.dimension(), "D, but the mesh is ", dim, "D.");
        const auto &[lower, upper] = box.get_boundary_points();
        for (unsigned int i = 0; i < dim; ++i)
          DOGIP_REQUIRE(lower[i] < upper[i],
                        "The box of an image must have a positive size along each axis.");
        return CoefficientAccess::wrap<dim>(
          make_image_field(image, to_position(lower), to_position(upper), std::move(grey_map)));
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  Coefficient<dim>::Coefficient(const double value)
    : field(value == 0 ? nullptr : internal::make_constant_field(internal::Value::scalar(value)))
  {}

  template <int dim>
  Coefficient<dim>::Coefficient(const dealii::SymmetricTensor<2, dim> &value)
    : Coefficient(static_cast<dealii::Tensor<2, dim>>(value))
  {}

  template <int dim>
  Coefficient<dim>::Coefficient(const dealii::Tensor<2, dim> &value)
    : field(internal::make_constant_field(internal::symmetric_value(value, nullptr)))
  {}

  template <int dim>
  Coefficient<dim>::Coefficient(const dealii::Function<dim> &function)
  {
    DOGIP_REQUIRE(function.n_components == 1 || function.n_components == dim * dim,
                  "A coefficient needs 1 or ", dim * dim, " components, but the function has ",
                  function.n_components, '.');
    if (function.n_components == 1)
      set_scalar_function(
        [&function](const dealii::Point<dim> &point) { return function.value(point); });
    else
      set_tensor_function([&function](const dealii::Point<dim> &point) {
        dealii::Tensor<2, dim> tensor;
        for (unsigned int i = 0; i < dim * dim; ++i)
          tensor[i / dim][i % dim] = function.value(point, i);
        return tensor;
      });
  }

  template <int dim>
  Coefficient<dim>
  Coefficient<dim>::from_function(std::shared_ptr<const dealii::Function<dim>> function)
  {
    DOGIP_REQUIRE(function && function->n_components == 1,
                  "from_function() needs a function with one component.");
    return internal::CoefficientAccess::wrap<dim>(
      std::make_shared<internal::ScalarFunctionField<dim>>(std::move(function)));
  }

  template <int dim>
  Coefficient<dim>::Coefficient(const dealii::TensorFunction<2, dim> &function)
  {
    set_tensor_function(
      [&function](const dealii::Point<dim> &point) { return function.value(point); });
  }

  template <int dim>
  Coefficient<dim>
  Coefficient<dim>::per_material(const std::map<dealii::types::material_id, Coefficient> &materials)
  {
    return internal::from_materials(materials, nullptr);
  }

  template <int dim>
  Coefficient<dim>
  Coefficient<dim>::per_material(const std::map<dealii::types::material_id, Coefficient> &materials,
                                 const Coefficient                                       &rest)
  {
    return internal::from_materials(materials, internal::CoefficientAccess::field(rest));
  }

  template <int dim>
  Coefficient<dim>
  Coefficient<dim>::per_cell(const dealii::Triangulation<dim> &triangulation,
                             const dealii::Vector<double>     &values)
  {
    using namespace internal;
    collectively(communicator_of(triangulation), [&] {
      if (values.size() != triangulation.n_active_cells())
        fail("A coefficient per cell needs a value for each of the ",
             triangulation.n_active_cells(), " active cells, but the vector has ", values.size(),
             '.');
    });
    std::vector<double> copy(values.begin(), values.end());
    // A face between two ranks asks both its cells whether they are holes.
    if (dealii::Utilities::MPI::n_mpi_processes(communicator_of(triangulation)) > 1)
      dealii::GridTools::exchange_cell_data_to_ghosts<double>(
        triangulation, [&](const auto &cell) { return copy[cell->active_cell_index()]; },
        [&](const auto &cell, const double value) { copy[cell->active_cell_index()] = value; });
    return CoefficientAccess::wrap<dim>(
      std::make_shared<CellValuesField<dim>>(triangulation, std::move(copy)));
  }

  template <int dim>
  Coefficient<dim>
  Coefficient<dim>::from_level_set(const Coefficient &level_set,
                                   const Coefficient &inside,
                                   const Coefficient &outside)
  {
    using Access = internal::CoefficientAccess;
    DOGIP_REQUIRE(!Access::field(level_set)->is_tensor,
                  "A level set must be a scalar, not a tensor.");
    return Access::wrap<dim>(make_level_set_field(Access::field(level_set), Access::field(inside),
                                                  Access::field(outside)));
  }

  template <int dim>
  Coefficient<dim>
  Coefficient<dim>::from_grey_map(const Image                    &image,
                                  const dealii::BoundingBox<dim> &box,
                                  const GreyMap<double>          &function,
                                  const bool                      uses_position)
  {
    const auto value = [function](const internal::Position &position, const double grey) {
      return internal::Value::scalar(function(internal::to_point<dim>(position), grey));
    };
    return internal::from_voxels(image, box, {value, false, uses_position});
  }

  template <int dim>
  Coefficient<dim>
  Coefficient<dim>::from_grey_map(const Image                           &image,
                                  const dealii::BoundingBox<dim>        &box,
                                  const GreyMap<dealii::Tensor<2, dim>> &function,
                                  const bool                             uses_position)
  {
    const auto value = [function](const internal::Position &position, const double grey) {
      return internal::symmetric_value(function(internal::to_point<dim>(position), grey),
                                       &position);
    };
    return internal::from_voxels(image, box, {value, true, uses_position});
  }

  template <int dim>
  Coefficient<dim>
  Coefficient<dim>::from_stiffness(const VoigtMatrix<dim> &matrix)
  {
    Coefficient     result;
    internal::Voigt storage;
    internal::locally([&] {
      result.field =
        internal::make_constant_field(internal::stiffness_value(dim, matrix.data(), storage));
    });
    return result;
  }

  template <int dim>
  Coefficient<dim>
  Coefficient<dim>::from_stiffness(
    std::function<VoigtMatrix<dim>(const dealii::Point<dim> &)> function)
  {
    using namespace internal;
    return CoefficientAccess::wrap<dim>(make_function_field(
      [function = std::move(function),
       storage  = std::make_shared<Voigt>()](const Position &position) {
        return stiffness_value(dim, function(to_point<dim>(position)).data(), *storage);
      },
      true));
  }

  template <int dim>
  Coefficient<dim>
  Coefficient<dim>::from_stiffness(
    const Image                                                        &image,
    const dealii::BoundingBox<dim>                                     &box,
    std::function<VoigtMatrix<dim>(const dealii::Point<dim> &, double)> function,
    const bool                                                          uses_position)
  {
    using namespace internal;
    const auto value = [function = std::move(function), storage = std::make_shared<Voigt>()](
                         const Position &position, const double grey) {
      return stiffness_value(dim, function(to_point<dim>(position), grey).data(), *storage);
    };
    return from_voxels(image, box, {value, true, uses_position});
  }

  template <int dim>
  Coefficient<dim>
  Coefficient<dim>::with_quadrature(CellQuadrature rule_for) const
  {
    using Access = internal::CoefficientAccess;
    DOGIP_REQUIRE(static_cast<bool>(rule_for),
                  "with_quadrature() needs a function, but got an empty one.");
    return Access::wrap<dim>(
      std::make_shared<internal::CustomRuleField<dim>>(Access::field(*this), std::move(rule_for)));
  }

  template <int dim>
  Coefficient<dim>
  Coefficient<dim>::with_peaks(const std::vector<Coefficient> &exponents) const
  {
    using Access = internal::CoefficientAccess;
    std::vector<internal::FieldPointer> fields;
    for (const Coefficient &exponent : exponents)
      DOGIP_REQUIRE(!fields.emplace_back(Access::field(exponent))->is_tensor,
                    "An exponent must be a scalar, not a tensor.");
    return fields.empty() ?
             *this :
             Access::wrap<dim>(make_peaked_field(Access::field(*this), std::move(fields)));
  }

  template <int dim>
  void
  Coefficient<dim>::set_scalar_function(std::function<double(const dealii::Point<dim> &)> function)
  {
    field = std::make_shared<internal::CallableField<dim>>(std::move(function));
  }

  template <int dim>
  void
  Coefficient<dim>::set_tensor_function(
    std::function<dealii::Tensor<2, dim>(const dealii::Point<dim> &)> function)
  {
    field = internal::make_function_field(
      [function = std::move(function)](const internal::Position &position) {
        return internal::symmetric_value(function(internal::to_point<dim>(position)), &position);
      },
      true);
  }

  template <int dim>
  Coefficient<dim>
  Coefficients<dim>::material() const
  {
    using Access = internal::CoefficientAccess;
    return Access::wrap<dim>(
      internal::material_of({Access::field(diffusion), Access::field(reaction)}));
  }

  template struct Coefficients<2>;
  template struct Coefficients<3>;
  template class Coefficient<2>;
  template class Coefficient<3>;
} // namespace DoGIP
