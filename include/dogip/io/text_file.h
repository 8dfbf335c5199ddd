#ifndef dogip_io_text_file_h
#define dogip_io_text_file_h

#include <dogip/base/exceptions.h>

#include <deal.II/base/mpi.h>

#include <string>

namespace DoGIP
{
  /**
   * The text of a file, read by rank 0 as meshes are: without a byte-order mark, and with a clear
   * error on all ranks. @p role names the file in messages, as in "parameter file". Collective.
   */
  std::string
  read_text(const std::string &path, const std::string &role, MPI_Comm communicator);
} // namespace DoGIP

#endif
