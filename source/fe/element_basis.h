#ifndef dogip_internal_fe_element_basis_h
#define dogip_internal_fe_element_basis_h

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe.h>

#include "reference/lagrange_basis.h"

namespace DoGIP::internal
{
  /**
   * Links a deal.II element to the LagrangeBasis with the same shape functions. The two number them
   * differently, so the element's support points are matched with the nodes of the basis.
   */
  struct ElementBasis
  {
    /** @throws unless the element is a continuous Lagrange element on simplices, with 1 or dim
     * components. */
    template <int dim>
    explicit ElementBasis(const dealii::FiniteElement<dim> &fe);

    const LagrangeBasis *basis = nullptr;

    /** For each shape function of the element, its node in the basis. */
    std::vector<unsigned int> nodes;
    /** For each shape function of the element, its vector component. */
    std::vector<unsigned int> components;
    /** The number of vector components of the element. */
    unsigned int n_components;
  };

  /**
   * The basis of the element that a DoFHandler uses on all cells.
   *
   * @throws ExcInvalidInput, on all ranks alike, unless there is exactly one element and
   *   ElementBasis accepts it.
   */
  template <int dim>
  ElementBasis
  sole_element_basis(const dealii::DoFHandler<dim> &dof_handler);

  /**
   * Collective. Like sole_element_basis(), but also checks that MPI is running and that a 3D mesh
   * has no hanging nodes. The element must have @p n_components, unless that is zero.
   */
  template <int dim>
  ElementBasis
  element_basis(const dealii::DoFHandler<dim> &dof_handler, unsigned int n_components = 1);
} // namespace DoGIP::internal

#endif
