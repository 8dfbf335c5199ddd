#ifndef dogip_internal_estimation_mesh_estimate_h
#define dogip_internal_estimation_mesh_estimate_h

#include "estimation/degree_series.h"
#include "estimation/singularities.h"
#include "refinement/refinable_mesh.h"

namespace DoGIP::internal
{
  /** The rounding of a figure is at most about this multiple of that of a cell matrix. */
  constexpr double rounding_growth = 100;

  /**
   * What the solutions of three degrees tell about the cells of a mesh: their errors, and where the
   * exact solution is singular. The lists are by the cells' global numbers, and all ranks have all
   * of them.
   */
  struct MeshEstimate
  {
    /**
     * Collective.
     *
     * @param numbers The global number of each locally owned cell, by active_cell_index().
     * @param fixed_values The Dirichlet values of each component.
     * @param reported Which of the solutions is the one that the user gets.
     * @param needs_fluxes Whether any figure is a flux or a stress at a point.
     * @param energy That of the last solution, without the share of convection.
     */
    MeshEstimate(const DegreeSeries            &series,
                 const RefinableMesh           &whole,
                 std::vector<std::uint32_t>     numbers,
                 const std::vector<FieldsById> &fixed_values,
                 std::size_t                    reported,
                 bool                           needs_fluxes,
                 double                         energy);

    /** The global number of a cell of the highest degree's layout. */
    std::uint32_t
    number_of(const unsigned int position) const
    {
      return numbers[state.discretization->cells->active_index(position)];
    }

    /** Collective. Sort values for this rank's cells of the layout into a list for all cells. */
    std::vector<double>
    gather(const std::vector<double> &by_position) const;

    /** The greatest slopes of the shape's error at the vertices of a cell: the measured one, and
     * the doubted one. */
    std::pair<double, double>
    slopes_near(std::uint32_t cell) const;

    /** The relative change of a global figure per misplaced volume at a cell: its share of the
     * energy, or at least of the body. */
    double
    misfit_weight(const std::size_t cell) const
    {
      return std::max(records[cell].density / energy, records[cell].energy > 0 ? 1 / volume : 0);
    }

    const OperatorState<double>     &state;
    const RefinableMesh             &whole;
    const std::vector<std::uint32_t> numbers;

    /** The solution of the highest degree, its last change with the degree, and the change before.
     */
    const DistributedVector<double> &solution;
    DistributedVector<double>        last_change, previous_change;

    std::vector<CellRecord>    records;
    std::vector<CellError>     errors;
    std::vector<SingularRidge> singular_ridges;
    std::vector<DataJump>      data_jumps;

    /** The energy, and the sums over all cells of the volumes and of the squared errors. */
    double energy, volume = 0, squared_error = 0;
    /** The greatest extent of the mesh along an axis. */
    double size = 0;
    /** The energy that rounding errors in all DoFs would have, and the error of a thermal energy
     * that cancels. */
    double energy_of_rounding = 0;
    /** The remaining error of the energy over its last change, and that change over the one before.
     */
    double remainder = 0, decay = 0;

    /** Whether the solution is a constant or a rigid motion, as far as rounding lets one tell. Its
     * relative errors then mean nothing. */
    bool is_at_rest = false;

  private:
    /** Collective. See `energy_of_rounding`. */
    double
    find_energy_of_rounding() const;

    /** Fill the records. */
    void
    record_cells(std::size_t reported, const DegreeSeries &series, bool needs_fluxes);

    /** Fill `data_jumps`. */
    void
    find_data_jumps(const std::vector<FieldsById> &fixed_values);

    /** The slopes_near() each vertex. */
    std::vector<std::pair<double, double>> vertex_slopes;
  };
} // namespace DoGIP::internal

#endif
