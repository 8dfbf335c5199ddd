#ifndef dogip_applications_common_formulas_formula_features_h
#define dogip_applications_common_formulas_formula_features_h

#include <set>
#include <string>
#include <vector>

// What the text of a formula tells about the places where it is not smooth.

namespace DoGIP::applications
{
  /** The region where a formula is negative, made of regions with smooth level sets. */
  struct Shape
  {
    /**
     * Take min, max and abs apart, as far as the formula rises or falls with them: the box
     * max(|x|, |y|) - 1 becomes the intersection of four half-planes, and the layer x² - 1 that of
     * two.
     */
    static Shape
    of(const std::string &formula);

    /** The level set, if there are no parts. */
    std::string formula;
    /** Whether the region is the union of the parts, rather than their intersection. */
    bool               is_union = false;
    std::vector<Shape> parts    = {};
  };

  /** Formulas in x, y and z that locate the jumps, kinks and peaks of others. */
  struct FormulaFeatures
  {
    /** Add the jumps, kinks and peaks of one formula. */
    void
    add(const std::string &formula);

    /** Jumps or kinks lie where one of these changes sign. */
    std::set<std::string> level_sets;
    /**
     * Level sets of jumps or kinks that have jumps themselves. They are smooth only between the
     * zeros of the other level sets.
     */
    std::set<std::string> inner_level_sets;
    /** Jumps lie where one of these is a whole number. */
    std::set<std::string> staircases;
    /** The exponents of factors like exp(...), which locate peaks for Coefficient::with_peaks(). */
    std::set<std::string> exponents;
  };
} // namespace DoGIP::applications

#endif
