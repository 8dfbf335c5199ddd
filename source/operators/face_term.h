#ifndef dogip_internal_operators_face_term_h
#define dogip_internal_operators_face_term_h

#include "operators/integrate_weights.h"

namespace DoGIP::internal
{
  /** Sees a face with the moments of H on it. Inside the domain, the two sides share them. */
  using FaceMomentVisitor =
    std::function<void(const CellList::TaggedFace &, const std::vector<double> &)>;

  /** Collective. Integrate H on this rank's faces that have one, as far as there is material. */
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
