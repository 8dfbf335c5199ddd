#ifndef dogip_internal_io_mesh_abaqus_elements_h
#define dogip_internal_io_mesh_abaqus_elements_h

#include "io/mesh/mesh_file.h"

namespace DoGIP::internal
{
  /** What the name of an Abaqus or CalculiX element says of its shape. */
  struct AbaqusType
  {
    /** @p name is in lower case. @throws unless it is a simplex, or no part of the domain. */
    explicit AbaqusType(const std::string &name);

    /** The corners of a side such as "s2". Empty for a shell's or a line's own top or bottom, and
     * absent if there is no such side. */
    std::optional<std::vector<unsigned int>>
    side(const std::string &label) const;

    /**
     * The element's dimension and number of nodes. They are 0 for masses, springs and their like.
     */
    unsigned int dim = 0, n_nodes = 0;
    bool         is_shell = false;
    /**
     * The plane model, such as plane stress or plane strain, that the type of a triangle implies.
     */
    PlaneModel plane_model = PlaneModel::unspecified;
  };
} // namespace DoGIP::internal

#endif
