#ifndef dogip_internal_fe_pin_lookup_h
#define dogip_internal_fe_pin_lookup_h

#include "geometry/points.h"
#include <dogip/fe/pins.h>

namespace DoGIP::internal
{
  /** Finds the Pins, the vertices and edges that can take Dirichlet values, on a cell. */
  class PinLookup
  {
  public:
    /** Store those @p pins whose ids are keys of @p wanted. */
    template <int dim, typename Map>
    PinLookup(const Pins<dim> &pins, const Map &wanted)
    {
      for (const auto &[id, edges] : pins)
        for (std::size_t i = 0; i < edges.size() && wanted.count(id) > 0; ++i)
          {
            const Position a = to_position(edges[i][0]), b = to_position(edges[i][1]);
            // A cell can have one end of an edge without the other.
            for (const auto &[from, to] : {std::pair(a, b), std::pair(a, a), std::pair(b, b)})
              ends.emplace(from, std::pair(to, id));
          }
    }

    bool
    empty() const
    {
      return ends.empty();
    }

    /**
     * Call visit(id, vertices) for each pin on the cell, where `vertices` is a bit mask of the
     * cell's vertices that belong to the pin.
     */
    template <typename Visitor>
    void
    for_each(const Cell &cell, const Visitor &visit) const
    {
      for (unsigned int v = 0; v <= cell.dim; ++v)
        for (auto [pin, last] = ends.equal_range(cell.vertices[v]); pin != last; ++pin)
          for (unsigned int w = 0; w <= cell.dim; ++w)
            if (cell.vertices[w] == pin->second.first)
              visit(pin->second.second, 1U << v | 1U << w);
    }

  private:
    std::multimap<Position, std::pair<Position, unsigned int>> ends;
  };
} // namespace DoGIP::internal

#endif
