#include "bench/methods.h"

#include <dogip/kernels/simd.h>

#include <dlfcn.h>

#include <filesystem>

#include "bench/matrix_free_peer.h"
#include "bench/solves.h"
#include "operators/operator_rows.h"
#include "reference/multi_index.h"
#include "solvers/trilinos/back_end.h"

namespace DoGIP::applications
{
  namespace
  {
    /** The multiply-adds of the cell operator, as doc/method.md counts them. */
    double
    cell_multiply_adds(const unsigned int dim,
                       const unsigned int degree,
                       const Form         form,
                       const bool         is_projection,
                       const bool         is_tensor,
                       const bool         is_constant,
                       const bool         is_elasticity)
    {
      using internal::n_monomials;
      const double n_dofs = n_monomials(dim, degree), n_gradients = n_monomials(dim, degree - 1);
      const double n_stresses = internal::n_symmetric(dim),
                   hooke      = 2 * dim * dim * dim + n_stresses + dim;
      if (form == Form::nodal && is_elasticity)
        return n_monomials(dim, 2 * degree - 2) * (dim * dim * (2 * n_dofs + 1) + hooke);
      if (form == Form::nodal)
        return is_projection ? n_monomials(dim, 2 * degree) * (2 * n_dofs + 1) :
                               n_monomials(dim, 2 * degree - 2) * dim * (2 * n_dofs + dim + 1);
      double change_of_basis = 0;
      for (const internal::MultiIndex &alpha : internal::multi_indices(dim, degree))
        if (const unsigned int entity_dim = internal::entity_dimension(internal::entity(alpha));
            entity_dim > 0)
          change_of_basis += 2 * n_monomials(entity_dim, degree);
      // With a constant coefficient, a sweep through the lower degrees replaces the dense product.
      const auto with_moments = [&](const unsigned int n) {
        const double size = n_monomials(dim, n);
        return is_constant ? size + 2 * (dim + 1) * (n_monomials(dim + 1, n) - size) : size * size;
      };
      if (is_elasticity)
        return dim * (change_of_basis + 2 * (dim + 1) * n_gradients) + n_gradients * hooke +
               n_stresses * with_moments(degree - 1);
      if (is_projection)
        return change_of_basis + with_moments(degree);
      return change_of_basis + 2 * (dim + 1) * n_gradients +
             dim * (is_tensor ? dim * n_gradients * n_gradients :
                                with_moments(degree - 1) + dim * n_gradients);
    }

    template <int dim>
    class DoGIPMethod : public Method
    {
    public:
      DoGIPMethod(const Workload<dim> &workload, const OperatorOptions &options)
        : matrix(make_operator(workload, options))
      {
        matrix.initialize_dof_vector(argument);
        matrix.initialize_dof_vector(result);
        bytes = matrix.vmult_memory_consumption();
        for (const auto &cell : workload.dof_handler.active_cell_iterators())
          multiply_adds += cell->is_locally_owned() ? 1 : 0;
        multiply_adds *= cell_multiply_adds(
          dim, workload.dof_handler.get_fe().degree, options.form, workload.is_projection,
          static_cast<bool>(workload.tensor), workload.is_constant, workload.is_elasticity());
        details = simd_instruction_set();
      }

      double *
      src() override
      {
        return argument.begin();
      }

      const double *
      dst() const override
      {
        return result.begin();
      }

      void
      vmult() override
      {
        matrix.vmult(result, argument);
      }

    private:
      Operator<dim> matrix;
      Vector        argument, result;
    };

    /** The matrix with converged integrals, against which all products are checked. */
    class AssembledMethod : public Method
    {
    public:
      template <int dim>
      AssembledMethod(const Workload<dim> &workload, IntegrationControl control)
      {
        control.tolerance                  = std::min(control.tolerance, 1e-11);
        const Operator<dim>       accurate = make_operator(workload, {Form::moment, control});
        const internal::OwnedRows rows     = internal::assemble_owned_rows(accurate);
        accurate.initialize_dof_vector(argument);
        accurate.initialize_dof_vector(result);
        matrix.emplace(argument.get_mpi_communicator(),
                       argument.get_partitioner()->local_range().first, rows);
        multiply_adds = rows.values.size();
        bytes   = multiply_adds * (sizeof(double) + sizeof(int)) + 1. * rows.size() * sizeof(int);
        details = internal::TrilinosMatrix::package;
      }

      double *
      src() override
      {
        return argument.begin();
      }

      const double *
      dst() const override
      {
        return result.begin();
      }

      void
      vmult() override
      {
        matrix->multiply(result.begin(), argument.begin());
      }

    private:
      std::optional<internal::TrilinosMatrix> matrix;
      Vector                                  argument, result;
    };

    /**
     * Load the method matrixfree-simd from its module, but only on a machine that has the
     * module's instructions.
     */
    template <int dim>
    Candidate
    create_simd_peer([[maybe_unused]] const Workload<dim> &workload)
    {
#ifdef DOGIP_WIDE_PEER_FEATURE
      if (dealii::Utilities::MPI::min(__builtin_cpu_supports(DOGIP_WIDE_PEER_FEATURE) ? 1 : 0,
                                      MPI_COMM_WORLD) == 0)
        return {nullptr, nullptr,
                "it was built for " DOGIP_WIDE_PEER_FEATURE ", which this machine lacks"};
      // The program's run path would not do: MPI's libraries may replace dlopen() by their own.
      std::error_code   ignored; // Then dlopen() fails, and says why.
      const auto        program = std::filesystem::read_symlink("/proc/self/exe", ignored);
      const auto        path    = "/" / program.parent_path() / DOGIP_WIDE_PEER_FILE;
      void *const       module  = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
      const auto *const peer    = static_cast<const MatrixFreePeer *>(
        module != nullptr ? dlsym(module, "dogip_wide_peer") : nullptr);
      if (dealii::Utilities::MPI::min(peer != nullptr ? 1 : 0, MPI_COMM_WORLD) == 0 ||
          peer == nullptr)
        {
          const char *const cause = dlerror();
          return {nullptr, nullptr,
                  std::string("cannot load it: ") + (cause != nullptr ? cause : "on another rank")};
        }
      return peer->create(workload);
#else
      return {nullptr, nullptr,
              "it is built only on x86 with AVX2, and only if the installed deal.II is narrower "
              "than the machine"};
#endif
    }
  } // namespace

  template <int dim>
  Candidate
  create_method(const std::string        &name,
                const Workload<dim>      &workload,
                const IntegrationControl &control)
  {
    if (name == "csr")
      return {
        [&workload, control] { return std::make_unique<AssembledMethod>(workload, control); },
        [&](const auto &stop_clock) { return solve_with_assembled_matrix(workload, stop_clock); }};
    if (name == "matrixfree")
      return DOGIP_PEER_SYMBOL.create(workload);
    if (name == "matrixfree-simd")
      return create_simd_peer(workload);
    const OperatorOptions options{name == "dogip" ? Form::moment : Form::nodal, control};
    return {[&workload, options] { return std::make_unique<DoGIPMethod<dim>>(workload, options); },
            [&workload, options](const auto &stop_clock) {
              return solve_with_dogip(workload, options, stop_clock);
            }};
  }

  template Candidate
  create_method(const std::string &, const Workload<2> &, const IntegrationControl &);
  template Candidate
  create_method(const std::string &, const Workload<3> &, const IntegrationControl &);
} // namespace DoGIP::applications
