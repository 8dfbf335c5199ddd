#ifndef dogip_applications_common_limits_h
#define dogip_applications_common_limits_h

namespace DoGIP::applications
{
  /** @throws ExcInvalidInput unless the elements exist. */
  void
  check_degree(unsigned int dim, unsigned int degree);

  /** Refuse a problem that exceeds the index types, or surely the memory, before it is built. */
  void
  check_size(unsigned int dim,
             unsigned int degree,
             double       n_cells,
             bool         with_matrix  = false,
             unsigned int n_components = 1);

  /** The number of cells of a square or a cube with @p n intervals per side. */
  constexpr double
  n_box_cells(const unsigned int dim, const double n)
  {
    return dim == 2 ? 2 * n * n : 6 * n * n * n;
  }
} // namespace DoGIP::applications

#endif
