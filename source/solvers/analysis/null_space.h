#ifndef dogip_internal_solvers_analysis_null_space_h
#define dogip_internal_solvers_analysis_null_space_h

#include "operators/weights.h"
#include "solvers/analysis/parts.h"
#include "solvers/analysis/rigid_motions.h"

namespace DoGIP::internal
{
  /**
   * The null space of an operator, as a set of modes. A scalar problem has the constant on each
   * part of the domain that no Dirichlet condition and no term of values holds in place. An elastic
   * body has the rigid motions that its constraints allow. All are projected out together, with one
   * reduction. All functions are collective.
   */
  class NullSpace : public Parts
  {
  public:
    /** Owned DoFs, each with its part. */
    using DoFs        = std::vector<std::pair<std::uint32_t, std::uint32_t>>;
    using DoFFunction = std::function<double(std::uint32_t)>;

    /**
     * Where constraints tie a whole part to one node, as on a periodic cell of degree 1, its
     * entries of @p diagonal hold only rounding errors, and are set to one. Only a displacement
     * needs the @p cells.
     */
    NullSpace(const DoFLayout       &layout,
              const Weights<double> &weights,
              std::vector<double>   &diagonal,
              const CellList        *cells = nullptr);

    /**
     * Make a residual do no work on any mode. The DoFs give up shares in proportion to their
     * diagonal entries, so that a poor conductor gets no load from a good one's rounding.
     */
    void
    project_residual(double *owned) const;

    /** The transpose: move each part so that its weighted product with each mode is zero. */
    void
    project_correction(double *owned) const;

    /** Σ mode · value over the @p dofs, for the mode j of the part p at p n_modes + j. */
    std::vector<double>
    works(const DoFs &dofs, const DoFFunction &value) const;

    /** The amplitudes of the modes whose sum, times @p weight, does these works. */
    std::vector<double>
    amplitudes(const DoFs &dofs, const DoFFunction &weight, const std::vector<double> &works) const;

    /** The sum of the modes at a DoF of a part. */
    double
    at(const std::vector<double> &amplitudes, const std::uint32_t dof) const
    {
      return std::inner_product(&modes[dof * n_modes], &modes[dof * n_modes] + n_modes,
                                &amplitudes[part_of[dof] * n_modes], 0.);
    }

    /** The most modes that a part can have. Those that it lacks are zero. */
    const std::size_t n_modes;
    /** Of a displacement's modes, for messages. */
    std::vector<std::string> names;

  private:
    /** Set the modes of the bodies, and drop those that have none. */
    void
    find_free_motions(const DoFLayout &layout, const CellList &cells);

    /** For each part the pseudo-inverse of Σ weight · mode modeᵀ. */
    std::vector<double>
    inverse_grams(const DoFs &dofs, const DoFFunction &weight) const;

    std::vector<double>
    multiply(const std::vector<double> &matrices, const std::vector<double> &vectors) const;

    /** Their values at each owned DoF. */
    std::vector<double> modes;
    /** The diagonal, and inverse_grams() with it. */
    std::vector<double> masses, inverse_masses;
  };
} // namespace DoGIP::internal

#endif
