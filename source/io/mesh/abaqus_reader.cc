#include <set>
#include <utility>

#include "io/mesh/abaqus_deck.h"
#include "io/mesh/abaqus_keywords.h"
#include "io/mesh/abaqus_model.h"
#include "io/mesh/mesh_formats.h"

namespace DoGIP::internal
{
  namespace
  {
    /**
     * Reads a flat Abaqus model of at most one part. Sets and surfaces become groups. Within a part
     * or an assembly the order of the cards does not matter: they are collected, and each is read
     * after those that it refers to.
     */
    class AbaqusReader : AbaqusModel
    {
    public:
      explicit AbaqusReader(const std::string_view content)
        : deck(content)
      {}

      MeshFile
      read()
      {
        while (deck.next_keyword())
          meet_keyword(deck.keyword);
        read_collected_cards();
        if (n_open_blocks > 0)
          deck.in.refuse("a *Part, *Instance or *Assembly is never closed. The file is truncated; "
                         "copy or export it again.");
        place_instance();
        make_groups();
        describe_model();
        return std::move(mesh);
      }

    private:
      /** The kinds of cards that are read. Each can refer only to its own kind and to earlier ones.
       */
      enum class Card
      {
        nodes,
        elements,
        element_set,
        node_set,
        surface,
        section
      };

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
        if (const auto old = sets.find(AbaqusDeck::key_of(name));
            old != sets.end() && old->second.belongs_to_part && is_in_assembly())
          {
            const std::string full_name         = instance + '.' + old->second.name;
            sets[AbaqusDeck::key_of(full_name)] = {full_name, std::move(old->second.tags), true};
            sets.erase(old);
          }
        return sets.emplace(AbaqusDeck::key_of(name), Set{name, {}, !is_in_assembly()})
          .first->second.tags;
      }

      /** Collect the present card, or say why it is not read. */
      void
      meet_keyword(const std::string &keyword)
      {
        if (keyword == "include" ||
            ((keyword == "node" || keyword == "element") && deck.has("input")))
          deck.in.refuse(
            "the file refers to another one, which is not read. Write the model as one flat file.");
        if (generates_mesh(keyword) || (keyword == "system" && deck.next_record(record)) ||
            (keyword == "node" && deck.has("system") &&
             lower_case(deck.parameter("system")) != "r"))
          deck.in.refuse("*", keyword,
                         " generates or transforms the mesh, which is not supported. Write the "
                         "model as one flat file.");
        if (keyword == "part" || keyword == "instance" || keyword == "assembly")
          open_block(keyword);
        else if (keyword == "endpart" || keyword == "endinstance" || keyword == "endassembly")
          {
            read_collected_cards();
            --n_open_blocks;
          }
        else if (keyword == "node" || keyword == "element")
          cards.emplace(std::pair(keyword == "node" ? Card::nodes : Card::elements, ""), deck);
        else if (keyword == "elset" || keyword == "nset")
          collect(keyword == "elset" ? Card::element_set : Card::node_set, deck.parameter(keyword));
        else if (keyword == "surface")
          collect(Card::surface, deck.parameter("name"));
        else if (keyword.find("section") != std::string::npos && deck.has("material") &&
                 deck.has("elset"))
          collect(Card::section, "");
        else if (const std::string tie = name_of_tie(keyword); !tie.empty())
          warn(concatenate(tie, " in the mesh file is not applied: only shared nodes "
                                "join the parts. Mesh them together."));
        else if (!is_bookkeeping(keyword))
          unread.emplace(keyword, quoted_excerpt(deck.spelling));
      }

      /** Keep the present card, which defines or extends the group @p name. */
      void
      collect(const Card kind, const std::string &name)
      {
        cards.emplace(std::pair(kind, AbaqusDeck::key_of(name)), deck);
      }

      void
      read_collected_cards()
      {
        while (!cards.empty())
          read_cards_of(cards.begin()->first.first, cards.begin()->first.second);
      }

      /** Read the collected cards that make up one group. Another card may be half read meanwhile.
       */
      void
      read_cards_of(const Card kind, const std::string &name)
      {
        // Groups are rarely nested more than a few times, and each level takes some of the stack.
        constexpr unsigned int max_depth = 200;
        const auto [first, last]         = cards.equal_range({kind, AbaqusDeck::key_of(name)});
        if (first == last)
          return;
        if (++depth > max_depth)
          deck.in.refuse("sets or surfaces are nested more than ", max_depth, " times.");
        std::vector<AbaqusDeck> own;
        std::transform(first, last, std::back_inserter(own),
                       [](const auto &entry) { return entry.second; });
        cards.erase(first, last);

        AbaqusDeck::Record outer_record = std::exchange(record, {});
        for (AbaqusDeck &card : own)
          {
            std::swap(deck, card);
            if (kind == Card::nodes)
              read_nodes();
            else if (kind == Card::elements)
              read_elements();
            else if (kind == Card::surface)
              read_surface();
            else if (kind == Card::section)
              read_section();
            else
              read_set(kind == Card::element_set ? element_sets : node_sets);
            std::swap(deck, card);
          }
        record = std::move(outer_record);
        --depth;
      }

