#ifndef dogip_applications_bench_peer_amg_h
#define dogip_applications_bench_peer_amg_h

#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_vector.h>

#include "base/dealii_versions.h"
#include "bench/method.h"

namespace DoGIP::applications
{
  /** The AMG that deal.II gives its users: ML, or MueLu where Trilinos has no Epetra. */
  class PeerAmg
  {
  public:
    using Matrix = dealii::TrilinosWrappers::SparseMatrix;

    struct Settings
    {
      double       threshold;
      bool         is_high_order = false;
      unsigned int n_sweeps = 2, n_cycles = 1;
      /** For elasticity, the rigid motions, one after the other. */
      int                 n_components = 1, n_modes = 0;
      std::vector<double> modes = {};
    };

    void
    initialize(const Matrix &matrix, Settings settings)
    {
#ifdef DOGIP_WRAPPERS_USE_EPETRA
      dealii::TrilinosWrappers::PreconditionAMG::AdditionalData data;
      data.aggregation_threshold = settings.threshold;
      data.higher_order_elements = settings.is_high_order;
      data.smoother_sweeps       = settings.n_sweeps;
      data.n_cycles              = settings.n_cycles;
      if (settings.n_modes == 0)
        return amg.initialize(matrix, data);
      // deal.II 9.4's own settings know of constant modes only.
      Teuchos::ParameterList              parameters;
      std::unique_ptr<Epetra_MultiVector> unused;
      data.set_parameters(parameters, unused, matrix);
      parameters.set("PDE equations", settings.n_components);
      parameters.set("null space: type", "pre-computed");
      parameters.set("null space: dimension", settings.n_modes);
      parameters.set("null space: vectors", settings.modes.data());
#else
      Teuchos::ParameterList parameters;
      parameters.set("verbosity", "none");
      parameters.set("aggregation: drop tol", settings.threshold);
      parameters.set("cycle type", settings.n_cycles > 1 ? "W" : "V");
      parameters.set("number of equations", settings.n_components);
      parameters.set("smoother: type", "CHEBYSHEV");
      parameters.sublist("smoother: params").set("chebyshev: degree", int(settings.n_sweeps));
      // This is what deal.II gives ML, and DoGIP both. MueLu's own default is 20.
      parameters.sublist("smoother: params").set("chebyshev: ratio eigenvalue", 10.);
      if (settings.n_modes > 0)
        {
          using Modes = dealii::LinearAlgebra::TpetraWrappers::TpetraTypes::MultiVectorType<
            double, dealii::MemorySpace::Host>;
          const Teuchos::ArrayView<const double> entries(settings.modes);
          parameters.sublist("user data")
            .set("Nullspace",
                 Teuchos::rcp(new Modes(matrix.trilinos_matrix().getDomainMap(), entries,
                                        matrix.local_size(), settings.n_modes)));
        }
#endif
      amg.initialize(matrix, parameters);
    }

    void
    vmult(dealii::TrilinosWrappers::MPI::Vector       &dst,
          const dealii::TrilinosWrappers::MPI::Vector &src) const
    {
      amg.vmult(dst, src);
    }

  private:
    dealii::TrilinosWrappers::PreconditionAMG amg;
  };

  /** The settings for elasticity, whose coarse levels must keep the rigid motions. */
  template <int dim>
  PeerAmg::Settings
  settings_with_rigid_motions(const dealii::Mapping<dim>    &mapping,
                              const dealii::DoFHandler<dim> &dof_handler)
  {
    const dealii::FiniteElement<dim> &fe      = dof_handler.get_fe();
    const dealii::IndexSet           &owned   = dof_handler.locally_owned_dofs();
    constexpr int                     n_modes = dim * (dim + 1) / 2;
    std::vector<double>               modes(n_modes * std::size_t(owned.n_elements()) + 1, 0.);
    dealii::FEValues<dim>             values(
                  mapping, fe.base_element(0),
                  dealii::Quadrature<dim>(fe.base_element(0).get_unit_support_points()),
                  dealii::update_quadrature_points);
    std::vector<dealii::types::global_dof_index> dofs(fe.n_dofs_per_cell());
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->is_locally_owned())
        {
          values.reinit(typename dealii::Triangulation<dim>::cell_iterator(cell));
          cell->get_dof_indices(dofs);
          for (unsigned int i = 0; i < dofs.size(); ++i)
            if (owned.is_element(dofs[i]))
              {
                const auto [c, node] = fe.system_to_component_index(i);
                const auto entry     = [&](const std::size_t mode) -> double     &{
                  return modes[mode * owned.n_elements() + owned.index_within_set(dofs[i])];
                };
                entry(c) = 1;
                // The rotation r turns the axis r towards the next.
                for (unsigned int r = 0; r < n_modes - dim; ++r)
                  entry(dim + r) = c == r ? -values.quadrature_point(node)[(r + 1) % dim] :
                                   c == (r + 1) % dim ? values.quadrature_point(node)[r] :
                                                        0;
              }
        }

    PeerAmg::Settings settings{0, fe.degree > 1};
    settings.n_components = dim;
    settings.n_modes      = n_modes;
    settings.modes        = std::move(modes);
    return settings;
  }
} // namespace DoGIP::applications

#endif
