#ifndef dogip_applications_bench_peer_amg_h
#define dogip_applications_bench_peer_amg_h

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
} // namespace DoGIP::applications

#endif
