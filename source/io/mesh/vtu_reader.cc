#include <boost/property_tree/ptree.hpp>
#include <boost/property_tree/xml_parser.hpp>

#include "io/mesh/vtk_grid.h"
#include "io/mesh/vtu_encoding.h"

namespace DoGIP::internal
{
  namespace
  {
    using XmlNode = boost::property_tree::ptree;

    std::string
    attribute(const XmlNode &node, const std::string &name, const std::string &otherwise = "")
    {
      return node.get("<xmlattr>." + name, otherwise);
    }

    std::size_t
    count_attribute(const XmlNode &node, const std::string &name, const std::string &otherwise = "")
    {
      return Scanner("").to_integer(trimmed(attribute(node, name, otherwise)));
    }

    /** Refuse deeply nested elements, on which the recursive XML parser overflows the stack. */
    void
    check_nesting(const std::string_view text)
    {
      // Far deeper than the few levels that a VTU file needs.
      constexpr int max_depth = 100;
      int           depth     = 0;
      for (std::size_t i = 0; i + 1 < text.size(); ++i)
        {
          if (text[i] == '<' && text[i + 1] != '!' && text[i + 1] != '?')
            depth += text[i + 1] == '/' ? -1 : 1;
          depth = std::max(depth - (text[i] == '/' && text[i + 1] == '>' ? 1 : 0), 0);
          if (depth > max_depth)
            fail("Its XML elements are nested more than ", max_depth,
                 " deep. It is not a VTU file.");
        }
    }

    /** Reads an unstructured grid in VTK's XML format, with text, base64 or appended arrays. */
    class VtuReader
    {
    public:
      explicit VtuReader(const std::string_view content)
      {
        // Raw appended data are not XML. Cut them off, and close the open elements for the parser.
        std::string text(content.substr(0, content.find("<AppendedData")));
        if (text.size() < content.size())
          {
            const std::size_t marker = content.find('_', content.find('>', text.size()));
            if (marker == std::string_view::npos)
              fail(
                "Its appended data are missing. The file is truncated; copy or export it again.");
            appended = content.substr(marker + 1);
            text     = std::string(content.substr(0, marker)) + "</AppendedData></VTKFile>";
          }
        check_nesting(text);
        std::istringstream stream(text);
        boost::property_tree::read_xml(stream, document,
                                       boost::property_tree::xml_parser::no_comments);
      }

      std::vector<VtkGrid>
      read()
      {
        const XmlNode &root = document.get_child("VTKFile");
        if (const std::string type = attribute(root, "type"); type != "UnstructuredGrid")
          fail("It is a VTK file of the type ", quoted_excerpt(type),
               ". Save it as one unstructured grid (.vtu); no other file is read with it.");
        const std::string compressor = attribute(root, "compressor");
        if (!compressor.empty() && compressor != "vtkZLibDataCompressor")
          fail("It is packed with ", quoted_excerpt(compressor),
               ". Save it with zlib, or without compression.");
        swap =
          (attribute(root, "byte_order", "LittleEndian") == "LittleEndian") != is_little_endian();
        encoding              = {{NumberType::unsigned_integer,
                     attribute(root, "header_type") == "UInt64" ? 8U : 4U, swap},
                                 !compressor.empty()};
        is_appended_as_base64 = root.get("AppendedData.<xmlattr>.encoding", "raw") == "base64";

        std::vector<VtkGrid> pieces;
        for (const auto &[tag, piece] : root.get_child("UnstructuredGrid"))
          if (tag == "Piece" && attribute(piece, "NumberOfCells") != "0")
            pieces.push_back(read_piece(piece));
        return pieces;
      }

    private:
      std::optional<NumberType>
      type_of(const XmlNode &array) const
      {
        const std::string name = attribute(array, "type");
        for (const auto &[prefix, kind] :
             {std::pair("Float", NumberType::real), std::pair("Int", NumberType::signed_integer),
              std::pair("UInt", NumberType::unsigned_integer)})
          for (const unsigned int size : {1, 2, 4, 8})
            if (const NumberType type{kind, size, swap};
                name == prefix + std::to_string(8 * size) && type.is_valid())
              return type;
        return std::nullopt;
      }

      std::vector<double>
      values_of(const XmlNode &array) const
      {
        const std::optional<NumberType> type = type_of(array);
        if (!type)
          fail("An array has the unknown type ", quoted_excerpt(attribute(array, "type")), '.');
        const std::string   format = attribute(array, "format", "ascii");
        std::vector<double> values;
        if (format == "ascii")
          {
            for (Scanner numbers(array.data()); !numbers.at_end();)
              values.push_back(numbers.real());
            return values;
          }
        const std::size_t offset =
          format == "appended" ? std::min(count_attribute(array, "offset"), appended.size()) : 0;
        const std::string bytes =
          format == "appended" ? encoding.decode(appended.substr(offset), is_appended_as_base64) :
                                 encoding.decode(array.data(), true);
        for (std::size_t i = 0; i + type->size <= bytes.size(); i += type->size)
          values.push_back(type->read(&bytes[i]));
        return values;
      }

      VtkGrid
      read_piece(const XmlNode &piece) const
      {
        VtkGrid                   grid;
        const XmlNode            &points      = piece.get_child("Points.DataArray");
        const std::vector<double> coordinates = values_of(points);
        const bool                is_plane    = attribute(points, "NumberOfComponents") == "2";
        for (std::size_t i = 0; i < coordinates.size(); ++i)
          {
            grid.coordinates.push_back(coordinates[i]);
            if (is_plane && i % 2 == 1)
              grid.coordinates.push_back(0);
          }

        for (const auto &[tag, array] : piece.get_child("Cells"))
          if (const std::string name = attribute(array, "Name");
              name == "connectivity" || name == "offsets" || name == "types")
            (name == "connectivity" ? grid.connectivity :
             name == "offsets"      ? grid.ends :
                                      grid.types) = values_of(array);
        if (grid.coordinates.size() != 3 * count_attribute(piece, "NumberOfPoints") ||
            grid.types.size() != count_attribute(piece, "NumberOfCells"))
          fail("It announces ", attribute(piece, "NumberOfPoints"), " points and ",
               attribute(piece, "NumberOfCells"), " cells, but holds ", grid.coordinates.size() / 3,
               " and ", grid.types.size(), ". It is truncated or damaged; export it again.");

        if (const auto data = piece.get_child_optional("CellData"))
          for (const auto &[tag, array] : *data)
            if (const auto type = type_of(array);
                type && count_attribute(array, "NumberOfComponents", "1") == 1)
              grid.offer_cell_array(attribute(array, "Name"), type->kind != NumberType::real,
                                    values_of(array));
        return grid;
      }

      XmlNode          document;
      std::string_view appended;
      VtuEncoding      encoding{};
      bool             swap = false, is_appended_as_base64 = false;
    };
  } // namespace

  MeshFile
  parse_vtu(const std::string_view content, const std::string &material_array)
  {
    try
      {
        return from_vtk_grids(VtuReader(content).read(), material_array);
      }
    catch (const boost::property_tree::ptree_error &error)
      {
        fail("It is not a complete VTU file (", error.what(),
             "). If it is truncated, copy or export it again.");
      }
  }
} // namespace DoGIP::internal
