#include "fe/geometry_sampler.h"
#include "fe/nodal_mapping.h"

#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/mapping_fe.h>

#include "base/error.h"
#include "geometry/points.h"
#include "reference/lagrange_basis.h"

namespace DoGIP::internal
{
  namespace
  {
    /** Points in general position, at which a guess of the mapping is checked. */
    std::array<Barycentric, 2>
    probes(const unsigned int dim)
    {
      if (dim == 2)
        return {{{0.171, 0.293, 0.536, 0}, {0.613, 0.268, 0.119, 0}}};
      return {{{0.113, 0.197, 0.281, 0.409}, {0.523, 0.241, 0.149, 0.087}}};
    }

    /**
     * Whether the cell maps @p point to @p expected, up to @p rounding_factor times the rounding
     * error of the cell's coordinates.
     */
    bool
    reproduces(const Cell        &cell,
               const Barycentric &point,
               const Position    &expected,
               const double       rounding_factor)
    {
      return distance(cell.position(point), expected) <=
             rounding_factor * cell.resolution() * cell.size();
    }

    /**
     * Set the geometry of @p cell to the polynomial that maps the nodes of @p basis to @p images.
     * If an affine map does that up to rounding, the cell is stored as straight-sided.
     */
    void
    interpolate_geometry(const LagrangeBasis         &basis,
                         const std::vector<Position> &images,
                         Cell                        &cell)
    {
      Assert(images.size() >= basis.size(), dealii::ExcInternalError());
      cell.geometry_degree = 1;
      cell.coefficients.clear();
      for (unsigned int v = 0; v <= cell.dim; ++v)
        cell.vertices[v] = images[vertex_node(cell.dim, basis.degree, v)];

      // The rounding errors allowed in an image, per degree of the mapping.
      constexpr unsigned int affine_slack = 16;
      bool                   is_affine    = true;
      for (unsigned int i = 0; i < basis.size(); ++i)
        is_affine =
          is_affine && reproduces(cell, basis.nodes[i], images[i], affine_slack * basis.degree);
      if (is_affine)
        return;

      cell.geometry_degree = basis.degree;
      cell.coefficients.resize(basis.size());
      for (unsigned int a = 0; a < basis.size(); ++a)
        for (unsigned int c = 0; c < cell.dim; ++c)
          {
            long double total = 0;
            for (unsigned int i = 0; i < basis.size(); ++i)
              total += basis.to_monomials(a, i) * (images[i][c] - cell.vertices[0][c]);
            cell.coefficients[a][c] = total;
          }
    }
  } // namespace

  template <int dim>
  GeometrySampler<dim>::GeometrySampler(const dealii::Mapping<dim> &mapping)
    : mapping(mapping.clone())
    , nodal(dynamic_cast<const NodalMapping<dim> *>(this->mapping.get()))
  {
    if (!mapping.is_compatible_with(dealii::ReferenceCells::get_simplex<dim>()))
      fail("The mapping is not one for simplices. Use MappingFE with an FE_SimplexP, for example.");
    const auto *const polynomial = dynamic_cast<const dealii::MappingFE<dim> *>(&mapping);
    if (is_plain_linear_mapping(mapping))
      known_degree = 1;
    else if (polynomial != nullptr && polynomial->get_degree() > 1)
      known_degree = polynomial->get_degree();
  }

  template <int dim>
  std::vector<Position>
  GeometrySampler<dim>::map_nodes(const Iterator &iterator, const unsigned int degree)
  {
    AssertIndexRange(degree, evaluators.size());
    if (!evaluators[degree])
      {
        static const dealii::FE_SimplexP<dim> fe(1);
        std::vector<dealii::Point<dim>>       points;
        for (const Barycentric &node : lagrange_nodes(dim, degree, NodeFamily::recursive))
          points.push_back(to_unit_point<dim>(node));
        for (const Barycentric &probe : probes(dim))
          points.push_back(to_unit_point<dim>(probe));
        evaluators[degree] = std::make_unique<dealii::FEValues<dim>>(
          *mapping, fe, dealii::Quadrature<dim>(points, std::vector<double>(points.size(), 1.)),
          dealii::update_quadrature_points);
      }
    evaluators[degree]->reinit(iterator);
    std::vector<Position> images;
    for (const dealii::Point<dim> &point : evaluators[degree]->get_quadrature_points())
      images.push_back(to_position(point));
    return images;
  }

  template <int dim>
  void
  GeometrySampler<dim>::sample(const Iterator &iterator, Cell &cell)
  {
    cell.dim = cell.space_dim = dim;
    cell.material             = iterator->material_id();
    cell.triangulation        = &iterator->get_triangulation();
    cell.level                = iterator->level();
    cell.index                = iterator->index();
    if (is_linear() || nodal != nullptr)
      {
        for (unsigned int v = 0; v <= dim; ++v)
          cell.vertices[v] = to_position(iterator->vertex(v));
        if (nodal != nullptr)
          cell.bend(nodal->points_of(iterator));
        return;
      }

    // Raise the degree until the interpolant also agrees with the mapping at the probes.
    for (unsigned int degree = std::max(known_degree, 1U); degree <= max_degree(dim); ++degree)
      {
        const LagrangeBasis        &basis  = LagrangeBasis::get(dim, degree, NodeFamily::recursive);
        const std::vector<Position> images = map_nodes(iterator, degree);
        interpolate_geometry(basis, images, cell);
        // Interpolation amplifies rounding errors, so this allowance doubles with each degree.
        constexpr double probe_slack     = 64.;
        const double     rounding_factor = probe_slack * (1U << degree);
        if (degree == known_degree ||
            (reproduces(cell, probes(dim)[0], images[basis.size()], rounding_factor) &&
             reproduces(cell, probes(dim)[1], images[basis.size() + 1], rounding_factor)))
          return;
      }
    fail("The mapping is not a polynomial of degree ", max_degree(dim), " or less on the cell at ",
         to_string(to_position(iterator->center()), dim), '.');
  }

  template class GeometrySampler<2>;
  template class GeometrySampler<3>;
} // namespace DoGIP::internal
