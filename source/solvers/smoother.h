#ifndef dogip_internal_solvers_smoother_h
#define dogip_internal_solvers_smoother_h

#include <deal.II/base/subscriptor.h>

#include "operators/cell_operator.h"

namespace DoGIP::internal
{
  /** A symmetric iteration that damps the error which a lower degree cannot represent. */
  template <typename Number>
  class Smoother
  {
  public:
    virtual ~Smoother() = default;

    /** Smooth from a zero guess. */
    virtual void
    vmult(DistributedVector<Number> &solution, const DistributedVector<Number> &rhs) const = 0;

    /** Improve a guess. */
    virtual void
    step(DistributedVector<Number> &solution, const DistributedVector<Number> &rhs) const = 0;
  };

  /** Collective. Chebyshev iteration around the diagonal. */
  template <typename Number>
  std::unique_ptr<Smoother<Number>>
  make_smoother(const CellOperator<Number> &cell_operator, const std::vector<Number> &diagonal);

  /** Collective. The same with a ClusterSolver, instead of the diagonal, on the given cells. */
  std::unique_ptr<Smoother<double>>
  make_cluster_smoother(const CellOperator<double>      &cell_operator,
                        const std::vector<double>       &diagonal,
                        const std::vector<unsigned int> &cells);
} // namespace DoGIP::internal

#endif
