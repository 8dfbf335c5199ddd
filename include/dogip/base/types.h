#ifndef dogip_base_types_h
#define dogip_base_types_h

/** Double-grid integration with interpolation-projection, for deal.II. */
namespace DoGIP
{
  /** The highest polynomial degree: 8 on triangles and 6 on tetrahedra. */
  constexpr unsigned int
  max_degree(const unsigned int dim)
  {
    return dim == 2 ? 8 : 6;
  }

  /** The largest number of cells in a mesh, since deal.II counts faces and edges in 32 bits. */
  constexpr unsigned int max_n_cells = 200'000'000;

  /**
   * deal.II gives boundary ids to boundary faces only. A face inside the domain can take conditions
   * all the same: its manifold id stands for its boundary id, if that is at least this number.
   */
  constexpr unsigned int first_interior_id = 1U << 31;

  /** Where the nodes of a Lagrange element lie. The two families agree up to degree 2. */
  enum class NodeFamily
  {
    /** Built from Gauss-Lobatto points by T. Isaac's recursion (arXiv:2002.09421). */
    recursive,
    /**
     * On a regular lattice, as in the DoGIP paper. Multigrid then needs more iterations at high
     * degree.
     */
    equispaced
  };

  /** The basis of the double-grid space in which the weights are stored and applied. */
  enum class Form
  {
    /** Barycentric monomials, in which the reference matrix has sparse factors. The faster form. */
    moment,
    /** Lagrange polynomials, with a dense reference matrix, as in the DoGIP paper. */
    nodal
  };
} // namespace DoGIP

#endif
