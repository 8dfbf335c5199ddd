#include "bench/matrix_free_multigrid.h"

#include "base/dealii_versions.h"
#include "bench/matrix_free_operator.h"
#include "bench/peer_amg.h"
#include "bench/simplex_rules.h"
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/precondition.h>
#include <deal.II/lac/sparsity_tools.h>
#include <deque>

namespace DoGIP::applications
{
  template <int dim, int n_components>
  class MatrixFreeMultigrid
  {
  public:
    explicit MatrixFreeMultigrid(const Workload<dim> &workload)
    {
      std::vector<const dealii::DoFHandler<dim> *> spaces = {&workload.dof_handler};
      constraints.emplace_back().copy_from(workload.constraints);
      for (unsigned int degree = spaces[0]->get_fe().degree / 2; degree > 0; degree /= 2)
        {
          dealii::DoFHandler<dim> &space =
            dof_handlers.emplace_back(spaces[0]->get_triangulation());
          const dealii::FE_SimplexP<dim> scalar(degree);
          n_components == 1 ? space.distribute_dofs(scalar) :
                              space.distribute_dofs(dealii::FESystem<dim>(scalar, n_components));
          spaces.push_back(&space);
          internal::reinit_constraints(constraints.emplace_back(), space.locally_owned_dofs(),
                                       dealii::DoFTools::extract_locally_relevant_dofs(space));
          if (!workload.is_projection)
            dealii::DoFTools::make_zero_boundary_constraints(space, constraints.back());
          constraints.back().close();
        }

      std::vector<const dealii::AffineConstraints<float> *> lines;
      std::vector<dealii::Quadrature<dim>>                  rules;
      for (const dealii::DoFHandler<dim> *space : spaces)
        {
          lines.push_back(&constraints[lines.size()]);
          rules.push_back(*smallest_dealii_rule<dim>(
            least_rule_degree(space->get_fe().degree, workload.is_projection)));
        }
      data.reinit(workload.mapping, spaces, lines, rules,
                  matrix_free_options<MatrixFree>(workload));

      for (unsigned int l = 0; l < spaces.size(); ++l)
        levels.emplace_back(workload, data, l);
      for (unsigned int l = 0; l + 1 < spaces.size(); ++l)
        prepare(levels[l], spaces[l]->get_fe().base_element(0),
                spaces[l + 1]->get_fe().base_element(0));
      assemble_coarsest(workload.mapping, *spaces.back());
    }

    void
    vmult(Vector &dst, const Vector &src) const
    {
      levels.front().rhs.copy_locally_owned_data_from(src);
      cycle(0);
      dst.copy_locally_owned_data_from(levels.front().solution);
    }

  private:
    using Matrix      = MatrixFreeOperator<dim, float, n_components>;
    using MatrixFree  = typename Matrix::MatrixFree;
    using Evaluator   = typename Matrix::Evaluator;
    using LevelVector = typename Matrix::VectorType;
    using Smoother    = dealii::PreconditionChebyshev<Matrix, LevelVector>;

    struct Level
    {
      Level(const Workload<dim> &workload, const MatrixFree &data, const unsigned int space)
        : matrix(workload, data, space)
      {
        for (LevelVector *vector : {&solution, &rhs, &residual})
          matrix.initialize_dof_vector(*vector);
      }

      Matrix   matrix;
      Smoother smoother;
      /** The interpolation from the next coarser level, on one cell. */
      dealii::FullMatrix<float> interpolation;
      /** One over the number of cells at each DoF. */
      LevelVector         shares;
      mutable LevelVector solution, rhs, residual;
    };

    static void
    prepare(Level                            &level,
            const dealii::FiniteElement<dim> &fine,
            const dealii::FiniteElement<dim> &coarse)
    {
      // These settings gave the shortest solves. Elasticity has the wider spectrum.
      typename Smoother::AdditionalData settings;
      settings.degree              = (fine.degree > 2 ? 3 : 2) + (n_components > 1 ? 1 : 0);
      settings.smoothing_range     = (fine.degree > 2 ? 12 : 6) * (n_components > 1 ? 2 : 1);
      settings.eig_cg_n_iterations = 8;
      settings.preconditioner      = std::make_shared<dealii::DiagonalMatrix<LevelVector>>();
      level.matrix.compute_inverse_diagonal(settings.preconditioner->get_vector());
      level.smoother.initialize(level.matrix, settings);

      level.interpolation.reinit(fine.n_dofs_per_cell(), coarse.n_dofs_per_cell());
      for (unsigned int i = 0; i < level.interpolation.m(); ++i)
        for (unsigned int j = 0; j < level.interpolation.n(); ++j)
          level.interpolation(i, j) = coarse.shape_value(j, fine.unit_support_point(i));
      level.matrix.assemble(level.shares, [](Evaluator &cell, std::size_t /*batch*/) {
        std::fill_n(cell.begin_dof_values(), cell.dofs_per_cell, typename Matrix::Pack(1));
      });
      for (float &entry : level.shares)
        entry = entry > 0 ? 1 / entry : 0;
    }

