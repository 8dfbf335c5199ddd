#include <dogip/solvers/solver_plan.h>

namespace DoGIP
{
  std::string
  SolverPlan::describe() const
  {
    std::string text = preconditioner == Preconditioner::jacobi ? "Jacobi" :
                       preconditioner == Preconditioner::amg    ? "AMG" :
                                                                  "multigrid over the degrees";
    for (const unsigned int &degree : degrees)
      text += (&degree == degrees.data() ? " " : ", ") + std::to_string(degree);
    const std::pair<bool, const char *> traits[] = {
      {uses_float, "in float"},
      {has_clusters, "exact on clusters of cut cells"},
      {patches == Patches::strongly_anisotropic, "exact on strongly anisotropic cells"},
      {patches == Patches::mildly_anisotropic, "exact on anisotropic cells"},
      {patches == Patches::whole_bodies, "with whole bodies factorised"},
      {omits_patches, "without the patches that are too large"},
      {is_cautious, "with wide margins"}};
    for (const auto &[applies, words] : traits)
      if (applies)
        text.append(", ").append(words);
    return text;
  }
} // namespace DoGIP
