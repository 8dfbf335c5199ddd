#include <dogip/operators/operator.h>

#include "coefficients/coefficient_access.h"
#include "dofs/read_dof_handler.h"
#include "dofs/vector_access.h"
#include "operators/component_loads.h"
#include "operators/distributed_rows.h"
#include "operators/integrate_load.h"
#include "operators/linear_combination.h"
#include "operators/operator_rows.h"
#include "operators/operator_state.h"
#include "terms/term_list.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {

      template <typename Number>
      void
      remember(const OperatorState<Number> &state, const std::shared_ptr<const void> &distribution)
      {
        constexpr std::size_t capacity = 16;
        auto                 &known    = state.known_distributions;
        if (std::count(known.begin(), known.end(), distribution) == 0)
          known.insert(known.begin(), distribution);
        known.resize(std::min(known.size(), capacity));
      }

      /**
       * Check a result and an argument, and return their entries. Only a distribution that the
       * operator has not seen before can fit on some ranks and not on others, so only then must the
       * ranks agree on the outcome.
       */
      template <typename Number, typename VectorType>
      std::pair<Number *, const Number *>
      checked_entries(VectorType &dst, const VectorType &src, const OperatorState<Number> &state)
      {
        const DoFLayout                    &layout = state.layout();
        std::pair<Number *, const Number *> entries;
        const auto                          check = [&] {
          check_distinct(dst, src);
          entries = {writable_entries(dst, layout), owned_entries(src, layout)};
        };
        const auto is_new = [&](const VectorType &vector) {
          const auto  distribution = distribution_of(vector);
          const auto &known        = state.known_distributions;
          return vector.size() == layout.partitioner->size() && distribution &&
                 distribution != layout.partitioner &&
                 std::count(known.begin(), known.end(), distribution) == 0;
        };
        if (is_new(dst) || is_new(src))
          {
            collectively(layout.communicator(), check);
            remember(state, distribution_of(dst));
            remember(state, distribution_of(src));
            return entries;
          }
        try
          {
            locally(check);
          }
        catch (const ExcInvalidInput &)
          {
            // If this rank alone is wrong, its neighbours get no numbers, but need not wait.
            std::vector<Number> nothing(layout.n_owned, NAN), ignored(layout.n_owned);
            state.cell_operator.apply(ignored.data(), nothing.data());
            throw;
          }
        return entries;
      }

      /** Collective. The owned entries of two arguments. */
      template <typename VectorType>
      auto
      entries_of_both(const VectorType &u, const VectorType &v, const DoFLayout &layout)
      {
        std::array<const typename VectorType::value_type *, 2> entries{};
        collectively(layout.communicator(), [&] {
          entries = {owned_entries(u, layout), owned_entries(v, layout)};
        });
        return entries;
      }
    } // namespace
  }   // namespace internal

  template <int dim, typename Number>
  template <typename ConstraintNumber>
  void
  Operator<dim, Number>::reinit(const dealii::Mapping<dim>                        &mapping,
                                const dealii::DoFHandler<dim>                     &dof_handler,
                                const dealii::AffineConstraints<ConstraintNumber> &constraints,
                                const Coefficients<dim>                           &coefficients,
                                const AdditionalData                              &additional_data)
  {
    state = internal::make_state<Number>(
      internal::read_dof_handler(mapping, dof_handler, internal::copy_lines(constraints)),
      internal::terms_of(coefficients), additional_data);
  }

  template <int dim, typename Number>
  void
  Operator<dim, Number>::reinit(const Operator &other, const Coefficients<dim> &coefficients)
  {
    const auto &model = other.get_state();
    DOGIP_REQUIRE(
      this != &other || !model.is_elastic(),
      "An elastic operator cannot take a diffusion or a reaction in place of its material. "
      "Call ElasticOperator::update_coefficients() with an ElasticMaterial.");
    state = internal::make_state<Number>(model.discretization, internal::terms_of(coefficients),
                                         {model.cell_operator.weights.form, model.control});
  }

  template <int dim, typename Number>
  void
  Operator<dim, Number>::update_coefficients(const Coefficients<dim> &coefficients)
  {
    reinit(*this, coefficients);
  }

  template <int dim, typename Number>
  void
  Operator<dim, Number>::equ(const double    a,
                             const Operator &first,
                             const double    b,
                             const Operator &second)
  {
    state = internal::combine_states<Number>({a, first.get_state()}, {b, second.get_state()});
  }

  template <int dim, typename Number>
  void
  Operator<dim, Number>::set_constrained_diagonal(const Number value)
  {
    DOGIP_REQUIRE(std::isfinite(value),
                  "The diagonal of the constrained rows must be a finite number, but is ", value,
                  '.');
    constrained_diagonal = value;
  }

  template <int dim, typename Number>
  void
  Operator<dim, Number>::clear()
  {
    state.reset();
  }

  template <int dim, typename Number>
  const internal::OperatorState<Number> &
  Operator<dim, Number>::get_state() const
  {
    return *internal::OperatorAccess::state(*this);
  }

  template <int dim, typename Number>
  typename Operator<dim, Number>::size_type
  Operator<dim, Number>::m() const
  {
    return state ? state->layout().partitioner->size() : 0;
  }

  template <int dim, typename Number>
  typename Operator<dim, Number>::size_type
  Operator<dim, Number>::n() const
  {
    return m();
  }

  template <int dim, typename Number>
  template <typename Vector>
  void
  Operator<dim, Number>::initialize_dof_vector(Vector &vector) const
  {
    internal::initialize_vector(vector, get_state().layout());
    internal::remember(*state, internal::distribution_of(vector));
  }

  template <int dim, typename Number>
  template <typename Vector>
  void
  Operator<dim, Number>::vmult(Vector &dst, const Vector &src) const
  {
    const auto [result, argument] = internal::checked_entries(dst, src, get_state());
    state->cell_operator.apply(result, argument, true, constrained_diagonal);
  }

  template <int dim, typename Number>
  template <typename Vector>
  void
  Operator<dim, Number>::vmult_add(Vector &dst, const Vector &src) const
  {
    const auto [result, argument] = internal::checked_entries(dst, src, get_state());
    state->cell_operator.apply(result, argument, false, constrained_diagonal);
  }

  template <int dim, typename Number>
  template <typename Vector>
  void
  Operator<dim, Number>::vmult_plain(Vector &dst, const Vector &src) const
  {
    const auto [result, argument] = internal::checked_entries(dst, src, get_state());
    state->cell_operator.apply_plain(result, argument, internal::Slots::resolved);
  }

  template <int dim, typename Number>
  template <typename Vector>
  double
  Operator<dim, Number>::bilinear_form(const Vector &u, const Vector &v) const
  {
    const internal::DoFLayout &layout = get_state().layout();
    const auto [left, right]          = internal::entries_of_both(u, v, layout);
    std::vector<Number> product(layout.n_owned);
    state->cell_operator.apply_plain(product.data(), left, internal::Slots::plain);
    long double total = 0;
    for (std::uint32_t i = 0; i < layout.n_owned; ++i)
      total += static_cast<long double>(product[i]) * right[i];
    return dealii::Utilities::MPI::sum(static_cast<double>(total), layout.communicator());
  }

  template <int dim, typename Number>
  template <typename Vector>
  dealii::Vector<double>
  Operator<dim, Number>::compute_cell_energies(const Vector &u, const Vector &v) const
  {
    const internal::DoFLayout &layout  = get_state().layout();
    const auto [left, right]           = internal::entries_of_both(u, v, layout);
    const std::vector<double> products = state->cell_operator.cell_products(left, right);
    const internal::CellList &cells    = *state->discretization->cells;
    dealii::Vector<double>    energies;
    internal::collectively(layout.communicator(), [&] {
      energies.reinit(cells.n_active_cells());
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        energies[cells.active_index(c)] = products[c];
    });
    return energies;
  }

  template <int dim, typename Number>
  template <typename Vector>
  IntegrationReport
  Operator<dim, Number>::compute_load(Vector &integrals, const Load<dim> &load) const
  {
    Number *const entries = internal::result_entries(integrals, get_state().layout());
    return internal::assemble_rhs(*state, internal::fields_of(load, *state), {}, entries);
  }

  template <int dim, typename Number>
  template <typename Vector>
  IntegrationReport
  Operator<dim, Number>::compute_rhs(Vector &rhs, const Load<dim> &load) const
  {
    Number *const entries = internal::result_entries(rhs, get_state().layout());
    return internal::assemble_rhs(*state, internal::fields_of(load, *state),
                                  state->discretization->inhomogeneities, entries);
  }

  template <int dim, typename Number>
  template <typename Vector>
  IntegrationReport
  Operator<dim, Number>::compute_rhs(Vector                                  &rhs,
                                     const Load<dim>                         &load,
                                     const dealii::AffineConstraints<double> &constraints) const
  {
    std::vector<double> inhomogeneities;
    internal::collectively(get_mpi_communicator(), [&] {
      inhomogeneities =
        state->discretization->inhomogeneities_of(internal::copy_lines(constraints));
    });
    return internal::assemble_rhs(*state, internal::fields_of(load, *state), inhomogeneities,
                                  internal::result_entries(rhs, state->layout()));
  }

  template <int dim, typename Number>
  template <typename Vector>
  void
  Operator<dim, Number>::compute_diagonal(Vector &diagonal) const
  {
    Number *const entries = internal::result_entries(diagonal, get_state().layout());
    state->cell_operator.compute_diagonal(entries);
    state->layout().for_owned_constrained(
      [&](const std::uint32_t dof) { entries[dof] = constrained_diagonal; });
  }

  template <int dim, typename Number>
  void
  Operator<dim, Number>::compute_matrix(dealii::TrilinosWrappers::SparseMatrix &matrix) const
  {
    const dealii::IndexSet &owned = get_state().layout().partitioner->locally_owned_range();
    internal::OwnedRows     rows  = internal::assemble_owned_rows(*this);
    // The diagonal is the only entry of a constrained row.
    state->layout().for_owned_constrained(
      [&](const std::uint32_t dof) { rows.values[rows.starts[dof]] = constrained_diagonal; });
    internal::fill_matrix(rows, owned, owned, get_mpi_communicator(), matrix);
  }

  template <int dim, typename Number>
  Number
  Operator<dim, Number>::el(const size_type row, const size_type column) const
  {
    DOGIP_REQUIRE(get_state().layout().partitioner->n_mpi_processes() == 1 && row == column &&
                    row < m(),
                  "el() gives the diagonal entries of an operator on one rank only. Use "
                  "compute_diagonal() or compute_matrix().");
    if (state->diagonal.empty())
      {
        state->diagonal.resize(m());
        state->cell_operator.compute_diagonal(state->diagonal.data());
      }
    return state->layout().is_constrained(row) ? constrained_diagonal : state->diagonal[row];
  }

  template <int dim, typename Number>
  IntegrationReport
  Operator<dim, Number>::get_integration_report() const
  {
    return get_state().report;
  }

  template <int dim, typename Number>
  MPI_Comm
  Operator<dim, Number>::get_mpi_communicator() const
  {
    return get_state().layout().communicator();
  }

  template <int dim, typename Number>
  std::size_t
  Operator<dim, Number>::memory_consumption() const
  {
    if (!state)
      return sizeof(*this);
    return sizeof(*this) + vmult_memory_consumption() +
           state->discretization->cells->memory_consumption() +
           internal::bytes(state->discretization->inhomogeneities) +
           internal::bytes(state->contrast_cells) + internal::bytes(state->jump_cells) +
           internal::bytes(state->diagonal);
  }

  template <int dim, typename Number>
  std::size_t
  Operator<dim, Number>::vmult_memory_consumption() const
  {
    return get_state().cell_operator.memory_consumption();
  }

  namespace
  {
    /** The macros below have a parameter with the name of this class. */
    using CellValues = dealii::Vector<double>;
  } // namespace

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define DOGIP_INSTANTIATE_FOR_VECTOR(dim, Number, Vector)                                          \
  template CellValues Operator<dim, Number>::compute_cell_energies(const Vector &, const Vector &) \
    const;                                                                                         \
  template IntegrationReport Operator<dim, Number>::compute_load(Vector &, const Load<dim> &)      \
    const;                                                                                         \
  template void   Operator<dim, Number>::initialize_dof_vector(Vector &) const;                    \
  template void   Operator<dim, Number>::vmult(Vector &, const Vector &) const;                    \
  template void   Operator<dim, Number>::vmult_add(Vector &, const Vector &) const;                \
  template void   Operator<dim, Number>::vmult_plain(Vector &, const Vector &) const;              \
  template double Operator<dim, Number>::bilinear_form(const Vector &, const Vector &) const;      \
  template IntegrationReport Operator<dim, Number>::compute_rhs(Vector &, const Load<dim> &)       \
    const;                                                                                         \
  template IntegrationReport Operator<dim, Number>::compute_rhs(                                   \
    Vector &, const Load<dim> &, const dealii::AffineConstraints<double> &) const;                 \
  template void Operator<dim, Number>::compute_diagonal(Vector &) const

