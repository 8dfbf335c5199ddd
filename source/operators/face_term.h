#ifndef dogip_internal_operators_face_term_h
#define dogip_internal_operators_face_term_h

#include "operators/integrate_weights.h"

namespace DoGIP::internal
{
  /**
   * A callback that gets a face and the moments of the Robin coefficient H on it. The two sides of
   * an interior face share the moments.
   */
  using FaceMomentVisitor =
    std::function<void(const CellList::TaggedFace &, const std::vector<double> &)>;

  /**
   * Collective. Integrate the Robin coefficient H over the material part of each of this rank's
   * faces that has one, and pass the moments to @p visit.
   */
  IntegrationReport
  for_each_robin_face(const Discretization     &discretization,
                      const Holes              &holes,
                      const FieldsById         &transfer,
                      const IntegrationControl &control,
                      const FaceMomentVisitor  &visit);

  /**
   * Collective. Add the term ∫ H u v on faces, as the last summand. A monomial λ^α vanishes on the
   * face opposite the vertex v unless α_v = 0, and is one of the face's own otherwise. So the
   * moments of the faces are moments of their cells, and the kernel, the assembly and the multigrid
   * of a reaction serve them too.
   */
  void
  add_face_term(const Discretization     &discretization,
                const FieldsById         &transfer,
                const IntegrationControl &control,
                IntegratedWeights        &integrated);
} // namespace DoGIP::internal

#endif
