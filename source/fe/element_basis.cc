#include "fe/element_basis.h"

#include "base/collective.h"
#include "base/dealii_versions.h"
#include "geometry/points.h"

namespace DoGIP::internal
{
  namespace
  {
    /**
     * Collective. Whether any active cell has a refined edge. deal.II's own test overlooks cells
     * that meet finer ones along an edge only.
     */
    template <int dim>
    bool
    has_hanging_nodes(const dealii::Triangulation<dim> &triangulation)
    {
      int found = 0;
      if (triangulation.n_levels() > 1)
        for (const auto &cell : triangulation.active_cell_iterators())
          for (const unsigned int edge : cell->line_indices())
            found |= cell->is_locally_owned() && cell->line(edge)->has_children() ? 1 : 0;
      return dealii::Utilities::MPI::max(found, communicator_of(triangulation)) == 1;
    }
  } // namespace

  template <int dim>
  ElementBasis::ElementBasis(const dealii::FiniteElement<dim> &fe)
    : n_components(fe.n_components())
  {
    DOGIP_REQUIRE(fe.degree <= max_degree(dim), "The degree ", fe.degree, " is above the limit of ",
                  max_degree(dim), " in ", dim, "D.");
    // A support point and a node, both in the unit simplex, may differ by rounding only.
    constexpr double node_tolerance = 1e-13;
    if (fe.reference_cell().is_simplex() && (n_components == 1 || n_components == dim) &&
        fe.n_dofs_per_vertex() == n_components && fe.is_primitive() && fe.has_support_points() &&
        fe.n_dofs_per_cell() == n_components * n_monomials(dim, fe.degree))
      for (const NodeFamily family : {NodeFamily::recursive, NodeFamily::equispaced})
        {
          basis = &LagrangeBasis::get(dim, fe.degree, family);
          nodes.clear();
          for (const dealii::Point<dim> &point : fe.get_unit_support_points())
            for (unsigned int i = 0; i < basis->size(); ++i)
              if (point.distance(to_unit_point<dim>(basis->nodes[i])) < node_tolerance)
                nodes.push_back(i);
          if (nodes.size() != fe.n_dofs_per_cell())
            continue;
          for (unsigned int i = 0; i < nodes.size(); ++i)
            components.push_back(fe.system_to_component_index(i).first);
          return;
        }
    DOGIP_REQUIRE(false,
                  "DoGIP needs a scalar, continuous Lagrange element on simplices, such as "
                  "FE_SimplexP, or for elasticity an FESystem of dim such, but got ",
                  fe.get_name(), '.');
  }

  template <int dim>
  ElementBasis
  sole_element_basis(const dealii::DoFHandler<dim> &dof_handler)
  {
    const unsigned int n_elements = dof_handler.get_fe_collection().size();
    DOGIP_REQUIRE(n_elements > 0, "The DoFHandler has no DoFs. Call distribute_dofs() first.");
    DOGIP_REQUIRE(n_elements == 1, "DoGIP needs one element for all cells, but the DoFHandler has ",
                  n_elements, '.');
    return ElementBasis(dof_handler.get_fe());
  }

  template <int dim>
  ElementBasis
  element_basis(const dealii::DoFHandler<dim> &dof_handler, const unsigned int n_components)
  {
    check_mpi_is_running();
    ElementBasis element = sole_element_basis(dof_handler);
    DOGIP_REQUIRE(n_components == 0 || element.n_components == n_components, "This needs ",
                  n_components == 1 ? "a scalar element" :
                                      "an FESystem with a component for each axis",
                  ", but got ", dof_handler.get_fe().get_name(), '.');
    DOGIP_REQUIRE(dim == 2 || !has_hanging_nodes(dof_handler.get_triangulation()),
                  "The mesh has hanging nodes, for which deal.II has no constraints on tetrahedra. "
                  "Refine all cells, or let a mesh generator grade the mesh.");
    return element;
  }

  template decltype(sole_element_basis<2>) sole_element_basis<2>;
  template decltype(sole_element_basis<3>) sole_element_basis<3>;
  template decltype(element_basis<2>)      element_basis<2>;
  template decltype(element_basis<3>)      element_basis<3>;
  template ElementBasis::ElementBasis(const dealii::FiniteElement<2> &);
  template ElementBasis::ElementBasis(const dealii::FiniteElement<3> &);
} // namespace DoGIP::internal
