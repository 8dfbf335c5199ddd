#include "operators/thermal_load.h"

#include "base/collective.h"
#include "coefficients/combined_field.h"
#include "coefficients/stiffness.h"
#include "dofs/halo.h"
#include "operators/integration_reports.h"
#include "reference/monomials.h"
#include "terms/vector_weights.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Integrates the thermal stress s = θ C I on one cell after the other. The size of the
     * stiffness times θ finds the rules. */
    class ThermalIntegrator
    {
    public:
      ThermalIntegrator(const Terms              &terms,
                        const LagrangeBasis      &basis,
                        const IntegrationControl &control)
        : of_forces({"thermal strain", Integrand::Kind::load}, basis.dim, basis.degree - 1, control)
        , of_energy({"thermal strain", Integrand::Kind::load}, basis.dim, 0, control)
        , terms(terms)
        , dim(basis.dim)
        , stress_size(combine(terms.in_cells.front()->coefficient,
                              terms.thermal_strain,
                              [](const Value &size, const Value &strain) {
                                return Value::scalar(size.components[0] == 0 ?
                                                       0 :
                                                       size.components[0] * strain.components[0]);
                              }))
        , energy_size(combine_scalars(
            stress_size,
            terms.thermal_strain,
            [](const double size, const double strain) { return size == 0 ? 0 : size * strain; }))
      {
        for (unsigned int r = 0; r < dim; ++r)
          derivatives.push_back(monomial_derivative(dim, basis.degree, r) * basis.to_monomials);
      }

      /** ∫ s : ε(φ) for each node and component, or an empty matrix if the cell has no thermal
       * stress. */
      Matrix
      forces_on(const Cell &cell)
      {
        const CellIntegral &integral =
          of_forces.integrate(*stress_size, cell, {/*wants_rule*/ true});
        count_cell(integral.report, report);
        if (integral.vanishes())
          return {};
        // These are the moments of |det J| J⁻¹ s, for each reference axis r and each component c.
        const unsigned int n_moments = derivatives[0].m();
        moments.assign(std::size_t(dim) * dim * n_moments, 0.);
        add_rule_moments(
          integral,
          [&](const Barycentric &point, const double weight, std::vector<double> &entries) {
            const Jacobian                jacobian = cell.unchecked_jacobian(point);
            const std::array<Position, 3> inverse  = jacobian.inverse();
            const Components              s        = stress_at(cell, point).second;
            for (unsigned int r = 0; r < dim; ++r)
              for (unsigned int c = 0; c < dim; ++c)
                entries.push_back(weight * std::abs(jacobian.determinant()) *
                                  dot(inverse[r], {s[voigt_index(c, 0)], s[voigt_index(c, 1)],
                                                   s[voigt_index(c, 2)]}));
          },
          {dim, of_forces.settings.degree, dim * dim, moments.data()});

        Matrix        forces(derivatives[0].n(), dim);
        const double *moment = moments.data();
        for (unsigned int r = 0; r < dim; ++r)
          for (unsigned int c = 0; c < dim; ++c)
            for (unsigned int b = 0; b < n_moments; ++b, ++moment)
              for (unsigned int node = 0; node < forces.m(); ++node)
                forces(node, c) += *moment * derivatives[r](b, node);
        return forces;
      }

      /** ∫ θ s : I. */
      double
      energy_on(const Cell &cell)
      {
        double energy = 0;
        add_rule_moments(
          of_energy.integrate(*energy_size, cell, {/*wants_rule*/ true}),
          [&](const Barycentric &point, const double weight, std::vector<double> &entries) {
            const auto [strain, s] = stress_at(cell, point);
            entries.push_back(weight * std::abs(cell.unchecked_jacobian(point).determinant()) *
                              strain * (s[0] + s[1] + s[2]));
          },
          {dim, 0, 1, &energy});
        return energy;
      }

      IntegrationReport report;

    private:
      /** θ and s at a point. */
      std::pair<double, Components>
      stress_at(const Cell &cell, const Barycentric &point) const
      {
        const double strain =
          terms.thermal_strain->on_cell(cell).value_at(cell, point).components[0];
        return {strain, terms.flux(cell, cell.position(point),
                                   {{{strain, 0, 0}, {0, strain, 0}, {0, 0, strain}}})};
      }

      Integrator         of_forces, of_energy;
      const Terms       &terms;
      const unsigned int dim;
      const FieldPointer stress_size, energy_size;
      /** For each reference axis, the monomial coefficients of the derivatives of the basis. */
      std::vector<Matrix> derivatives;
      std::vector<double> moments;
    };
  } // namespace

  ThermalLoad
  integrate_thermal_load(const Discretization     &discretization,
                         const Holes              &holes,
                         const Terms              &terms,
                         const IntegrationControl &control)
  {
    ThermalLoad load;
    if (!terms.thermal_strain)
      return load;
    const DoFLayout &layout = *discretization.layout;
    Halo<double>     halo(layout);
    collectively(layout.communicator(), [&] {
      load.forces.resize(layout.n_owned);
      ThermalIntegrator integrator(terms, *layout.basis, control);
      Cell              cell;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        if (holes.fill(c) != Fill::none)
          {
            discretization.cells->get(c, cell);
            const Matrix forces = integrator.forces_on(cell);
            for (unsigned int node = 0; node < forces.m(); ++node)
              for (unsigned int component = 0; component < forces.n(); ++component)
                halo.at(load.forces.data(), layout.index(c, node, component)) +=
                  forces(node, component);
            load.energy += integrator.energy_on(cell);
          }
      load.report = integrator.report;
    });
    halo.add(load.forces.data(), Slots::plain);
    load.energy = dealii::Utilities::MPI::sum(load.energy, layout.communicator());
    load.report = combine_ranks(load.report, layout.communicator());
    return load;
  }
} // namespace DoGIP::internal
