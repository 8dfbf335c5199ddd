#ifndef dogip_internal_solvers_eigen_pencil_h
#define dogip_internal_solvers_eigen_pencil_h

#include <Eigen/Dense>

#include "solvers/scaled_matrix.h"

namespace DoGIP::internal
{
  /** Some vectors as columns, of which each rank has the rows of its owned DoFs. */
  using Block = Eigen::MatrixXd;

  /**
   * The matrices of K x = λ M x, scaled so that nothing depends on the units. Both ignore and clear
   * the entries of DoFs that are constrained or lie in holes, so those give no eigenvalues. All
   * functions are collective.
   */
  class Pencil
  {
  public:
    Pencil(const ScaledMatrix &stiffness, const CellOperator<double> &mass);

    void
    apply_stiffness(double *dst, const double *src) const;

    void
    apply_mass(double *dst, const double *src) const;

    /** Set the entries to zero that take no part. */
    void
    clear_idle(double *vector) const;

    /** Xᵀ K X. */
    Eigen::MatrixXd
    stiffness_of(const Block &vectors) const;

    /** Xᵀ M Y. */
    Eigen::MatrixXd
    mass_of(const Block &left, const Block &right) const;

    const ScaledMatrix &stiffness;
    const DoFLayout    &layout;
    /** The owned DoFs that take part, and their number on all ranks. */
    std::vector<std::uint32_t> dofs;
    std::uint64_t              n_dofs = 0;
    /** How many of them have mass, which is the number of finite eigenvalues. */
    std::uint64_t n_massive_dofs = 0;
    /** The factor of M. */
    double mass_factor = 1;

  private:
    const CellOperator<double> &mass;
    std::vector<std::uint32_t>  idle_dofs;
  };
} // namespace DoGIP::internal

#endif
