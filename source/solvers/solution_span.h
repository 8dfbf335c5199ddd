#ifndef dogip_internal_solvers_solution_span_h
#define dogip_internal_solvers_solution_span_h

#include "dofs/dof_layout.h"

namespace DoGIP::internal
{
  /**
   * The span of some solutions with one matrix A. It gives a further right-hand side the first
   * guess with the least error in energy, and needs no product for that. All functions are
   * collective.
   */
  class SolutionSpan
  {
  public:
    using Vector = DistributedVector<double>;

    /** Set @p solution to the guess. It is left alone if no solution is known yet. */
    void
    guess(Vector &solution, const Vector &rhs) const
    {
      if (!basis.empty())
        solution.reinit(rhs);
      for (const Direction &direction : basis)
        solution.add(direction.vector * rhs, direction.vector);
    }

    /** Take in the @p solution for a right-hand side, unless it adds only rounding errors. */
    void
    add(const DoFLayout &layout, const Vector &solution, const Vector &rhs)
    {
      Direction next{solution, rhs};
      layout.for_owned_constrained(
        [&](const std::uint32_t dof) { next.vector.local_element(dof) = 0; });
      const double whole_energy = next.vector * next.product;
      for (const Direction &direction : basis)
        {
          const double share = direction.vector * next.product;
          next.vector.add(-share, direction.vector);
          next.product.add(-share, direction.product);
        }
      constexpr double least_share = 1e-12;
      if (const double energy = next.vector * next.product;
          energy > least_share * std::abs(whole_energy))
        {
          next.vector /= std::sqrt(energy);
          next.product /= std::sqrt(energy);
          basis.push_back(std::move(next));
        }
    }

  private:
    /** A vector v that is zero on the constrained DoFs, and A v. */
    struct Direction
    {
      Vector vector, product;
    };

    /** Orthonormal with A. */
    std::vector<Direction> basis;
  };
} // namespace DoGIP::internal

#endif
