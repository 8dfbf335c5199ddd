#include "results/group_means.h"

#include "coefficients/basic_fields.h"
#include "results/cell_solution.h"

namespace DoGIP::internal
{
  GroupMeans
  find_group_means(const OperatorState<double>     &state,
                   const DistributedVector<double> &solution,
                   const ResultGroup               &group,
                   const std::string               &name)
  {
    // A load of one on the group gives the integral of each basis function over it.
    FieldsById ones;
    for (const unsigned int id : group.ids)
      ones[id] = make_constant_field(1);
    const ComponentLoad load   = group.is_of_faces ?
                                   ComponentLoad{{}, ones} :
                                   ComponentLoad{make_material_field(ones, make_constant_field(0))};
    const DoFLayout    &layout = state.layout();
    std::vector<double> integrals(layout.n_owned, 0.);
    integrate_load(*state.discretization, state.holes, load, state.control, Slots::plain,
                   integrals.data());

    const double *const entries = entries_of(state, solution);
    std::vector<double> sums(4, 0.);
    for (std::uint32_t first = 0; first < layout.n_owned; first += layout.n_components)
      {
        sums.back() += integrals[first];
        for (unsigned int c = 0; c < layout.n_components; ++c)
          sums[c] += integrals[first] * entries[first + c];
      }
    dealii::Utilities::MPI::sum(sums, layout.communicator(), sums);
    DOGIP_REQUIRE(sums.back() > 0, "The group '", name,
                  "' holds no material, so there is nothing to report on it.");
    return {sums.back(), shifted({}, {sums[0], sums[1], sums[2]}, 1 / sums.back())};
  }
} // namespace DoGIP::internal
