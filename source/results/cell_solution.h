#ifndef dogip_internal_results_cell_solution_h
#define dogip_internal_results_cell_solution_h

#include "dofs/vector_access.h"
#include "operators/operator_state.h"

namespace DoGIP::internal
{
  /** Collective. The owned entries of a solution of this operator. */
  inline const double *
  entries_of(const OperatorState<double> &state, const DistributedVector<double> &solution)
  {
    const double *entries = nullptr;
    collectively(state.layout().communicator(),
                 [&] { entries = owned_entries(solution, state.layout()); });
    return entries;
  }

  /** The von Mises stress of a stress in the order of Voigt. */
  inline double
  von_mises(const Components &s)
  {
    return std::hypot(std::hypot(s[0] - s[1], s[1] - s[2], s[2] - s[0]) / std::sqrt(2.),
                      std::sqrt(3.) * std::hypot(s[3], s[4], s[5]));
  }

  /** A finite element function on one cell after the other. */
  class CellSolution
  {
  public:
    /** A thermal strain counts in the stress of a solution, and cancels in that of the difference
     * of two. */
    enum class Kind
    {
      solution,
      difference
    };

    /** Collective. */
    CellSolution(const OperatorState<double>     &state,
                 const DistributedVector<double> &solution,
                 Kind                             kind = Kind::solution);

    /** Go to a cell of the layout. */
    void
    reinit(unsigned int position);

    /** The components at a point. */
    Position
    value(const Barycentric &point) const
    {
      return polynomial.value(point);
    }

    /** -M∇u, or for a displacement the stress in the order of Voigt. */
    Components
    flux(const Barycentric &point) const
    {
      return flux(point, point);
    }

    /** The flux with the gradient at a @p point that may lie beyond the cell, and the coefficient
     * at a @p material_point in it. */
    Components
    flux(const Barycentric &point, const Barycentric &material_point) const
    {
      return flux_of(gradient(point), material_point);
    }

    /** The flux for a gradient, with the coefficient and the thermal strain at a point of the cell.
     */
    Components
    flux_of(const Gradient &gradient, const Barycentric &point) const;

    /** The gradient of each component. */
    Gradient
    gradient(const Barycentric &point) const;

    /** The density of the energy of the derivatives at a point: M∇u·∇u, or σ:(ε - θ I). */
    double
    energy_density(const Barycentric &point) const;

    /** Become the basis function of a node and a component on the present cell, in place of the
     * solution. */
    void
    set_to_basis_function(unsigned int node, unsigned int component);

    /** The value of a scalar function at a node of a cell, or the length of a displacement. It
     * needs no reinit(). */
    double
    at_node(unsigned int position, unsigned int node);

    /** The range of at_node() in a cell. */
    Interval
    range_at_nodes(unsigned int position);

    /** Bounds on the first component on the whole cell. */
    Interval
    bounds() const
    {
      return polynomial.bounds();
    }

    Cell cell;

  private:
    /** A gradient less the thermal strain at a place. */
    Gradient
    elastic_part(Gradient gradient, const Position &place) const;

    const OperatorState<double> &state;
    const FieldPointer           thermal_strain;
    const LagrangeBasis         &basis;
    const double *const          entries;
    Halo<double>                 halo;
    std::vector<Position>        at_nodes;
    CellPolynomial               polynomial;
    /** J⁻¹, if the cell is straight. */
    std::array<Position, 3> straight_inverse{};
  };
} // namespace DoGIP::internal

#endif
