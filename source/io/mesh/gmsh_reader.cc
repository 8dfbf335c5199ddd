#include "io/mesh/mesh_formats.h"
#include "io/scanner.h"

// gmsh's own library would run a file that it does not recognise as a script, read option files
// beside it, and trust its counts. deal.II's GridIn fails on binary and second-order files and on
// tagged interior faces.

namespace DoGIP::internal
{
  namespace
  {
    /**
     * Reads gmsh's formats 2.2 and 4.1, as text or binary. Version 4.1 has nodes and elements in
     * blocks, one per geometric entity. Version 2.2 has them in flat lists.
     */
    class GmshReader
    {
    public:
      explicit GmshReader(const std::string_view content)
        : in(content)
      {}

      MeshFile
      read()
      {
        while (!in.at_end())
          {
            const std::string_view header = in.word();
            if (header[0] != '$')
              in.refuse("expected a section such as $Nodes, but found ", quoted_excerpt(header),
                        '.');
            const std::string name(header.substr(1));
            in.line();
            if (read_section(name))
              in.expect("$End" + name);
            else
              in.skip_past("$End" + name);
          }
        return std::move(mesh);
      }

    private:
      struct ElementType
      {
        unsigned int dim, n_nodes;
      };

      /** Read the body of a section. Returns false, with nothing read, if it is not needed. */
      bool
      read_section(const std::string &name)
      {
        if (name == "MeshFormat")
          read_format();
        else if (name == "PhysicalNames")
          read_names();
        else if (name == "Entities" || name == "PartitionedEntities")
          read_entities(name != "Entities");
        else if (name == "Nodes")
          has_blocks ? read_node_blocks() : read_node_list(false);
        else if (name == "ParametricNodes" && !has_blocks)
          read_node_list(true);
        else if (name == "Elements")
          has_blocks ? read_element_blocks() : read_element_list();
        else
          return false;
        return true;
      }

      std::int64_t
      integer()
      {
        return is_binary ? in.binary<std::int32_t>(swap) : in.integer();
      }

      /** Read a field of the type size_t, whose binary width the header gives. */
      std::int64_t
      size()
      {
        return is_binary && size_width == 8 ? in.binary<std::int64_t>(swap) : integer();
      }

      double
      real()
      {
        return is_binary ? in.binary<double>(swap) : in.real();
      }

      Position
      point()
      {
        return {real(), real(), real()};
      }

      /** Read a count, and check that the file has at least two bytes left for each item. */
      std::size_t
      count(const char *items)
      {
        return in.checked_count(size(), 2, items);
      }

      /** A count that is text also in a binary file. */
      std::size_t
      count_line(const char *items)
      {
        const std::int64_t n = in.integer();
        in.line();
        return in.checked_count(n, 4, items);
      }

      unsigned int
      dimension(const std::int64_t value) const
      {
        if (value < 0 || value > 3)
          in.refuse("an entity has the dimension ", value,
                    ". The file is damaged; export it again.");
        return value;
      }

      void
      read_format()
      {
        const double version = in.real();
        has_blocks           = version == 4.1;
        if (!has_blocks && !(version >= 2 && version < 3))
          in.refuse("the format has the version ", version,
                    ". Save the mesh as version 4.1 or 2.2.");
        is_binary  = in.integer() != 0;
        size_width = in.integer();
        in.line();
        if (is_binary)
          swap = in.binary<std::int32_t>(false) != 1;
      }

      void
      read_names()
      {
        for (std::size_t n = count_line("names"); n > 0; --n)
          {
            const unsigned int dim    = dimension(in.integer());
            const std::int64_t number = in.integer();
            std::string_view   name   = in.line();
            if (name.size() >= 2 && name.front() == '"' && name.back() == '"')
              name = name.substr(1, name.size() - 2);
            mesh.group(dim, number).name = name;
          }
      }

      std::vector<std::int64_t>
      tag_list()
      {
        std::vector<std::int64_t> tags(count("tags"));
        for (std::int64_t &tag : tags)
          tag = integer();
        return tags;
      }

      /** Record the physical groups of each geometric entity, which its elements inherit. */
      void
      read_entities(const bool are_partitioned)
      {
        if (are_partitioned)
          {
            size();
            for (std::size_t n = 2 * count("ghost entities"); n > 0; --n)
              integer();
          }
        const std::array<std::size_t, 4> counts = {count("points"), count("curves"),
                                                   count("surfaces"), count("volumes")};
        for (unsigned int dim = 0; dim < 4; ++dim)
          for (std::size_t i = 0; i < counts[dim]; ++i)
            {
              const std::int64_t tag = integer();
              // The boundary between two partitions inherits the groups of the region around it.
              const bool has_own_groups = !are_partitioned || integer() == dim;
              if (are_partitioned)
                {
                  integer();
                  tag_list();
                }
              point();
              if (dim > 0)
                point();
              const std::vector<std::int64_t> groups = tag_list();
              if (has_own_groups)
                entity_groups[{dim, tag}] = groups;
              if (dim > 0)
                tag_list();
            }
      }

