#ifndef dogip_triangulation_mesh_h
#define dogip_triangulation_mesh_h

#include <dogip/base/exceptions.h>
#include <dogip/coefficients/coefficient.h>
#include <dogip/io/plane_model.h>
#include <dogip/mesh/fit_report.h>
#include <dogip/mesh/mesh_group.h>

#include <deal.II/base/bounding_box.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/grid/tria.h>

#include <dogip/fe/pins.h>
#include <memory>
#include <variant>
#include <vector>

namespace DoGIP
{
  namespace internal
  {
    struct FitSource;
  }

  /**
   * How to make a mesh follow an interface, which gives the element's full order where a
   * coefficient jumps. Vertices near the interface move onto it, crossed cells are split, and edges
   * are bent. The domain, its tags and its materials stay as they are. The new faces form the group
   * "interface".
   * @code
   * const auto ball = [](const Point<3> &p) { return p.distance({0.5, 0.5, 0.5}) - 0.3; };
   * const Mesh<3> mesh = make_box_mesh<3>(16, communicator, 0, {ball});
   * const Coefficient<3> diffusion = mesh.by_side(100., 1.);
   * @endcode
   */
  template <int dim>
  struct FitOptions
  {
    /**
     * The function whose zero set is the interface. It is negative inside. If it is empty, the mesh
     * stays as it is.
     */
    std::function<double(const dealii::Point<dim> &)> level_set = {};

    /**
     * The axes along which opposite sides of the mesh's bounding box must still match after the
     * fit.
     */
    std::set<unsigned int> periodic_axes = {};

    /** Whether edges bend to second order. Elements of degree 1 are better off without. */
    bool is_curved = true;

    /**
     * Set this if the interface gets boundary conditions. They act on its faces, so all cells then
     * count as wholly inside or outside, even where they miss a crease or a small feature.
     */
    bool has_conditions = false;
  };

  /** A mesh that is ready for a DoFHandler, with the groups that its file has. */
  template <int dim>
  struct Mesh
  {
    /**
     * The material ids of the group with this name or number.
     * @throws ExcInvalidInput with a list of the groups that there are.
     */
    std::set<dealii::types::material_id>
    material_ids(const std::string &group) const;

    /**
     * The boundary ids of the group with this name or number, or of the whole boundary for "all".
     * @throws ExcInvalidInput if there is no such group, or it cannot take a condition.
     */
    std::set<dealii::types::boundary_id>
    boundary_ids(const std::string &group) const;

    /**
     * Return the coefficient that is @p inside or @p outside, by the side of the interface on which
     * a cell lies. On a fitted mesh it takes the place of Coefficient::from_level_set(). The cells
     * that could not be fitted are integrated with the level set, and so get their exact weights.
     */
    Coefficient<dim>
    by_side(const Coefficient<dim> &inside, const Coefficient<dim> &outside) const;

    /**
     * Return the coefficient that is @p inside or @p outside, by the side of the fitted interface
     * on which a cell lies, and @p unfitted on the cells that the interface still crosses.
     */
    Coefficient<dim>
    by_side(const Coefficient<dim> &inside,
            const Coefficient<dim> &outside,
            const Coefficient<dim> &unfitted) const;

    /** A parallel::fullydistributed::Triangulation, or a serial one on one rank. */
    std::shared_ptr<const dealii::Triangulation<dim>> triangulation;

    /** Linear, or quadratic if the file has cells of second order or the fit has bent some. */
    std::shared_ptr<const dealii::Mapping<dim>> mapping;

    /** The groups of cells. */
    std::vector<MeshGroup> materials;

    /** The groups of faces, on the boundary or inside the domain, and the groups of Pins. */
    std::vector<MeshGroup> boundaries;

    /** The ids of all boundary faces, in a group or not. */
    std::set<dealii::types::boundary_id> all_boundary_ids;

    /** The smallest box around all nodes. */
    dealii::BoundingBox<dim> bounding_box;

