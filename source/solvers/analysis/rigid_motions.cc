#include "solvers/analysis/rigid_motions.h"
#include "base/collective.h"
#include "dofs/halo.h"

namespace DoGIP::internal
{
  std::vector<Position>
  positions_of_dofs(const DoFLayout &layout, const CellList &cells)
  {
    std::vector<Position> positions(layout.n_local);
    collectively(layout.communicator(), [&] {
      Cell cell;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          cells.get(c, cell);
          for (unsigned int node = 0; node < layout.basis->size(); ++node)
            std::fill_n(&positions[layout.dof(layout.index(c, node))], layout.n_components,
                        cell.position(layout.basis->nodes[node]));
        }
    });
    return positions;
  }

  std::vector<double>
  coordinates_of_dofs(const DoFLayout &layout, const CellList &cells)
  {
    std::vector<double> coordinates(layout.n_local, 0.);
    collectively(layout.communicator(), [&] {
      Cell cell;
      for (unsigned int c = 0; c < layout.n_cells; ++c)
        {
          cells.get(c, cell);
          for (unsigned int node = 0; node < layout.basis->size(); ++node)
            if (const std::uint32_t index = layout.index(c, node); index < layout.zero_slot())
              std::copy_n(cell.position(layout.basis->nodes[node]).begin(), cell.dim,
                          &coordinates[layout.dof(index)]);
        }
    });
    Halo<double> halo(layout);
    halo.read(coordinates.data(), Slots::plain);
    std::copy_n(halo.data(), layout.n_local - layout.n_owned, coordinates.begin() + layout.n_owned);
    return coordinates;
  }

  Position
  Ball::rotation(const unsigned int dim, const Motion &motion) const
  {
    return shifted({},
                   dim == 3 ? Position{motion[3], motion[4], motion[5]} : Position{0, 0, motion[2]},
                   radius > 0 ? 1 / radius : 0);
  }

  std::string
  Ball::describe(const unsigned int dim, const Motion &motion) const
  {
    const auto tidy = [](Position vector, const double unit) {
      for (double &entry : vector)
        entry = std::abs(entry) < 1e-9 * unit ? 0 : entry;
      return vector;
    };
    const auto direction = [&](const Position &vector) {
      const Position    unit = tidy(shifted({}, vector, 1 / norm(vector)), 1);
      const auto *const axis =
        std::find_if(unit.begin(), unit.end(), [](const double entry) { return entry != 0; });
      return std::count(unit.begin(), unit.end(), 0.) == 2 ?
               std::string(1, "xyz"[axis - unit.begin()]) :
               to_string(unit, dim);
    };
    const Position shift = {motion[0], motion[1], dim == 3 ? motion[2] : 0},
                   spin  = rotation(dim, motion);
    if (norm(spin) * radius <= 1e-9 * norm(shift))
      return "a translation along " + direction(shift);
    const std::string pivot =
      to_string(tidy(shifted(centre, cross(spin, shift), 1 / dot(spin, spin)), radius), dim);
    return dim == 2 ? "a rotation about " + pivot :
                      "a rotation about the axis along " + direction(spin) + " through " + pivot;
  }
} // namespace DoGIP::internal
