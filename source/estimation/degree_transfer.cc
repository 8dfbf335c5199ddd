#include "estimation/degree_transfer.h"

#include "dofs/halo.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The values of the polynomials of @p low at the nodes of @p high, whose vertex v is the
     * vertex places[v] of the former. */
    std::vector<double>
    interpolation_matrix(const LagrangeBasis &low,
                         const LagrangeBasis &high,
                         const VertexOrder   &places)
    {
      std::vector<Barycentric> points(high.size());
      for (unsigned int node = 0; node < high.size(); ++node)
        for (unsigned int v = 0; v <= high.dim; ++v)
          points[node][places[v]] = high.nodes[node][v];
      const Matrix values = low.values(points);
      return {&values(0, 0), &values(0, 0) + std::size_t(values.m()) * values.n()};
    }

    /** Call visit(dof, indices, weights) once for each owned DoF of the high degree, whose value is
     * the weighted sum of those of the low degree at the indices. */
    template <typename Visitor>
    void
    for_each_row(const Discretization &from, const Discretization &to, const Visitor &visit)
    {
      const DoFLayout                           &low = *from.layout, &high = *to.layout;
      const std::vector<unsigned int>            positions = from.positions_of_active_cells();
      std::map<VertexOrder, std::vector<double>> matrices;
      std::vector<bool>                          is_done(high.n_owned, false);
      std::vector<std::uint32_t>                 indices(low.basis->size());
      for (unsigned int c = 0; c < high.n_cells; ++c)
        {
          // The two operators may have ordered the cells and their vertices differently.
          const unsigned int position  = positions[to.cells->active_index(c)];
          const VertexOrder  low_order = from.cells->vertex_order(position),
                            high_order = to.cells->vertex_order(c);
          VertexOrder places{};
          for (unsigned int v = 0; v < places.size(); ++v)
            places[v] =
              std::find(low_order.begin(), low_order.end(), high_order[v]) - low_order.begin();
          std::vector<double> &matrix = matrices[places];
          if (matrix.empty())
            matrix = interpolation_matrix(*low.basis, *high.basis, places);

          for (unsigned int component = 0; component < high.n_components; ++component)
            {
              for (unsigned int node = 0; node < indices.size(); ++node)
                indices[node] = low.index(position, node, component);
              for (unsigned int node = 0; node < high.basis->size(); ++node)
                if (const std::uint32_t dof = high.dof(high.index(c, node, component));
                    dof < high.n_owned && !is_done[dof])
                  {
                    is_done[dof] = true;
                    visit(dof, indices, &matrix[node * indices.size()]);
                  }
            }
        }
    }
  } // namespace

  void
  raise_degree(const Discretization                   &low,
               const Discretization                   &high,
               std::vector<DistributedVector<double>> &functions)
  {
    std::vector<DistributedVector<double>> raised(
      functions.size(), DistributedVector<double>(high.layout->partitioner));
    std::vector<Halo<double>> halos(functions.size(), Halo<double>(*low.layout));
    for (std::size_t f = 0; f < functions.size(); ++f)
      halos[f].read(functions[f].begin(), Slots::plain);
    for_each_row(low, high,
                 [&](const std::uint32_t dof, const std::vector<std::uint32_t> &indices,
                     const double *weights) {
                   for (std::size_t f = 0; f < functions.size(); ++f)
                     {
                       // Taking the first value off keeps a constant exact.
                       const double offset = halos[f].at(functions[f].begin(), indices[0]);
                       double       sum    = 0;
                       for (std::size_t i = 0; i < indices.size(); ++i)
                         sum +=
                           weights[i] * (halos[f].at(functions[f].begin(), indices[i]) - offset);
                       raised[f].local_element(dof) = offset + sum;
                     }
                 });
    functions.swap(raised);
  }

  std::vector<DistributedVector<double>>
  lower_loads(const Discretization                         &low,
              const Discretization                         &high,
              const std::vector<DistributedVector<double>> &loads)
  {
    std::vector<DistributedVector<double>> lowered(
      loads.size(), DistributedVector<double>(low.layout->partitioner));
    std::vector<Halo<double>> halos(loads.size(), Halo<double>(*low.layout));
    for_each_row(low, high,
                 [&](const std::uint32_t dof, const std::vector<std::uint32_t> &indices,
                     const double *weights) {
                   for (std::size_t f = 0; f < loads.size(); ++f)
                     for (std::size_t i = 0; i < indices.size(); ++i)
                       halos[f].at(lowered[f].begin(), indices[i]) +=
                         weights[i] * loads[f].local_element(dof);
                 });
    for (std::size_t f = 0; f < loads.size(); ++f)
      halos[f].add(lowered[f].begin(), Slots::plain);
    return lowered;
  }
} // namespace DoGIP::internal
