#ifndef dogip_internal_solvers_null_space_h
#define dogip_internal_solvers_null_space_h

#include "operators/dof_layout.h"
#include "operators/weights.h"

namespace DoGIP::internal
{
  /**
   * The parts of the domain that no Dirichlet condition and no reaction holds in place. The
   * constant on each of them lies in the null space of the operator.
   */
  class NullSpace
  {
  public:
    /** Collective. */
    NullSpace(const DoFLayout &layout, const Weights<double> &weights);

    unsigned int
    n_parts() const
    {
      return roots.size();
    }

    /** Collective. For each part, the sum of value(dof) over its DoFs. */
    template <typename Function>
    std::vector<double>
    sums(const Function &value) const
    {
      std::vector<double> totals(n_parts(), 0.);
      for (const auto &[dof, part] : members)
        totals[part] += value(dof);
      if (!totals.empty())
        dealii::Utilities::MPI::sum(totals, communicator, totals);
      return totals;
    }

    /**
     * Collective. Call visit(owned DoF) where constraints tie a whole part to one DoF, as on a
     * periodic cell of degree 1. Its diagonal entry is zero, whatever the coefficient.
     */
    template <typename Visitor>
    void
    for_lone_dofs(const Visitor &visit) const
    {
      const std::vector<double> sizes = sums([](std::uint32_t /*dof*/) { return 1.; });
      for (const auto &[dof, part] : members)
        if (is_free[dof] && n_free[part] == 1 && sizes[part] > 1)
          visit(dof);
    }

    /** Collective. Make the unconstrained entries of each part sum to zero. */
    void
    project(double *owned) const;

    /** Collective. Shift all entries of each part so that their weighted sum is zero. */
    void
    remove_means(double *owned, const std::vector<double> &weights) const;

    /** One unconstrained DoF of each part, by its global index. */
    std::vector<GlobalIndex> roots;

  private:
    MPI_Comm communicator;
    /** The owned DoFs that lie in a part, with that part. */
    std::vector<std::pair<std::uint32_t, std::uint32_t>> members;
    std::vector<bool>                                    is_free;
    std::vector<double>                                  n_free;
  };
} // namespace DoGIP::internal

#endif
