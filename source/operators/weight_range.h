#ifndef dogip_internal_operators_weight_range_h
#define dogip_internal_operators_weight_range_h

#include "base/collective.h"
#include "operators/cell_operator.h"

namespace DoGIP::internal
{
  /** About the size of the largest weight on this rank, from one row of each batch. */
  template <typename Number>
  double
  largest_weight(const Weights<Number> &weights)
  {
    double largest = 0;
    for (unsigned int batch = 0; batch < weights.places.size(); ++batch)
      for (unsigned int t = 0; t < weights.n_summands(); ++t)
        if (const auto view = weights.view(batch, t); view.kind != WeightKind::none)
          {
            // Rows of geometry alone come first, and do not tell the coefficient's size.
            const unsigned int row = view.shape.n_unscaled > 0 ? view.shape.n_entries - 1 : 0;
            for (unsigned int lane = 0; lane < batch_size; ++lane)
              largest = std::max<double>(largest, std::abs(view.rows[row * batch_size + lane]));
          }
    return largest;
  }

  /** Collective. @throws if weights whose largest has this size on each rank do not fit the type.
   */
  template <typename Number>
  void
  check_range_of_weights(const double largest_on_rank, MPI_Comm communicator)
  {
    constexpr bool   is_float = std::is_same_v<Number, float>;
    constexpr double limit    = is_float ? 1e30 : 1e300;
    const double     largest  = dealii::Utilities::MPI::max(largest_on_rank, communicator);
    DOGIP_REQUIRE(largest == 0 || (largest > 1 / limit && largest < limit),
                  "The weights have a size of ", largest,
                  is_float ? ", which float cannot hold. Use double, or other units." :
                             ", which double cannot hold. Use other units.");
  }
} // namespace DoGIP::internal

#endif
