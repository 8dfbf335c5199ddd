#ifndef dogip_internal_solvers_analysis_null_space_h
#define dogip_internal_solvers_analysis_null_space_h

#include "operators/weights.h"
#include "solvers/analysis/linkage.h"
#include "solvers/analysis/parts.h"
#include "solvers/analysis/small_factors.h"
#include "terms/null_modes.h"

namespace DoGIP::internal
{
  /**
   * Collective. The parts of the domain on which a constant has no energy, since no Dirichlet
   * condition and no term of values holds them in place.
   *
   * Where constraints tie a whole part to one DoF, as on a periodic cell of degree 1, its entry of
   * @p diagonal holds only rounding errors, and is set to one.
   */
  Parts
  floating_parts(const DoFLayout       &layout,
                 const Weights<double> &weights,
                 std::vector<double>   &diagonal);

  /**
   * The null space of an operator, as a set of modes. A scalar problem has the constant on each of
   * its floating_parts(). An elastic body has the motions of its RigidPieces that the joints and
   * the constraints allow. So a mode is a combination of the motions of some parts, where a
   * constant counts as a motion. All modes are projected out together, with one reduction. All
   * functions are collective.
   */
  class NullSpace
  {
  public:
    /**
     * @param diagonal It is changed as by floating_parts().
     * @param null_modes What the operator's terms give no energy.
     */
    NullSpace(const DoFLayout       &layout,
              const Weights<double> &weights,
              std::vector<double>   &diagonal,
              NullModes              null_modes,
              const CellList        &cells);

    /** The number of modes. */
    unsigned int
    size() const
    {
      return modes.cols();
    }

    /** Subtract one mode from the entries of the DoFs that are not constrained. It is not
     * collective. */
    void
    subtract_mode(const unsigned int mode, double *owned) const
    {
      subtract(
        free_dofs, [](std::uint32_t /*dof*/) { return 1.; }, Eigen::VectorXd::Unit(size(), mode),
        owned);
    }

    /**
     * Make a residual do no work on any mode. The DoFs give up shares in proportion to their
     * diagonal entries, so that a poor conductor gets no load from a good one's rounding.
     */
    void
    project_residual(double *owned) const;

    /** The transpose: move each part so that its weighted product with each mode is zero. */
    void
    project_correction(double *owned) const;

    /**
     * Make a load do no work on any mode. Its entries change in proportion to their magnitudes, so
     * no load appears where there was none.
     *
     * @param max_imbalance The most work that may be removed, as a fraction of those magnitudes.
     * @param noise Work up to this is a rounding error.
     * @return The largest fraction that was removed.
     * @throws ExcInvalidInput with the mode, if the load does more work on it.
     */
    double
    balance(double *load, double max_imbalance, double noise) const;

    /** Make a solution orthogonal to all modes in L², given the integrals of the basis functions.
     */
    void
    remove_means(double *solution, const std::vector<double> &basis_integrals) const;

  private:
    /** Owned DoFs, each with its part. */
    using DoFs        = std::vector<std::pair<std::uint32_t, std::uint32_t>>;
    using DoFFunction = std::function<double(std::uint32_t)>;

    /** Set up the modes of an elastic body, with one part for each rigid piece that can move. */
    void
    set_rigid_motions(const DoFLayout       &layout,
                      const Weights<double> &weights,
                      const CellList        &cells);

    /** Do for an elastic body what floating_parts() does to the @p diagonal. */
    void
    mend_single_nodes(std::vector<double> &diagonal) const;

    /** For each mode, Σ mode · value over the @p dofs. */
    Eigen::VectorXd
    works(const DoFs &dofs, const DoFFunction &value) const;

    /**
     * For each mode, a bound on the result of works(): the sum of the magnitudes of @p value times
     * the size of the part's motion.
     */
    Eigen::VectorXd
    gross_works(const DoFs &dofs, const DoFFunction &value) const;

    /** Σ weight · mode modeᵀ over the @p dofs. */
    Eigen::SparseMatrix<double>
    gram_matrix(const DoFs &dofs, const DoFFunction &weight) const;

    /** The amplitudes of the modes whose sum, times @p weight, does these works. The weight may
     * vanish where a mode moves. */
    Eigen::VectorXd
    amplitudes(const DoFs &dofs, const DoFFunction &weight, const Eigen::VectorXd &works) const;

    /** Subtract @p weight times the sum of the modes with these amplitudes. */
    void
    subtract(const DoFs            &dofs,
             const DoFFunction     &weight,
             const Eigen::VectorXd &amplitudes,
             double                *owned) const;

    /** The message for a load that does the @p work on a mode, which is the @p fraction of its
     * size. */
    std::string
    refusal(unsigned int mode, double work, double fraction) const;

    const MPI_Comm     communicator;
    const unsigned int dim;
    /** The number of motions of a part. */
    std::size_t n_motions = 1;
    /** The owned DoFs of the parts, and those of them that are not constrained. */
    DoFs all_dofs, free_dofs;
    /** The value of each motion at each owned DoF. */
    std::vector<double> motions;
    /** A column for each mode, with the amplitude of the motion j of the part p in the row p
     * n_motions + j. */
    Eigen::SparseMatrix<double> modes;
    /** The diagonal, and the factors of gram_matrix() with it. */
    std::vector<double> masses;
    SmallFactors        mass_factors;

    /**
     * The rigid pieces of an elastic body and their free motions, by which messages describe the
     * modes. A scalar problem has neither.
     */
    std::optional<RigidPieces> pieces;
    std::vector<PieceMotions>  free_motions;
  };
} // namespace DoGIP::internal

#endif
