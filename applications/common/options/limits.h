#ifndef dogip_applications_common_options_limits_h
#define dogip_applications_common_options_limits_h

namespace DoGIP::applications
{
  /** @throws ExcInvalidInput unless the elements exist. */
  void
  check_degree(unsigned int dim, unsigned int degree);

  /** What a problem takes on each cell of its mesh. */
  struct ProblemSize
  {
    unsigned int degree;
    /** Whether its matrix is assembled, and whether each node has a component for each axis. */
    bool has_matrix = false, has_vectors = false;
  };

  /** Refuse a problem that exceeds the index types, or surely the memory, before it is built. */
  void
  check_size(unsigned int dim, double n_cells, const ProblemSize &size);

  /** The number of cells of a square or a cube with @p n intervals per side. */
  constexpr double
  n_box_cells(const unsigned int dim, const double n)
  {
    return dim == 2 ? 2 * n * n : 6 * n * n * n;
  }
} // namespace DoGIP::applications

#endif
