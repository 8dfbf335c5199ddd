#ifndef dogip_applications_common_formulas_expression_fields_h
#define dogip_applications_common_formulas_expression_fields_h

#include <dogip/fe/boundary_values.h>
#include <dogip/triangulation/mesh.h>
#include <dogip/coefficients/image.h>

#include <optional>

#include "common/formulas/formula_features.h"

namespace DoGIP::applications
{
  /** The entry "TAG: EXPR" of an option, with the ids that it covers. */
  struct Condition
  {
    std::string                          option, tag, expression;
    std::set<dealii::types::boundary_id> ids;
  };

  /** The @p n parts of an option's text, which ';' separates. @throws ExcInvalidInput for any other
   * number. */
  std::vector<std::string>
  split_components(const std::string &option, const std::string &text, unsigned int n);

  /** The entries of some options, by the options' names. */
  using OptionEntries = std::vector<std::pair<std::string, std::vector<std::string>>>;

  /** Turns the entries of options such as --diffusion and --dirichlet into coefficients. */
  template <int dim>
  class ExpressionFields
  {
  public:
    /** An empty @p level_set means none. The image is stretched over the mesh. Collective. */
    ExpressionFields(const Mesh<dim>     &mesh,
                     const std::string   &level_set,
                     std::optional<Image> image);

    /** From entries "[WHERE:] EXPR". Where none applies, the value is @p fallback, and without one
     * that is an error. */
    Coefficient<dim>
    in_cells(const std::string              &option,
             const std::vector<std::string> &entries,
             std::optional<double>           fallback) const;

    /** From the entries "[WHERE:] EXPR" of options that exclude each other, where make(option,
     * EXPR) gives the coefficient of an entry. */
    Coefficient<dim>
    in_cells(
      const OptionEntries                                                             &options,
      std::optional<double>                                                            fallback,
      const std::function<Coefficient<dim>(const std::string &, const std::string &)> &make) const;

    /** From the entries "TAG: EXPR" of options that exclude each other. Only the first option may
     * name pins, if @p allows_pins. */
    std::vector<Condition>
    on_boundary(const OptionEntries &options, bool allows_pins) const;

    /** A scalar, for the diffusion also a tensor, and for the stiffness a Voigt matrix or zero. */
    Coefficient<dim>
    parse(const std::string &option, const std::string &text) const;

    /** Call it after the others. */
    void
    warn_if_unused() const;

  private:
    const Mesh<dim>                                &mesh;
    std::optional<Shape>                            level_set;
    mutable std::map<std::string, Coefficient<dim>> level_set_parts;
    std::optional<Image>                            image;
    mutable bool                                    uses_level_set = false, uses_image = false;
  };
} // namespace DoGIP::applications

#endif
