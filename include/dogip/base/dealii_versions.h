#ifndef dogip_base_dealii_versions_h
#define dogip_base_dealii_versions_h

#include <deal.II/base/config.h>

// The names in the public headers that differ between versions of deal.II.

#if DEAL_II_VERSION_GTE(9, 7, 0)
#  include <deal.II/base/enable_observer_pointer.h>
#  include <deal.II/base/observer_pointer.h>
#else
#  include <deal.II/base/smartpointer.h>
#  include <deal.II/base/subscriptor.h>
#endif

#if DEAL_II_VERSION_GTE(9, 8, 0)
// Where Trilinos has no Epetra, this makes TrilinosWrappers stand for the wrappers of Tpetra.
#  include <deal.II/lac/trilinos_tpetra_to_trilinos_wrappers.h>
#elif !defined(DOXYGEN)
DEAL_II_NAMESPACE_OPEN
namespace TrilinosWrappers
{
  class SparseMatrix;
}
DEAL_II_NAMESPACE_CLOSE
#endif

namespace DoGIP::internal
{
#if DEAL_II_VERSION_GTE(9, 7, 0)
  using dealii::EnableObserverPointer;
  using dealii::ObserverPointer;
#else
  using EnableObserverPointer = dealii::Subscriptor;
  template <typename T>
  using ObserverPointer = dealii::SmartPointer<T>;
#endif
} // namespace DoGIP::internal

#endif