      /** A parametric node also has its entity, and its coordinates on a curve or a surface. */
      void
      read_node_list(const bool is_parametric)
      {
        for (std::size_t n = count_line("nodes"); n > 0; --n)
          {
            const std::int64_t tag = integer();
            mesh.add_node(tag, point());
            if (!is_parametric)
              continue;
            const unsigned int dim = dimension(integer());
            integer();
            for (unsigned int i = 0; i < dim % 3; ++i)
              real();
          }
      }

      /** The number of blocks. The totals that follow it are checked, but not needed. */
      std::size_t
      block_header(const char *items)
      {
        const std::size_t n_blocks = count("blocks");
        count(items);
        size();
        size();
        return n_blocks;
      }

      void
      read_node_blocks()
      {
        for (std::size_t n_blocks = block_header("nodes"); n_blocks > 0; --n_blocks)
          {
            const unsigned int dim = dimension(integer());
            integer();
            const unsigned int        n_parameters = integer() != 0 ? dim : 0;
            std::vector<std::int64_t> tags(count("nodes"));
            for (std::int64_t &tag : tags)
              tag = size();
            for (const std::int64_t tag : tags)
              {
                mesh.add_node(tag, point());
                for (unsigned int i = 0; i < n_parameters; ++i)
                  real();
              }
          }
      }

      static ElementType
      element_type(const std::int64_t code)
      {
        static const std::map<std::int64_t, ElementType> simplices = {
          {15, {0, 1}}, {1, {1, 2}}, {8, {1, 3}},  {2, {2, 3}},
          {9, {2, 6}},  {4, {3, 4}}, {11, {3, 10}}};
        if (const auto entry = simplices.find(code); entry != simplices.end())
          return entry->second;
        const auto is_one_of = [&](const std::initializer_list<int> codes) {
          return std::find(codes.begin(), codes.end(), code) != codes.end();
        };
        MeshFile::refuse_elements(
          is_one_of({3, 10, 16}) ? "quadrilaterals (as cells, or as faces of hexahedra or prisms)" :
          is_one_of({5, 12, 17}) ? "hexahedra" :
          is_one_of({6, 13, 18}) ? "prisms" :
          is_one_of({7, 14, 19}) ? "pyramids" :
          code >= 20 && code <= 31 ? "elements of third or higher order" :
                                     concatenate("elements of gmsh's type ", code));
      }

      void
      read_element(const ElementType &type, const std::vector<std::int64_t> &groups)
      {
        node_tags.resize(type.n_nodes);
        for (std::int64_t &tag : node_tags)
          tag = has_blocks ? size() : integer();
        if (type.dim == 0 && !mesh.has_node(node_tags[0]))
          return;
        // gmsh lists the last two edges of a tetrahedron in the opposite order to edge_vertices.
        if (type.n_nodes == 10)
          std::swap(node_tags[8], node_tags[9]);
        const std::uint32_t element =
          type.dim == 0 ? mesh.node(node_tags[0]) : mesh.add_element(type.dim, node_tags);
        // A negative tag only reverses the orientation, and 0 means no group.
        for (const std::int64_t group : groups)
          if (group != 0)
            mesh
              .group(type.dim, std::abs(std::max(group, -std::numeric_limits<std::int64_t>::max())))
              .members.push_back(element);
      }

      void
      read_element_list()
      {
        for (std::size_t n_left = count_line("elements"); n_left > 0;)
          {
            // A binary file states the type once for a run of elements.
            if (!is_binary)
              integer();
            const ElementType  type  = element_type(integer());
            const std::int64_t n_run = is_binary ? integer() : 1;
            if (n_run < 1 || static_cast<std::size_t>(n_run) > n_left)
              in.refuse(
                "a block of ", n_run,
                " elements does not fit their total. The file is damaged; export it again.");
            std::vector<std::int64_t> tags(in.checked_count(integer(), 2, "tags"));
            for (std::int64_t i = 0; i < n_run; ++i, --n_left)
              {
                if (is_binary)
                  integer();
                for (std::int64_t &tag : tags)
                  tag = integer();
                read_element(type, {tags.empty() ? 0 : tags[0]});
              }
          }
      }

      void
      read_element_blocks()
      {
        for (std::size_t n_blocks = block_header("elements"); n_blocks > 0; --n_blocks)
          {
            const unsigned int               dim    = dimension(integer());
            const std::vector<std::int64_t> &groups = entity_groups[{dim, integer()}];
            const ElementType                type   = element_type(integer());
            for (std::size_t n = count("elements"); n > 0; --n)
              {
                size();
                read_element(type, groups);
              }
          }
      }

      Scanner      in;
      MeshFile     mesh;
      bool         has_blocks = false, is_binary = false, swap = false;
      std::int64_t size_width = 8;
      std::map<std::pair<unsigned int, std::int64_t>, std::vector<std::int64_t>> entity_groups;
      std::vector<std::int64_t>                                                  node_tags;
    };
  } // namespace

  MeshFile
  parse_gmsh(const std::string_view content)
  {
    return GmshReader(content).read();
  }
} // namespace DoGIP::internal
