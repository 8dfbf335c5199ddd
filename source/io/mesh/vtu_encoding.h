#ifndef dogip_internal_io_mesh_vtu_encoding_h
#define dogip_internal_io_mesh_vtu_encoding_h

#include "io/number_type.h"

namespace DoGIP::internal
{
  /** How a VTU file wraps its binary arrays. */
  struct VtuEncoding
  {
    /** Decode and unpack one array. @p data starts at its header, and may go on past its end. */
    std::string
    decode(std::string_view data, bool is_base64) const;

    NumberType header_type;
    bool       is_compressed;
  };
} // namespace DoGIP::internal

#endif
