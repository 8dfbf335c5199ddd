#ifndef dogip_internal_mesh_simplex_mesh_h
#define dogip_internal_mesh_simplex_mesh_h

#include <dogip/mesh/fit_report.h>
#include <dogip/mesh/mesh_group.h>

#include "io/mesh/mesh_file.h"

namespace DoGIP::internal
{
  /** A cell with all that belongs to it. It is plain data, so that it can be sent as bytes. */
  struct MeshCell
  {
    /** The indices of the cell's vertices, in positive orientation. */
    Corners vertices;
    /** The cell across the face opposite each vertex, or no_node on the boundary. */
    Corners neighbours = {no_node, no_node, no_node, no_node};

    /**
     * The boundary id of the face opposite each vertex. A face inside the domain has no_node, or
     * an id from first_interior_id on.
     */
    Corners boundary_ids = {no_node, no_node, no_node, no_node};

    std::uint32_t material = 0;

    /** In a fitted mesh: -1 inside, 1 outside, and 0 if the interface still crosses the cell. */
    std::int32_t side = 0;

    /** A number that the parts of a cell inherit when it is split. RefinableMesh keeps the number
     * of the unsplit cell in it. */
    std::uint32_t origin = 0;
  };

  /** A checked mesh of triangles or tetrahedra in plain arrays, before deal.II gets it. */
  struct SimplexMesh
  {
    /** The straight-sided cell through the vertices. Edge points are ignored. */
    Cell
    geometry(std::size_t cell) const;

    /** The geometry of a cell including its edge points, which may make it curved. */
    Cell
    curved_geometry(std::size_t cell) const;

    /** Call visit(cell, v) for each boundary face, where v is the local vertex opposite it. */
    template <typename Visitor>
    void
    for_each_boundary_face(const Visitor &visit) const
    {
      for (std::size_t c = 0; c < cells.size(); ++c)
        for (unsigned int v = 0; v <= dim; ++v)
          if (cells[c].neighbours[v] == no_node)
            visit(c, v);
    }

    /** Renumber the cells, so that the old cell order[i] becomes the cell i. */
    void
    reorder(const std::vector<unsigned int> &order);

    /** Keep the vertices that cells have, in the order of their first use. */
    void
    remove_unused_vertices();

    unsigned int          dim = 0;
    std::vector<Position> vertices;
    std::vector<MeshCell> cells;
    /** For each cell the images of the midpoints of its edges. Empty for a first-order mesh. */
    std::vector<EdgePoints> edge_points;
    std::vector<MeshGroup>  materials, boundaries;
    /**
     * The pins: vertices and edges with ids that can take Dirichlet values. Each id is stored
     * under the two ends, the lower one first; a vertex v is (v, v). See Pins.
     */
    std::multimap<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> pins;
    /** geometry_error, warnings and notes become the members of Mesh with the same names. */
    double                   geometry_error = 0;
    std::vector<std::string> warnings, notes;

    bool       is_fitted = false;
    FitReport  fit_report;
    PlaneModel plane_model = PlaneModel::unspecified;
  };

  /** Pick the cells of a file, check and orient them, and turn its groups into ids. */
  SimplexMesh
  make_simplex_mesh(MeshFile file);

  /** The cells that a rank owns, and all that share a vertex with them. */
  struct MeshPart
  {
    /**
     * The part as a mesh. Its vertices are numbered locally. The groups are complete, and the
     * neighbours are not to be used.
     */
    SimplexMesh mesh;
    /** For each cell of the part, its index in the whole mesh and the rank that owns it. */
    std::vector<std::uint32_t> global_cells, owners;
    /** All pins of the whole mesh (see Pins), each as its id and the coordinates of its ends. */
    std::vector<double> pins = {};
  };
} // namespace DoGIP::internal

#endif
