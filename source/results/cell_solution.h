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

  /** A finite element function on one cell after the other. */
  class CellSolution
  {
  public:
    /** Collective. */
    CellSolution(const OperatorState<double> &state, const DistributedVector<double> &solution);

    /** Go to a cell of the layout. */
    void
    reinit(unsigned int position);

    /** The components at a point. */
    Position
    value(const Barycentric &point) const;

    /** -M∇u, or for a displacement the stress in the order of Voigt. */
    Components
    flux(const Barycentric &point) const;

    Cell cell;

  private:
    /** The entry (c, a) is the derivative of the component c along the axis a. */
    std::array<Position, 3>
    gradient(const Barycentric &point) const;

    const OperatorState<double>  &state;
    const LagrangeBasis          &basis;
    const double *const           entries;
    Halo<double>                  halo;
    const std::vector<MultiIndex> exponents, lower_exponents;
    std::vector<double>           to_monomials;
    /** The monomial coefficients of the function, less its value at the first vertex, and that
     * value. */
    std::vector<Position> coefficients;
    Position              offset{};
  };
} // namespace DoGIP::internal

#endif
