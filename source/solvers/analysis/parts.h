#ifndef dogip_internal_solvers_analysis_parts_h
#define dogip_internal_solvers_analysis_parts_h

#include "base/union_find.h"
#include "dofs/dof_layout.h"

namespace DoGIP::internal
{
  // Connected sets are named by labels, which the ranks agree on by taking minima. A label is a
  // double, since those are what deal.II's distributed vectors can exchange.

  /** The label of a set that has none. */
  constexpr double no_label = std::numeric_limits<double>::max();

  /** A label that sorts by @p priority, below 2^13, and then by the DoF, which it names. */
  inline double
  make_label(const unsigned int priority, const GlobalIndex dof)
  {
    return std::ldexp(priority, 40) + dof;
  }

  /** The DoF that a label names. */
  inline GlobalIndex
  labelled_dof(const double label)
  {
    return static_cast<GlobalIndex>(std::fmod(label, std::ldexp(1., 40)));
  }

  /**
   * Collective. Join the sets of all ranks where they share DoFs, and replace the label of each
   * local DoF by the lowest in its joined set.
   */
  void
  spread_labels(const DoFLayout &layout, UnionFind &sets, std::vector<double> &labels);

  /**
   * The connected parts of a selection of cells that nothing holds in place. The function that is 1
   * on such a part and 0 on the other cells of the selection fulfils the homogeneous constraints.
   * Each component has parts of its own.
   */
  class Parts
  {
  public:
    /** How the matrix of a cell couples its nodes. */
    enum class Coupling
    {
      /** The cell is not part of the selection. */
      none,
      /** The cell joins its nodes: a function has no energy only if it is equal at all of them. */
      joins,
      /**
       * The cell holds its nodes in place: a function has no energy only if it is zero at all of
       * them.
       */
      holds
    };

    static constexpr std::uint32_t no_part = std::numeric_limits<std::uint32_t>::max();

    /** Collective. The root of a part is one of its DoFs with about the largest @p diagonal. */
    Parts(const DoFLayout                             &layout,
          const std::function<Coupling(unsigned int)> &coupling_of_cell,
          const std::vector<double>                   &diagonal);

    unsigned int
    size() const
    {
      return roots.size();
    }

    /** Collective. For each part, the sum of value(dof) over its members. */
    template <typename Function>
    std::vector<double>
    sums(const Function &value) const
    {
      std::vector<double> totals(size(), 0.);
      for (const auto &[dof, part] : members)
        totals[part] += value(dof);
      if (!totals.empty())
        dealii::Utilities::MPI::sum(totals, communicator, totals);
      return totals;
    }

    MPI_Comm communicator;
    /** One unconstrained DoF of each part, by its global index. */
    std::vector<GlobalIndex> roots;
    /** The owned, unconstrained DoFs that lie in a part, with that part. */
    std::vector<std::pair<std::uint32_t, std::uint32_t>> members;
    /** The part of each local DoF, constrained or not. Empty if there are no parts. */
    std::vector<std::uint32_t> part_of;
  };
} // namespace DoGIP::internal

#endif
