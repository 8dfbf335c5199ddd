#ifndef dogip_weights_coefficient_h
#define dogip_weights_coefficient_h

#include <deal.II/base/function.h>
#include <deal.II/base/point.h>
#include <deal.II/base/symmetric_tensor.h>
#include <deal.II/base/tensor_function.h>

#include <functional>
#include <map>
#include <memory>
#include <type_traits>

namespace DoGIP
{
namespace internal
{
class Field;
struct CoefficientAccess;
}

/**
 * A scalar or a symmetric tensor at each point of the domain. Numbers, tensors, deal.II functions
 * and lambdas convert to it, and the static functions combine those:
 * @code
 * Coefficient<3> smooth = [](const Point<3> &p) { return 1 + p.square(); };
 * Coefficient<3> layers = Coefficient<3>::per_material({{1, 50.}, {2, smooth}});
 * @endcode
 * A function may be rough or jump. It is evaluated only while weights or right-hand sides are
 * computed, by one thread. Copies are cheap.
 */
template <int dim>
class Coefficient
{
  template <typename Callable>
  using ResultOf = std::decay_t<std::invoke_result_t<Callable &, const dealii::Point<dim> &>>;

public:
  /** An absent term, which is zero and costs nothing. */
  Coefficient() = default;

  /** A constant scalar. */
  Coefficient(double value);

  /** A constant tensor. */
  Coefficient(const dealii::SymmetricTensor<2, dim> &value);

  /** A constant tensor, which must be symmetric. */
  Coefficient(const dealii::Tensor<2, dim> &value);

  /**
   * A function with one component, or with the dim² components of a symmetric tensor. Only a
   * reference is kept, so the function must outlive the coefficient's last use.
   */
  Coefficient(const dealii::Function<dim> &function);

  /** A function with symmetric values, which must outlive the coefficient's last use. */
  Coefficient(const dealii::TensorFunction<2, dim> &function);

  /** A temporary function would be gone before it is used. */
  Coefficient(const dealii::Function<dim> &&) = delete;

  /** A temporary function would be gone before it is used. */
  Coefficient(const dealii::TensorFunction<2, dim> &&) = delete;

  /** A copy of a callable that takes a Point and returns a number or a symmetric tensor. */
  template <typename Callable, typename Result = ResultOf<Callable>>
  Coefficient(Callable callable)
  {
    if constexpr (std::is_arithmetic_v<Result>)
      set_scalar_function(std::move(callable));
    else
      set_tensor_function(std::move(callable));
  }

  /** A coefficient for each material id. A cell of any other material is an error. */
  static Coefficient per_material(const std::map<dealii::types::material_id, Coefficient> &materials);

  /** The same, with @p rest for the other materials. */
  static Coefficient per_material(const std::map<dealii::types::material_id, Coefficient> &materials, const Coefficient &rest);

  /** Whether this is the absent term. */
  bool empty() const { return !field; }

private:
  void set_scalar_function(std::function<double(const dealii::Point<dim> &)> function);

  void set_tensor_function(std::function<dealii::Tensor<2, dim>(const dealii::Point<dim> &)> function);

  std::shared_ptr<const internal::Field> field;

  friend struct internal::CoefficientAccess;
};

/** The coefficients of the operator -∇·(M∇u) + c u. Either may be absent. */
template <int dim>
struct Coefficients
{
  /** M: a scalar that is not negative, or a symmetric positive semi-definite tensor. */
  Coefficient<dim> diffusion = {};

  /** c: a scalar that is not negative. */
  Coefficient<dim> reaction = {};
};

/** The data of the right-hand side ∫ f v + ∫ h v, where the second integral is over faces. */
template <int dim>
struct Load
{
  /** f: a scalar. */
  Coefficient<dim> source = {};

  /** h = M∇u·n for each boundary id that has a flux. */
  std::map<dealii::types::boundary_id, Coefficient<dim>> neumann = {};
};
}

#endif
