#include "reference/matrix.h"

#include <Eigen/LU>
#include <Eigen/QR>

namespace DoGIP::internal
{
  namespace
  {
    using EigenMatrix = Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

    Eigen::Map<const EigenMatrix>
    view(const Matrix &matrix)
    {
      return {&matrix(0, 0), matrix.m(), matrix.n()};
    }

    Matrix
    from_eigen(const EigenMatrix &source)
    {
      Matrix result(source.rows(), source.cols());
      std::copy_n(source.data(), source.size(), &result(0, 0));
      return result;
    }
  } // namespace

  Matrix
  Matrix::operator*(const Matrix &right) const
  {
    return from_eigen(view(*this) * view(right));
  }

  Matrix
  Matrix::transpose() const
  {
    return from_eigen(view(*this).transpose());
  }

  Matrix
  Matrix::inverse() const
  {
    return from_eigen(view(*this).inverse());
  }

  Matrix
  Matrix::orthonormalize() const
  {
    return from_eigen(view(*this).householderQr().householderQ());
  }
} // namespace DoGIP::internal
