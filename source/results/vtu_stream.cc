#include "results/vtu_stream.h"
#include <boost/property_tree/detail/xml_parser_utils.hpp>
#include <deal.II/base/utilities.h>

namespace DoGIP::internal
{
  void
  VtuArray::write(std::ostream *out, MPI_Comm communicator) const
  {
    constexpr int         tag        = 4712;
    constexpr std::size_t chunk_size = 1 << 24;
    const std::uint64_t   n_bytes    = dealii::Utilities::MPI::sum(bytes.size(), communicator);
    if (out == nullptr)
      {
        // A chunk that is not full is the last.
        for (std::size_t start = 0; start <= bytes.size(); start += chunk_size)
          MPI_Send(bytes.data() + start, std::min(chunk_size, bytes.size() - start), MPI_CHAR, 0,
                   tag, communicator);
        return;
      }

    // Base64 takes three bytes at a time, so up to two wait for the next chunk.
    std::vector<unsigned char> waiting;
    const auto                 encode = [&](const char *data, const std::size_t size) {
      waiting.insert(waiting.end(), data, data + size);
      const std::vector<unsigned char> rest(waiting.end() - waiting.size() % 3, waiting.end());
      waiting.resize(waiting.size() - rest.size());
      *out << dealii::Utilities::encode_base64(waiting);
      waiting = rest;
    };
    *out << "<DataArray Name=\"" << boost::property_tree::xml_parser::encode_char_entities(name)
         << "\" type=\"" << type << "\" NumberOfComponents=\"" << n_components << '"';
    const std::vector<std::string> of_vector = {"x", "y", "z"},
                                   of_tensor = {"xx", "yy", "zz", "xy", "yz", "xz"};
    const std::vector<std::string> &names    = !component_names.empty() ? component_names :
                                               n_components == 3        ? of_vector :
                                                                          of_tensor;
    for (unsigned int c = 0; c < n_components && names.size() == n_components; ++c)
      *out << " ComponentName" << c << "=\"" << names[c] << '"';
    *out << " format=\"binary\">\n";
    encode(reinterpret_cast<const char *>(&n_bytes), sizeof(n_bytes));
    for (std::size_t start = 0; start < bytes.size(); start += chunk_size)
      encode(bytes.data() + start, std::min(chunk_size, bytes.size() - start));
    std::vector<char> chunk(std::min<std::size_t>(chunk_size, n_bytes));
    for (unsigned int rank = 1; rank < dealii::Utilities::MPI::n_mpi_processes(communicator);
         ++rank)
      for (int size = chunk_size; size == chunk_size;)
        {
          MPI_Status status;
          MPI_Recv(chunk.data(), chunk.size(), MPI_CHAR, rank, tag, communicator, &status);
          MPI_Get_count(&status, MPI_CHAR, &size);
          encode(chunk.data(), size);
        }
    *out << dealii::Utilities::encode_base64(waiting) << "\n</DataArray>\n";
  }
} // namespace DoGIP::internal
