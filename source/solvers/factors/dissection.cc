#include "solvers/factors/dissection.h"

#include <metis.h>

#include <numeric>

#include "base/collective.h"
#include "base/unique_list.h"

namespace DoGIP::internal
{
  namespace
  {
    using Edge = std::array<std::uint32_t, 2>;

    /** The global DoF that names the vertex of a cell. Periodic partners have one name. */
    std::uint32_t
    name_of_vertex(const DoFLayout &layout, const unsigned int cell, const unsigned int vertex)
    {
      const std::uint32_t index =
        layout.index(cell, vertex_node(layout.basis->dim, layout.basis->degree, vertex));
      std::uint32_t dof = layout.dof(index);
      layout.expand(index, [&](const std::uint32_t master, const double weight) {
        if (weight == 1 && master % layout.n_components == 0)
          dof = master;
      });
      return layout.partitioner->local_to_global(dof);
    }

    /** The neighbours of each vertex, in the form that METIS takes. */
    struct Adjacency
    {
      Adjacency(const std::size_t n_vertices, const std::vector<Edge> &edges)
        : starts(n_vertices + 2, 0)
        , neighbours(2 * edges.size())
      {
        for (const Edge &edge : edges)
          for (const std::uint32_t end : edge)
            ++starts[end + 2];
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        for (const auto &[a, b] : edges)
          {
            neighbours[starts[a + 1]++] = b;
            neighbours[starts[b + 1]++] = a;
          }
      }

      std::vector<idx_t> starts, neighbours;
    };

    /**
     * The size of the factor if the vertices are eliminated in this @p order, whose inverse is
     * @p steps. A row of the factor has entries on the paths that lead from its earlier neighbours
     * up the elimination tree.
     */
    VertexFactor
    count_factor(const Adjacency          &graph,
                 const std::vector<idx_t> &order,
                 const std::vector<idx_t> &steps)
    {
      const idx_t         n = order.size(), none = -1;
      std::vector<idx_t>  parents(n, none), last_rows(n, none);
      std::vector<double> column_lengths(n, 1.);
      for (idx_t row = 0; row < n; ++row)
        for (idx_t i = graph.starts[order[row]]; i < graph.starts[order[row] + 1]; ++i)
          for (idx_t column = steps[graph.neighbours[i]];
               column < row && std::exchange(last_rows[column], row) != row;
               column = parents[column])
            {
              ++column_lengths[column];
              if (parents[column] == none)
                parents[column] = row;
            }
      VertexFactor factor;
      for (const double length : column_lengths)
        {
          factor.n_entries += length;
          factor.n_operations += length * length;
        }
      return factor;
    }
  } // namespace

  Dissection::Dissection(const DoFLayout &layout)
    : communicator(layout.communicator())
  {
    const unsigned int n_corners = layout.basis->dim + 1;
    for (unsigned int cell = 0; cell < layout.n_cells; ++cell)
      for (unsigned int v = 0; v < n_corners; ++v)
        cell_vertices.push_back(name_of_vertex(layout, cell, v) / layout.n_components);

    // The vertices are numbered in the order of their names.
    std::vector<std::uint32_t> numbers(layout.partitioner->size() / layout.n_components + 1, 0);
    for (const std::uint32_t name : cell_vertices)
      numbers[name + 1] = 1;
    dealii::Utilities::MPI::max(numbers, communicator, numbers);
    std::partial_sum(numbers.begin(), numbers.end(), numbers.begin());
    for (std::uint32_t &vertex : cell_vertices)
      vertex = numbers[vertex];

    std::vector<std::vector<std::uint32_t>> higher_neighbours(numbers.back());
    for (auto first = cell_vertices.begin(); first != cell_vertices.end(); first += n_corners)
      for (auto a = first; a != first + n_corners; ++a)
        for (auto b = first; b != first + n_corners; ++b)
          if (std::vector<std::uint32_t> &known = higher_neighbours[*a];
              *a < *b && std::find(known.begin(), known.end(), *b) == known.end())
            {
              known.push_back(*b);
              edges.push_back({*a, *b});
            }
    edges = gather_on_all_ranks(edges, communicator);
    make_unique_list(edges);
    counts = {1. * numbers.back(), 1. * edges.size(),
              dealii::Utilities::MPI::sum(1. * layout.n_cells, communicator)};
  }

  const VertexFactor &
  Dissection::dissect()
  {
    if (!vertex_steps.empty())
      return factor;
    vertex_steps.resize(counts.n_vertices);
    collectively(communicator, [&] {
      if (dealii::Utilities::MPI::this_mpi_process(communicator) > 0)
        return;
      idx_t              n = vertex_steps.size();
      Adjacency          graph(n, edges);
      std::vector<idx_t> order(n), steps(n);
      const int status = METIS_NodeND(&n, graph.starts.data(), graph.neighbours.data(), nullptr,
                                      nullptr, order.data(), steps.data());
      AssertThrow(status == METIS_OK,
                  dealii::ExcMessage(concatenate("METIS failed with the code ", status, '.')));
      factor = count_factor(graph, order, steps);
      std::copy(steps.begin(), steps.end(), vertex_steps.begin());
    });
    edges = std::vector<Edge>();
    MPI_Bcast(vertex_steps.data(), vertex_steps.size(), MPI_INT, 0, communicator);
    MPI_Bcast(&factor, sizeof(factor), MPI_BYTE, 0, communicator);
    return factor;
  }

  std::vector<int>
  Dissection::steps_of(const DoFLayout &level) const
  {
    const unsigned int dim       = level.basis->dim;
    const auto         exponents = multi_indices(dim, level.basis->degree);
    // The step of the vertex that each DoF goes with. Constrained DoFs have no entries, and go
    // first.
    std::vector<int> steps(level.partitioner->size(), 0);
    for (unsigned int cell = 0; cell < level.n_cells; ++cell)
      level.for_each_dof(cell, [&](const CellDoF &own) {
        int first = std::numeric_limits<int>::max();
        for (unsigned int v = 0; v <= dim; ++v)
          if (exponents[own.node][v] > 0)
            first = std::min(first, vertex_steps[cell_vertices[cell * (dim + 1) + v]]);
        int &step = steps[level.partitioner->local_to_global(own.dof)];
        step      = std::max(step, first);
      });
    dealii::Utilities::MPI::max(steps, communicator, steps);

    // A counting sort gives each DoF a step of its own.
    std::vector<int> starts(vertex_steps.size() + 1, 0);
    for (const int step : steps)
      ++starts[step + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (int &step : steps)
      step = starts[step]++;
    return steps;
  }
} // namespace DoGIP::internal
