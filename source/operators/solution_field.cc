#include "coefficients/cell_values_field.h"
#include "coefficients/coefficient_access.h"
#include "coefficients/symmetric_value.h"
#include "dofs/triangulation_cells.h"
#include "dofs/vector_access.h"
#include "operators/operator_state.h"
#include "operators/sampled_solution.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** The field behind Coefficient::from_solution(). A finite element function is smooth on each
       * cell. */
      template <int dim, typename Function>
      class SolutionField : public Field
      {
        using Result                    = typename Function::result_type;
        static constexpr bool is_scalar = std::is_same_v<Result, double>;

      public:
        SolutionField(const std::shared_ptr<const Discretization> &discretization,
                      const double                                *entries,
                      Function                                     function,
                      const bool                                   uses_gradient)
          : Field(!is_scalar)
          , indices(dynamic_cast<const TriangulationCells<dim> &>(*discretization->cells)
                      .get_triangulation())
          , function(std::move(function))
          , solution(discretization, entries, uses_gradient)
        {}

        Value
        value(const Cell &cell, const Position &point) const override
        {
          solution.reinit(indices.of(cell));
          return value_of(point, solution.at(point));
        }

        Value
        value_at(const Cell &cell, const Barycentric &point) const override
        {
          solution.reinit(indices.of(cell));
          return value_of(cell.position(point), solution.at(cell, point));
        }

        void
        scalar_values(const Cell &cell, const Samples &samples, double *values) const override
        {
          if (samples.rule == nullptr)
            return Field::scalar_values(cell, samples, values);
          solution.reinit(indices.of(cell));
          auto point = samples.positions.begin();
          for (const SampledSolution::Sample &sample : solution.at(cell, *samples.rule))
            *values++ = value_of(*point++, sample).components[0];
        }

      private:
        Value
        value_of(const Position &point, const SampledSolution::Sample &sample) const
        {
          dealii::Tensor<2, dim> gradient;
          for (unsigned int c = 0; c < dim; ++c)
            gradient[c] = to_point<dim>(sample.gradient[c]);
          const Result result =
            function(to_point<dim>(point), to_point<dim>(sample.value), gradient);
          if constexpr (is_scalar)
            return Value::scalar(result);
          else if constexpr (std::is_same_v<Result, VoigtMatrix<dim>>)
            return stiffness_value(dim, result.data(), stiffness);
          else
            return symmetric_value(result, &point);
        }

        const ActiveIndices<dim> indices;
        const Function           function;
        mutable SampledSolution  solution;
        /** The last value, if that is a stiffness. */
        mutable Voigt stiffness{};
      };
    } // namespace
  }   // namespace internal

  template <int dim>
  template <typename Vector>
  Coefficient<dim>
  Coefficient<dim>::from_solution_map(const Operator<dim, double> &matrix,
                                      const Vector                &u,
                                      const AnySolutionMap        &function,
                                      const unsigned int           n_components,
                                      const bool                   uses_gradient)
  {
    using namespace internal;
    const auto      &discretization = OperatorAccess::state(matrix)->discretization;
    const DoFLayout &layout         = *discretization->layout;
    DOGIP_REQUIRE(n_components == layout.n_components,
                  "The callable of from_solution() takes a function of ", n_components,
                  " component(s), but the operator has ", layout.n_components, '.');
    const double *entries = nullptr;
    collectively(layout.communicator(), [&] { entries = owned_entries(u, layout); });
    return CoefficientAccess::wrap<dim>(std::visit(
      [&](const auto &own) -> FieldPointer {
        return std::make_shared<SolutionField<dim, std::decay_t<decltype(own)>>>(
          discretization, entries, own, uses_gradient);
      },
      function));
  }

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define DOGIP_INSTANTIATE_FROM_SOLUTION(dim, Vector)                                               \
  template Coefficient<dim> Coefficient<dim>::from_solution_map(                                   \
    const Operator<dim, double> &, const Vector &, const AnySolutionMap &, unsigned int, bool)
  // NOLINTEND(bugprone-macro-parentheses)

  DOGIP_INSTANTIATE_FROM_SOLUTION(2, internal::DistributedVector<double>);
  DOGIP_INSTANTIATE_FROM_SOLUTION(3, internal::DistributedVector<double>);
  DOGIP_INSTANTIATE_FROM_SOLUTION(2, dealii::Vector<double>);
  DOGIP_INSTANTIATE_FROM_SOLUTION(3, dealii::Vector<double>);
  DOGIP_INSTANTIATE_FROM_SOLUTION(2, dealii::TrilinosWrappers::MPI::Vector);
  DOGIP_INSTANTIATE_FROM_SOLUTION(3, dealii::TrilinosWrappers::MPI::Vector);
} // namespace DoGIP
