#include "estimation/verdict.h"

namespace DoGIP::internal
{
  void
  Verdict::judge(const EstimatedFunction &function, const double accuracy, RefinementPlan &plan)
  {
    for (std::size_t f = 0; f < function.figures.size(); ++f)
      {
        const Figure      &figure = function.figures[f];
        const FigureError &error  = function.errors[f];
        if (!figure.is_governed || error.singularity || !(figure.scale > 0))
          continue;
        if (figure.scale_of_body > 0)
          least_share = std::min(least_share, figure.scale / figure.scale_of_body);
        if (error.total() > worst * figure.scale)
          std::tie(worst, name) = std::pair(error.total() / figure.scale, figure.name);
        if (error.total() <= accuracy * figure.scale)
          continue;
        // Beside an error that stays, the rest is lowered only to the same size.
        const double lasting = error.of_doubt + error.of_solver,
                     room    = accuracy * figure.scale - lasting;
        const double allowed = room > accuracy * figure.scale / 10 ? room : lasting;
        if (error.reducible() > allowed)
          {
            plan.add(figure, error, function.hotspots[f], allowed);
            can_gain = true;
          }
        else
          obstacle =
            error.of_doubt > error.of_solver ?
              "The mesh does not tell the true shape of its curved faces well enough. Give the "
              "CAD file (--geometry), or a mesh with more cells along its curves." :
              "Rounding errors keep the solver from more digits. Ask for a lower accuracy.";
      }
  }
} // namespace DoGIP::internal
