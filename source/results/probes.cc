#include "geometry/points.h"
#include "results/cell_solution.h"
#include "results/point_search.h"
#include <dogip/results/probes.h>

namespace DoGIP
{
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
  }

  template <int dim>
  std::vector<std::vector<double>>
  Probes<dim>::evaluate(const VectorType &solution, const bool is_flux) const
  {
    const std::size_t n = is_flux ? (state->fields.stiffness ? internal::n_symmetric(dim) : dim) :
                                    state->layout().n_components;
    internal::CellSolution function(*state, solution);
    std::vector<double>    all(places->size() * n, 0.);
    internal::collectively(state->layout().communicator(), [&] {
      for (std::size_t p = 0; p < places->size(); ++p)
        if (const internal::ProbePlace &place = (*places)[p];
            place.cell != dealii::numbers::invalid_unsigned_int)
          {
            function.reinit(place.cell);
            if (is_flux)
              {
                internal::Components flux = function.flux(place.point);
                flux[2]                   = flux[dim == 2 ? 5 : 2];
                std::copy_n(flux.begin(), n, &all[p * n]);
              }
            else
              std::copy_n(function.value(place.point).begin(), n, &all[p * n]);
          }
    });
    if (!all.empty())
      dealii::Utilities::MPI::sum(all, state->layout().communicator(), all);
    std::vector<std::vector<double>> results;
    for (auto first = all.begin(); first != all.end(); first += n)
      results.emplace_back(first, first + n);
    return results;
  }

  template <int dim>
  std::vector<std::vector<double>>
  Probes<dim>::values(const VectorType &solution) const
  {
    return evaluate(solution, false);
  }

  template <int dim>
  std::vector<std::vector<double>>
  Probes<dim>::fluxes(const VectorType &solution) const
  {
    return evaluate(solution, true);
  }

  template class Probes<2>;
  template class Probes<3>;
} // namespace DoGIP
