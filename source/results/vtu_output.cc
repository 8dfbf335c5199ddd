#include "coefficients/coefficient_access.h"
#include "coefficients/material.h"
#include <dogip/io/vtu_output.h>

#include <deal.II/dofs/dof_tools.h>

#include <boost/property_tree/detail/xml_parser_utils.hpp>

#include "base/collective.h"
#include "fe/components.h"
#include "fe/element_basis.h"
#include "fe/geometry_sampler.h"
#include "geometry/points.h"
#include "io/files.h"
#include "io/scanner.h"
#include "results/vtk_lagrange_order.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      template <typename T>
      std::string
      data_array(const std::string    &name,
                 const char           *type,
                 const unsigned int    n_components,
                 const std::vector<T> &values)
      {
        const std::uint64_t        size = values.size() * sizeof(T);
        std::vector<unsigned char> block(sizeof(size) + size);
        std::memcpy(block.data(), &size, sizeof(size));
        std::copy_n(reinterpret_cast<const unsigned char *>(values.data()), size,
                    block.begin() + sizeof(size));
        return concatenate(
          "<DataArray Name=\"", boost::property_tree::xml_parser::encode_char_entities(name),
          "\" type=\"", type, "\" NumberOfComponents=\"", n_components, "\" format=\"binary\">\n",
          dealii::Utilities::encode_base64(block), "\n</DataArray>\n");
      }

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
          , cell_values(fields.cell_vectors.size())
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
          collectively(dof_handler.get_communicator(), [&] {
            for (const auto &[name, vectors] : fields.cell_vectors)
              if (vectors.size() != dof_handler.get_triangulation().n_active_cells())
                fail("The field '", name, "' needs one entry per active cell.");
          });
          point_of.assign(active_nodes.n_elements(), -1);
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
              const unsigned int node  = position(dim, alpha);
              std::int64_t      &point = point_of[active_nodes.index_within_set(dofs[node])];
              if (point < 0)
                {
                  point = points.size();
                  points.push_back(geometry.position(nodes[node]));
                  is_solid.push_back(0);
                  for (PointData &data : point_data)
                    for (unsigned int c = 0; c < data.width(); ++c)
                      {
                        double &value = data.values.emplace_back();
                        for (unsigned int j = 0; j < dofs.size() && c < data.n_components; ++j)
                          value += interpolation(node, j) *
                                   std::as_const(data.ghosted)(dofs[j] * data.n_components + c);
                      }
                }
              connectivity.push_back(point);
              is_solid[point] = is_solid[point] || probe.is_at(geometry, nodes[node]);
            }
          offsets.push_back(connectivity.size());
          materials.push_back(cell->material_id());
          auto values = cell_values.begin();
          for (const auto &field : fields.cell_vectors)
            (values++)->push_back(
              to_position(dealii::Point<dim>(field.second[cell->active_cell_index()])));
        }

        std::string
        xml(const std::uint32_t rank) const
        {
          if (offsets.empty())
            return "";
          // Degrees 1 and 2 have older cell types with the same nodes, which more programs know.
          constexpr std::array<std::array<std::uint8_t, 3>, 2> types = {
            {{5, 22, 69}, {10, 24, 71}}};
          const std::uint8_t type = types[dim - 2][std::min(element.basis->degree, 3U) - 1];
          std::string        text = concatenate("<Piece NumberOfPoints=\"", points.size(),
                                                "\" NumberOfCells=\"", offsets.size(), "\">\n");
          text +=
            "<Points>\n" + data_array("points", "Float64", 3, points) + "</Points>\n<Cells>\n";
          text += data_array("connectivity", "Int64", 1, connectivity) +
                  data_array("offsets", "Int64", 1, offsets);
          text += data_array("types", "UInt8", 1, std::vector<std::uint8_t>(offsets.size(), type)) +
                  "</Cells>\n<PointData>\n";
          for (const PointData &data : point_data)
            text += data_array(data.name, "Float64", data.width(), data.values);
          if (!fields.material.empty())
            text += data_array("solid", "UInt8", 1, is_solid);
          text += "</PointData>\n<CellData>\n" + data_array("material", "UInt32", 1, materials);
          text += data_array("rank", "UInt32", 1, std::vector<std::uint32_t>(offsets.size(), rank));
          auto vectors = cell_values.begin();
          for (const auto &field : fields.cell_vectors)
            text += data_array(field.first, "Float64", 3, *vectors++);
          return text + "</CellData>\n</Piece>\n";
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

          std::string         name;
          unsigned int        n_components;
          Vector              ghosted = {};
          std::vector<double> values  = {};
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
          collectively(dof_handler.get_communicator(), [&] {
            if (vector == nullptr || vector->locally_owned_elements() != owned)
              fail("The vector '", name, "' does not have the layout of the DoFs.");
          });
          PointData &data = point_data.emplace_back(PointData{name, n_components});
          data.ghosted.reinit(owned, dofs_of_nodes(active_nodes, n_components),
                              dof_handler.get_communicator());
          std::copy(vector->begin(), vector->end(), data.ghosted.begin());
          data.ghosted.update_ghost_values();
        }

        const ElementBasis             element;
        const std::vector<Barycentric> nodes;
        const std::vector<MultiIndex>  vtk_order = vtk_lagrange_nodes(dim, element.basis->degree);
        const Matrix                   interpolation;
        const OutputFields<dim>       &fields;
        MaterialProbe                  probe;
        dealii::IndexSet               active_nodes;
        std::list<PointData>           point_data;

        std::vector<Position>              points;
        std::vector<std::uint8_t>          is_solid;
        std::vector<std::int64_t>          point_of, connectivity, offsets;
        std::vector<std::uint32_t>         materials;
        std::vector<std::vector<Position>> cell_values;
      };

      /** Collective. Rank 0 writes the text of each rank in turn, holding one chunk at a time. */
      void
      stream_to_root(const std::string &text, std::ostream *out, MPI_Comm communicator)
      {
        constexpr int         tag        = 4712;
        constexpr std::size_t chunk_size = 1 << 24;
        if (out == nullptr)
          {
            // A chunk that is not full is the last.
            for (std::size_t start = 0; start <= text.size(); start += chunk_size)
              MPI_Send(text.data() + start, std::min(chunk_size, text.size() - start), MPI_CHAR, 0,
                       tag, communicator);
            return;
          }
        *out << text;
        std::vector<char> chunk;
        for (unsigned int rank = 1; rank < dealii::Utilities::MPI::n_mpi_processes(communicator);
             ++rank)
          for (int size = chunk_size; size == chunk_size;)
            {
              chunk.resize(chunk_size);
              MPI_Status status;
              MPI_Recv(chunk.data(), chunk_size, MPI_CHAR, rank, tag, communicator, &status);
              MPI_Get_count(&status, MPI_CHAR, &size);
              out->write(chunk.data(), size);
            }
      }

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
    Piece<dim>  piece(dof_handler, fields);
    MPI_Comm    communicator = dof_handler.get_communicator();
    std::string text;
    collectively(communicator, [&] {
      GeometrySampler<dim> sampler(mapping);
      Cell                 geometry;
      for (const auto &cell : dof_handler.active_cell_iterators())
        if (cell->is_locally_owned())
          {
            sampler.sample(cell, geometry);
            piece.add(cell, geometry);
          }
      text = piece.xml(dealii::Utilities::MPI::this_mpi_process(communicator));
    });

    const std::unique_ptr<AtomicFile> file = open_on_root(path, communicator);
    if (file)
      file->stream() << "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" "
                        "version=\"1.0\" header_type=\"UInt64\" byte_order=\""
                     << (is_little_endian() ? "LittleEndian" : "BigEndian")
                     << "\">\n<UnstructuredGrid>\n";
    stream_to_root(text, file ? &file->stream() : nullptr, communicator);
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
