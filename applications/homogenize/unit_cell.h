#ifndef dogip_applications_homogenize_unit_cell_h
#define dogip_applications_homogenize_unit_cell_h

#include "common/options/fit_settings.h"
#include "common/reports/run_report.h"
#include "common/reports/summary.h"

#include "common/options/image_settings.h"
#include "common/options/material_settings.h"
#include "common/options/solver_settings.h"

namespace DoGIP::applications
{
  /** A periodic medium, as the options of dogip-homogenize describe it. Zero means not given. */
  struct UnitCell
  {
    std::string              output, bounds = "both";
    ImageSettings            image;
    MaterialSettings         material;
    double                   gap = 0, memory_limit = 0;
    unsigned int             dim = 0, n_intervals = 0, degree = 2;
    std::vector<std::string> diffusion;
    SolverSettings           settings;
    FitSettings              interface;

    /** The edge lengths of a voxel, as the image's file gives them. */
    std::array<double, 3> voxel_size = {1, 1, 1};
  };

  /** The names of the strain components, in the order of a Voigt matrix. */
  inline std::vector<std::string>
  strain_names(const unsigned int dim)
  {
    if (dim == 2)
      return {"xx", "yy", "xy"};
    return {"xx", "yy", "zz", "yz", "xz", "xy"};
  }

  /** The intervals along the longest side that suit an image, or a formula. */
  unsigned int
  default_intervals(unsigned int dim, const std::optional<Image> &image);

  /** The voxels along the longest side, or 1 without an image. */
  inline std::size_t
  longest_side(const std::optional<Image> &image)
  {
    return image ? std::max({image->size(0), image->size(1), image->size(2)}) : 1;
  }

  /** ‖upper - lower‖/‖upper‖ for the bounds in a result. Reuss's stands in for a missing lower one.
   */
  double
  gap_of(const nlohmann::ordered_json &result);

  /**
   * The greatest of gap_of() and the relative gaps along the axes. The norm in gap_of() alone would
   * overlook a weak direction.
   */
  double
  widest_gap(const nlohmann::ordered_json &result);

  /**
   * Compute the bounds of a unit cell on one mesh, write its output, and return the figures under
   * their JSON keys. Collective.
   */
  nlohmann::ordered_json
  compute_bounds(const UnitCell &cell, const std::optional<Image> &image);
} // namespace DoGIP::applications

#endif
