#ifndef dogip_internal_operators_sampled_solution_h
#define dogip_internal_operators_sampled_solution_h

#include "dofs/discretization.h"
#include "geometry/cell_polynomial.h"

namespace DoGIP::internal
{
  /**
   * A copy of a finite element function, which can be evaluated on the cells of any operator on the
   * same triangulation. Those may order their vertices in another way.
   */
  class SampledSolution
  {
  public:
    /** The function at a point. Its gradient is zero unless it is wanted. */
    struct Sample
    {
      Position value;
      Gradient gradient;
    };

    /** Collective. Copy the owned @p entries of a vector, and fetch the others. */
    SampledSolution(std::shared_ptr<const Discretization> discretization,
                    const double                         *entries,
                    bool                                  wants_gradient);

    /** Go to the cell with this active_cell_index(). @throws unless this rank owns it. */
    void
    reinit(unsigned int active_index);

    /** The function at a point in space. */
    Sample
    at(const Position &point);

    /** The function at a point of the present cell, as the given @p cell numbers its vertices. */
    Sample
    at(const Cell &cell, const Barycentric &point);

    /** The function at all points of a rule that is never destroyed, on the present cell if that is
     * straight. */
    const std::vector<Sample> &
    at(const Cell &cell, const std::vector<Barycentric> &rule);

  private:
    /** Read the geometry and the polynomial of the present cell, unless that is done. */
    void
    read_cell();

    /** The function at a point in the coordinates of the present cell's own geometry. */
    Sample
    evaluate(const Barycentric &point) const;

    /** The matrix for multiply_by_columns() that takes the values at the nodes to those at the
     * points of a rule, and then to each derivative there. */
    const std::vector<double> &
    table_for(const std::vector<Barycentric> &rule);

    const std::shared_ptr<const Discretization> discretization;
    const DoFLayout                            &layout;
    const bool                                  wants_gradient;
    /** The function at each index of the layout. */
    LargeArray<double> values;
    /** The position in the layout of each active cell. */
    std::vector<unsigned int> positions;

    /** The position of the present cell, and of the one whose geometry and polynomial are at hand.
     */
    unsigned int          position = 0, read_position = dealii::numbers::invalid_unsigned_int;
    Cell                  geometry;
    std::vector<Position> at_nodes;
    CellPolynomial        polynomial;

    std::map<const void *, std::vector<double>> tables;
    std::vector<double>                         nodal, products;
    std::vector<Sample>                         samples;
  };
} // namespace DoGIP::internal

#endif
