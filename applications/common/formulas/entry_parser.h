#ifndef dogip_applications_common_formulas_entry_parser_h
#define dogip_applications_common_formulas_entry_parser_h

#include <dogip/problems/heat_problem.h>

#include "common/console/messages.h"
#include "common/formulas/expression.h"

namespace DoGIP::applications
{

  /** The vector "X; Y[; Z]" of an option. @throws ExcInvalidInput unless it consists of numbers. */
  template <int dim>
  dealii::Point<dim>
  parse_vector(const std::string &option, const std::string &text)
  {
    const std::vector<std::string> parts = split_components(option, text, dim);
    dealii::Point<dim>             vector;
    for (unsigned int i = 0; i < dim; ++i)
      {
        const Expression coordinate(parts[i], option);
        DOGIP_REQUIRE(!coordinate.uses_position && !coordinate.uses_grey, "--", option, " \"", text,
                      "\" must consist of numbers.");
        vector[i] = coordinate(dealii::Point<dim>());
      }
    return vector;
  }

  /** Whether the entries of an option name materials and sides, or boundaries. */
  enum class Place
  {
    cells,
    boundary
  };

  /** Turns the entries "[GROUP:] EXPR" of options such as --diffusion and --dirichlet into the
   * quantities of a Problem. */
  template <int dim>
  class EntryParser
  {
  public:
    /** An empty @p level_set means none. The image is stretched over the mesh, whose groups tell
     * where a name ends. */
    EntryParser(const Mesh<dim> &mesh, const std::string &level_set, std::optional<Image> image);

    /** Fill a quantity from the entries of the option that has its name. */
    template <typename Value>
    void
    read(GroupMap<Value> &quantity, const std::vector<std::string> &entries, const Place place)
    {
      const std::string option = quantity.name;
      quantity.name            = "--" + option;
      for (const std::string &text : entries)
        {
          const Entry entry = split(option, text, place);
          parse(option, entry.expression,
                quantity.entries
                  .emplace_back(typename GroupMap<Value>::Entry{entry.prefix, {}, entry.expression})
                  .value);
        }
    }

    /** Warn of a level set or an image that no entry has used. */
    void
    warn_if_unused() const;

    /** The region where the level set is negative. */
    Region<dim> inside;

    /** If it is positive, entries may use the time t, up to this one. */
    double end_time = 0;

    /** Whether entries may use the solution u. */
    bool allows_u = false;

  private:
    /** Separate the group of an entry from its expression. The name of a group may hold any
     * character. */
    Entry
    split(const std::string &option, const std::string &text, Place place);

    /** Parse a scalar, for the diffusion also a tensor, and for the stiffness a Voigt matrix or
     * zero. */
    void
    parse(const std::string &option, const std::string &text, Coefficient<dim> &value);

    /** Parse a component of a support, which may be "free". */
    void
    parse(const std::string               &option,
          const std::string               &text,
          std::optional<Coefficient<dim>> &value)
    {
      if (text != "free")
        parse(option, text, value.emplace());
    }

    /** Parse a vector. */
    template <typename Component>
    void
    parse(const std::string &option, const std::string &text, std::array<Component, dim> &value)
    {
      const std::vector<std::string> parts = split_components(option, text, dim);
      for (unsigned int c = 0; c < dim; ++c)
        parse(option, parts[c], value[c]);
    }

    /** Parse a vector of numbers. */
    void
    parse(const std::string &option, const std::string &text, dealii::Tensor<1, dim> &value)
    {
      value = parse_vector<dim>(option, text);
    }

    /** Parse "H; AMBIENT". */
    void
    parse(const std::string &option, const std::string &text, Convection<dim> &value)
    {
      const std::vector<std::string> parts = split_components(option, text, 2);
      parse(option, parts[0], value.transfer);
      parse(option, parts[1], value.ambient);
    }

    /** Parse "EMISSIVITY; AMBIENT". */
    void
    parse(const std::string &option, const std::string &text, Radiation<dim> &value)
    {
      const std::vector<std::string> parts = split_components(option, text, 2);
      parse(option, parts[0], value.emissivity);
      parse(option, parts[1], value.ambient);
    }

    const Mesh<dim>           &mesh;
    const std::optional<Image> image;
    /** The values so far, by their option and text. Load cases share those that they have in
     * common. */
    std::map<std::pair<std::string, std::string>, Coefficient<dim>> known;
    bool uses_level_set = false, uses_image = false;
  };
} // namespace DoGIP::applications

#endif
