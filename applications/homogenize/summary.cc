#include "homogenize/summary.h"
#include "homogenize/unit_cell.h"
#include <deal.II/lac/full_matrix.h>

namespace DoGIP::applications
{
  namespace
  {
    /** Young's moduli, shear moduli and Poisson's ratios, from the inverse of a Voigt matrix. */
    std::string
    engineering_constants(const nlohmann::ordered_json &stiffness, const unsigned int dim)
    {
      const std::vector<std::string> names = strain_names(dim);
      dealii::FullMatrix<double>     compliance(names.size());
      for (std::size_t i = 0; i < names.size() * names.size(); ++i)
        compliance(i / names.size(), i % names.size()) =
          stiffness[i / names.size()][i % names.size()];
      // Pores can leave a strain without any stiffness, and so no inverse.
      const double floor = 1e-14 * compliance.trace();
      if (!(floor > 0))
        return "";
      compliance.diagadd(floor);
      compliance.gauss_jordan();
      std::ostringstream text;
      text << std::setprecision(6) << "\nEngineering constants of the upper bound"
           << (dim == 2 ? ", within the plane\n" : "\n");
      const auto modulus = [&](const std::size_t i) {
        return compliance(i, i) > 0 && compliance(i, i) * floor < 1e-4 ? 1 / compliance(i, i) : 0;
      };
      for (std::size_t i = 0; i < dim; ++i)
        text << "  E_" << names[i][0] << " = " << modulus(i);
      text << '\n';
      for (std::size_t i = dim; i < names.size(); ++i)
        text << "  G_" << names[i] << " = " << modulus(i);
      text << '\n';
      for (std::size_t i = dim; i < names.size(); ++i)
        text << "  nu_" << names[i] << " = "
             << 0 - compliance(names[i][1] - 'x', names[i][0] - 'x') * modulus(names[i][0] - 'x');
      return text.str() + '\n';
    }
  } // namespace

  std::string
  advice_on_gap(const nlohmann::ordered_json &result)
  {
    constexpr double wide_gap = 0.05;
    if (!result.contains("lower") || result["n_cells_with_holes"] > 0 || !result["bounds_hold"] ||
        widest_gap(result) <= wide_gap)
      return "";
    return concatenate(std::setprecision(2), "The gap between the bounds is up to ",
                       widest_gap(result),
                       ": the cells are too coarse for this medium, and the true value may lie "
                       "anywhere between them. "
                       "Raise --cells, for an image best to its number of voxels, or give --gap.");
  }

  std::string
  summary(const nlohmann::ordered_json &result)
  {
    const unsigned int            dim        = result["dim"];
    const bool                    is_elastic = result["upper"].size() > dim;
    const nlohmann::ordered_json &lower      = result[result.contains("lower") ? "lower" : "reuss"];
    std::ostringstream            text;
    const bool                    bounds_hold = result["bounds_hold"];
    text << (bounds_hold ?
               "The effective " :
               "The integration missed its tolerance, so these are only estimates. The effective ")
         << (is_elastic ? "stiffness" : "conductivity")
         << (bounds_hold ? " lies between\n" : " may lie outside\n") << std::setprecision(8);
    for (std::size_t i = 0; i < lower.size(); ++i)
      text << "  " << strain_names(dim)[i] << std::setw(16) << lower[i][i].get<double>() << "  and "
           << std::setw(15) << result["upper"][i][i].get<double>() << '\n';
    text << std::setprecision(2) << "Relative gap: " << result["gap"].get<double>()
         << (result["n_cells_with_holes"] > 0 ? ". With empty pores the lower bound is 0, so only "
                                                "finer meshes show how good the upper one is.\n" :
             result.contains("lower") ? ". More --cells, a higher --degree or --gap narrow it.\n" :
                                        ", to the Reuss bound, which no mesh improves. Only finer "
                                        "meshes show how good the upper one is.\n")
         << std::setprecision(10);
    for (const auto &[key, title] :
         {std::pair("voigt", "Voigt bound"), std::pair("upper", "Effective tensor, an upper bound"),
          std::pair("lower", "Lower bound"), std::pair("reuss", "Reuss bound")})
      if (result.contains(key))
        {
          text << '\n' << title << (bounds_hold ? "\n" : ", if the weights were exact\n");
          for (const auto &row : result[key])
            {
              for (const double entry : row)
                text << std::setw(18) << entry;
              text << '\n';
            }
        }
    text << (is_elastic ? engineering_constants(result["upper"], dim) : "") << std::setprecision(3)
         << '\n'
         << result["n_cells"] << " cells (" << result["n_cut_cells"] << " cut), degree "
         << result["degree"] << ", " << result["n_dofs"] << " DoFs, " << result["iterations"]
         << " iterations, " << result["seconds"].get<double>() << " s\n"
         << fit_summary(result) << std::setprecision(2)
         << "The bounds assume exact weights, whose estimated relative error is "
         << result["integration_error"].get<double>() << " plus rounding.";
    if (result.contains("n_unfitted_cells"))
      text
        << "\nWith --fit they hold for the fitted shape, which differs slightly from the true one.";
    return text.str();
  }
} // namespace DoGIP::applications
