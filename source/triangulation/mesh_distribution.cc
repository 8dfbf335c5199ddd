#include "triangulation/mesh_distribution.h"

#ifdef DEAL_II_WITH_METIS
#  include <metis.h>
#endif

#include <boost/serialization/set.hpp>
#include <boost/serialization/string.hpp>

#include "base/collective.h"

namespace DoGIP::internal
{
  namespace
  {
    /** The owning rank of each cell: from METIS if possible, else in consecutive blocks. */
    std::vector<unsigned int>
    partition_cells(const SimplexMesh &mesh, const unsigned int n_ranks)
    {
      const std::size_t         n_cells = mesh.cells.size();
      std::vector<unsigned int> owners(n_cells);
#ifdef DEAL_II_WITH_METIS
      // METIS complains on standard output when it has too little to divide.
      constexpr std::size_t min_cells_per_rank = 16;
      if (n_ranks > 1 && n_cells >= min_cells_per_rank * n_ranks)
        {
          // SparsityTools::partition() would add an edge from each cell to itself, which spoils the
          // cuts.
          std::vector<idx_t> starts = {0}, neighbours, parts(n_cells);
          for (const MeshCell &cell : mesh.cells)
            {
              std::copy_if(cell.neighbours.begin(), cell.neighbours.end(),
                           std::back_inserter(neighbours),
                           [](const std::uint32_t neighbour) { return neighbour != no_node; });
              starts.push_back(neighbours.size());
            }
          idx_t     size = n_cells, n_constraints = 1, n_parts = n_ranks, cut = 0;
          const int status = (n_ranks <= 8 ? METIS_PartGraphRecursive : METIS_PartGraphKway)(
            &size, &n_constraints, starts.data(), neighbours.data(), nullptr, nullptr, nullptr,
            &n_parts, nullptr, nullptr, nullptr, &cut, parts.data());
          if (status == METIS_ERROR_MEMORY)
            throw std::bad_alloc();
          AssertThrow(status == METIS_OK, dealii::ExcMessage("METIS failed to divide the mesh."));
          std::copy(parts.begin(), parts.end(), owners.begin());
          return owners;
        }
#endif
      for (std::size_t c = 0; c < n_cells; ++c)
        owners[c] = c * n_ranks / n_cells;
      return owners;
    }

    /** For each rank its owned and ghost cells, in ascending order. */
    std::vector<std::vector<std::uint32_t>>
    cells_of_ranks(const SimplexMesh               &mesh,
                   const std::vector<unsigned int> &owners,
                   const unsigned int               n_ranks)
    {
      Assert(owners.size() == mesh.cells.size(), dealii::ExcInternalError());
      std::vector<std::vector<unsigned int>> vertex_ranks(mesh.vertices.size());
      for (std::size_t c = 0; c < mesh.cells.size(); ++c)
        for (unsigned int v = 0; v <= mesh.dim; ++v)
          if (auto &ranks = vertex_ranks[mesh.cells[c].vertices[v]];
              std::find(ranks.begin(), ranks.end(), owners[c]) == ranks.end())
            ranks.push_back(owners[c]);

      std::vector<std::vector<std::uint32_t>> cells(n_ranks);
      for (std::uint32_t c = 0; c < mesh.cells.size(); ++c)
        for (unsigned int v = 0; v <= mesh.dim; ++v)
          for (const unsigned int rank : vertex_ranks[mesh.cells[c].vertices[v]])
            if (cells[rank].empty() || cells[rank].back() != c)
              cells[rank].push_back(c);
      return cells;
    }

    /**
     * Copy the given @p cells into a part, and number its vertices locally.
     *
     * @param local_vertices Scratch space with one entry per vertex of @p mesh. All entries are
     *   no_node before and after the call.
     */
    MeshPart
    extract_part(const SimplexMesh               &mesh,
                 const std::vector<unsigned int> &owners,
                 std::vector<std::uint32_t>       cells,
                 std::vector<std::uint32_t>      &local_vertices)
    {
      Assert(local_vertices.size() == mesh.vertices.size(), dealii::ExcInternalError());
      MeshPart part{{}, std::move(cells), {}};
      for (const std::uint32_t c : part.global_cells)
        {
          part.owners.push_back(owners[c]);
          if (!mesh.edge_points.empty())
            part.mesh.edge_points.push_back(mesh.edge_points[c]);
          Corners &corners = part.mesh.cells.emplace_back(mesh.cells[c]).vertices;
          for (unsigned int v = 0; v <= mesh.dim; ++v)
            {
              if (local_vertices[corners[v]] == no_node)
                {
                  local_vertices[corners[v]] = part.mesh.vertices.size();
                  part.mesh.vertices.push_back(mesh.vertices[corners[v]]);
                }
              corners[v] = local_vertices[corners[v]];
            }
        }
      for (const std::uint32_t c : part.global_cells)
        for (unsigned int v = 0; v <= mesh.dim; ++v)
          local_vertices[mesh.cells[c].vertices[v]] = no_node;
      return part;
    }

