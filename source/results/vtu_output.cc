#include "coefficients/coefficient_access.h"
#include "coefficients/material.h"
#include <dogip/results/vtu_output.h>

#include <deal.II/dofs/dof_tools.h>

#include "base/collective.h"
#include "base/dealii_versions.h"
#include "fe/components.h"
#include "fe/element_basis.h"
#include "fe/geometry_sampler.h"
#include "geometry/points.h"
#include "io/files.h"
#include "io/scanner.h"
#include "results/piecewise_fields.h"
#include "results/vtk_lagrange_order.h"
#include "results/vtu_stream.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** The cells of one rank. VTK's nodes are equispaced, and each stands in for the DoF near it.
       */
      template <int dim>
      class Piece
      {
      public:
        Piece(const dealii::DoFHandler<dim> &dof_handler, const OutputFields<dim> &fields)
          : element(element_basis(dof_handler, 0))
          , nodes(lagrange_nodes(dim, element.basis->degree, NodeFamily::equispaced))
          , interpolation(element.basis->values(nodes))
          , fields(fields)
          , probe(CoefficientAccess::field_or_null(fields.material), dim)
          , piecewise(fields.piecewise ? *fields.piecewise : none)

        {
          active_nodes = nodes_of_dofs(dealii::DoFTools::extract_locally_active_dofs(dof_handler),
                                       element.n_components);
          for (const auto &[name, vector] : fields.functions)
            {
              const std::size_t n = vector != nullptr && element.n_components > 1 ?
                                      vector->size() / active_nodes.size() :
                                      1;
              add_function(dof_handler, name, vector, n == dim || n == 6 ? n : 1);
            }
          for (const auto &[name, vector] : fields.vector_functions)
            add_function(dof_handler, name, vector, dim);
          collectively(communicator_of(dof_handler), [&] {
            const auto check_sizes = [&](const auto &cell_fields) {
              for (const auto &[name, values] : cell_fields)
                if (values.size() != dof_handler.get_triangulation().n_active_cells())
                  fail("The field '", name, "' needs one entry per active cell.");
            };
            check_sizes(fields.cell_vectors);
            check_sizes(fields.cell_scalars);
            if (fields.piecewise &&
                piecewise.points_of_cells.size() !=
                  dof_handler.get_triangulation().n_active_cells() * nodes.size())
              fail("The piecewise fields belong to another mesh or degree.");
          });
          for (const auto &[name, values] : piecewise.fields)
            point_data.push_back({name, values.n_components, &values});
          point_of.assign(active_nodes.n_elements() * piecewise.n_sides, -1);
        }

        void
        add(const typename dealii::DoFHandler<dim>::active_cell_iterator &cell,
            const Cell                                                   &geometry)
        {
          if (!probe.fills_some_of(geometry))
            return;
          std::vector<dealii::types::global_dof_index> fe_dofs(element.nodes.size()),
            dofs(nodes.size());
          cell->get_dof_indices(fe_dofs);
          for (unsigned int i = 0; i < fe_dofs.size(); ++i)
            {
              if (fe_dofs[i] % element.n_components != element.components[i])
                fail("The components of each node must have consecutive numbers. Use "
                     "DoGIP::distribute_dofs().");
              dofs[element.nodes[i]] = fe_dofs[i] / element.n_components;
            }
          for (const MultiIndex &alpha : vtk_order)
            {
              const unsigned int  node = position(dim, alpha);
              const std::uint32_t given =
                fields.piecewise ?
                  piecewise.points_of_cells[cell->active_cell_index() * nodes.size() + node] :
                  PiecewiseData::no_point;
              const unsigned int side =
                given == PiecewiseData::no_point ? 0 : piecewise.sides[given];
              std::int64_t &point =
                point_of[active_nodes.index_within_set(dofs[node]) * piecewise.n_sides + side];
              if (point < 0)
                {
                  point = points.size();
                  points.push_back(geometry.position(nodes[node]));
                  is_solid.push_back(0);
                  point_nodes.push_back(dofs[node] * piecewise.n_sides + side);
                  for (PointData &data : point_data)
                    for (unsigned int c = 0; c < data.width(); ++c)
                      {
                        double &value = data.values.emplace_back();
                        if (data.piecewise != nullptr)
                          value =
                            given == PiecewiseData::no_point ?
                              0 :
                              data.piecewise->entries[given * std::size_t(data.n_components) + c];
                        else if (c < data.n_components)
                          for (unsigned int j = 0; j < dofs.size(); ++j)
                            value += interpolation(node, j) *
                                     std::as_const(data.ghosted)(dofs[j] * data.n_components + c);
                      }
                }
              connectivity.push_back(point);
              is_solid[point] = is_solid[point] || probe.is_at(geometry, nodes[node]);
            }
          offsets.push_back(connectivity.size());
          materials.push_back(cell->material_id());
          active_indices.push_back(cell->active_cell_index());
        }

        /** Collective. Number the points of all ranks as one piece. Of those that have a point, the
         * last keeps it. */
        void
        join(const dealii::DoFHandler<dim> &dof_handler)
        {
          namespace MPI         = dealii::Utilities::MPI;
          MPI_Comm communicator = communicator_of(dof_handler);
          Vector   shared(
              dofs_of_nodes(nodes_of_dofs(dof_handler.locally_owned_dofs(), element.n_components),
                            piecewise.n_sides),
              dofs_of_nodes(active_nodes, piecewise.n_sides), communicator);
          const auto greatest_of_all_ranks = [&](std::vector<double> values) {
            shared = 0;
            shared.zero_out_ghost_values();
            for (std::size_t p = 0; p < values.size(); ++p)
              shared(point_nodes[p]) = values[p];
            shared.compress(dealii::VectorOperation::max);
            shared.update_ghost_values();
            for (std::size_t p = 0; p < values.size(); ++p)
              values[p] = std::as_const(shared)(point_nodes[p]);
            return values;
          };
          const auto on_lower_ranks = [&](const std::uint64_t count) {
            std::uint64_t sum = 0;
            MPI_Scan(&count, &sum, 1, MPI_UINT64_T, MPI_SUM, communicator);
            return sum - count;
          };

          const double              rank    = MPI::this_mpi_process(communicator);
          const std::vector<double> keepers = greatest_of_all_ranks(
                                      std::vector<double>(points.size(), rank)),
                                    solid =
                                      greatest_of_all_ranks({is_solid.begin(), is_solid.end()});
          const std::uint64_t first =
            on_lower_ranks(std::count(keepers.begin(), keepers.end(), rank));
          std::vector<double> numbers(points.size());
          std::size_t         n_kept = 0;
          for (std::size_t p = 0; p < numbers.size(); ++p)
            if (keepers[p] == rank)
              {
                points[n_kept]   = points[p];
                is_solid[n_kept] = solid[p];
                for (PointData &data : point_data)
                  for (unsigned int c = 0; c < data.width(); ++c)
                    data.values[n_kept * data.width() + c] = data.values[p * data.width() + c];
                numbers[p] = first + n_kept++;
              }
          points.resize(n_kept);
          is_solid.resize(n_kept);
          for (PointData &data : point_data)
            data.values.resize(n_kept * data.width());

          numbers = greatest_of_all_ranks(numbers);
          for (std::int64_t &point : connectivity)
            point = numbers[point];
          const std::uint64_t start = on_lower_ranks(connectivity.size());
          for (std::int64_t &offset : offsets)
            offset += start;
        }

        /** Collective, after join(). Only rank 0 has an @p out. */
        void
        write(std::ostream *out, MPI_Comm communicator) const
        {
          namespace MPI   = dealii::Utilities::MPI;
          const auto text = [&](const std::string &markup) {
            if (out != nullptr)
              *out << markup;
          };
          const auto array = [&](const auto &...arguments) {
            VtuArray(arguments...).write(out, communicator);
          };
          // Degrees 1 and 2 have older cell types with the same nodes, which more programs know.
          constexpr std::array<std::array<std::uint8_t, 3>, 2> types = {
            {{5, 22, 69}, {10, 24, 71}}};
          const std::uint8_t type     = types[dim - 2][std::min(element.basis->degree, 3U) - 1];
          const std::size_t  n_points = MPI::sum(points.size(), communicator),
                            n_cells   = MPI::sum(offsets.size(), communicator);
          text(concatenate("<Piece NumberOfPoints=\"", n_points, "\" NumberOfCells=\"", n_cells,
                           "\">\n<Points>\n"));
          array("points", "Float64", 3, points);
          text("</Points>\n<Cells>\n");
          array("connectivity", "Int64", 1, connectivity);
          array("offsets", "Int64", 1, offsets);
          array("types", "UInt8", 1, std::vector<std::uint8_t>(offsets.size(), type));
          text("</Cells>\n<PointData>\n");
          for (const PointData &data : point_data)
            array(data.name, "Float64", data.width(), data.values,
                  data.piecewise != nullptr ? data.piecewise->names : std::vector<std::string>());
          if (!fields.material.empty())
            array("solid", "UInt8", 1, is_solid);
          text("</PointData>\n<CellData>\n");
          array("material", "UInt32", 1, materials);
          array("rank", "UInt32", 1,
                std::vector<std::uint32_t>(offsets.size(), MPI::this_mpi_process(communicator)));
          for (const auto &[name, vectors] : fields.cell_vectors)
            {
              std::vector<Position> values;
              for (const unsigned int index : active_indices)
                values.push_back(to_position(dealii::Point<dim>(vectors[index])));
              array(name, "Float64", 3, values);
            }
          for (const auto &[name, scalars] : fields.cell_scalars)
            {
              std::vector<double> values;
              for (const unsigned int index : active_indices)
                values.push_back(scalars[index]);
              array(name, "Float64", 1, values);
            }
          text("</CellData>\n</Piece>\n");
        }

      private:
        using Vector = dealii::LinearAlgebra::distributed::Vector<double>;

        /** A function, and its values at the points. */
        struct PointData
        {
          /** VTK's vectors have three components, also in 2D. */
          unsigned int
          width() const
          {
            return n_components == 2 ? 3 : n_components;
          }

          std::string  name;
          unsigned int n_components;
          /** The values of a piecewise field. Any other has those of its DoFs. */
          const PiecewiseData::Values *piecewise = nullptr;
          Vector                       ghosted   = {};
          std::vector<double>          values    = {};
        };

        /** Collective. */
        void
        add_function(const dealii::DoFHandler<dim> &dof_handler,
                     const std::string             &name,
                     const Vector                  *vector,
                     const unsigned int             n_components)
        {
          const dealii::IndexSet owned = dofs_of_nodes(
            nodes_of_dofs(dof_handler.locally_owned_dofs(), element.n_components), n_components);
          collectively(communicator_of(dof_handler), [&] {
            if (vector == nullptr || vector->locally_owned_elements() != owned)
              fail("The vector '", name, "' does not have the layout of the DoFs.");
          });
          PointData &data = point_data.emplace_back(PointData{name, n_components});
          data.ghosted.reinit(owned, dofs_of_nodes(active_nodes, n_components),
                              communicator_of(dof_handler));
          std::copy(vector->begin(), vector->end(), data.ghosted.begin());
          data.ghosted.update_ghost_values();
        }

        const ElementBasis             element;
        const std::vector<Barycentric> nodes;
        const std::vector<MultiIndex>  vtk_order = vtk_lagrange_nodes(dim, element.basis->degree);
        const Matrix                   interpolation;
        const OutputFields<dim>       &fields;
        MaterialProbe                  probe;
        const PiecewiseData            none = {}, &piecewise;
        dealii::IndexSet               active_nodes;
        std::list<PointData>           point_data;

        std::vector<Position>                        points;
        std::vector<dealii::types::global_dof_index> point_nodes;
        std::vector<std::uint8_t>                    is_solid;
        std::vector<std::int64_t>                    point_of, connectivity, offsets;
        std::vector<std::uint32_t>                   materials;
        std::vector<unsigned int>                    active_indices;
      };

      std::unique_ptr<AtomicFile>
      open_on_root(const std::string &path, MPI_Comm communicator)
      {
        std::unique_ptr<AtomicFile> file;
        collectively(communicator, [&] {
          if (extension_of(path) != ".vtu")
            fail("The name of the output file must end in .vtu, but is '", path, "'.");
          if (dealii::Utilities::MPI::this_mpi_process(communicator) == 0)
            file = std::make_unique<AtomicFile>(path);
        });
        return file;
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  void
  write_vtu(const std::string             &path,
            const dealii::Mapping<dim>    &mapping,
            const dealii::DoFHandler<dim> &dof_handler,
            const OutputFields<dim>       &fields)
  {
    using namespace internal;
    Piece<dim> piece(dof_handler, fields);
    MPI_Comm   communicator = communicator_of(dof_handler);
    collectively(communicator, [&] {
      GeometrySampler<dim> sampler(mapping);
      Cell                 geometry;
      for (const auto &cell : dof_handler.active_cell_iterators())
        if (cell->is_locally_owned())
          {
            sampler.sample(cell, geometry);
            piece.add(cell, geometry);
          }
    });
    piece.join(dof_handler);

    const std::unique_ptr<AtomicFile> file = open_on_root(path, communicator);
    if (file)
      file->stream() << "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" "
                        "version=\"1.0\" header_type=\"UInt64\" byte_order=\""
                     << (is_little_endian() ? "LittleEndian" : "BigEndian")
                     << "\">\n<UnstructuredGrid>\n";
    piece.write(file ? &file->stream() : nullptr, communicator);
    collectively(communicator, [&] {
      if (file)
        {
          file->stream() << "</UnstructuredGrid>\n</VTKFile>\n";
          file->commit();
        }
    });
  }

  void
  check_output_path(const std::string &path, MPI_Comm communicator)
  {
    internal::open_on_root(path, communicator);
  }

  template decltype(write_vtu<2>) write_vtu<2>;
  template decltype(write_vtu<3>) write_vtu<3>;
} // namespace DoGIP
