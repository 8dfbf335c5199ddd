#ifndef dogip_tests_support_reference_system_h
#define dogip_tests_support_reference_system_h

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/numerics/vector_tools.h>

#include "base/dealii_versions.h"
#include "support/meshes.h"

// Answers from deal.II's FEValues, with a rule that owes nothing to the library.

namespace DoGIP::tests
{
  template <int dim>
  using ScalarOf = std::function<double(const Point<dim> &)>;

  /** Gauss-Legendre points on the collapsed cube. */
  template <int dim>
  Quadrature<dim>
  duffy_rule(const unsigned int degree)
  {
    const QGauss<dim>       cube((degree + dim + 1) / 2);
    std::vector<Point<dim>> points  = cube.get_points();
    std::vector<double>     weights = cube.get_weights();
    for (unsigned int q = 0; q < cube.size(); ++q)
      {
        double rest = 1;
        for (unsigned int i = 0; i < dim; ++i)
          {
            weights[q] *= rest;
            rest -= points[q][i] *= rest;
          }
      }
    return {points, weights};
  }

  /** The data of a problem, point by point. The flux is on the boundary 1. */
  template <int dim>
  struct PointwiseData
  {
    std::function<Tensor<2, dim>(const Point<dim> &, types::material_id)> diffusion;
    std::function<double(const Point<dim> &, types::material_id)>         reaction;
    ScalarOf<dim>                                                         source = {}, flux = {};
    /** What the rule must integrate beyond the product of two shape functions. */
    unsigned int extra_degree = 2;
  };

  /** The dense matrix and the right-hand side on every rank, with Operator's constrained rows. */
  template <int dim>
  struct ReferenceSystem
  {
    ReferenceSystem(const Space<dim>                &space,
                    const AffineConstraints<double> &constraints,
                    const PointwiseData<dim>        &data)
      : matrix(space.dof_handler.n_dofs())
      , rhs(matrix.m())
    {
      const FiniteElement<dim> &fe = space.dof_handler.get_fe();
      const UpdateFlags flags      = update_values | update_quadrature_points | update_JxW_values;
      FEValues<dim> values(*space.mapping, fe, duffy_rule<dim>(2 * fe.degree + data.extra_degree),
                           flags | update_gradients);
      FEFaceValues<dim>                    face_values(*space.mapping, fe,
                                                       duffy_rule<dim - 1>(2 * fe.degree + data.extra_degree), flags);
      std::vector<types::global_dof_index> dofs(fe.n_dofs_per_cell());
      for (const auto &cell : space.dof_handler.active_cell_iterators())
        if (cell->is_locally_owned())
          {
            values.reinit(cell);
            Vector<double> cell_rhs(dofs.size());
            add_load(values, data.source, cell_rhs);
            for (const unsigned int f : cell->face_indices())
              if (cell->face(f)->boundary_id() == 1)
                {
                  face_values.reinit(cell, f);
                  add_load(face_values, data.flux, cell_rhs);
                }
            cell->get_dof_indices(dofs);
            constraints.distribute_local_to_global(cell_matrix(values, data, cell->material_id()),
                                                   cell_rhs, dofs, matrix, rhs);
          }

      for (const auto &line : constraints.get_lines())
        {
          const bool is_owned = space.dof_handler.locally_owned_dofs().is_element(line.index);
          matrix(line.index, line.index) = is_owned ? 1 : 0;
          rhs[line.index]                = is_owned ? line.inhomogeneity : 0;
        }
      Utilities::MPI::sum(matrix, internal::communicator_of(space.dof_handler), matrix);
      Utilities::MPI::sum(rhs, internal::communicator_of(space.dof_handler), rhs);
    }

    FullMatrix<double> matrix;
    Vector<double>     rhs;