    /** Call visit(array) for each array of a part that differs from rank to rank. */
    template <typename Visitor>
    void
    for_each_array(MeshPart &part, const Visitor &visit)
    {
      visit(part.mesh.vertices);
      visit(part.mesh.cells);
      visit(part.mesh.edge_points);
      visit(part.global_cells);
      visit(part.owners);
    }

    /** Collective. Send the arrays of @p part from rank 0 to the rank @p target. */
    void
    transfer_part(MeshPart &part, const unsigned int target, MPI_Comm communicator)
    {
      const unsigned int         rank = dealii::Utilities::MPI::this_mpi_process(communicator);
      std::vector<std::uint64_t> sizes;
      for_each_array(part, [&](const auto &items) { sizes.push_back(items.size()); });
      MPI_Bcast(sizes.data(), sizes.size(), MPI_UINT64_T, 0, communicator);
      collectively(communicator, [&] {
        if (auto size = sizes.begin(); rank == target)
          for_each_array(part, [&](auto &items) { items.resize(*size++); });
      });
      if (rank != 0 && rank != target)
        return;
      for_each_array(part, [&](auto &items) {
        constexpr int tag  = 4711;
        MPI_Datatype  type = MPI_DATATYPE_NULL;
        MPI_Type_contiguous(sizeof(items[0]), MPI_BYTE, &type);
        MPI_Type_commit(&type);
        const int status =
          rank == 0 ?
            MPI_Send(items.data(), items.size(), type, target, tag, communicator) :
            MPI_Recv(items.data(), items.size(), type, 0, tag, communicator, MPI_STATUS_IGNORE);
        AssertThrowMPI(status);
        MPI_Type_free(&type);
      });
    }

    /** The groups in a shape that Boost can serialise. */
    struct PackedGroups
    {
      template <typename Archive>
      void
      serialize(Archive &archive, const unsigned int /*version*/)
      {
        std::size_t size = groups.size();
        archive    &size;
        groups.resize(size);
        for (MeshGroup &group : groups)
          {
            bool                         has_number = group.number.has_value();
            std::int64_t                 number     = group.number.value_or(0);
            archive &has_number &number &group.name &group.ids &group.has_interior_faces;
            if (has_number)
              group.number = number;
          }
      }

      std::vector<MeshGroup> groups;
    };
  } // namespace

  MeshPart
  distribute_mesh(SimplexMesh mesh, MPI_Comm communicator)
  {
    namespace MPI              = dealii::Utilities::MPI;
    const unsigned int n_ranks = MPI::n_mpi_processes(communicator),
                       rank    = MPI::this_mpi_process(communicator);
    std::vector<unsigned int>               owners;
    std::vector<std::vector<std::uint32_t>> cells;
    std::vector<std::uint32_t>              scratch;
    std::vector<double>                     pins;
    collectively(communicator, [&] {
      if (rank != 0)
        return;
      owners = partition_cells(mesh, n_ranks);
      cells  = cells_of_ranks(mesh, owners, n_ranks);
      scratch.assign(mesh.vertices.size(), no_node);
      for (const auto &[ends, id] : mesh.pins)
        {
          pins.push_back(id);
          for (const std::uint32_t v : {ends.first, ends.second})
            pins.insert(pins.end(), mesh.vertices[v].begin(), mesh.vertices[v].end());
        }
    });

    MeshPart part;
    // Rank 0 extracts its own part last, so that it is the one left in `part`.
    for (unsigned int target = n_ranks; target-- > 0;)
      {
        collectively(communicator, [&] {
          if (rank == 0)
            part = extract_part(mesh, owners, std::move(cells[target]), scratch);
        });
        if (target > 0)
          transfer_part(part, target, communicator);
      }
    part.pins                = gather_on_all_ranks(pins, communicator);
    part.mesh.plane_model    = PlaneModel(MPI::broadcast(communicator, int(mesh.plane_model)));
    part.mesh.dim            = MPI::broadcast(communicator, mesh.dim);
    part.mesh.materials      = MPI::broadcast(communicator, PackedGroups{mesh.materials}).groups;
    part.mesh.boundaries     = MPI::broadcast(communicator, PackedGroups{mesh.boundaries}).groups;
    part.mesh.geometry_error = MPI::broadcast(communicator, mesh.geometry_error);
    part.mesh.warnings       = MPI::broadcast(communicator, mesh.warnings);
    part.mesh.notes          = MPI::broadcast(communicator, mesh.notes);
    part.mesh.is_fitted      = MPI::broadcast(communicator, int(mesh.is_fitted)) == 1;
    part.mesh.fit_report     = {MPI::broadcast(communicator, mesh.fit_report.n_unfitted_cells),
                                MPI::broadcast(communicator, mesh.fit_report.worst_cell_quality)};
    return part;
  }
} // namespace DoGIP::internal
