#include "coefficients/inverse_field.h"
#include "homogenization/cell_problems.h"
#include "integration/integrator.h"
#include "terms/term_list.h"
#include <deal.II/lac/full_matrix.h>
#include <dogip/homogenization/homogenization.h>

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** The axes of each strain, in the order of VoigtMatrix. */
      std::vector<std::pair<unsigned int, unsigned int>>
      strain_axes(const unsigned int dim)
      {
        if (dim == 2)
          return {{0, 0}, {1, 1}, {0, 1}};
        return {{0, 0}, {1, 1}, {2, 2}, {1, 2}, {0, 2}, {0, 1}};
      }

      /** Collective. The inverse of the mean of the inverse stiffness. */
      dealii::FullMatrix<double>
      reuss_bound(const OperatorState<double> &state,
                  const Stiffness             &stiffness,
                  const double                 volume)
      {
        const DoFLayout &layout = state.layout();

        const auto                 axes = strain_axes(layout.basis->dim);
        dealii::FullMatrix<double> total(axes.size()), compliance(axes.size());
        collectively(layout.communicator(), [&] {
          Integrator         integrator({"stiffness"}, layout.basis->dim, 0, state.control);
          const FieldPointer inverse_size = make_inverse_field(stiffness.size, false);
          Cell               cell;
          Voigt              last{};
          const auto         add = [&](const Barycentric &point, const double weight) {
            if (const Voigt matrix = stiffness.at(cell, cell.position(point));
                std::exchange(last, matrix) != matrix)
              {
                for (std::size_t i = 0; i < axes.size(); ++i)
                  for (std::size_t j = 0; j < axes.size(); ++j)
                    compliance(i, j) = matrix[voigt_index(axes[i].first, axes[i].second)]
                                             [voigt_index(axes[j].first, axes[j].second)];
                compliance.gauss_jordan();
              }
            total.add(weight * std::abs(cell.jacobian(point).determinant()) / volume, compliance);
          };
          for (unsigned int c = 0; c < layout.n_cells; ++c)
            {
              state.discretization->cells->get(c, cell);
              const CellRule &rule =
                integrator.integrate(*inverse_size, cell, {/*wants_rule*/ true}).rule;
              for (const auto &[point, weight] : rule.points)
                add(point, weight);
              for (const Simplex &part : rule.simplices)
                add(part.map(centroid(cell.dim)), part.fraction * reference_volume(cell.dim));
              for (const auto &[point, moments] : rule.regions)
                add(point, moments[0]);
            }
        });
        dealii::Utilities::MPI::sum(total, layout.communicator(), total);
        total.gauss_jordan();
        return total;
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  EffectiveStiffness<dim>
  homogenize_stiffness(const dealii::Mapping<dim>    &mapping,
                       const dealii::DoFHandler<dim> &dof_handler,
                       const ElasticMaterial<dim>    &material,
                       const OperatorOptions         &operator_options,
                       const SolverOptions           &solver_options)
  {
    using namespace internal;
    DOGIP_REQUIRE(material.mass.empty(), "An effective stiffness is that of a material without a "
                                         "mass term. Leave ElasticMaterial::mass empty.");
    std::vector<MeanGradient> strains;
    for (const auto &[a, b] : strain_axes(dim))
      {
        strains.emplace_back()[a][b] = 0.5;
        strains.back()[b][a] += 0.5;
      }
    const PeriodicCell<dim> cell(mapping, dof_handler);
    CellProblems<dim>       problems(cell, cell.discretize(dim), terms_of(material), strains,
                                     operator_options);

    EffectiveStiffness<dim> result{};
    result.integration_report = problems.state->report;
    std::copy_n(problems.mean_energies().begin(), result.voigt.size(), result.voigt.begin());
    problems.solve(solver_options, result.solver_report);
    std::copy_n(problems.mean_energies().begin(), result.upper.size(), result.upper.begin());
    for (std::size_t i = 0; i < strains.size(); ++i)
      result.correctors.emplace_back(problems.potentials[i]) -=
        problems.linear_function(strains[i]);
    if (result.integration_report.n_cells_with_holes == 0)
      {
        const dealii::FullMatrix<double> reuss =
          reuss_bound(*problems.state, stiffness_of(material), problems.volume);
        std::copy_n(&reuss(0, 0), result.reuss.size(), result.reuss.begin());
      }
    return result;
  }

  template decltype(homogenize_stiffness<2>) homogenize_stiffness<2>;
  template decltype(homogenize_stiffness<3>) homogenize_stiffness<3>;
} // namespace DoGIP
