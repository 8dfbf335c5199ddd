#ifndef dogip_internal_solvers_analysis_vector_operations_h
#define dogip_internal_solvers_analysis_vector_operations_h

#include "base/collective.h"
#include "base/linear_map.h"
#include "dofs/dof_layout.h"

// Reductions over arrays of the owned entries. All are collective.

namespace DoGIP::internal
{
  template <typename Number>
  double
  inner_product(const DoFLayout &layout, const Number *u, const Number *v)
  {
    // Independent sums do not wait for each other.
    std::array<double, 8> sums{};
    std::size_t           i = 0;
    for (; i + sums.size() <= layout.n_owned; i += sums.size())
      for (unsigned int j = 0; j < sums.size(); ++j)
        sums[j] += double(u[i + j]) * v[i + j];
    for (; i < layout.n_owned; ++i)
      sums[0] += double(u[i]) * v[i];
    return dealii::Utilities::MPI::sum(std::accumulate(sums.begin(), sums.end(), 0.),
                                       layout.communicator());
  }

  inline double
  sum_of_entries(const DistributedVector<double> &vector)
  {
    return vector.mean_value() * vector.size();
  }

  /** The Euclidean norm of the values value(dof), without overflow or underflow. */
  template <typename Function>
  double
  norm_of(const DoFLayout &layout, const Function &value)
  {
    long double total = 0;
    for (std::uint32_t i = 0; i < layout.n_owned; ++i)
      {
        const long double entry = value(i);
        total += entry * entry;
      }
    return std::sqrt(dealii::Utilities::MPI::sum(total, layout.communicator()));
  }

  template <typename Function>
  Interval
  range_of(const DoFLayout &layout, const Function &value)
  {
    Interval range;
    for (std::uint32_t i = 0; i < layout.n_owned; ++i)
      range.include(value(i));
    return over_all_ranks(range, layout.communicator());
  }

  /** A power of two near @p size, or 1 for zero. Scaling by it causes no rounding errors. */
  inline double
  power_of_two_near(const double size)
  {
    return size > 0 && std::isfinite(size) ? std::ldexp(1., std::ilogb(size)) : 1;
  }
} // namespace DoGIP::internal

#endif
