#include "integration/flat_interfaces.h"

#include <cmath>

namespace DoGIP::internal
{
  namespace
  {
    /**
     * Probes move inwards by the first over the share of the cell that their simplex fills, but by
     * no more than the second. Both are empirical.
     */
    constexpr double probe_inset_volume = 1e-12, max_probe_inset = 1e-2;

    /** How far probes lie from a contact, as shares of the way to a vertex. Empirical. */
    constexpr double near_probe = 1e-4, far_probe = 2e-2;

    /** A plane is tested at least this far to each side, well above the error of a root. */
    constexpr double min_plane_gap = 1e-11;

    /** That gap also covers this many times the relative noise of the function. Empirical. */
    constexpr int plane_noise_margin = 16;

    /** Where a plane is tested between two corners: off centre, to avoid symmetries. */
    constexpr double golden_section = 0.382;
  } // namespace

  int
  sign_if_touching(const ScalarFunction  &function,
                   const Simplex         &simplex,
                   const SampledFunction &samples,
                   const double           noise)
  {
    const Barycentric              centre   = simplex.map(centroid(simplex.dim));
    const int                      sign     = function(centre) < 0 ? -1 : 1;
    const std::vector<Barycentric> contacts = samples.points_without(sign, noise);
    // If the interface enters beside a sample, it does so on the way to some vertex. The probes
    // keep off the faces by more than the error of a root, and give up a negligible volume for it.
    const double inset = std::min(probe_inset_volume / simplex.fraction, max_probe_inset);
    for (const double distance : {0., near_probe, far_probe})
      for (const Barycentric &contact : contacts)
        for (unsigned int v = 0; v <= (distance > 0 ? simplex.dim : 0); ++v)
          if (const Barycentric probe =
                between(simplex.map(contact), simplex.vertices[v], distance);
              sign * function(between(probe, centre, inset)) < -noise)
            return 0;
    return contacts.empty() ? 0 : sign;
  }

  std::optional<Barycentric>
  find_plane(const ScalarFunction  &function,
             const Simplex         &simplex,
             const SampledFunction &samples,
             const double           noise)
  {
    const Barycentric &values = samples.vertex_values;
    const auto [least, most] =
      std::minmax_element(values.begin(), values.begin() + simplex.dim + 1);
    const unsigned int low = least - values.begin(), high = most - values.begin();
    if (!(values[low] < -noise && values[high] > noise))
      return std::nullopt;

    // The roots on the edges from one vertex of each sign fix the linear function.
    Barycentric              linear{};
    std::vector<Barycentric> corners;
    linear[low]            = -1;
    const auto extrapolate = [&](const unsigned int from, const unsigned int to) {
      std::vector<double> roots;
      append_roots(function, simplex.vertices[from], simplex.vertices[to], true, noise, roots);
      linear[to] = roots.empty() ? 0 : linear[from] * (1 - 1 / roots[0]);
    };
    extrapolate(low, high);
    for (unsigned int v = 0; v <= simplex.dim; ++v)
      if (std::abs(values[v]) <= noise)
        corners.push_back(simplex.vertices[v]);
      else if (v != low && v != high)
        extrapolate(values[v] < 0 ? high : low, v);
    for (unsigned int i = 0; i <= simplex.dim; ++i)
      for (unsigned int j = 0; j <= simplex.dim; ++j)
        if (linear[i] < 0 && linear[j] > 0)
          corners.push_back(
            between(simplex.vertices[i], simplex.vertices[j], linear[i] / (linear[i] - linear[j])));
    if (!(linear[high] > 0) || !samples.has_signs_of(linear))
      return std::nullopt;

    // The sign must change within a hair of that plane, also away from the edges.
    const double hair =
      std::max(min_plane_gap, plane_noise_margin * noise / (samples.highest - samples.lowest));
    for (const Barycentric &first : corners)
      for (const Barycentric &second : corners)
        if (const Barycentric point = between(first, second, golden_section);
            &first != &second && !(function(between(point, simplex.vertices[low], hair)) < 0 &&
                                   function(between(point, simplex.vertices[high], hair)) >= 0))
          return std::nullopt;
    return linear;
  }
} // namespace DoGIP::internal
