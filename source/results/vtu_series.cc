#include "results/vtu_series.h"

#include <boost/property_tree/detail/xml_parser_utils.hpp>

#include <filesystem>
#include <iomanip>

#include "base/collective.h"
#include "io/files.h"

namespace DoGIP::internal
{
  VtuSeries::VtuSeries(std::string given_path, MPI_Comm communicator)
    : path(std::move(given_path))
    , communicator(communicator)
  {
    collectively(communicator, [&] {
      if (extension_of(path) != ".pvd")
        fail(
          "The output of a problem in time is a series, whose name must end in .pvd, but it is '",
          path, "'.");
      if (dealii::Utilities::MPI::this_mpi_process(communicator) == 0)
        const AtomicFile trial(path);
    });
  }

  void
  VtuSeries::add(const double time, const std::function<void(const std::string &)> &write_frame)
  {
    const std::filesystem::path frame =
      concatenate(std::filesystem::path(path).replace_extension().string(), '_', std::setfill('0'),
                  std::setw(4), n_frames++, ".vtu");
    write_frame(frame.string());
    entries += concatenate(
      "<DataSet timestep=\"", std::setprecision(15), time, "\" file=\"",
      boost::property_tree::xml_parser::encode_char_entities(frame.filename().string()), "\"/>\n");
    collectively(communicator, [&] {
      if (dealii::Utilities::MPI::this_mpi_process(communicator) > 0)
        return;
      AtomicFile file(path);
      file.stream()
        << "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n"
        << entries << "</Collection>\n</VTKFile>\n";
      file.commit();
    });
  }
} // namespace DoGIP::internal
