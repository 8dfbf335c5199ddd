#include "solvers/smoother.h"

#include <deal.II/lac/diagonal_matrix.h>
#include <deal.II/lac/precondition.h>

#include "solvers/cluster_solver.h"

namespace DoGIP::internal
{
  namespace
  {
    /** A CellOperator as deal.II's iterations expect a matrix. */
    template <typename Number>
    class LevelMatrix : public dealii::Subscriptor
    {
    public:
      using value_type = Number;

      LevelMatrix(const CellOperator<Number> &cell_operator, const std::vector<Number> &diagonal)
        : cell_operator(cell_operator)
        , diagonal(diagonal)
      {}

      GlobalIndex
      m() const
      {
        return cell_operator.layout().partitioner->size();
      }

      Number
      el(const GlobalIndex row, const GlobalIndex /*the same*/) const
      {
        return diagonal[cell_operator.layout().partitioner->global_to_local(row)];
      }

      void
      vmult(DistributedVector<Number> &dst, const DistributedVector<Number> &src) const
      {
        cell_operator.apply(dst.begin(), src.begin());
      }

    private:
      const CellOperator<Number> &cell_operator;
      const std::vector<Number>  &diagonal;
    };

    template <typename Number, typename Inner>
    class ChebyshevSmoother : public Smoother<Number>
    {
    public:
      using Vector = DistributedVector<Number>;

      ChebyshevSmoother(const CellOperator<Number>   &cell_operator,
                        const std::vector<Number>    &diagonal,
                        const std::shared_ptr<Inner> &inner,
                        const unsigned int            n_steps,
                        const double                  range)
        : matrix(cell_operator, diagonal)
      {
        typename decltype(chebyshev)::AdditionalData data;
        data.degree              = n_steps;
        data.smoothing_range     = range;
        data.eig_cg_n_iterations = 10;
        data.preconditioner      = inner;
        chebyshev.initialize(matrix, data);
        chebyshev.estimate_eigenvalues(Vector(cell_operator.layout().partitioner));
      }

      void
      vmult(Vector &solution, const Vector &rhs) const override
      {
        chebyshev.vmult(solution, rhs);
      }

      void
      step(Vector &solution, const Vector &rhs) const override
      {
        chebyshev.step(solution, rhs);
      }

    private:
      const LevelMatrix<Number>                                         matrix;
      dealii::PreconditionChebyshev<LevelMatrix<Number>, Vector, Inner> chebyshev;
    };

    template <typename Number>
    using Jacobi = dealii::DiagonalMatrix<DistributedVector<Number>>;

    template <typename Number>
    std::shared_ptr<Jacobi<Number>>
    make_jacobi(const DoFLayout &layout, const std::vector<Number> &diagonal)
    {
      auto jacobi = std::make_shared<Jacobi<Number>>();
      jacobi->get_vector().reinit(layout.partitioner);
      std::transform(diagonal.begin(), diagonal.end(), jacobi->get_vector().begin(),
                     [](const Number entry) { return entry > 0 ? 1 / entry : 0; });
      return jacobi;
    }

    class JacobiAndClusters
    {
    public:
      JacobiAndClusters(const CellOperator<double>      &cell_operator,
                        const std::vector<double>       &diagonal,
                        const std::vector<unsigned int> &cells)
        : jacobi(make_jacobi(cell_operator.layout(), diagonal))
        , clusters(cell_operator, cells)
      {}

      void
      vmult(DistributedVector<double> &dst, const DistributedVector<double> &src) const
      {
        jacobi->vmult(dst, src);
        clusters.apply(dst.begin(), src.begin());
      }

    private:
      const std::shared_ptr<Jacobi<double>> jacobi;
      const ClusterSolver                   clusters;
    };
  } // namespace

  template <typename Number>
  std::unique_ptr<Smoother<Number>>
  make_smoother(const CellOperator<Number> &cell_operator, const std::vector<Number> &diagonal)
  {
    const bool is_low = cell_operator.layout().basis->degree <= 2;
    return std::make_unique<ChebyshevSmoother<Number, Jacobi<Number>>>(
      cell_operator, diagonal, make_jacobi(cell_operator.layout(), diagonal), is_low ? 2 : 3,
      is_low ? 6 : 12);
  }

  std::unique_ptr<Smoother<double>>
  make_cluster_smoother(const CellOperator<double>      &cell_operator,
                        const std::vector<double>       &diagonal,
                        const std::vector<unsigned int> &cells)
  {
    return std::make_unique<ChebyshevSmoother<double, JacobiAndClusters>>(
      cell_operator, diagonal, std::make_shared<JacobiAndClusters>(cell_operator, diagonal, cells),
      3, 15);
  }

  template std::unique_ptr<Smoother<double>>
  make_smoother(const CellOperator<double> &, const std::vector<double> &);
  template std::unique_ptr<Smoother<float>>
  make_smoother(const CellOperator<float> &, const std::vector<float> &);
} // namespace DoGIP::internal
