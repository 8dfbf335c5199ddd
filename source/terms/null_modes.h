#ifndef dogip_internal_terms_null_modes_h
#define dogip_internal_terms_null_modes_h

namespace DoGIP::internal
{
  /** The functions on a connected body that have no energy. Each set contains those before it. */
  enum class NullModes
  {
    none,
    /** A constant in each component. */
    constants,
    /** The translations and rotations of a displacement. */
    rigid_motions
  };
} // namespace DoGIP::internal

#endif
