#include <dogip/operators/decomposition.h>

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>

#include "base/collective.h"
#include "base/dealii_versions.h"
#include "coefficients/coefficient_access.h"
#include "dofs/read_dof_handler.h"
#include "fe/element_basis.h"
#include "fe/geometry_sampler.h"
#include "integration/integrator.h"
#include "operators/distributed_rows.h"
#include "terms/cell_weights.h"

namespace DoGIP
{
  namespace internal
  {
    /** Integrates the coefficient against the Lagrange polynomials of the double grid. */
    template <int dim>
    class NodalWeights
    {
    public:
      NodalWeights(const dealii::Mapping<dim> &mapping,
                   const WeightShape          &shape,
                   FieldPointer                field,
                   const NodeFamily            family,
                   const IntegrationControl   &control)
        : grid(LagrangeBasis::get(dim, shape.degree, family))
        , shape(shape)
        , field(std::move(field))
        , sampler(mapping)
        , integrator(shape.has_gradients ?
                       Integrand{"diffusion coefficient", Integrand::Kind::of_gradients} :
                       Integrand{"reaction coefficient"},
                     dim,
                     shape.degree,
                     control)
      {}

      /** Blocks for reference gradients, or with @p in_space for those in space on a straight cell.
       */
      std::vector<dealii::FullMatrix<double>>
      compute(const typename dealii::Triangulation<dim>::cell_iterator &iterator,
              const bool                                                in_space)
      {
        sampler.sample(iterator, cell);
        cell.check_not_flat();
        const CellIntegral &integral = integrator.integrate(*field, cell);
        CellWeights         weights(shape);
        if (in_space && !cell.is_curved())
          for (const double moment : integral.moments)
            weights.rows.push_back(moment * cell.measure());
        else
          {
            weights.assign(integrator.settings.integrand, cell, integral);
            weights.promote(WeightKind::general);
          }

        const unsigned int                      size      = shape.n_entries == 1 ? 1 : dim;
        const bool                              is_scalar = weights.rows.size() == grid.size();
        std::vector<dealii::FullMatrix<double>> blocks(grid.size(),
                                                       dealii::FullMatrix<double>(size, size));
        for (unsigned int j = 0; j < grid.size(); ++j)
          for (unsigned int r = 0; r < size; ++r)
            for (unsigned int s = is_scalar ? r : 0; s <= r; ++s)
              {
                long double total = 0;
                for (unsigned int a = 0; a < grid.size(); ++a)
                  total += grid.to_monomials(a, j) *
                           weights.rows[(is_scalar ? 0 : symmetric(r, s)) * grid.size() + a];
                blocks[j](r, s) = blocks[j](s, r) = total;
              }
        return blocks;
      }

      /** J⁻ᵀ of the last cell if it is straight, otherwise the identity. */
      dealii::Tensor<2, dim>
      gradient_map() const
      {
        if (cell.is_curved())
          return dealii::unit_symmetric_tensor<dim>();
        dealii::Tensor<2, dim> tangents;
        for (unsigned int r = 0; r < dim; ++r)
          tangents[r] = to_point<dim>(cell.affine_jacobian().tangents[r]);
        return invert(tangents);
      }

      const LagrangeBasis &grid;

    private:
      const WeightShape    shape;
      const FieldPointer   field;
      GeometrySampler<dim> sampler;
      Integrator           integrator;
      Cell                 cell;
    };

    namespace
    {
      using RowMaps = std::vector<std::map<dealii::types::global_dof_index, double>>;

      /** This rank's rows of the global factors. The columns of the weights count from its first
       * row. */
      struct FactorRows
      {
        RowMaps interpolation, weights;
      };

      /** The entries of B̂ are of order one, and those that should vanish are rounding errors. */
      bool
      is_structural_zero(const double entry)
      {
        return std::abs(entry) < 1e-14;
      }

      /**
       * A node belongs to the rank that owns the lowest vertex DoF of its entity. That rank has all
       * cells around the node, at least as ghosts, so it needs no communication.
       */
      template <int dim>
      FactorRows
      projection_rows(const dealii::DoFHandler<dim>    &dof_handler,
                      const dealii::FullMatrix<double> &reference,
                      NodalWeights<dim>                &nodal_weights)
      {
        using Key = std::map<dealii::types::global_dof_index, unsigned int>;
        const auto                 exponents = multi_indices(dim, nodal_weights.grid.degree);
        std::map<Key, std::size_t> row_of;
        FactorRows                 rows;
        std::vector<dealii::types::global_dof_index> dofs(reference.n());
        for (const auto &cell : dof_handler.active_cell_iterators())
          if (!cell->is_artificial())
            {
              cell->get_dof_indices(dofs);
              const auto blocks = nodal_weights.compute(cell, false);
              for (unsigned int j = 0; j < exponents.size(); ++j)
                {
                  Key key;
                  for (unsigned int v = 0; v <= dim; ++v)
                    if (exponents[j][v] > 0)
                      key[dofs[v]] = exponents[j][v];
                  if (!dof_handler.locally_owned_dofs().is_element(key.begin()->first))
                    continue;
                  const std::size_t row = row_of.emplace(key, row_of.size()).first->second;
                  rows.interpolation.resize(row_of.size());
                  rows.weights.resize(row_of.size());
                  rows.weights[row][row] += blocks[j](0, 0);
                  for (unsigned int i = 0; i < dofs.size(); ++i)
                    if (!is_structural_zero(reference(j, i)))
                      rows.interpolation[row][dofs[i]] = reference(j, i);
                }
            }
        return rows;
      }

