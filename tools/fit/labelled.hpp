// Pictures with their true outlines, and how far an extracted outline is from one.
#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "extractor.hpp"

namespace contourmatch::fit {

struct Labelled {
  Shape label;
  std::unique_ptr<detail::Extractor> extractor;
};

/// Each `NAME.wkt` of the folder, with the picture of the same name. With `boxes`, each is given
/// its label's box, up to 8% too large on each side.
std::vector<Labelled> read_labelled(const std::filesystem::path& folder, ExtractOptions options,
                                    bool boxes);

struct Agreement {
  /// No point is 3% of the label's size off, and the areas overlap by 0.9 or the outlines run
  /// within 2% of each other for 95% of their lengths.
  bool is_right = false;
  double merit = 0;  ///< From 0 to 1. Unlike `is_right`, it rewards each small gain.
};

Agreement agreement_of(const Shape& found, const Shape& label);

}  // namespace contourmatch::fit
