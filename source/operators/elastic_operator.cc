#include "dofs/read_dof_handler.h"
#include "dofs/vector_access.h"
#include "fe/element_basis.h"
#include "operators/component_loads.h"
#include "operators/integration_reports.h"
#include "operators/operator_state.h"
#include "terms/term_list.h"
#include <dogip/operators/elastic_operator.h>

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** Collective. The right-hand side of assemble_rhs(), with the forces of the thermal strain.
       */
      template <int dim, typename Number>
      IntegrationReport
      assemble_elastic_rhs(const OperatorState<Number> &state,
                           const ElasticLoad<dim>      &load,
                           const std::vector<double>   &inhomogeneities,
                           Number                      *rhs)
      {
        const IntegrationReport report = assemble_rhs(state, fields_of(load), inhomogeneities, rhs);
        if (!state.terms.thermal_strain)
          return report;
        std::vector<double> forces = state.thermal_load().forces;
        condense(state.layout(), forces.data());
        std::transform(forces.begin(), forces.end(), rhs, rhs, std::plus<>());
        return worse_of(report, state.thermal_load().report);
      }
    } // namespace
  }   // namespace internal

  template <int dim, typename Number>
  void
  ElasticOperator<dim, Number>::reinit(const dealii::Mapping<dim>              &mapping,
                                       const dealii::DoFHandler<dim>           &dof_handler,
                                       const dealii::AffineConstraints<double> &constraints,
                                       const ElasticMaterial<dim>              &material,
                                       const OperatorOptions                   &additional_data)
  {
    using namespace internal;
    element_basis(dof_handler, dim);
    const Terms terms = terms_of(material);
    OperatorAccess::set_state(
      *this,
      make_state<Number>(read_dof_handler(mapping, dof_handler, copy_lines(constraints), dim),
                         terms, additional_data));
  }

  template <int dim, typename Number>
  void
  ElasticOperator<dim, Number>::update_coefficients(const ElasticMaterial<dim> &material)
  {
    using namespace internal;
    const OperatorState<Number> &old = OperatorAccess::elastic_state(*this);
    OperatorAccess::set_state(*this,
                              make_state<Number>(old.discretization, terms_of(material),
                                                 {old.cell_operator.weights.form, old.control}));
  }

  template <int dim, typename Number>
  template <typename Vector>
  IntegrationReport
  ElasticOperator<dim, Number>::compute_rhs(Vector &rhs, const ElasticLoad<dim> &load) const
  {
    using namespace internal;
    const OperatorState<Number> &own = OperatorAccess::elastic_state(*this);
    return assemble_elastic_rhs(own, load, own.discretization->inhomogeneities,
                                result_entries(rhs, own.layout()));
  }

  template <int dim, typename Number>
  template <typename Vector>
  IntegrationReport
  ElasticOperator<dim, Number>::compute_rhs(
    Vector                                  &rhs,
    const ElasticLoad<dim>                  &load,
    const dealii::AffineConstraints<double> &constraints) const
  {
    using namespace internal;
    const OperatorState<Number> &own = OperatorAccess::elastic_state(*this);
    std::vector<double>          inhomogeneities;
    collectively(own.layout().communicator(), [&] {
      inhomogeneities = own.discretization->inhomogeneities_of(copy_lines(constraints));
    });
    return assemble_elastic_rhs(own, load, inhomogeneities, result_entries(rhs, own.layout()));
  }

  template <int dim, typename Number>
  template <typename Vector>
  IntegrationReport
  ElasticOperator<dim, Number>::compute_load(Vector &integrals, const ElasticLoad<dim> &load) const
  {
    using namespace internal;
    const OperatorState<Number> &own = OperatorAccess::elastic_state(*this);
    return assemble_rhs(own, fields_of(load), {}, result_entries(integrals, own.layout()));
  }

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define DOGIP_INSTANTIATE_ELASTIC_RHS(dim, Number, Vector)                                         \
  template IntegrationReport ElasticOperator<dim, Number>::compute_load(                           \
    Vector &, const ElasticLoad<dim> &) const;                                                     \
  template IntegrationReport ElasticOperator<dim, Number>::compute_rhs(                            \
    Vector &, const ElasticLoad<dim> &) const;                                                     \
  template IntegrationReport ElasticOperator<dim, Number>::compute_rhs(                            \
    Vector &, const ElasticLoad<dim> &, const dealii::AffineConstraints<double> &) const

#define DOGIP_INSTANTIATE_ELASTIC(dim, Number)                                                     \
  template class ElasticOperator<dim, Number>;                                                     \
  DOGIP_INSTANTIATE_ELASTIC_RHS(dim, Number, internal::DistributedVector<Number>);                 \
  DOGIP_INSTANTIATE_ELASTIC_RHS(dim, Number, dealii::Vector<Number>)
  // NOLINTEND(bugprone-macro-parentheses)

  DOGIP_INSTANTIATE_ELASTIC(2, double);
  DOGIP_INSTANTIATE_ELASTIC(3, double);
  DOGIP_INSTANTIATE_ELASTIC(2, float);
  DOGIP_INSTANTIATE_ELASTIC(3, float);
  DOGIP_INSTANTIATE_ELASTIC_RHS(2, double, dealii::TrilinosWrappers::MPI::Vector);
  DOGIP_INSTANTIATE_ELASTIC_RHS(3, double, dealii::TrilinosWrappers::MPI::Vector);
} // namespace DoGIP
