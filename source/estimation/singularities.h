#ifndef dogip_internal_estimation_singularities_h
#define dogip_internal_estimation_singularities_h

#include "estimation/cell_errors.h"

// The places where a figure of the exact solution is infinite.

namespace DoGIP::internal
{
  /** A ridge at which the flux or the stress is infinite. */
  struct SingularRidge
  {
    Edge ends;
    /** The size of the computed flux there, by which the worst ridge is chosen. */
    double flux;
  };

  /** For each boundary id with Dirichlet values, a bit for each component that it fixes. */
  using FixedComponents = std::map<unsigned int, unsigned int>;

  /**
   * The ridges whose angle, conditions or materials allow a singularity, and at which the flux has
   * not settled with the degree. A solution can be smooth at such a ridge, as under uniform
   * tension.
   */
  std::vector<SingularRidge>
  find_singular_ridges(const SimplexMesh             &mesh,
                       const std::vector<CellRecord> &records,
                       const FixedComponents         &fixed,
                       unsigned int                   n_components);

  /** A place where Dirichlet values jump, so that the energy is infinite. It is plain data. */
  struct DataJump
  {
    Position place;
    /** An id whose flux or reaction is infinite there, and the component that jumps. */
    unsigned int id, component;
  };

  /** A Dirichlet value on one face, next to one of its vertices. */
  struct VertexValue
  {
    std::uint32_t vertex;
    unsigned int  id, component;
    double        value;
  };

  /** The vertices at which the values of two faces differ by more than @p least_jump. */
  std::vector<DataJump>
  find_jumps_at_vertices(const SimplexMesh              &mesh,
                         const std::vector<VertexValue> &values,
                         double                          least_jump);

  /** The parameter in (0, 1) at which a function jumps by more than @p least_jump, if a search
   * finds one. */
  std::optional<double>
  find_jump(const std::function<double(double)> &function, double least_jump);
} // namespace DoGIP::internal

#endif
