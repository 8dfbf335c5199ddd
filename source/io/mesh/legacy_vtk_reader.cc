#include "io/files.h"
#include "io/mesh/vtk_grid.h"
#include "io/number_type.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Reads an unstructured grid in VTK's legacy format, as text or big-endian binary. */
    class LegacyVtkReader
    {
    public:
      explicit LegacyVtkReader(const std::string_view content)
        : in(content)
      {}

      std::vector<VtkGrid>
      read()
      {
        in.line();
        in.line();
        is_binary = keyword() == "binary";
        if (keyword() != "dataset")
          in.refuse("expected DATASET. The file is damaged; export it again.");
        if (const std::string kind = keyword(); kind != "unstructured_grid")
          in.refuse("the data set is a ", quoted_excerpt(kind),
                    ". Convert it to an unstructured grid of triangles or tetrahedra.");
        while (!in.at_end())
          read_section(keyword());
        return {grid};
      }

    private:
      std::string
      keyword()
      {
        return lower_case(std::string(in.word()));
      }

      std::size_t
      count()
      {
        return in.checked_count(in.integer(), 1, "entries");
      }

      NumberType
      number_type(const std::string &name) const
      {
        const auto has = [&](const char *part) { return name.find(part) != std::string::npos; };
        if (name == "string" || (name == "bit" && is_binary))
          in.refuse("an array has the type ", name, ", which is not read. Remove that array.");
        const unsigned int size = has("double") || has("64") || has("long") ? 8 :
                                  has("short") || has("16")                 ? 2 :
                                  has("char") || has("8")                   ? 1 :
                                                                              4;
        return {name == "float" || name == "double" ? NumberType::real :
                has("unsigned") || has("uint")      ? NumberType::unsigned_integer :
                                                      NumberType::signed_integer,
                size, is_little_endian()};
      }

      /** Read @p n values. The count is a double, so that products of counts cannot overflow. */
      std::vector<double>
      array(const double n, const NumberType &type)
      {
        if (is_binary)
          in.line();
        std::vector<double> values(
          in.checked_count(std::min(n, whole_number_limit), is_binary ? type.size : 2, "numbers"));
        for (double &value : values)
          value = is_binary ? type.read(in.bytes(type.size).data()) : in.real();
        if (lower_case(std::string(in.peek())) == "metadata")
          skip_metadata();
        return values;
      }

      /** Read the name of a number type, and then @p n values of that type. */
      std::vector<double>
      typed_array(const double n)
      {
        return array(n, number_type(keyword()));
      }

      /** Skip a METADATA block, which ends at an empty line. */
      void
      skip_metadata()
      {
        while (!in.line().empty())
          continue;
      }

      void
      read_section(const std::string &name)
      {
        static const std::map<std::string, int> n_components = {
          {"vectors", 3},  {"normals", 3},    {"tensors", 9},
          {"tensors6", 6}, {"global_ids", 1}, {"pedigree_ids", 1}};
        if (name == "points")
          grid.coordinates = typed_array(3. * count());
        else if (name == "cells")
          read_cells();
        else if (name == "cell_types")
          grid.types = array(count(), number_type("int"));
        else if (name == "cell_data" || name == "point_data")
          {
            on_cells = name == "cell_data";
            n_tuples = std::max<std::int64_t>(in.integer(), 0);
          }
        else if (name == "scalars")
          read_scalars();
        else if (name == "field")
          read_field();
        else if (name == "lookup_table" || name == "color_scalars")
          {
            in.word();
            array((name == "lookup_table" ? 4. : n_tuples) * count(), number_type("unsigned_char"));
          }
        else if (name == "texture_coordinates" || n_components.count(name) > 0)
          {
            in.word();
            typed_array(n_tuples *
                        (name == "texture_coordinates" ? count() : n_components.at(name)));
          }
        else
          in.refuse("expected a keyword such as POINTS or CELLS, but found ", quoted_excerpt(name),
                    ". The file is damaged; export it again.");
      }

      void
      read_cells()
      {
        const std::size_t first_count = count(), second_count = count();
        grid.ends.clear();
        grid.connectivity.clear();
        if (Scanner ahead = in; lower_case(std::string(ahead.peek())) == "offsets")
          {
            // From version 5 on. The offsets start with a zero.
            in.word();
            const std::vector<double> offsets = typed_array(first_count);
            grid.ends.assign(offsets.begin() + (offsets.empty() ? 0 : 1), offsets.end());
            in.word();
            grid.connectivity = typed_array(second_count);
            return;
          }
        const std::vector<double> list = array(second_count, number_type("int"));
        for (auto entry = list.begin(); entry != list.end();)
          {
            const std::int64_t n_nodes = whole_number(*entry++);
            if (n_nodes < 0 || n_nodes > list.end() - entry)
              in.refuse("a cell has ", n_nodes,
                        " points, which the list of cells does not hold. The file is damaged; "
                        "export it again.");
            grid.connectivity.insert(grid.connectivity.end(), entry, entry + n_nodes);
            grid.ends.push_back(grid.connectivity.size());
            entry += n_nodes;
          }
      }

      /** Read a data array of @p n tuples. A scalar one on cells may hold the materials. */
      void
      read_data(const std::string &name,
                const NumberType  &type,
                const double       n_components,
                const double       n)
      {
        const std::vector<double> values = array(n_components * n, type);
        if (on_cells && n_components == 1)
          grid.offer_cell_array(name, type.kind != NumberType::real, values);
      }

      void
      read_scalars()
      {
        const std::string name(in.word());
        const NumberType  type         = number_type(keyword());
        Scanner           ahead        = in;
        const std::size_t n_components = ahead.line().empty() ? 1 : count();
        if (ahead = in; lower_case(std::string(ahead.peek())) == "lookup_table")
          {
            in.word();
            in.word();
          }
        read_data(name, type, n_components, n_tuples);
      }

      void
      read_field()
      {
        in.word();
        for (std::size_t n_arrays = count(); n_arrays > 0; --n_arrays)
          {
            const std::string name(in.word());
            const std::size_t n_components = count(), n = count();
            if (const std::string type = keyword(); type == "string")
              skip_strings(n_components * n);
            else
              read_data(name, number_type(type), n_components, n);
          }
      }

      /**
       * Skip an array of @p n strings. As text, each takes a line. In binary, each follows its
       * length, whose top two bits tell how many bytes the length takes.
       */
      void
      skip_strings(const std::size_t n)
      {
        in.line();
        for (std::size_t i = in.checked_count(n, 1, "strings"); i > 0; --i)
          if (is_binary)
            {
              const auto  first  = in.binary<std::uint8_t>(false);
              std::size_t length = first & 63;
              for (const char byte : in.bytes((8 >> (first >> 6)) - 1))
                length = length << 8 | static_cast<std::uint8_t>(byte);
              in.bytes(length);
            }
          else
            in.line();
        if (lower_case(std::string(in.peek())) == "metadata")
          skip_metadata();
      }

      Scanner in;
      VtkGrid grid;
      bool    is_binary = false, on_cells = false;
      double  n_tuples = 0;
    };
  } // namespace

  MeshFile
  parse_legacy_vtk(const std::string_view content, const std::string &material_array)
  {
    return from_vtk_grids(LegacyVtkReader(content).read(), material_array);
  }
} // namespace DoGIP::internal
