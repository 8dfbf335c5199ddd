#include <dogip/solvers/solver_plan.h>

namespace DoGIP
{
  std::string
  SolverPlan::describe() const
  {
    if (patches == Patches::whole_bodies)
      return is_cautious ? "factors of the whole matrix, with wide margins" :
                           "factors of the whole matrix";
    std::string text = preconditioner == Preconditioner::jacobi ? "Jacobi" :
                       preconditioner == Preconditioner::amg    ? "AMG" :
                                                                  "multigrid over the degrees";
    for (const unsigned int &degree : degrees)
      text += (&degree == degrees.data() ? " " : ", ") + std::to_string(degree);
    const std::pair<bool, const char *> traits[] = {
      {factorized_degree > 0, "the last factorised"},
      {uses_float, "in float"},
      {has_clusters, "exact on clusters of cut cells"},
      {patches == Patches::strongly_anisotropic, "exact on strongly anisotropic cells"},
      {patches == Patches::mildly_anisotropic, "exact on anisotropic cells"},
      {omits_patches, "without the patches that are too large"},
      {is_cautious, "with wide margins"}};
    for (const auto &[applies, words] : traits)
      if (applies)
        text.append(", ").append(words);
    return text;
  }
} // namespace DoGIP
