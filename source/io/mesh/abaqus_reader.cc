#include <cmath>
#include <set>

#include "io/mesh/abaqus_deck.h"
#include "io/mesh/mesh_formats.h"
#include "reference/simplex.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Reads a flat Abaqus model of at most one part. Sets and surfaces become groups. */
    class AbaqusReader
    {
    public:
      explicit AbaqusReader(const std::string_view content)
        : deck(content)
      {}

      MeshFile
      read()
      {
        while (deck.next_keyword())
          read_keyword(deck.keyword);
        if (n_open_blocks > 0)
          deck.in.refuse("a *Part, *Instance or *Assembly is never closed. The file is truncated; "
                         "copy or export it again.");
        place_instance();
        for (const auto &[key, set] : element_sets)
          for (const std::int64_t tag : set.tags)
            if (const auto element = elements.find(tag); element != elements.end())
              mesh.group(element->second.dim, set.name).members.push_back(element->second.number);
        for (const auto &[key, set] : node_sets)
          for (const std::int64_t tag : set.tags)
            if (mesh.has_node(tag))
              mesh.group(0, set.name).members.push_back(mesh.node(tag));
        return std::move(mesh);
      }

    private:
      struct Element
      {
        unsigned int              dim;
        std::uint32_t             number;
        std::vector<std::int64_t> corners;
      };

      struct Set
      {
        std::string            name;
        std::set<std::int64_t> tags;
        bool                   belongs_to_part;
      };

      /** By name in lower case: Abaqus does not mind the case. */
      using Sets = std::map<std::string, Set>;

      bool
      is_in_assembly() const
      {
        return seen_blocks.count("instance") > 0 && n_open_blocks <= 1;
      }

      /**
       * Find or create a set, and return its tags. If the assembly reuses the name of a set of the
       * part, the part's set is first renamed to INSTANCE.NAME.
       */
      std::set<std::int64_t> &
      set_named(Sets &sets, const std::string &name) const
      {
        if (const auto old = sets.find(lower_case(name));
            old != sets.end() && old->second.belongs_to_part && is_in_assembly())
          {
            const std::string full_name = instance + '.' + old->second.name;
            sets[lower_case(full_name)] = {full_name, std::move(old->second.tags), true};
            sets.erase(old);
          }
        return sets.emplace(lower_case(name), Set{name, {}, !is_in_assembly()}).first->second.tags;
      }

      void
      read_keyword(const std::string &keyword)
      {
        static const std::set<std::string> generators = {"ngen", "nfill", "ncopy",
                                                         "nmap", "elgen", "elcopy"};
        if (keyword == "include" ||
            ((keyword == "node" || keyword == "element") && deck.has("input")))
          deck.in.refuse(
            "the file refers to another one, which is not read. Write the model as one flat file.");
        if (generators.count(keyword) > 0 || (keyword == "system" && deck.next_record(record)) ||
            (keyword == "node" && deck.has("system") &&
             lower_case(deck.parameter("system")) != "r"))
          deck.in.refuse("*", keyword,
                         " generates or transforms the mesh, which is not supported. Write the "
                         "model as one flat file.");
        if (keyword == "part" || keyword == "instance" || keyword == "assembly")
          open_block(keyword);
        else if (keyword == "end part" || keyword == "end instance" || keyword == "end assembly")
          --n_open_blocks;
        else if (keyword == "node")
          read_nodes();
        else if (keyword == "element")
          read_elements();
        else if (keyword == "elset" || keyword == "nset")
          read_set(keyword == "elset" ? element_sets : node_sets);
        else if (keyword == "surface" && lower_case(deck.parameter("type")) != "node")
          read_surface();
        else if (keyword == "solid section" && deck.has("material"))
          add_members(element_sets, deck.parameter("elset"),
                      set_named(element_sets, deck.parameter("material")));
      }

      void
      open_block(const std::string &keyword)
      {
        ++n_open_blocks;
        if (!seen_blocks.insert(keyword).second)
          deck.in.refuse("the model has more than one *", keyword,
                         ", whose meshes are not joined. Merge them into one part.");
        if (keyword == "instance")
          instance = deck.parameter("name");
        while (keyword == "instance" && deck.next_record(record))
          for (const std::string_view field : record)
            placement.push_back(deck.in.to_real(field));
      }

      /**
       * Move the nodes as the *Instance says. Its ten numbers are a translation, two points on an
       * axis, and the angle in degrees of a rotation about that axis, which comes second.
       */
      void
      place_instance()
      {
        placement.resize(10, 0.);
        const Position span  = {placement[6] - placement[3], placement[7] - placement[4],
                                placement[8] - placement[5]};
        const Position axis  = between({}, span, norm(span) > 0 ? 1 / norm(span) : 0);
        const double   angle = placement[9] * std::acos(-1.) / 180;
        for (Position &node : mesh.nodes)
          {
            Position arm{};
            for (unsigned int i = 0; i < 3; ++i)
              arm[i] = (node[i] += placement[i]) - placement[3 + i];
            const Position sideways = cross(axis, arm), inwards = cross(axis, sideways);
            for (unsigned int i = 0; i < 3; ++i)
              node[i] += std::sin(angle) * sideways[i] + (1 - std::cos(angle)) * inwards[i];
          }
      }

      void
      read_nodes()
      {
        // Nodes of the assembly itself are reference points, with numbers of their own.
        while (deck.next_record(record) && !(is_in_assembly() && n_open_blocks == 1))
          {
            if (record.size() < 3)
              deck.in.refuse("a node needs a number and two or three coordinates. The file is "
                             "truncated or damaged.");
            Position point{};
            for (unsigned int i = 0; i < 3 && i + 1 < record.size(); ++i)
              point[i] = record[i + 1].empty() ? 0 : deck.in.to_real(record[i + 1]);
            const std::int64_t tag = deck.in.to_integer(record[0]);
            mesh.add_node(tag, point);
            if (deck.has("nset"))
              set_named(node_sets, deck.parameter("nset")).insert(tag);
          }
      }

      /** The dimension and the number of nodes; 0 for elements that are no part of the domain. */
      static std::pair<unsigned int, unsigned int>
      shape_of(const std::string &type)
      {
        const auto starts = [&](const std::initializer_list<std::string_view> prefixes) {
          return std::any_of(prefixes.begin(), prefixes.end(), [&](const std::string_view prefix) {
            return type.rfind(prefix, 0) == 0;
          });
        };
        if (starts({"c3d4", "dc3d4", "ac3d4", "c3d10", "dc3d10", "ac3d10"}))
          return {3, type.find("d10") == std::string::npos ? 4 : 10};
        if (starts({"cps3", "cpe3", "cpeg3", "dc2d3", "ac2d3", "s3", "stri3", "ds3", "m3d3", "r3d3",
                    "sfm3d3"}))
          return {2, 3};
        if (starts({"cps6", "cpe6", "cpeg6", "dc2d6", "ac2d6", "stri65", "ds6", "m3d6", "sfm3d6"}))
          return {2, 6};
        if (starts({"t2d2", "t3d2", "b21", "b31", "b33", "r2d2", "dc1d2", "t2d3", "t3d3", "b22",
                    "b32", "dc1d3"}))
          return {1, starts({"t2d3", "t3d3", "b22", "b32", "dc1d3"}) ? 3 : 2};
        if (starts({"mass", "rotaryi", "spring", "dashpot", "conn"}))
          return {0, 0};
        MeshFile::refuse_elements(
          concatenate(starts({"cax", "dcax"})                    ? "axisymmetric elements" :
                      starts({"c3d8", "dc3d8", "c3d2", "dc3d2"}) ? "hexahedra" :
                      starts({"c3d6", "c3d15"})                  ? "prisms" :
                      starts({"cps4", "cpe4", "cps8", "cpe8", "dc2d4", "dc2d8", "s4", "s8"}) ?
                                                  "quadrilaterals" :
                                                  "elements",
                      " of the type ", quoted_excerpt(type)));
      }

      void
      read_elements()
      {
        if (deck.parameter("type").empty() || deck.in.at_end())
          deck.in.refuse("*Element has no type or no data. The file is truncated or damaged.");
        const auto [dim, n_nodes] = shape_of(lower_case(deck.parameter("type")));
        while (dim > 0 && deck.next_record(record, n_nodes + 1))
          {
            if (record.size() < n_nodes + 1 || (record.size() > n_nodes + 1 && dim > 1))
              deck.in.refuse("an element has ", record.size() - 1, " nodes instead of ", n_nodes,
                             ". The file is truncated or damaged.");
            std::vector<std::int64_t> tags;
            // The middle node of a line stands between its ends.
            for (unsigned int i = 1; i <= n_nodes; i += dim == 1 ? n_nodes - 1 : 1)
              tags.push_back(deck.in.to_integer(record[i]));
            const std::int64_t tag = deck.in.to_integer(record[0]);
            if (!elements
                   .emplace(tag, Element{dim,
                                         mesh.add_element(dim, tags),
                                         {tags.begin(), tags.begin() + dim + 1}})
                   .second)
              deck.in.refuse("the element ", tag, " is defined twice.");
            if (deck.has("elset"))
              set_named(element_sets, deck.parameter("elset")).insert(tag);
          }
      }

      /**
       * Add to @p target the tags that a @p field stands for. It is a tag or the name of one of the
       * @p sets. Either may follow the name of an instance and a dot.
       */
      void
      add_members(const Sets &sets, std::string_view field, std::set<std::int64_t> &target) const
      {
        field = AbaqusDeck::unquoted(field);
        for (const std::string_view name : {field, field.substr(field.rfind('.') + 1)})
          if (const auto set = sets.find(lower_case(std::string(name))); set != sets.end())
            {
              if (&set->second.tags != &target)
                target.insert(set->second.tags.begin(), set->second.tags.end());
              return;
            }
        if (!field.empty())
          target.insert(deck.in.to_integer(field.substr(field.rfind('.') + 1)));
      }

      void
      read_set(Sets &sets)
      {
        std::set<std::int64_t> &tags = set_named(sets, deck.parameter(deck.keyword));
        while (deck.next_record(record))
          if (!deck.has("generate"))
            for (const std::string_view field : record)
              add_members(sets, field, tags);
          else
            {
              const double first = deck.in.to_integer(record[0]),
                           last  = deck.in.to_integer(record[record.size() > 1 ? 1 : 0]);
              const double step  = record.size() > 2 ? deck.in.to_integer(record[2]) : 1;
              // The range is computed in doubles, which are exact for whole numbers of this size.
              constexpr double max_tag = 1e15;
              // A range may span unused tags, but its length is bounded by the size of the mesh.
              constexpr double spare_tags = 1e3, tags_per_item = 100.;
              if (step < 1 || first < 0 || last > max_tag ||
                  (last - first) / step >
                    spare_tags + tags_per_item * (mesh.nodes.size() + elements.size()))
                deck.in.refuse("the range from ", first, " to ", last, " in steps of ", step,
                               " does not fit the mesh.");
              for (std::int64_t i = 0; first + i * step <= last; ++i)
                tags.insert(first + i * step);
            }
      }

      /** Make a group of faces from records that name elements and a side, such as S1. */
      void
      read_surface()
      {
        static const std::array<std::vector<std::vector<unsigned int>>, 2> sides = {
          {{{0, 1}, {1, 2}, {2, 0}}, {{0, 1, 2}, {0, 3, 1}, {1, 3, 2}, {2, 3, 0}}}};
        while (deck.next_record(record))
          {
            // Surfaces without a side, such as those of shells or for contact, give no group.
            const std::string side = record.size() > 1 ? lower_case(std::string(record[1])) : "";
            if (side.size() != 2 || side[1] < '1' || side[1] > '4')
              continue;
            std::set<std::int64_t> tags;
            add_members(element_sets, record[0], tags);
            for (const std::int64_t tag : tags)
              {
                const auto         element = elements.find(tag);
                const unsigned int dim     = element == elements.end() ? 0 : element->second.dim,
                                   number  = side[1] - '1';
                if (dim < 2 || number > dim)
                  deck.in.refuse("the element ", tag, " has no side ", side, '.');
                std::vector<std::int64_t> corners;
                for (const unsigned int v : sides[dim - 2][number])
                  corners.push_back(element->second.corners[v]);
                mesh.group(dim - 1, deck.parameter("name"))
                  .members.push_back(mesh.add_element(dim - 1, corners));
              }
          }
      }

      AbaqusDeck                                deck;
      AbaqusDeck::Record                        record;
      MeshFile                                  mesh;
      std::unordered_map<std::int64_t, Element> elements;
      Sets                                      element_sets, node_sets;
      std::set<std::string>                     seen_blocks;
      std::string                               instance;
      int                                       n_open_blocks = 0;
      std::vector<double>                       placement;
    };
  } // namespace

  MeshFile
  parse_abaqus(const std::string_view content)
  {
    return AbaqusReader(content).read();
  }
} // namespace DoGIP::internal
