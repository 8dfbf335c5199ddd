#include <dogip/io/text_file.h>

#include "base/collective.h"
#include "io/files.h"

namespace DoGIP
{
  std::string
  read_text(const std::string &path, const std::string &role, MPI_Comm communicator)
  {
    std::string text;
    internal::collectively(communicator, [&] {
      if (dealii::Utilities::MPI::this_mpi_process(communicator) == 0)
        text = internal::decode_text(internal::read_file(path, role));
    });
    return dealii::Utilities::MPI::broadcast(communicator, text);
  }
} // namespace DoGIP
