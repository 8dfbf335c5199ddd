#ifndef dogip_fe_pins_h
#define dogip_fe_pins_h

#include <deal.II/base/point.h>
#include <deal.II/base/types.h>

#include <array>
#include <map>
#include <vector>

namespace DoGIP
{
  /**
   * Pins are vertices and edges of a mesh that can take Dirichlet values. They are grouped by ids
   * that no face has. deal.II has no such ids, so each pin is given by the exact positions of its
   * two ends, which coincide for a vertex.
   */
  template <int dim>
  using Pins = std::map<dealii::types::boundary_id, std::vector<std::array<dealii::Point<dim>, 2>>>;
} // namespace DoGIP

#endif