    /**
     * An estimate of the relative error of volumes and areas where the mesh approximates a curved
     * boundary. It is a fair SolverOptions::max_imbalance for data that balance on the true shape.
     */
    double geometry_error = 0;

    /**
     * Messages about what is probably unintended, such as parts that overlap, ties that are not
     * applied, or tangled cells that were mended.
     */
    std::vector<std::string> warnings = {};

    /** The level set that the mesh was fitted to. It is empty if the mesh was not fitted. */
    Coefficient<dim> level_set = {};

    /** On each cell of a fitted mesh: -1 inside, 1 outside, and 0 if the interface crosses it. */
    Coefficient<dim> side = {};

    /** How well the mesh follows the level set, if it was fitted to one. */
    FitReport fit_report = {};
    /**
     * The points, and in 3D the lines, that can take Dirichlet values. Their groups are listed in
     * `boundaries`.
     */
    Pins<dim> pins = {};

    /**
     * Messages that say how the file was interpreted where it left a choice, such as that of the
     * axes or of the array that holds the materials.
     */
    std::vector<std::string> notes = {};

    /** What the file's triangles stand for. It is up to the caller to solve that model. */
    PlaneModel plane_model = PlaneModel::unspecified;

    /** Whether the mapping is quadratic. */
    bool is_curved = false;

    /** What a fitted mesh was made from, so that an AdaptiveMesh can fit it anew. */
    std::shared_ptr<const internal::FitSource> fit_source = {};
  };

  /** A mesh whose dimension only its file knows. */
  using AnyMesh = std::variant<Mesh<2>, Mesh<3>>;

  /** The order of the cells that are read from a file, which also decides that of the DoFs. */
  enum class CellOrder
  {
    /** Along a space-filling curve, which makes all later work faster. */
    hilbert,
    /** As in the file. */
    file
  };

  /**
   * Read a mesh of triangles or tetrahedra on rank 0, and distribute it with METIS. doc/files.md
   * lists the formats. A level set gets z = 0 if the mesh is 2D. @p material_array names the cell
   * array of a VTK file that holds the materials, and may be left out if that is clear. Collective.
   */
  AnyMesh
  read_mesh(const std::string   &path,
            MPI_Comm             communicator,
            CellOrder            order          = CellOrder::hilbert,
            const FitOptions<3> &fit            = {},
            const std::string   &material_array = {});

  /**
   * Read a mesh of triangles or tetrahedra on rank 0 and distribute it, when its dimension is known
   * in advance. The arguments are those of the read_mesh() that returns an AnyMesh. Collective.
   * @throws ExcInvalidInput if the mesh does not have the dimension @p dim.
   */
  template <int dim>
  Mesh<dim>
  read_mesh(const std::string     &path,
            MPI_Comm               communicator,
            CellOrder              order          = CellOrder::hilbert,
            const FitOptions<dim> &fit            = {},
            const std::string     &material_array = {});

  /**
   * The box from the origin to @p corner, with 2 triangles or 6 tetrahedra per lattice cube. The
   * boundary ids are 0 and 1 for the low and the high side in x, 2 and 3 in y, and 4 and 5 in z.
   * Vertices move at random by up to @p distortion ≤ 0.15 intervals, the same on any number of
   * ranks. Collective.
   */
  template <int dim>
  Mesh<dim>
  make_box_mesh(const std::array<unsigned int, std::size_t(dim)> &n_intervals,
                const dealii::Point<dim>                         &corner,
                MPI_Comm                                          communicator,
                double                                            distortion = 0,
                const FitOptions<dim>                            &fit        = {});

  /**
   * Make a box mesh of the unit square or cube, with @p n_intervals along each axis. The cells,
   * boundary ids and distortion are those of the make_box_mesh() that takes a corner. Collective.
   */
  template <int dim>
  Mesh<dim>
  make_box_mesh(unsigned int           n_intervals,
                MPI_Comm               communicator,
                double                 distortion = 0,
                const FitOptions<dim> &fit        = {});
} // namespace DoGIP

#endif