  private:
    static FullMatrix<double>
    cell_matrix(const FEValues<dim>      &values,
                const PointwiseData<dim> &data,
                const types::material_id  material)
    {
      // A product of two matrices is fast in a debug build too.
      const unsigned int n = values.dofs_per_cell;
      FullMatrix<double> plain(n, values.n_quadrature_points * (dim + 1)), weighted = plain,
                                                                           result(n);
      for (const unsigned int q : values.quadrature_point_indices())
        {
          const Tensor<2, dim> diffusion =
            data.diffusion(values.quadrature_point(q), material) * values.JxW(q);
          const double reaction =
            data.reaction(values.quadrature_point(q), material) * values.JxW(q);
          for (unsigned int i = 0; i < n; ++i)
            for (unsigned int r = 0; r <= dim; ++r)
              {
                plain(i, q * (dim + 1) + r) =
                  r < dim ? values.shape_grad(i, q)[r] : values.shape_value(i, q);
                weighted(i, q * (dim + 1) + r) = r < dim ? diffusion[r] * values.shape_grad(i, q) :
                                                           reaction * values.shape_value(i, q);
              }
        }
      plain.mTmult(result, weighted);
      return result;
    }

    static void
    add_load(const FEValuesBase<dim> &values, const ScalarOf<dim> &load, Vector<double> &cell_rhs)
    {
      for (unsigned int q = 0; q < values.n_quadrature_points && load; ++q)
        for (const unsigned int i : values.dof_indices())
          cell_rhs[i] +=
            load(values.quadrature_point(q)) * values.shape_value(i, q) * values.JxW(q);
    }
  };

  /** Entries that depend on the seed and the global index only. */
  inline Vector<double>
  random_values(const std::size_t size, const unsigned int seed)
  {
    std::mt19937   engine(seed);
    Vector<double> values(size);
    std::generate(values.begin(), values.end(),
                  [&] { return std::uniform_real_distribution<double>(-1, 1)(engine); });
    return values;
  }

  template <typename VectorType>
  void
  set_owned(VectorType &vector, const Vector<double> &values)
  {
    for (const auto i : vector.locally_owned_elements())
      vector[i] = values[i];
    vector.compress(VectorOperation::insert);
  }

  /** The largest difference over the largest expected entry, on the rows that @p skip leaves. */
  template <typename VectorType>
  double
  relative_error(const VectorType                                   &vector,
                 const Vector<double>                               &expected,
                 const std::function<bool(types::global_dof_index)> &skip = {})
  {
    double error = 0, size = 0;
    for (const auto i : vector.locally_owned_elements())
      if (!skip || !skip(i))
        {
          error = std::isfinite(vector[i]) ? std::max(error, std::abs(vector[i] - expected[i])) :
                                             HUGE_VAL;
          size  = std::max(size, std::abs(expected[i]));
        }
    return Utilities::MPI::max(error, MPI_COMM_WORLD) / Utilities::MPI::max(size, MPI_COMM_WORLD);
  }

  template <int dim>
  double
  l2_error(const Space<dim> &space, const DistributedVector &solution, const ScalarOf<dim> &exact)
  {
    DistributedVector ghosted(space.dof_handler.locally_owned_dofs(),
                              DoFTools::extract_locally_relevant_dofs(space.dof_handler),
                              internal::communicator_of(space.dof_handler));
    ghosted.copy_locally_owned_data_from(solution);
    ghosted.update_ghost_values();
    Vector<double> errors(space.triangulation->n_active_cells());
    VectorTools::integrate_difference(
      *space.mapping, space.dof_handler, ghosted, ScalarFunctionFromFunctionObject<dim>(exact),
      errors, duffy_rule<dim>(2 * space.dof_handler.get_fe().degree + 2), VectorTools::L2_norm);
    return std::sqrt(
      Utilities::MPI::sum(errors.norm_sqr(), internal::communicator_of(space.dof_handler)));
  }

  /** A polynomial of the full degree in all variables, and its Laplacian. */
  template <int dim>
  struct PowerOfLinear
  {
    double
    operator()(const Point<dim> &point) const
    {
      return std::pow(0.3 + slope * point, degree);
    }

    double
    laplacian(const Point<dim> &point) const
    {
      return degree < 2 ? 0 :
                          degree * (degree - 1) * slope.norm_square() *
                            std::pow(0.3 + slope * point, degree - 2);
    }

    unsigned int   degree;
    Tensor<1, dim> slope = Point<dim>::unit_vector(0) * 0.7 + Point<dim>::unit_vector(1) * 0.2 -
                           Point<dim>::unit_vector(dim - 1) * 0.6;
  };
} // namespace DoGIP::tests

#endif
