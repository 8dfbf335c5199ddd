#include "solvers/eigen/pencil.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Collective. Xᵀ A Y, for the product with a matrix A. */
    Eigen::MatrixXd
    project_matrix(const Block     &left,
                   const LinearMap &apply,
                   const Block     &right,
                   MPI_Comm         communicator)
    {
      Block products(right.rows(), right.cols());
      for (Eigen::Index j = 0; j < right.cols(); ++j)
        apply(products.col(j).data(), right.col(j).data());
      Eigen::MatrixXd                 result = left.transpose() * products;
      const dealii::ArrayView<double> entries(result.data(), result.size());
      dealii::Utilities::MPI::sum(dealii::ArrayView<const double>(entries), communicator, entries);
      return result;
    }
  } // namespace

  Pencil::Pencil(const ScaledMatrix &stiffness, const CellOperator<double> &mass)
    : stiffness(stiffness)
    , layout(stiffness.layout)
    , mass(mass)
    , idle_dofs(stiffness.void_dofs)
  {
    namespace MPI = dealii::Utilities::MPI;
    std::vector<double> diagonal(layout.n_owned);
    mass.compute_diagonal(diagonal.data());
    double largest = 0;
    layout.for_owned_free([&](const std::uint32_t dof) {
      if (std::binary_search(stiffness.void_dofs.begin(), stiffness.void_dofs.end(), dof))
        return;
      dofs.push_back(dof);
      n_massive_dofs += diagonal[dof] > 0 ? 1 : 0;
      largest = std::max(largest, diagonal[dof]);
    });
    layout.for_owned_constrained([&](const std::uint32_t dof) { idle_dofs.push_back(dof); });
    n_dofs         = MPI::sum<std::uint64_t>(dofs.size(), layout.communicator());
    n_massive_dofs = MPI::sum(n_massive_dofs, layout.communicator());
    mass_factor    = 1 / power_of_two_near(MPI::max(largest, layout.communicator()));
  }

  void
  Pencil::clear_idle(double *vector) const
  {
    for (const std::uint32_t dof : idle_dofs)
      vector[dof] = 0;
  }

  void
  Pencil::apply_stiffness(double *dst, const double *src) const
  {
    stiffness.apply(dst, src);
    clear_idle(dst);
  }

  void
  Pencil::apply_mass(double *dst, const double *src) const
  {
    mass.apply(dst, src);
    std::transform(dst, dst + layout.n_owned, dst,
                   [&](const double value) { return mass_factor * value; });
    clear_idle(dst);
  }

  Eigen::MatrixXd
  Pencil::stiffness_of(const Block &vectors) const
  {
    return project_matrix(
      vectors, [&](double *dst, const double *src) { apply_stiffness(dst, src); }, vectors,
      layout.communicator());
  }

  Eigen::MatrixXd
  Pencil::mass_of(const Block &left, const Block &right) const
  {
    return project_matrix(
      left, [&](double *dst, const double *src) { apply_mass(dst, src); }, right,
      layout.communicator());
  }
} // namespace DoGIP::internal
