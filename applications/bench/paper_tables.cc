#include "bench/paper_tables.h"

#include <dogip/dogip.h>

#include "common/options/limits.h"

namespace DoGIP::applications
{
  namespace
  {
    template <int dim>
    struct SmallProblem
    {
      SmallProblem(const unsigned int n_intervals,
                   const unsigned int degree,
                   const BilinearForm form)
        : mesh(make_box_mesh<dim>(n_intervals, MPI_COMM_SELF, 0.1))
        , dof_handler(*mesh.triangulation)
      {
        distribute_dofs(dof_handler, FE_SimplexLagrange<dim>(degree, NodeFamily::equispaced));
        Coefficients<dim> coefficients;
        (form == BilinearForm::projection ? coefficients.reaction : coefficients.diffusion) =
          coefficient;
        matrix.reinit(*mesh.mapping, dof_handler, make_constraints(*mesh.mapping, dof_handler),
                      coefficients);
      }

      const Coefficient<dim> coefficient = [](const dealii::Point<dim> &point) {
        return 1 + point.square();
      };
      const Mesh<dim>         mesh;
      dealii::DoFHandler<dim> dof_handler;
      Operator<dim>           matrix;
    };

    /**
     * Count the entries of the matrix on a box with N intervals per side. Their number is a
     * polynomial of degree dim in N, so small meshes determine it.
     */
    template <int dim>
    std::int64_t
    count_entries(const unsigned int n_intervals,
                  const unsigned int degree,
                  const BilinearForm form)
    {
      long double total = 0;
      for (int n = 1; n <= dim + 1; ++n)
        {
          dealii::TrilinosWrappers::SparseMatrix assembled;
          SmallProblem<dim>(n, degree, form).matrix.compute_matrix(assembled);
          long double term = assembled.n_nonzero_elements();
          for (int other = 1; other <= dim + 1; ++other)
            term *= other == n ? 1 : (1.L * n_intervals - other) / (n - other);
          total += term;
        }
      return std::llround(total);
    }

    template <int dim>
    nlohmann::ordered_json
    compute_row(const BilinearForm form, const unsigned int degree, const unsigned int n_intervals)
    {
      const SmallProblem<dim>  problem(4, degree, form);
      const Decomposition<dim> factors(*problem.mesh.mapping, problem.dof_handler, form,
                                       problem.coefficient, NodeFamily::equispaced);
      std::int64_t             n_nonzeros = 0, n_ones = 0, cell_weights = 0;
      for (const double &entry : factors.reference_matrix())
        {
          n_nonzeros += std::abs(entry) > 1e-10 ? 1 : 0;
          n_ones += std::abs(std::abs(entry) - 1) < 1e-10 ? 1 : 0;
        }
      for (const auto &block : factors.cell_weights(problem.dof_handler.begin()))
        cell_weights += block.n_elements();

      const std::int64_t n_cells   = n_box_cells(dim, n_intervals),
                         n_rows    = dealii::Utilities::fixed_power<dim>(degree * n_intervals + 1);
      const std::int64_t n_entries = count_entries<dim>(n_intervals, degree, form),
                         csr_size  = 2 * n_entries + n_rows;
      // The difference between two meshes leaves out the tables that all cells share.
      const SmallProblem<dim> finer(8, degree, form);
      const double            bytes_per_cell =
        (1. * finer.matrix.vmult_memory_consumption() - problem.matrix.vmult_memory_consumption()) /
        (n_box_cells(dim, 8) - n_box_cells(dim, 4));
      return {{"problem", form == BilinearForm::projection ? "projection" : "diffusion"},
              {"dim", dim},
              {"degree", degree},
              {"N", n_intervals},
              {"mem_A", csr_size},
              {"mem_dogip", cell_weights * n_cells},
              {"nnz_B", n_nonzeros},
              {"memory_efficiency", 1. * cell_weights * n_cells / csr_size},
              {"computational_efficiency",
               (2. * (n_nonzeros - n_ones) + cell_weights) * n_cells / n_entries},
              {"csr_bytes", 12 * n_entries + 4 * n_rows},
              {"moment_form_bytes", std::llround(bytes_per_cell * n_cells)}};
    }
  } // namespace

  nlohmann::ordered_json
  compute_paper_tables()
  {
    nlohmann::ordered_json rows;
    for (const BilinearForm form : {BilinearForm::projection, BilinearForm::diffusion})
      {
        for (const unsigned int degree : {1, 2, 3, 4, 5, 6, 8})
          rows.push_back(compute_row<2>(form, degree, 1200 / degree));
        for (const unsigned int degree : {1, 2, 3, 4})
          rows.push_back(compute_row<3>(form, degree, 96 / degree));
      }
    return {{"rows", rows}};
  }
} // namespace DoGIP::applications