#define DOGIP_INSTANTIATE_REINIT(dim, Number, ConstraintNumber)                                    \
  template void Operator<dim, Number>::reinit(const dealii::Mapping<dim> &,                        \
                                              const dealii::DoFHandler<dim> &,                     \
                                              const dealii::AffineConstraints<ConstraintNumber> &, \
                                              const Coefficients<dim> &, const OperatorOptions &)

#define DOGIP_INSTANTIATE_OPERATOR(dim, Number)                                                    \
  template class Operator<dim, Number>;                                                            \
  DOGIP_INSTANTIATE_REINIT(dim, Number, double);                                                   \
  DOGIP_INSTANTIATE_REINIT(dim, Number, float);                                                    \
  DOGIP_INSTANTIATE_FOR_VECTOR(dim, Number, internal::DistributedVector<Number>);                  \
  DOGIP_INSTANTIATE_FOR_VECTOR(dim, Number, dealii::Vector<Number>)
    // NOLINTEND(bugprone-macro-parentheses)

  DOGIP_INSTANTIATE_OPERATOR(2, double);
  DOGIP_INSTANTIATE_OPERATOR(3, double);
  DOGIP_INSTANTIATE_OPERATOR(2, float);
  DOGIP_INSTANTIATE_OPERATOR(3, float);
  DOGIP_INSTANTIATE_FOR_VECTOR(2, double, dealii::TrilinosWrappers::MPI::Vector);
  DOGIP_INSTANTIATE_FOR_VECTOR(3, double, dealii::TrilinosWrappers::MPI::Vector);
} // namespace DoGIP