    void
    assemble_coarsest(const dealii::Mapping<dim> &mapping, const dealii::DoFHandler<dim> &space)
    {
      const dealii::IndexSet &owned   = space.locally_owned_dofs(),
                             relevant = dealii::DoFTools::extract_locally_relevant_dofs(space);
      dealii::AffineConstraints<double> lines;
      lines.copy_from(constraints.back());
      dealii::DynamicSparsityPattern pattern(relevant);
      dealii::DoFTools::make_sparsity_pattern(space, pattern, lines, false);
      dealii::SparsityTools::distribute_sparsity_pattern(pattern, owned, MPI_COMM_WORLD, relevant);
      coarse_matrix.reinit(owned, owned, pattern, MPI_COMM_WORLD);

      const Matrix                                         &matrix = levels.back().matrix;
      constexpr unsigned int                                n      = n_components * (dim + 1);
      Evaluator                                             cell(data, matrix.space, matrix.space);
      std::array<typename Matrix::Pack, std::size_t(n) * n> entries;
      dealii::FullMatrix<double>                            cell_matrix(n);
      std::vector<dealii::types::global_dof_index>          dofs(n);
      // An evaluator has one component after the other, and the element one node after the other.
      const std::vector<unsigned int> &places = cell.get_internal_dof_numbering();
      for (std::size_t batch = 0; batch < data.n_cell_batches(); ++batch)
        {
          cell.reinit(batch);
          for (unsigned int j = 0; j < n; ++j)
            {
              for (unsigned int i = 0; i < n; ++i)
                cell.begin_dof_values()[i] = i == j ? 1 : 0;
              matrix.apply_to_cells(cell, batch);
              std::copy_n(cell.begin_dof_values(), n, &entries[j * n]);
            }
          for (unsigned int lane = 0; lane < data.n_active_entries_per_cell_batch(batch); ++lane)
            {
              for (unsigned int i = 0; i < entries.size(); ++i)
                cell_matrix(places[i / n], places[i % n]) = entries[i][lane];
              data.get_cell_iterator(batch, lane, matrix.space)->get_dof_indices(dofs);
              lines.distribute_local_to_global(cell_matrix, dofs, coarse_matrix);
            }
        }
      coarse_matrix.compress(dealii::VectorOperation::add);

      PeerAmg::Settings settings =
        n_components == 1 ? PeerAmg::Settings{0.01} : settings_with_rigid_motions(mapping, space);
      settings.n_sweeps = 3;
      settings.n_cycles = 2;

      amg.initialize(coarse_matrix, std::move(settings));
      coarse_rhs.reinit(owned, MPI_COMM_WORLD);
      coarse_solution.reinit(coarse_rhs);
    }

    /** Add the interpolation from the level below @p l, or its transpose, cell by cell. */
    template <bool is_transposed>
    void
    transfer(const unsigned int l, LevelVector &dst, const LevelVector &src) const
    {
      const unsigned int target = is_transposed ? l + 1 : l, origin = is_transposed ? l : l + 1;
      Evaluator          to(data, target, target), from(data, origin, origin);
      const dealii::FullMatrix<float> &matrix = levels[l].interpolation;
      dst                                     = 0;
      src.update_ghost_values();
      for (std::size_t batch = 0; batch < data.n_cell_batches(); ++batch)
        {
          from.reinit(batch);
          to.reinit(batch);
          from.read_dof_values(src);
          for (unsigned int c = 0; c < n_components; ++c)
            for (unsigned int i = 0; i < to.dofs_per_component; ++i)
              {
                typename Matrix::Pack total = 0;
                for (unsigned int j = 0; j < from.dofs_per_component; ++j)
                  total += (is_transposed ? matrix(j, i) : matrix(i, j)) *
                           from.begin_dof_values()[c * from.dofs_per_component + j];
                to.begin_dof_values()[c * to.dofs_per_component + i] = total;
              }
          to.distribute_local_to_global(dst);
        }
      src.zero_out_ghost_values();
      dst.compress(dealii::VectorOperation::add);
    }

    void
    cycle(const unsigned int l) const
    {
      const Level &level = levels[l];
      if (l + 1 == levels.size())
        {
          std::copy(level.rhs.begin(), level.rhs.end(),
                    const_cast<double *>(internal::stored_entries(coarse_rhs).data()));
          amg.vmult(coarse_solution, coarse_rhs);
          const auto entries = internal::stored_entries(coarse_solution);
          std::copy(entries.begin(), entries.end(), level.solution.begin());
          return;
        }
      level.smoother.vmult(level.solution, level.rhs);
      level.matrix.vmult(level.residual, level.solution);
      const std::size_t n = level.rhs.locally_owned_size();
      for (std::size_t i = 0; i < n; ++i)
        level.residual.local_element(i) =
          level.shares.local_element(i) *
          (level.rhs.local_element(i) - level.residual.local_element(i));
      transfer<true>(l, levels[l + 1].rhs, level.residual);
      cycle(l + 1);
      transfer<false>(l, level.residual, levels[l + 1].solution);
      for (std::size_t i = 0; i < n; ++i)
        level.solution.local_element(i) +=
          level.shares.local_element(i) * level.residual.local_element(i);
      level.smoother.step(level.solution, level.rhs);
    }

    std::deque<dealii::DoFHandler<dim>>           dof_handlers;
    std::deque<dealii::AffineConstraints<float>>  constraints;
    MatrixFree                                    data;
    std::deque<Level>                             levels;
    dealii::TrilinosWrappers::SparseMatrix        coarse_matrix;
    PeerAmg                                       amg;
    mutable dealii::TrilinosWrappers::MPI::Vector coarse_rhs, coarse_solution;
  };

  template <int dim>
  PeerPreconditioner
  make_matrix_free_multigrid(const Workload<dim> &workload)
  {
    const auto wrap = [](const auto multigrid) {
      return PeerPreconditioner{
        [multigrid](Vector &dst, const Vector &src) { multigrid->vmult(dst, src); }};
    };
    return workload.is_elasticity() ?
             wrap(std::make_shared<MatrixFreeMultigrid<dim, dim>>(workload)) :
             wrap(std::make_shared<MatrixFreeMultigrid<dim, 1>>(workload));
  }

  DOGIP_INSTANTIATE_PEER(make_matrix_free_multigrid);
} // namespace DoGIP::applications
