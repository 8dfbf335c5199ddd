#ifndef dogip_io_image_image_file_h
#define dogip_io_image_image_file_h

#include <dogip/base/exceptions.h>
#include <dogip/coefficients/image.h>

#include <deal.II/base/mpi.h>

#include <string>

namespace DoGIP
{
  /** An image with what its file says about it. */
  struct Scan
  {
    /** The grey values. */
    Image image;

    /** The sides of a voxel, in any one unit. They are equal unless the file says otherwise. */
    std::array<double, 3> voxel_size = {1, 1, 1};

    /** Messages for the user that say how the file was interpreted. */
    std::vector<std::string> notes = {};

    /** Messages for the user about anything in the file that is doubtful. */
    std::vector<std::string> warnings = {};
  };

  /**
   * Read a TIFF file, whose pages are the slices of a 3D image, a PNG file, a NumPy .npy array, or
   * a folder with one TIFF or PNG file per slice. All are indexed [z][y][x] from the lowest corner.
   * Every rank reads and holds the whole image. Collective.
   */
  Scan
  read_scan(const std::string &path, MPI_Comm communicator);

  /** Read an image as read_scan() does, and return only its grey values. Collective. */
  Image
  read_image(const std::string &path, MPI_Comm communicator);

  /**
   * Read a file without a header, in which x runs fastest. @p type is a name of NumPy's, such as
   * "uint8" or "float32", in little-endian order, or a code such as ">u2". Collective.
   */
  Image
  read_raw_image(const std::string              &path,
                 const std::vector<std::size_t> &sizes,
                 const std::string              &type,
                 MPI_Comm                        communicator);
} // namespace DoGIP

#endif
