#include "triangulation/solution_transfer.h"

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_tools.h>

#include "base/collective.h"
#include "fe/element_basis.h"
#include "geometry/nearest_point.h"
#include "reference/monomial_value.h"

namespace DoGIP::internal
{
  namespace
  {
    using SolutionVector = dealii::LinearAlgebra::distributed::Vector<double>;

    /** A finite element function on a whole mesh, which every rank can evaluate. */
    class WholeFunction
    {
    public:
      /** Collective. Gather the function's polynomial on each cell. */
      template <int dim>
      WholeFunction(const AdaptiveState<dim>      &state,
                    const dealii::DoFHandler<dim> &dof_handler,
                    const SolutionVector          &solution)
        : element(element_basis(dof_handler, 0))
        , mesh(state.previous)
        , exponents(multi_indices(dim, element.basis->degree))
        , coefficients(mesh.cells.size() * element.nodes.size(), 0.)
      {
        collectively(state.communicator, [&] {
          if (solution.size() != dof_handler.n_dofs() ||
              solution.locally_owned_elements() != dof_handler.locally_owned_dofs())
            fail("The old solution does not have the layout of the old DoFs.");
        });
        SolutionVector ghosted(dof_handler.locally_owned_dofs(),
                               dealii::DoFTools::extract_locally_active_dofs(dof_handler),
                               state.communicator);
        std::copy(solution.begin(), solution.end(), ghosted.begin());
        ghosted.update_ghost_values();
        std::vector<dealii::types::global_dof_index> dofs(element.nodes.size());
        for (const auto &cell : dof_handler.active_cell_iterators())
          if (cell->is_locally_owned())
            {
              cell->get_dof_indices(dofs);
              for (unsigned int i = 0; i < dofs.size(); ++i)
                for (unsigned int a = 0; a < exponents.size(); ++a)
                  coefficients[place_of(global_number(cell), element.components[i]) + a] +=
                    element.basis->to_monomials(a, element.nodes[i]) *
                    std::as_const(ghosted)(dofs[i]);
            }
        dealii::Utilities::MPI::sum(coefficients, state.communicator, coefficients);
        for (std::uint32_t c = 0; c < mesh.cells.size(); ++c)
          parts.emplace(mesh.cells[c].origin, c);
      }

      /** A component at a point, which lies in or near the parts of the cell @p origin of the mesh
       * without its fit. */
      double
      value(const std::uint32_t origin, const Position &point, const unsigned int component) const
      {
        std::tuple<double, std::uint32_t, Barycentric> nearest = {HUGE_VAL, 0, {}};
        for (auto [part, end] = parts.equal_range(origin); part != end; ++part)
          {
            const Cell        cell  = mesh.curved_geometry(part->second);
            const Barycentric local = nearest_point(cell, point);
            nearest =
              std::min(nearest, {distance(cell.position(local), point), part->second, local});
          }
        const auto &[miss, cell, local] = nearest;
        double total                    = 0;
        for (unsigned int a = 0; a < exponents.size(); ++a)
          total += coefficients[place_of(cell, component) + a] * monomial(exponents[a], local);
        return total;
      }

      const ElementBasis element;

    private:
      std::size_t
      place_of(const std::size_t cell, const unsigned int component) const
      {
        return (cell * element.n_components + component) * exponents.size();
      }

      const SimplexMesh            &mesh;
      const std::vector<MultiIndex> exponents;
      /** The monomial coefficients of each component on each cell. */
      std::vector<double> coefficients;
      /** The cells by their origins. */
      std::multimap<std::uint32_t, std::uint32_t> parts;
    };
  } // namespace

  template <int dim>
  void
  transfer_solution(const AdaptiveState<dim>      &state,
                    const dealii::DoFHandler<dim> &old_dof_handler,
                    const SolutionVector          &old_solution,
                    const dealii::DoFHandler<dim> &new_dof_handler,
                    SolutionVector                &new_solution)
  {
    DOGIP_REQUIRE(&old_dof_handler.get_triangulation() == state.previous_triangulation.get() &&
                    &new_dof_handler.get_triangulation() == state.mesh.triangulation.get(),
                  "A solution is transferred from DoFs on the mesh before the last refinement to "
                  "DoFs on the present mesh.");
    const WholeFunction function(state, old_dof_handler, old_solution);
    const ElementBasis  element = element_basis(new_dof_handler, function.element.n_components);
    if (new_solution.size() == 0)
      new_solution.reinit(new_dof_handler.locally_owned_dofs(), state.communicator);
    collectively(state.communicator, [&] {
      if (new_solution.size() != new_dof_handler.n_dofs() ||
          new_solution.locally_owned_elements() != new_dof_handler.locally_owned_dofs())
        fail("The new solution does not have the layout of the new DoFs.");
      new_solution.zero_out_ghost_values();
      std::vector<bool> is_done(new_solution.locally_owned_size(), false);
      std::vector<dealii::types::global_dof_index> dofs(element.nodes.size());
      for (const auto &cell : new_dof_handler.active_cell_iterators())
        if (cell->is_locally_owned())
          {
            const Cell geometry = state.whole->current.curved_geometry(global_number(cell));
            cell->get_dof_indices(dofs);
            for (unsigned int i = 0; i < dofs.size(); ++i)
              if (new_solution.in_local_range(dofs[i]))
                if (const unsigned int dof =
                      new_solution.get_partitioner()->global_to_local(dofs[i]);
                    !is_done[dof])
                  {
                    is_done[dof] = true;
                    new_solution.local_element(dof) =
                      function.value(state.whole->parent_of(global_number(cell)),
                                     geometry.position(element.basis->nodes[element.nodes[i]]),
                                     element.components[i]);
                  }
          }
    });
  }

  template decltype(transfer_solution<2>) transfer_solution<2>;
  template decltype(transfer_solution<3>) transfer_solution<3>;
} // namespace DoGIP::internal
