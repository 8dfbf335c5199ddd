#ifndef dogip_applications_bench_matrix_free_peer_h
#define dogip_applications_bench_matrix_free_peer_h

#include "bench/method.h"

namespace DoGIP::applications
{
  /**
   * The entry points of one build of deal.II's MatrixFree. A peer is a method with which the
   * benchmark compares DoGIP.
   */
  struct MatrixFreePeer
  {
    Candidate
    create(const Workload<2> &workload) const
    {
      return create_2d(workload);
    }

    Candidate
    create(const Workload<3> &workload) const
    {
      return create_3d(workload);
    }

    Candidate (*create_2d)(const Workload<2> &);
    Candidate (*create_3d)(const Workload<3> &);
  };
} // namespace DoGIP::applications

/**
 * The exported entry points. The program defines them for deal.II as installed, and the loadable
 * module of the method matrixfree-simd defines its own.
 */
extern "C" __attribute__((visibility("default")))
const DoGIP::applications::MatrixFreePeer DOGIP_PEER_SYMBOL;

#endif
