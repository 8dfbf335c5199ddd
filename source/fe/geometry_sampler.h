#ifndef dogip_internal_fe_geometry_sampler_h
#define dogip_internal_fe_geometry_sampler_h

#include <deal.II/fe/fe_values.h>

#include "geometry/cell.h"

namespace DoGIP::internal
{
  template <int dim>
  class NodalMapping;

  /**
   * Turns what a Mapping does on a cell into a polynomial, which can then be evaluated at any point
   * without an FEValues object per quadrature rule.
   */
  template <int dim>
  class GeometrySampler
  {
  public:
    using Iterator = typename dealii::Triangulation<dim>::cell_iterator;

    explicit GeometrySampler(const dealii::Mapping<dim> &mapping);

    /** Whether the mapping is known to give straight-sided cells only. */
    bool
    is_linear() const
    {
      return known_degree == 1;
    }

    /**
     * Fill @p cell with the geometry, material and identity of a cell of the triangulation.
     *
     * @throws if the mapping is not a polynomial of a supported degree there.
     */
    void
    sample(const Iterator &iterator, Cell &cell);

  private:
    /**
     * The images of the Lagrange nodes of a degree under the mapping, followed by those of a few
     * probes: points at which the interpolant is checked.
     */
    std::vector<Position>
    map_nodes(const Iterator &iterator, unsigned int degree);

    std::unique_ptr<dealii::Mapping<dim>> mapping;

    /**
     * Points to `mapping` if that is a NodalMapping, which can be read directly, and else is null.
     */
    const NodalMapping<dim> *nodal;
    /** The degree of the mapping, or zero if it has to be found by trial. */
    unsigned int known_degree = 0;
    /** The FEValues that map_nodes() uses for each degree. Each is created on first use. */
    std::array<std::unique_ptr<dealii::FEValues<dim>>, 9> evaluators;
  };
} // namespace DoGIP::internal

#endif
