#ifndef dogip_coefficients_coefficient_h
#define dogip_coefficients_coefficient_h

#include <dogip/coefficients/image.h>

#include <deal.II/base/bounding_box.h>
#include <deal.II/base/function.h>
#include <deal.II/base/point.h>
#include <deal.II/base/quadrature.h>
#include <deal.II/base/symmetric_tensor.h>
#include <deal.II/base/tensor_function.h>
#include <deal.II/grid/tria.h>
#include <deal.II/lac/vector.h>

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <type_traits>
#include <variant>

namespace DoGIP
{
  namespace internal
  {
    class Field;
    struct CoefficientAccess;
  } // namespace internal

#ifndef DOXYGEN
  template <int dim, typename Number>
  class Operator;
#endif

  /**
   * A stiffness that takes strains with engineering shears to stresses, both in the order xx, yy,
   * xy in 2D, and xx, yy, zz, yz, xz, xy in 3D. It is stored by rows.
   */
  template <int dim>
  using VoigtMatrix = std::array<double, dim == 2 ? 9 : 36>;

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

    /** A scalar function that the coefficient keeps alive. Its value_list() gets a cell's points at
     * once. */
    static Coefficient
    from_function(std::shared_ptr<const dealii::Function<dim>> function);

    /** A function with symmetric values, which must outlive the coefficient's last use. */
    Coefficient(const dealii::TensorFunction<2, dim> &function);

    /** Temporary functions are refused, since the coefficient would keep a dangling reference. */
    Coefficient(const dealii::Function<dim> &&) = delete;

    /** Temporary functions are refused, since the coefficient would keep a dangling reference. */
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
    static Coefficient
    per_material(const std::map<dealii::types::material_id, Coefficient> &materials);

    /** A coefficient for each material id in @p materials, and @p rest for all other materials. */
    static Coefficient
    per_material(const std::map<dealii::types::material_id, Coefficient> &materials,
                 const Coefficient                                       &rest);

    /**
     * A scalar for each cell, such as the density in a topology optimisation. The @p values are
     * copied, and go by active_cell_index(). Only those of locally owned cells are used.
     * Collective.
     */
    static Coefficient
    per_cell(const dealii::Triangulation<dim> &triangulation, const dealii::Vector<double> &values);

    /**
     * A coefficient that depends on a finite element function, for nonlinear and coupled problems:
     * @code
     * const auto k = Coefficient<3>::from_solution(matrix, u, [](const Point<3> &, double u) {
     * return 1 + u * u; });
     * @endcode
     * @p u is a vector of @p matrix, and is copied. Its constrained entries count as they are. The
     * result serves any operator or load on the same triangulation, whatever its element.
     *
     * @p callable takes a Point, the value as a `double` and optionally the gradient as a
     * Tensor<1, dim>. For a displacement it takes a Point, a Tensor<1, dim> and a Tensor<2, dim>.
     * It returns a number, a symmetric tensor or a VoigtMatrix. Collective.
     */
    template <typename Vector, typename Callable>
    static Coefficient
    from_solution(const Operator<dim, double> &matrix, const Vector &u, Callable callable)
    {
      using Point                = dealii::Point<dim>;
      using Slope                = dealii::Tensor<1, dim>;
      constexpr bool takes_value = std::is_invocable_v<Callable &, const Point &, double>;
      constexpr bool is_of_scalar =
        takes_value || std::is_invocable_v<Callable &, const Point &, double, const Slope &>;
      auto function = [callable](const Point &point, const Slope &value,
                                 [[maybe_unused]] const dealii::Tensor<2, dim> &gradient) mutable {
        if constexpr (takes_value)
          return callable(point, value[0]);
        else if constexpr (is_of_scalar)
          return callable(point, value[0], gradient[0]);
        else
          return callable(point, value, gradient);
      };
      using Result = decltype(function({}, {}, {}));
      using Stored = std::conditional_t<std::is_arithmetic_v<Result>, double,
                                        std::conditional_t<std::is_same_v<Result, VoigtMatrix<dim>>,
                                                           Result, dealii::Tensor<2, dim>>>;
      return from_solution_map(matrix, u, SolutionMap<Stored>(std::move(function)),
                               is_of_scalar ? 1 : dim, !takes_value);
    }

    /**
     * A coefficient that is @p inside where the scalar @p level_set is negative, and @p outside
     * elsewhere. The mesh need not follow the interface. A plane interface is integrated exactly,
     * and a curved one to IntegrationControl::tolerance. Each side can itself come from a level
     * set. Both sides can also be the same function, to tell the integration where that function
     * jumps. doc/coefficients.md says which features of an interface can be missed.
     */
    static Coefficient
    from_level_set(const Coefficient &level_set,
                   const Coefficient &inside,
                   const Coefficient &outside);

    /** The grey values of an image that is stretched over a box, which must contain the mesh. */
    static Coefficient
    from_image(const Image &image, const dealii::BoundingBox<dim> &box)
    {
      return from_image(image, box, [](const double grey) { return grey; });
    }

