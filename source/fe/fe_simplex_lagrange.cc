#include <dogip/fe/fe_simplex_lagrange.h>

#include <deal.II/grid/grid_generator.h>

#include "base/dealii_versions.h"
#include "fe/boundary_faces.h"
#include "fe/check_degree.h"
#include "fe/lagrange_polynomials.h"

namespace DoGIP
{
  namespace internal
  {
    namespace
    {
      /** A barycentric coordinate closer to zero than this is a rounded zero. */
      constexpr double on_face_tolerance = 1e-12;

      /** Check the degree, and count the DoFs on each vertex, edge, face and interior. */
      template <int dim>
      dealii::FiniteElementData<dim>
      element_data(const unsigned int degree)
      {
        check_degree(dim, degree);
        std::vector<unsigned int> dofs_per_object;
        for (unsigned int entity_dim = 0; entity_dim <= dim; ++entity_dim)
          dofs_per_object.push_back(interior_lattice(entity_dim, degree).size());
        return {dofs_per_object, dealii::ReferenceCells::get_simplex<dim>(), 1, degree,
                dealii::FiniteElementData<dim>::H1};
      }

      template <int dim>
      std::vector<dealii::Point<dim>>
      support_points(const unsigned int degree, const NodeFamily family)
      {
        std::vector<dealii::Point<dim>> points;
        for (const unsigned int node : hierarchical_nodes(dim, degree))
          points.push_back(to_unit_point<dim>(LagrangeBasis::get(dim, degree, family).nodes[node]));
        return points;
      }

      /** Tabulate the shape functions: the entry (q, i) is the function i at the point q. */
      template <int dim>
      dealii::FullMatrix<double>
      shape_values(const unsigned int                     degree,
                   const NodeFamily                       family,
                   const std::vector<dealii::Point<dim>> &points)
      {
        // Smaller values are rounding errors of zeros, and are stored as exact zeros.
        constexpr double         zero_tolerance = 1e-14;
        std::vector<Barycentric> coordinates(points.size());
        std::transform(points.begin(), points.end(), coordinates.begin(), to_barycentric<dim>);
        const Matrix values = LagrangeBasis::get(dim, degree, family).values(coordinates);
        const std::vector<unsigned int> nodes = hierarchical_nodes(dim, degree);
        dealii::FullMatrix<double>      result(points.size(), nodes.size());
        for (unsigned int q = 0; q < points.size(); ++q)
          for (unsigned int i = 0; i < nodes.size(); ++i)
            result(q, i) = std::abs(values(q, nodes[i])) < zero_tolerance ? 0 : values(q, nodes[i]);
        return result;
      }
    } // namespace
  }   // namespace internal

  template <int dim>
  FE_SimplexLagrange<dim>::FE_SimplexLagrange(const unsigned int degree, const NodeFamily nodes)
    : dealii::FE_SimplexPoly<dim>(
        dealii::BarycentricPolynomials<dim>::get_fe_p_basis(1),
        internal::element_data<dim>(degree),
        DOGIP_PROLONGATION_IS_NOT_ADDITIVE std::vector<dealii::Point<dim>>(),
        {},
        dealii::FullMatrix<double>())
    , family(degree > 2 ? nodes : NodeFamily::recursive)
  {
    // MatrixFree knows a simplex element only by its base class FE_SimplexPoly, whose constructor
    // takes no polynomials but BarycentricPolynomials. So ours are put in afterwards.
    const_cast<std::unique_ptr<dealii::ScalarPolynomialsBase<dim>> &>(this->poly_space) =
      std::make_unique<internal::LagrangePolynomials<dim>>(
        internal::LagrangeBasis::get(dim, degree, family));
    this->unit_support_points = internal::support_points<dim>(degree, family);
    this->unit_face_support_points.assign(dim + 1,
                                          internal::support_points<dim - 1>(degree, family));
    set_hanging_node_constraints();
    set_transfer_matrices();
    set_orientation_tables();
  }

  template <int dim>
  void
  FE_SimplexLagrange<dim>::set_hanging_node_constraints()
  {
    if (dim != 2)
      return;
    // The hanging vertex, then the nodes inside each half of the edge.
    const auto                    nodes  = internal::support_points<1>(this->degree, family);
    std::vector<dealii::Point<1>> points = {dealii::Point<1>(0.5)};
    for (const double start : {0., 0.5})
      for (unsigned int i = 2; i < nodes.size(); ++i)
        points.emplace_back(start + nodes[i][0] / 2);
    this->interface_constraints = internal::shape_values(this->degree, family, points);
  }

