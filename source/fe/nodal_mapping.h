#ifndef dogip_internal_fe_nodal_mapping_h
#define dogip_internal_fe_nodal_mapping_h

#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/mapping_fe.h>

#include "base/collective.h"
#include "base/dealii_versions.h"
#include "geometry/points.h"

namespace DoGIP::internal
{
  /**
   * The mapping of a second-order mesh. It is quadratic, and takes the points on the edges from the
   * mesh rather than from a manifold. They are looked up by the index of the coarse cell.
   */
  template <int dim>
  class NodalMapping : public dealii::MappingFE<dim>
  {
  public:
    explicit NodalMapping(std::vector<EdgePoints> points)
      : dealii::MappingFE<dim>(dealii::FE_SimplexP<dim>(2))
      , edge_points(std::make_shared<std::vector<EdgePoints>>(std::move(points)))
    {}

    std::unique_ptr<dealii::Mapping<dim>>
    clone() const override
    {
      return std::make_unique<NodalMapping>(*this);
    }

    const EdgePoints &
    points_of(const typename dealii::Triangulation<dim>::cell_iterator &cell) const
    {
      DOGIP_REQUIRE(
        cell->level() == 0,
        "A second-order mesh cannot be refined, since its mapping knows only its own cells. "
        "Refine it in the mesh generator, or before it is fitted.");
      return edge_points->at(cell->index());
    }

  protected:
    MappingSupportPoints<dim>
    compute_mapping_support_points(
      const typename dealii::Triangulation<dim>::cell_iterator &cell) const override
    {
      MappingSupportPoints<dim> points;
      for (const unsigned int v : cell->vertex_indices())
        points.push_back(cell->vertex(v));
      for (const unsigned int edge : cell->line_indices())
        points.push_back(to_point<dim>(points_of(cell)[edge]));
      return points;
    }

  private:
    std::shared_ptr<const std::vector<EdgePoints>> edge_points;
  };

} // namespace DoGIP::internal

#endif
