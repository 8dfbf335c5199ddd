#include "fe/cell_order.h"

#include <deal.II/base/utilities.h>
#include <deal.II/dofs/dof_accessor.h>

#include "geometry/points.h"

namespace DoGIP::internal
{
  namespace
  {
    /** hilbert_order() for a fixed dim. The points are first snapped to an integer lattice. */
    template <int dim>
    std::vector<unsigned int>
    order_along_curve(const std::vector<Position> &points)
    {
      Assert(!points.empty(), dealii::ExcInternalError());
      // Bits per axis. Those of all axes must fit into one 64-bit key.
      constexpr int n_bits = 16;
      Position      lowest{};
      double        extent = std::numeric_limits<double>::min();
      for (unsigned int i = 0; i < dim; ++i)
        {
          const Interval range = extent_of(points.data(), points.size(), i);
          lowest[i]            = range.lowest;
          extent               = std::max(extent, range.length());
        }

      std::vector<std::array<std::uint64_t, dim>> lattice(points.size());
      for (unsigned int p = 0; p < points.size(); ++p)
        for (unsigned int i = 0; i < dim; ++i)
          lattice[p][i] = (points[p][i] - lowest[i]) / extent * ((1 << n_bits) - 1);
      lattice = dealii::Utilities::inverse_Hilbert_space_filling_curve<dim>(lattice, n_bits);

      std::vector<std::pair<std::uint64_t, unsigned int>> keys;
      for (unsigned int p = 0; p < points.size(); ++p)
        keys.emplace_back(dealii::Utilities::pack_integers<dim>(lattice[p], n_bits), p);
      std::sort(keys.begin(), keys.end());
      std::vector<unsigned int> order(keys.size());
      std::transform(keys.begin(), keys.end(), order.begin(),
                     [](const auto &key) { return key.second; });
      return order;
    }

    /** Whether most cells share a vertex with the next in the list, judged from a sample. */
    template <typename Iterator>
    bool
    are_in_local_order(const std::vector<Iterator> &cells)
    {
      // A bounded sample keeps the test cheap on large meshes.
      constexpr std::size_t max_n_pairs = 997;
      // An order with a few jumps is still good enough to keep.
      constexpr double min_touching_share = 0.8;
      unsigned int     n_pairs = 0, n_touching = 0;
      for (std::size_t c = 0; c + 1 < cells.size(); c += cells.size() / max_n_pairs + 1, ++n_pairs)
        {
          bool touch = false;
          for (const unsigned int v : cells[c]->vertex_indices())
            for (const unsigned int w : cells[c + 1]->vertex_indices())
              touch = touch || cells[c]->vertex_index(v) == cells[c + 1]->vertex_index(w);
          n_touching += touch ? 1 : 0;
        }
      return n_touching >= min_touching_share * n_pairs;
    }
  } // namespace

  std::vector<unsigned int>
  hilbert_order(const unsigned int dim, const std::vector<Position> &points)
  {
    return dim == 2 ? order_along_curve<2>(points) : order_along_curve<3>(points);
  }

  template <int dim>
  std::vector<typename dealii::DoFHandler<dim>::active_cell_iterator>
  ordered_cells(const dealii::DoFHandler<dim> &dof_handler)
  {
    std::vector<typename dealii::DoFHandler<dim>::active_cell_iterator> cells, sorted;
    cells.reserve(dof_handler.get_triangulation().n_active_cells());
    for (const auto &cell : dof_handler.active_cell_iterators())
      if (cell->is_locally_owned())
        cells.push_back(cell);
    if (are_in_local_order(cells))
      return cells;

    std::vector<Position> centres(cells.size());
    std::transform(cells.begin(), cells.end(), centres.begin(),
                   [](const auto &cell) { return to_position(cell->center()); });
    for (const unsigned int c : hilbert_order(dim, centres))
      sorted.push_back(cells[c]);
    return sorted;
  }

  template decltype(ordered_cells<2>) ordered_cells<2>;
  template decltype(ordered_cells<3>) ordered_cells<3>;
} // namespace DoGIP::internal