  template <int dim>
  void
  FE_SimplexLagrange<dim>::set_transfer_matrices()
  {
    dealii::Triangulation<dim> reference;
    dealii::GridGenerator::reference_cell(reference, this->reference_cell());
    reference.refine_global();
    constexpr unsigned int isotropic = dealii::RefinementCase<dim>::isotropic_refinement - 1;
    for (unsigned int c = 0; c < reference.begin()->n_children(); ++c)
      {
        const auto             child = reference.begin()->child(c);
        dealii::Tensor<2, dim> jacobian;
        for (unsigned int r = 0; r < dim; ++r)
          jacobian[r] = child->vertex(r + 1) - child->vertex(0);
        std::vector<dealii::Point<dim>> in_parent, in_child;
        for (const dealii::Point<dim> &point : this->unit_support_points)
          {
            in_parent.push_back(child->vertex(0) + point * jacobian);
            in_child.emplace_back((point - child->vertex(0)) * invert(jacobian));
          }
        this->prolongation[isotropic][c] = internal::shape_values(this->degree, family, in_parent);
        dealii::FullMatrix<double> &restriction = this->restriction[isotropic][c] =
          internal::shape_values(this->degree, family, in_child);
        // A child contributes only to those nodes of its parent that lie in it.
        for (unsigned int i = 0; i < in_child.size(); ++i)
          if (const auto point = internal::to_barycentric(in_child[i]);
              *std::min_element(point.begin(), point.end()) < -internal::on_face_tolerance)
            std::fill(restriction.begin(i), restriction.end(i), 0.);
      }
  }

  template <int dim>
  void
  FE_SimplexLagrange<dim>::set_orientation_tables()
  {
    // Older versions apply the tables wrongly on simplices. There make_conforming() does the work.
    if (!internal::dealii_orients_dofs)
      {
        for (auto &table : this->adjust_quad_dof_index_for_face_orientation_table)
          internal::hide_rows(table);
        return;
      }
    const int n_per_line = this->n_dofs_per_line();
    for (int i = 0; i < n_per_line; ++i)
      this->adjust_line_dof_index_for_line_orientation_table[i] = n_per_line - 1 - 2 * i;
    if (dim != 3)
      return;
    const auto lattice = internal::interior_lattice(2, this->degree);
    for (unsigned char orientation = 0; orientation < 6; ++orientation)
      for (unsigned int i = 0; i < lattice.size(); ++i)
        {
          std::array<unsigned int, 3> places{};
          for (unsigned int v = 0; v < 3; ++v)
            places[v] = this->reference_cell().standard_to_real_face_vertex(v, 0, orientation);
          for (auto &table : this->adjust_quad_dof_index_for_face_orientation_table)
            table(i, orientation) = int(internal::reoriented_place(2, lattice[i], places)) - int(i);
        }
  }

  template <int dim>
  std::string
  FE_SimplexLagrange<dim>::get_name() const
  {
    return internal::concatenate("DoGIP::FE_SimplexLagrange<", dim, ">(", this->degree,
                                 family == NodeFamily::equispaced ? ",equispaced)" : ")");
  }

  template <int dim>
  std::unique_ptr<dealii::FiniteElement<dim>>
  FE_SimplexLagrange<dim>::clone() const
  {
    return std::make_unique<FE_SimplexLagrange>(*this);
  }

  template <int dim>
  bool
  FE_SimplexLagrange<dim>::has_support_on_face(const unsigned int shape_index,
                                               const unsigned int face) const
  {
    return internal::to_barycentric(this->unit_support_points.at(
             shape_index))[internal::opposite_vertex(dim, face)] < internal::on_face_tolerance;
  }

  template <int dim>
  bool
  FE_SimplexLagrange<dim>::hp_constraints_are_implemented() const
  {
    return false;
  }

  template <int dim>
  void
  FE_SimplexLagrange<dim>::get_interpolation_matrix(const dealii::FiniteElement<dim> &source,
                                                    dealii::FullMatrix<double>       &matrix) const
  {
    DOGIP_REQUIRE(source.n_components() == 1 && source.reference_cell() == this->reference_cell(),
                  "Cannot interpolate from ", source.get_name(), " to ", get_name(), '.');
    matrix.reinit(this->n_dofs_per_cell(), source.n_dofs_per_cell());
    for (unsigned int i = 0; i < matrix.m(); ++i)
      for (unsigned int j = 0; j < matrix.n(); ++j)
        matrix(i, j) = source.shape_value(j, this->unit_support_points[i]);
  }

  template <int dim>
  dealii::FiniteElementDomination::Domination
  FE_SimplexLagrange<dim>::compare_for_domination(const dealii::FiniteElement<dim> &other,
                                                  const unsigned int /*codim*/) const
  {
    DOGIP_REQUIRE(other.get_name() == get_name(), get_name(), " cannot share a mesh with ",
                  other.get_name(), '.');
    return dealii::FiniteElementDomination::either_element_can_dominate;
  }

  template class FE_SimplexLagrange<2>;
  template class FE_SimplexLagrange<3>;
} // namespace DoGIP
