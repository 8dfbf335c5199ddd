#ifndef dogip_internal_fe_node_order_h
#define dogip_internal_fe_node_order_h

#include "reference/multi_index.h"

namespace DoGIP::internal
{
  /** The vertices of the edges (dimension 1) or faces (2) of a simplex, in deal.II's order. */
  inline std::vector<std::vector<unsigned int>>
  entity_vertices(const unsigned int dim, const unsigned int entity_dim)
  {
    using List = std::vector<std::vector<unsigned int>>;
    List list  = entity_dim == 0 ? List{{0}, {1}, {2}, {3}} :
                 entity_dim == 1 ? List{{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}} :
                 entity_dim == 2 ? List{{0, 1, 2}, {1, 0, 3}, {0, 2, 3}, {2, 1, 3}} :
                                   List{{0, 1, 2, 3}};
    list.resize(n_monomials(entity_dim + 1, dim - entity_dim));
    return list;
  }

  /**
   * The Lagrange nodes strictly inside a vertex, edge, face or cell. Each is a multi-index over the
   * entity's own vertices, with one subtracted from every entry.
   */
  inline std::vector<MultiIndex>
  interior_lattice(const unsigned int entity_dim, const unsigned int degree)
  {
    return degree > entity_dim ? multi_indices(entity_dim, degree - entity_dim - 1) :
                                 std::vector<MultiIndex>();
  }

  /** The node of each shape function of FE_SimplexLagrange: vertices, edges, faces, interior. */
  inline std::vector<unsigned int>
  hierarchical_nodes(const unsigned int dim, const unsigned int degree)
  {
    std::vector<unsigned int> nodes;
    for (unsigned int entity_dim = 0; entity_dim <= dim; ++entity_dim)
      for (const std::vector<unsigned int> &vertices : entity_vertices(dim, entity_dim))
        for (const MultiIndex &beta : interior_lattice(entity_dim, degree))
          {
            MultiIndex alpha{};
            for (unsigned int v = 0; v <= entity_dim; ++v)
              alpha[vertices[v]] = beta[v] + 1;
            nodes.push_back(position(dim, alpha));
          }
    return nodes;
  }

  /**
   * Find where a node of an edge or a face ends up when the entity's vertices are permuted.
   *
   * @param beta The node, as interior_lattice() gives it.
   * @param new_places The vertex v becomes the vertex new_places[v].
   * @return The new index of the node in interior_lattice().
   */
  inline unsigned int
  reoriented_place(const unsigned int                 entity_dim,
                   const MultiIndex                  &beta,
                   const std::array<unsigned int, 3> &new_places)
  {
    MultiIndex turned{};
    for (unsigned int v = 0; v <= entity_dim; ++v)
      turned[new_places[v]] = beta[v];
    return position(entity_dim, turned);
  }
} // namespace DoGIP::internal

#endif