      template <int dim>
      FactorRows
      diffusion_rows(const dealii::DoFHandler<dim>    &dof_handler,
                     const dealii::FullMatrix<double> &reference,
                     NodalWeights<dim>                &nodal_weights)
      {
        FactorRows                                   rows;
        std::vector<dealii::types::global_dof_index> dofs(reference.n());
        for (const auto &cell : dof_handler.active_cell_iterators())
          if (cell->is_locally_owned())
            {
              cell->get_dof_indices(dofs);
              const auto                   blocks       = nodal_weights.compute(cell, true);
              const dealii::Tensor<2, dim> gradient_map = nodal_weights.gradient_map();
              for (unsigned int row = 0; row < reference.m(); ++row)
                {
                  const unsigned int j = row / dim, r = row % dim;
                  const std::size_t  block_start = rows.weights.size() - r;
                  auto              &weights     = rows.weights.emplace_back(),
                       &interpolation            = rows.interpolation.emplace_back();
                  for (unsigned int s = 0; s < dim; ++s)
                    {
                      if (s == r || blocks[j](r, s) != 0)
                        weights[block_start + s] = blocks[j](r, s);
                      for (unsigned int i = 0; i < dofs.size(); ++i)
                        if (!is_structural_zero(reference(j * dim + s, i)) &&
                            gradient_map[r][s] != 0)
                          interpolation[dofs[i]] += gradient_map[r][s] * reference(j * dim + s, i);
                    }
                }
            }
        return rows;
      }

      OwnedRows
      compressed(const RowMaps &rows, const dealii::types::global_dof_index column_offset)
      {
        OwnedRows result;
        for (const auto &row : rows)
          {
            for (const auto &[column, value] : row)
              result.add(column_offset + column, value);
            result.end_row();
          }
        return result;
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  Decomposition<dim>::Decomposition(const dealii::Mapping<dim>    &mapping,
                                    const dealii::DoFHandler<dim> &dof_handler,
                                    const BilinearForm             form,
                                    const Coefficient<dim>        &coefficient,
                                    const NodeFamily               double_grid,
                                    const IntegrationControl      &control)
    : dof_handler(&dof_handler)
    , form(form)
  {
    using namespace internal;
    const ElementBasis element       = element_basis(dof_handler);
    const bool         is_projection = form == BilinearForm::projection;
    const WeightShape  shape(is_projection ? Operand::values : Operand::gradients, dim,
                            element.basis->degree);
    locally([&] {
      nodal_weights = std::make_shared<NodalWeights<dim>>(
        mapping, shape, CoefficientAccess::field(coefficient), double_grid, control);
    });

    const auto  &points = nodal_weights->grid.nodes;
    const Matrix entries =
      is_projection ? element.basis->values(points) : element.basis->gradients(points);
    reference.reinit(entries.m(), entries.n());
    for (unsigned int row = 0; row < entries.m(); ++row)
      for (unsigned int i = 0; i < entries.n(); ++i)
        reference(row, i) = entries(row, element.nodes[i]);
  }

  template <int dim>
  std::vector<dealii::Point<dim>>
  Decomposition<dim>::double_grid_points() const
  {
    const auto                     &nodes = nodal_weights->grid.nodes;
    std::vector<dealii::Point<dim>> points(nodes.size());
    std::transform(nodes.begin(), nodes.end(), points.begin(), internal::to_unit_point<dim>);
    return points;
  }

  template <int dim>
  const dealii::FullMatrix<double> &
  Decomposition<dim>::reference_matrix() const
  {
    return reference;
  }

  template <int dim>
  std::vector<dealii::FullMatrix<double>>
  Decomposition<dim>::cell_weights(
    const typename dealii::Triangulation<dim>::cell_iterator &cell) const
  {
    std::vector<dealii::FullMatrix<double>> blocks;
    internal::locally([&] { blocks = nodal_weights->compute(cell, false); });
    return blocks;
  }

  template <int dim>
  void
  Decomposition<dim>::compute_global_factors(dealii::TrilinosWrappers::SparseMatrix &interpolation,
                                             dealii::TrilinosWrappers::SparseMatrix &weights) const
  {
    namespace MPI         = dealii::Utilities::MPI;
    MPI_Comm communicator = internal::communicator_of(*dof_handler);
    // This refuses a DoFHandler that is not conforming.
    internal::read_dof_handler<dim>(
      dealii::ReferenceCells::get_simplex<dim>().template get_default_linear_mapping<dim>(),
      *dof_handler, {});
    internal::FactorRows rows;
    internal::collectively(communicator, [&] {
      rows = form == BilinearForm::projection ?
               internal::projection_rows(*dof_handler, reference, *nodal_weights) :
               internal::diffusion_rows(*dof_handler, reference, *nodal_weights);
    });
    const dealii::IndexSet owned_rows = MPI::create_ascending_partitioning(
      communicator, rows.weights.size())[MPI::this_mpi_process(communicator)];
    internal::fill_matrix(internal::compressed(rows.interpolation, 0), owned_rows,
                          dof_handler->locally_owned_dofs(), communicator, interpolation);
    internal::fill_matrix(
      internal::compressed(rows.weights, rows.weights.empty() ? 0 : *owned_rows.begin()),
      owned_rows, owned_rows, communicator, weights);
  }

  template class Decomposition<2>;
  template class Decomposition<3>;
} // namespace DoGIP