    /**
     * A coefficient from an image that is stretched over a box, which must contain the mesh. The
     * callable @p value_of turns a grey value, or a Point and a grey value, into a number or a
     * symmetric tensor. Straight-sided cells are clipped against the voxels, which is exact.
     */
    template <typename Callable>
    static Coefficient
    from_image(const Image &image, const dealii::BoundingBox<dim> &box, Callable value_of)
    {
      constexpr bool uses_position = !std::is_invocable_v<Callable &, double>;
      const auto     function      = [value_of]([[maybe_unused]] const dealii::Point<dim> &point,
                                       const double                               grey) {
        if constexpr (uses_position)
          return value_of(point, grey);
        else
          return value_of(grey);
      };
      if constexpr (std::is_arithmetic_v<decltype(function({}, 0.))>)
        return from_grey_map(image, box, GreyMap<double>(function), uses_position);
      else
        return from_grey_map(image, box, GreyMap<dealii::Tensor<2, dim>>(function), uses_position);
    }

    /**
     * A constant elastic stiffness, for use as ElasticMaterial::stiffness. The matrix must be
     * symmetric and positive definite, or zero.
     */
    static Coefficient
    from_stiffness(const VoigtMatrix<dim> &matrix);

    /**
     * An elastic stiffness that varies in space, for use as ElasticMaterial::stiffness. Each matrix
     * must be symmetric and positive definite, or zero.
     */
    static Coefficient
    from_stiffness(std::function<VoigtMatrix<dim>(const dealii::Point<dim> &)> function);

    /**
     * An elastic stiffness from an image that is stretched over a box, for use as
     * ElasticMaterial::stiffness. The @p function turns a point and its grey value into a matrix.
     * If @p uses_position is false, it must depend on the grey value alone.
     */
    static Coefficient
    from_stiffness(const Image                                                        &image,
                   const dealii::BoundingBox<dim>                                     &box,
                   std::function<VoigtMatrix<dim>(const dealii::Point<dim> &, double)> function,
                   bool uses_position);

    /**
     * A function that returns a cell's quadrature rule on the reference simplex, or std::nullopt to
     * let DoGIP integrate that cell.
     */
    using CellQuadrature = std::function<std::optional<dealii::Quadrature<dim>>(
      const typename dealii::Triangulation<dim>::cell_iterator &)>;

    /**
     * This coefficient, integrated with the user's own rule on each cell, such as one from a finite
     * cell or CutFEM integrator. The rule may cover only a part of the cell, or be empty. For exact
     * weights it must integrate the coefficient times polynomials of degree 2k - 2 for diffusion,
     * 2k for a reaction and k for a source.
     */
    Coefficient
    with_quadrature(CellQuadrature rule_for) const;

    /**
     * Return this coefficient with the hint that its function contains exp(g) for each g in
     * @p exponents. Samples of the function can miss a narrow peak, but samples of a smooth g, such
     * as -|x - c|²/σ², lead the integration to it.
     */
    Coefficient
    with_peaks(const std::vector<Coefficient> &exponents) const;

    /** Whether the coefficient is absent, as a default-constructed one is. */
    bool
    empty() const
    {
      return !field;
    }

  private:
    template <typename Result>
    using GreyMap = std::function<Result(const dealii::Point<dim> &, double)>;

    /** A function of the point, u and ∇u, where a scalar u is the first component. */
    template <typename Result>
    using SolutionMap    = std::function<Result(const dealii::Point<dim> &,
                                                const dealii::Tensor<1, dim> &,
                                                const dealii::Tensor<2, dim> &)>;
    using AnySolutionMap = std::variant<SolutionMap<double>,
                                        SolutionMap<dealii::Tensor<2, dim>>,
                                        SolutionMap<VoigtMatrix<dim>>>;

    template <typename Vector>
    static Coefficient
    from_solution_map(const Operator<dim, double> &matrix,
                      const Vector                &u,
                      const AnySolutionMap        &function,
                      unsigned int                 n_components,
                      bool                         uses_gradient);

    static Coefficient
    from_grey_map(const Image                    &image,
                  const dealii::BoundingBox<dim> &box,
                  const GreyMap<double>          &function,
                  bool                            uses_position);

    static Coefficient
    from_grey_map(const Image                           &image,
                  const dealii::BoundingBox<dim>        &box,
                  const GreyMap<dealii::Tensor<2, dim>> &function,
                  bool                                   uses_position);

    void
    set_scalar_function(std::function<double(const dealii::Point<dim> &)> function);

    void
    set_tensor_function(std::function<dealii::Tensor<2, dim>(const dealii::Point<dim> &)> function);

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
    /**
     * The transfer coefficient H ≥ 0 for each boundary id with the Robin condition
     * M∇u·n = H (ambient - u). It adds ∫ H u v over those faces to the operator. The ambient values
     * belong to the Load.
     */
    std::map<dealii::types::boundary_id, Coefficient<dim>> transfer = {};

    /**
     * Return the indicator function of the material: 0 in the holes, which are where both diffusion
     * and reaction vanish, and 1 elsewhere. Used as a reaction, it gives integrals over the
     * material.
     */
    Coefficient<dim>
    material() const;
  };

  /** The data of the right-hand side ∫ f v + ∫ h v, where the second integral is over faces. */
  template <int dim>
  struct Load
  {
    /** The scalar source f. */
    Coefficient<dim> source = {};

    /** The flux h = M∇u·n for each boundary id that has a Neumann condition. */
    std::map<dealii::types::boundary_id, Coefficient<dim>> neumann = {};
    /**
     * The ambient value of the Robin condition for each boundary id of Coefficients::transfer. A
     * missing value counts as zero.
     */
    std::map<dealii::types::boundary_id, Coefficient<dim>> ambient = {};
  };
} // namespace DoGIP

#endif
