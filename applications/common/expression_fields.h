#ifndef dogip_applications_common_expression_fields_h
#define dogip_applications_common_expression_fields_h

#include <dogip/fe/boundary_values.h>
#include <dogip/io/mesh.h>
#include <dogip/weights/image.h>

#include <optional>

#include "common/formula_features.h"

namespace DoGIP::applications
{
  /** Turns the entries of options such as --diffusion and --dirichlet into coefficients. */
  template <int dim>
  class ExpressionFields
  {
  public:
    /** An empty @p level_set means none. The image is stretched over the mesh. Collective. */
    ExpressionFields(const Mesh<dim>     &mesh,
                     const std::string   &level_set,
                     std::optional<Image> image);

    /** From entries "[WHERE:] EXPR". Where none applies, the value is @p fallback. */
    Coefficient<dim>
    in_cells(const std::string              &option,
             const std::vector<std::string> &entries,
             double                          fallback) const;

    /** The Dirichlet values and the Neumann fluxes, from entries "TAG: EXPR". */
    std::pair<BoundaryValues<dim>, BoundaryValues<dim>>
    on_boundary(const std::vector<std::string> &dirichlet,
                const std::vector<std::string> &neumann) const;

    /** Call it after the others. */
    void
    warn_if_unused() const;

  private:
    Coefficient<dim>
    parse(const std::string &option, const std::string &text) const;

    const Mesh<dim>     &mesh;
    std::optional<Shape> level_set;
    std::optional<Image> image;
    mutable bool         uses_level_set = false, uses_image = false;
  };
} // namespace DoGIP::applications

#endif
