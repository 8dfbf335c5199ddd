#ifndef dogip_triangulation_adaptive_mesh_h
#define dogip_triangulation_adaptive_mesh_h

#include <dogip/triangulation/mesh.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/lac/vector.h>

namespace DoGIP
{
  namespace internal
  {
    template <int dim>
    struct AdaptiveState;
    struct AdaptiveAccess;
  } // namespace internal

  /**
   * A mesh of triangles or tetrahedra that can be refined locally, which deal.II cannot do. Cells
   * are bisected, so there are no hanging nodes, and each refinement gives a new Mesh, partitioned
   * afresh. Materials, tags, interior faces and pins are kept.
   *
   * @code
   * DoGIP::AdaptiveMesh<3> adaptive(triangulation);
   * const auto first = DoGIP::estimate(problem, adaptive);
   * adaptive.refine_by_errors(first.values.cell_errors);
   * const auto second = DoGIP::solve(problem, adaptive.get_mesh());
   * @endcode
   *
   * New nodes follow the true surface as far as it is known: a level set that the mesh was fitted
   * to, a CAD file, or manifolds. Elsewhere they stay on the faces of the first mesh. All functions
   * are collective. Every rank holds the whole mesh in plain arrays, of some hundred bytes per
   * cell.
   */
  template <int dim>
  class AdaptiveMesh
  {
  public:
    /** The usual vector. */
    using VectorType = dealii::LinearAlgebra::distributed::Vector<double>;

    /**
     * Start from a mesh of read_mesh() or make_box_mesh(). @p geometry names a STEP, IGES or BREP
     * file with the part's true shape, which even a first-order mesh is then curved to follow. Its
     * unit of length may differ from the mesh's.
     *
     * @throws ExcInvalidInput if that file does not fit the mesh, or if deal.II lacks OpenCASCADE.
     */
    explicit AdaptiveMesh(const Mesh<dim> &mesh, const std::string &geometry = {});

    /**
     * Start from a copy of the active cells of a serial, shared or fully distributed triangulation
     * without hanging nodes, on its communicator. Faces on the boundary and between materials
     * follow their manifolds. The groups of the Mesh are the material ids and the boundary ids, by
     * their numbers.
     */
    explicit AdaptiveMesh(const dealii::Triangulation<dim> &triangulation);

    /** The present mesh. A copy of it stays valid after a refinement. */
    const Mesh<dim> &
    get_mesh() const;

    /**
     * Bisect each locally owned cell at least as often as its entry says, by active_cell_index().
     * Halving the size of a cell takes @p dim bisections. A std::vector<unsigned int> of zeros and
     * ones serves as flags.
     */
    void
    refine(const std::vector<unsigned int> &n_bisections);

    /** Halve the size of the fewest cells that hold this @p fraction of the sum of the squared @p
     * cell_errors. */
    void
    refine_by_errors(const dealii::Vector<float> &cell_errors, double fraction = 0.6);

    /**
     * Interpolate a function from the mesh before the last refinement into DoFs on the present one.
     * The degrees may differ. The result is the same function if the degree does not fall and no
     * node has moved onto a surface or a level set. An empty @p new_solution is initialised.
     */
    void
    transfer(const dealii::DoFHandler<dim> &old_dof_handler,
             const VectorType              &old_solution,
             const dealii::DoFHandler<dim> &new_dof_handler,
             VectorType                    &new_solution) const;

    /** Copies would share their refinement, so there are none. */
    AdaptiveMesh(const AdaptiveMesh &) = delete;

    ~AdaptiveMesh();

  private:
    std::unique_ptr<internal::AdaptiveState<dim>> state;

    friend struct internal::AdaptiveAccess;
  };
} // namespace DoGIP

#endif
