#ifndef dogip_applications_common_console_environment_h
#define dogip_applications_common_console_environment_h

namespace DoGIP::applications
{
  /**
   * Call this before MPI starts. A process that no launcher has started is the only rank, yet Open
   * MPI would spend a third of a second on a daemon and on probing networks. This spares it both,
   * unless the user has made any such choice.
   */
  void
  spare_mpi_a_network();

  /** Keep a threaded OpenBLAS to one thread for each rank, unless the user has given it a number.
   */
  void
  limit_blas_threads();
} // namespace DoGIP::applications

#endif
