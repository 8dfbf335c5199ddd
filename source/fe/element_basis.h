#ifndef dogip_internal_fe_element_basis_h
#define dogip_internal_fe_element_basis_h

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe.h>

#include "reference/lagrange_basis.h"

namespace DoGIP::internal
{
  /** A deal.II element, recognised as a Lagrange basis in another order. */
  struct ElementBasis
  {
    /** @throws unless the element is a scalar, continuous Lagrange element on simplices. */
    template <int dim>
    explicit ElementBasis(const dealii::FiniteElement<dim> &fe);

    const LagrangeBasis *basis = nullptr;

    /** For each shape function of the element, its node in the basis. */
    std::vector<unsigned int> nodes;
  };

  /** The basis of a DoFHandler's one element. @throws ExcInvalidInput, alike on all ranks. */
  template <int dim>
  ElementBasis
  sole_element_basis(const dealii::DoFHandler<dim> &dof_handler);

  /** Collective. The same, after checking that DoGIP can compute on this DoFHandler at all. */
  template <int dim>
  ElementBasis
  element_basis(const dealii::DoFHandler<dim> &dof_handler);
} // namespace DoGIP::internal

#endif
