#ifndef dogip_mesh_fit_report_h
#define dogip_mesh_fit_report_h

#include <cstdint>

namespace DoGIP
{
  /** How well a mesh follows the level set that it was fitted to. */
  struct FitReport
  {
    /**
     * The number of cells that the interface still crosses, at creases and at features finer than
     * the mesh.
     */
    std::uint64_t n_unfitted_cells = 0;

    /** The quality of the worst cell: 1 for a regular simplex, and 0 for a flat or tangled one. */
    double worst_cell_quality = 0;
  };
} // namespace DoGIP

#endif
