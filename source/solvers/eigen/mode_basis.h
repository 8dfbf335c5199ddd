#ifndef dogip_internal_solvers_eigen_mode_basis_h
#define dogip_internal_solvers_eigen_mode_basis_h

#include "solvers/eigen/pencil.h"

// An eigenvector has no sign of its own, and a repeated eigenvalue has many bases. These functions
// choose by the positions of the nodes, which are the same on any number of ranks. All are
// collective.

namespace DoGIP::internal
{
  /** Vectors that look random. */
  Block
  make_noise(const Pencil &pencil, unsigned int n_vectors);

  /**
   * Turn the eigenvectors of each eigenvalue so that the first moves the centre of mass along x as
   * far as it can, the next along y, and so on through the rigid motions. Where those do not
   * decide, the @p noise does.
   */
  void
  choose_bases(const Pencil          &pencil,
               const Eigen::VectorXd &values,
               const Block           &noise,
               Block                 &vectors);
} // namespace DoGIP::internal

#endif
