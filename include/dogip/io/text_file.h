#ifndef dogip_io_text_file_h
#define dogip_io_text_file_h

#include <dogip/base/exceptions.h>

#include <deal.II/base/mpi.h>

#include <string>

namespace DoGIP
{
  /**
   * Read a text file on rank 0 and return its contents, without a byte-order mark. As with mesh
   * files, a failure gives a clear error on all ranks. @p role names the file in messages, as in
   * "parameter file". Collective.
   */
  std::string
  read_text(const std::string &path, const std::string &role, MPI_Comm communicator);
} // namespace DoGIP

#endif
