#include "geometry/points.h"
#include "results/cell_solution.h"
#include "results/point_search.h"
#include <dogip/results/probes.h>

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** Collective. For each place on all ranks, the first @p n entries of evaluate(function,
       * place). */
      template <typename Function>
      std::vector<std::vector<double>>
      evaluate_at(const std::vector<ProbePlace>   &places,
                  const OperatorState<double>     &state,
                  const DistributedVector<double> &solution,
                  const std::size_t                n,
                  const Function                  &evaluate)
      {
        CellSolution        function(state, solution);
        std::vector<double> all(places.size() * n, 0.);
        collectively(state.layout().communicator(), [&] {
          for (std::size_t p = 0; p < places.size(); ++p)
            if (places[p].cell != dealii::numbers::invalid_unsigned_int)
              {
                function.reinit(places[p].cell);
                std::copy_n(evaluate(function, places[p]).begin(), n, &all[p * n]);
              }
        });
        if (!all.empty())
          dealii::Utilities::MPI::sum(all, state.layout().communicator(), all);
        std::vector<std::vector<double>> results;
        for (auto first = all.begin(); first != all.end(); first += n)
          results.emplace_back(first, first + n);
        return results;
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  Probes<dim>::Probes(const Operator<dim>                   &matrix,
                      const std::vector<dealii::Point<dim>> &points,
                      const bool                             has_curved_boundary)
    : state(internal::OperatorAccess::state(matrix))
  {
    std::vector<internal::Position> positions;
    for (const dealii::Point<dim> &point : points)
      {
        const internal::Position &own = positions.emplace_back(internal::to_position(point));
        DOGIP_REQUIRE(std::isfinite(internal::norm(own)), "The probe at ",
                      internal::to_string(own, dim), " is not a finite point.");
      }
    places = std::make_shared<std::vector<internal::ProbePlace>>(
      internal::find_points(*state, positions, has_curved_boundary));
    gradient_places = std::make_shared<std::vector<internal::ProbePlace>>(
      internal::avoid_slivers(*state, positions, *places));
  }

  template <int dim>
  void
  Probes<dim>::reinit(const Operator<dim> &matrix)
  {
    const auto &other = internal::OperatorAccess::state(matrix);
    internal::collectively(state->layout().communicator(), [&] {
      if (!state->discretization->has_dofs_of(*other->discretization))
        internal::fail("Probes can go on to another operator only if that has the same DoFs, cells "
                       "and constraints.");
    });
    state = other;
  }

  template <int dim>
  std::vector<std::vector<double>>
  Probes<dim>::values(const VectorType &solution) const
  {
    return internal::evaluate_at(
      *places, *state, solution, state->layout().n_components,
      [](const auto &function, const auto &place) { return function.value(place.point); });
  }

  template <int dim>
  std::vector<std::vector<double>>
  Probes<dim>::fluxes(const VectorType &solution) const
  {
    return internal::evaluate_at(
      *gradient_places, *state, solution, state->is_elastic() ? internal::n_symmetric(dim) : dim,
      [](const auto &function, const auto &place) {
        internal::Components flux = function.flux(place.target, place.point);
        flux[2]                   = flux[dim == 2 ? 5 : 2];
        return flux;
      });
  }

  template <int dim>
  std::vector<double>
  Probes<dim>::von_mises_stresses(const VectorType &solution) const
  {
    DOGIP_REQUIRE(state->is_elastic(), "Only the solution of an ElasticOperator has stresses.");
    std::vector<double> sizes;
    for (const std::vector<double> &size : internal::evaluate_at(
           *gradient_places, *state, solution, 1, [](const auto &function, const auto &place) {
             return std::array{internal::von_mises(function.flux(place.target, place.point))};
           }))
      sizes.push_back(size[0]);
    return sizes;
  }

  template class Probes<2>;
  template class Probes<3>;
} // namespace DoGIP
