#ifndef dogip_internal_results_vtu_series_h
#define dogip_internal_results_vtu_series_h

#include <mpi.h>

#include <functional>
#include <string>

namespace DoGIP::internal
{
  /** A series in time for ParaView: the file NAME.pvd, which lists the files NAME_0000.vtu and so
   * on beside it. All functions are collective. */
  class VtuSeries
  {
  public:
    /** @throws ExcInvalidInput unless the @p path ends in .pvd and can be written. */
    VtuSeries(std::string path, MPI_Comm communicator);

    /** Let @p write_frame write the next file, and then list it. So the series is whole wherever a
     * run is stopped. */
    void
    add(double time, const std::function<void(const std::string &path)> &write_frame);

  private:
    const std::string path;
    const MPI_Comm    communicator;
    /** The markup for the files so far, and their number. */
    std::string  entries;
    unsigned int n_frames = 0;
  };
} // namespace DoGIP::internal

#endif
