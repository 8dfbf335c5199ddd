#ifndef dogip_internal_fe_lagrange_polynomials_h
#define dogip_internal_fe_lagrange_polynomials_h

#include <deal.II/base/scalar_polynomials_base.h>

#include "fe/node_order.h"
#include "geometry/points.h"
#include "reference/lagrange_basis.h"

namespace DoGIP::internal
{
  /**
   * A LagrangeBasis as deal.II's polynomial space. BarycentricPolynomials would store dense tables
   * of all fourth derivatives, which take hundreds of megabytes at degree 6.
   */
  template <int dim>
  class LagrangePolynomials : public dealii::ScalarPolynomialsBase<dim>
  {
  public:
    using Point = dealii::Point<dim>;
    template <int order>
    using Tensor = dealii::Tensor<order, dim>;

    explicit LagrangePolynomials(const LagrangeBasis &basis)
      : dealii::ScalarPolynomialsBase<dim>(basis.degree, basis.size())
      , basis(basis)
      , nodes(hierarchical_nodes(dim, basis.degree))
    {}

    void
    evaluate(const Point            &point,
             std::vector<double>    &values,
             std::vector<Tensor<1>> &first,
             std::vector<Tensor<2>> &second,
             std::vector<Tensor<3>> &third,
             std::vector<Tensor<4>> &fourth) const override
    {
      for (unsigned int i = 0; i < values.size(); ++i)
        values[i] = compute_value(i, point);
      fill(point, first);
      fill(point, second);
      fill(point, third);
      fill(point, fourth);
    }

    double
    compute_value(const unsigned int i, const Point &point) const override
    {
      AssertIndexRange(i, nodes.size());
      return basis.derivative(nodes[i], to_barycentric(point), {});
    }

    Tensor<1>
    compute_1st_derivative(const unsigned int i, const Point &point) const override
    {
      return single<1>(i, point);
    }

    Tensor<2>
    compute_2nd_derivative(const unsigned int i, const Point &point) const override
    {
      return single<2>(i, point);
    }

    Tensor<3>
    compute_3rd_derivative(const unsigned int i, const Point &point) const override
    {
      return single<3>(i, point);
    }

    Tensor<4>
    compute_4th_derivative(const unsigned int i, const Point &point) const override
    {
      return single<4>(i, point);
    }

    Tensor<1>
    compute_grad(const unsigned int i, const Point &point) const override
    {
      return single<1>(i, point);
    }

    Tensor<2>
    compute_grad_grad(const unsigned int i, const Point &point) const override
    {
      return single<2>(i, point);
    }

    std::unique_ptr<dealii::ScalarPolynomialsBase<dim>>
    clone() const override
    {
      return std::make_unique<LagrangePolynomials>(*this);
    }

    std::string
    name() const override
    {
      return "DoGIP::LagrangePolynomials";
    }

  private:
    /** Compute the derivatives of one order for all shape functions, unless @p tensors is empty. */
    template <int order>
    void
    fill(const Point &point, std::vector<Tensor<order>> &tensors) const
    {
      for (unsigned int i = 0; i < tensors.size(); ++i)
        tensors[i] = single<order>(i, point);
    }

    /** The derivative of one order of the shape function @p i. */
    template <int order>
    Tensor<order>
    single(const unsigned int i, const Point &point) const
    {
      AssertIndexRange(i, nodes.size());
      Tensor<order>             result;
      std::vector<unsigned int> axes(order);
      for (unsigned int c = 0; c < Tensor<order>::n_independent_components; ++c)
        {
          const auto component = Tensor<order>::unrolled_to_component_indices(c);
          for (unsigned int r = 0; r < order; ++r)
            axes[r] = component[r];
          result[component] = basis.derivative(nodes[i], to_barycentric(point), axes);
        }
      return result;
    }

    const LagrangeBasis            &basis;
    const std::vector<unsigned int> nodes;
  };
} // namespace DoGIP::internal

#endif