      /** A section gives an element set a material, and on triangles a thickness. */
      void
      read_section()
      {
        std::set<std::int64_t> tags;
        add_members(element_sets, '"' + deck.parameter("elset") + '"', tags);
        set_named(materials, deck.parameter("material")).insert(tags.begin(), tags.end());
        if (const auto element = tags.empty() ? elements.end() : elements.find(*tags.begin());
            element != elements.end() && element->second.type.dim == 2)
          thicknesses.include(
            deck.next_record(record) && !record[0].empty() ? deck.in.to_real(record[0]) : 1);
      }

      void
      open_block(const std::string &keyword)
      {
        read_collected_cards();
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

      void
      read_nodes()
      {
        // Nodes of the assembly itself are reference points, with numbers of their own.
        while (is_in_assembly() && n_open_blocks == 1 && deck.next_record(record))
          reference_points.insert(deck.in.to_integer(record[0]));
        while (deck.next_record(record))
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

      void
      read_elements()
      {
        if (deck.parameter("type").empty() || deck.in.at_end())
          deck.in.refuse("*Element has no type or no data. The file is truncated or damaged.");
        const AbaqusType   type(AbaqusDeck::key_of(deck.parameter("type")));
        const unsigned int dim = type.dim, n_nodes = type.n_nodes;
        plane_models.insert(type.plane_model);
        if (AbaqusDeck::key_of(deck.parameter("type")).rfind("cpeg", 0) == 0)
          warn("The mesh has elements of generalised plane strain, but the strain across the plane "
               "is taken as zero.");
        if (dim == 0)
          warn("The elements of the type " + quoted_excerpt(deck.parameter("type")) +
               " in the mesh file are not applied.");
        while (dim > 0 && deck.next_record(record, n_nodes + 1))
          {
            if (record.size() < n_nodes + 1 || (record.size() > n_nodes + 1 && dim > 1))
              deck.in.refuse("an element has ", record.size() - 1, " nodes instead of ", n_nodes,
                             ". The file is truncated or damaged.");
            std::vector<std::int64_t> tags;
            // The middle node of a line stands between its ends.
            for (unsigned int i = 1; i <= n_nodes; i += dim == 1 ? n_nodes - 1 : 1)
              tags.push_back(deck.in.to_integer(record[i]));
            const std::int64_t  tag    = deck.in.to_integer(record[0]);
            const std::uint32_t number = mesh.add_element(dim, tags);
            if (dim == 1 && n_nodes == 3)
              tags.push_back(deck.in.to_integer(record[2]));
            if (!elements.emplace(tag, Element{type, number, tags}).second)
              deck.in.refuse("the element ", tag, " is defined twice.");
            if (deck.has("elset"))
              set_named(element_sets, deck.parameter("elset")).insert(tag);
          }
      }

      /**
       * Add to @p target the tags that a @p field stands for. It is a tag or the name of one of the
       * @p sets. Either may follow the name of an instance and a dot. A name of digits alone needs
       * quotes.
       */
      void
      add_members(const Sets &sets, std::string_view field, std::set<std::int64_t> &target)
      {
        const bool is_number = field.find_first_not_of("0123456789") == std::string_view::npos;
        field                = AbaqusDeck::unquoted(field);
        if (!is_number && &sets != &node_surfaces)
          read_cards_of(&sets == &node_sets ? Card::node_set : Card::element_set,
                        std::string(field));
        for (const std::string_view name : {field, field.substr(field.rfind('.') + 1)})
          if (const auto set = sets.find(AbaqusDeck::key_of(name)); set != sets.end() && !is_number)
            {
              if (&set->second.tags != &target)
                target.insert(set->second.tags.begin(), set->second.tags.end());
              return;
            }
        if (!field.empty())
          target.insert(deck.in.to_integer(field.substr(field.rfind('.') + 1)));
      }

      /** In the assembly, a node's number without an instance is that of a reference point. */
      bool
      is_reference_point(const std::string_view field) const
      {
        return deck.keyword == "nset" && !deck.has("instance") && !field.empty() &&
               field.find_first_not_of("0123456789") == std::string_view::npos &&
               reference_points.count(deck.in.to_integer(field)) > 0;
      }

      void
      read_set(Sets &sets)
      {
        std::set<std::int64_t> &tags = set_named(sets, deck.parameter(deck.keyword));
        if (deck.keyword == "nset" && deck.has("elset"))
          {
            std::set<std::int64_t> members;
            add_members(element_sets, '"' + deck.parameter("elset") + '"', members);
            for (const std::int64_t tag : members)
              if (const auto element = elements.find(tag); element != elements.end())
                tags.insert(element->second.nodes.begin(), element->second.nodes.end());
          }
        while (deck.next_record(record))
          if (!deck.has("generate"))
            {
              for (const std::string_view field : record)
                if (!is_reference_point(field))
                  add_members(sets, field, tags);
            }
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

      /**
       * Read a *Surface. Its records name nodes, other surfaces, or elements and a side such as
       * S1.
       */
      void
      read_surface()
      {
        const std::string name = deck.parameter("name"),
                          type = AbaqusDeck::key_of(deck.parameter("type"));
        if (type == "node")
          while (deck.next_record(record))
            add_members(node_sets, record[0], set_named(node_surfaces, name));
        else if (AbaqusDeck::key_of(deck.parameter("combine")) == "union")
          while (deck.next_record(record))
            for (const std::string_view field : record)
              join_surface(name, AbaqusDeck::key_of(AbaqusDeck::unquoted(field)));
        else if ((type.empty() || type == "element") && !deck.has("combine") && !deck.has("crop"))
          while (deck.next_record(record))
            add_sides(surface_named(name));
        else
          warn("The surface '" + name +
               "' is left out: only those of elements or nodes, and their unions, are read.");
      }

      Surface &
      surface_named(const std::string &name)
      {
        return surfaces.try_emplace(AbaqusDeck::key_of(name), Surface{name, {}, {}}).first->second;
      }

      void
      join_surface(const std::string &name, const std::string &key)
      {
        read_cards_of(Card::surface, key);
        if (node_surfaces.count(key) > 0)
          add_members(node_surfaces, '"' + key + '"', set_named(node_surfaces, name));
        else if (surfaces.count(key) == 0 || key == AbaqusDeck::key_of(name))
          warn("The surface '" + name + "' lacks its part " + quoted_excerpt(key) +
               ", which is not known.");
        else
          {
            Surface &target = surface_named(name), &part = surfaces.at(key);
            target.faces.insert(target.faces.end(), part.faces.begin(), part.faces.end());
            std::sort(target.faces.begin(), target.faces.end());
            target.faces.erase(std::unique(target.faces.begin(), target.faces.end()),
                               target.faces.end());
            target.elements.insert(part.elements.begin(), part.elements.end());
          }
      }

      /** Add the sides that the present record names. Without a label they are the free ones. */
      void
      add_sides(Surface &surface)
      {
        const std::string      label = record.size() > 1 ? AbaqusDeck::key_of(record[1]) : "";
        std::set<std::int64_t> tags;
        add_members(element_sets, record[0], tags);
        for (const std::int64_t tag : tags)
          {
            // The element may be a spring, or fall in a gap of a generated range.
            const auto entry = elements.find(tag);
            if (entry == elements.end() && (label.empty() || tags.size() > 1))
              continue;
            if (entry == elements.end())
              deck.in.refuse("the element ", tag, " is not defined.");
            const Element &element = entry->second;
            const auto     side    = element.type.side(label);
            if (element.type.dim > 1 &&
                (label == "edge" || (label.empty() && !element.type.is_shell)))
              surface.elements.insert(tag);
            else if (!side && element.type.dim > 1)
              deck.in.refuse("the element ", tag, " has no side ", quoted_excerpt(label), '.');
            else if (side)
              {
                Tags &face = surface.faces.emplace_back();
                for (unsigned int i = 0; i < element.type.dim + (side->empty() ? 1 : 0); ++i)
                  face.push_back(element.nodes[side->empty() ? i : (*side)[i]]);
              }
          }
      }

      AbaqusDeck             deck;
      AbaqusDeck::Record     record;
      std::set<std::string>  seen_blocks;
      std::set<std::int64_t> reference_points;
      std::string            instance;
      int                    n_open_blocks = 0;

      /** The cards that wait to be read, by their kind and the key of their group, and how many are
       * being read at once. */
      std::multimap<std::pair<Card, std::string>, AbaqusDeck> cards;
      unsigned int                                            depth = 0;
    };
  } // namespace

  MeshFile
  parse_abaqus(const std::string_view content)
  {
    return AbaqusReader(content).read();
  }
} // namespace DoGIP::internal
