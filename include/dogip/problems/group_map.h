#ifndef dogip_problems_group_map_h
#define dogip_problems_group_map_h

#include <deque>
#include <string>

namespace DoGIP
{
  /**
   * The values of one quantity on named parts of a body. Names, unlike ids, mean the same on every
   * mesh of the body.
   * @code
   * problem.diffusion          = 50.;  // everywhere else
   * problem.diffusion["core"]  = 400.; // a material's name or number, "inside" or "outside"
   * problem.dirichlet["inlet"] = 20.;  // a boundary's name or number, or "all"
   * @endcode
   * In the cells, a material's entry takes precedence over that of a side of Problem::inside, and
   * that over the entry without a name. On the boundary, a named group takes precedence over "all".
   * Two entries of the same precedence for one part of the mesh are an error.
   */
  template <typename Value>
  class GroupMap
  {
  public:
    /** The value on one group. */
    struct Entry
    {
      /** The group's name or number. It is empty for the whole body or the whole boundary. */
      std::string group;

      /** The quantity there. */
      Value value = {};

      /** How a user wrote the value, for messages. Entries with the same text that is not empty may
       * overlap. */
      std::string text = {};
    };

    /** A quantity without values, which messages call by this @p name. */
    explicit GroupMap(std::string name)
      : name(std::move(name))
    {}

    /** Set the value of the entry without a name. The other entries stay. */
    GroupMap &
    operator=(const Value &value)
    {
      (*this)[""] = value;
      return *this;
    }

    /** The value on a group. An entry is added if there is none. */
    Value &
    operator[](const std::string &group)
    {
      for (Entry &entry : entries)
        if (entry.group == group)
          return entry.value;
      return entries.emplace_back(Entry{group}).value;
    }

    /** What messages call the quantity. */
    std::string name;

    /** The entries, in the order in which they were given. References to them survive further
     * entries. */
    std::deque<Entry> entries;
  };
} // namespace DoGIP

#endif
