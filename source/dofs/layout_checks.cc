#include "dofs/layout_checks.h"

#include "base/collective.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Collective. Whether all ghost entries that are not zero equal the owner's. */
    bool
    ghosts_agree(const DoFLayout &layout, const std::vector<double> &local_values)
    {
      DistributedVector<double> values(layout.partitioner);
      std::copy_n(local_values.begin(), layout.n_owned, values.begin());
      values.update_ghost_values();
      bool agree = true;
      for (std::uint32_t i = layout.n_owned; i < layout.n_local; ++i)
        agree = agree && (local_values[i] == 0 || local_values[i] == values.local_element(i));
      return dealii::Utilities::MPI::min(agree ? 1 : 0, layout.communicator()) == 1;
    }
  } // namespace

  void
  check_constraints_agree(const DoFLayout         &layout,
                          const std::vector<bool> &is_constrained,
                          const std::vector<bool> &is_idle)
  {
    std::vector<double> states(layout.n_local);
    for (std::uint32_t dof = 0; dof < layout.n_local; ++dof)
      states[dof] = is_idle[dof] ? 0 : is_constrained[dof] ? 2 : 1;
    DOGIP_REQUIRE(
      ghosts_agree(layout, states),
      "The ranks disagree on which DoFs are constrained. Each rank needs the constraints of all "
      "DoFs on its own cells, also of those that another rank owns.");
  }

  void
  check_conformity(const DoFLayout &layout)
  {
    const unsigned int dim = layout.basis->dim, degree = layout.basis->degree;
    if (degree < 3)
      return;

    // A node is a combination of vertices, and must be the same one seen from every cell.
    const auto          exponents = multi_indices(dim, degree);
    std::vector<double> signatures(layout.n_local, 0.);
    bool                agree = true;
    for (unsigned int cell = 0; cell < layout.n_cells; ++cell)
      {
        std::array<double, 4> keys{};
        for (unsigned int v = 0; v <= dim; ++v)
          keys[v] = scrambled(layout.partitioner->local_to_global(layout.vertex_dof(cell, v)));
        for (unsigned int node = 0; node < exponents.size(); ++node)
          {
            const double signature =
              std::inner_product(keys.begin(), keys.end(), exponents[node].begin(), 1.);
            double &known = signatures[layout.dof(layout.index(cell, node))];
            agree         = agree && (known == 0 || known == signature);
            known         = signature;
          }
      }
    agree = dealii::Utilities::MPI::min(agree ? 1 : 0, layout.communicator()) == 1;
    DOGIP_REQUIRE(agree && ghosts_agree(layout, signatures),
                  "The DoFHandler is not conforming: neighbouring cells order the DoFs of a shared "
                  "edge or face differently. Call DoGIP::make_conforming(dof_handler) after "
                  "distribute_dofs() and after each renumbering, before you make constraints.");
  }
} // namespace DoGIP::internal
