// The objects of a photograph, where no threshold shows them: found on the whole picture, then
// outlined on a close-up of each.
#pragma once

#include <optional>
#include <vector>

#include "contourmatch/extract.hpp"
#include "segment/priors/features.hpp"
#include "segment/priors/level_lines.hpp"

namespace contourmatch::detail {

/// Where objects lie, roughly.
struct Overview {
  Features features;
  std::vector<LevelLine> outlines;  ///< The likeliest first. They lie apart.
  bool has_rival = false;           ///< Another outline is nearly as likely as the first.
};

/// `photograph` is 8-bit grey, BGR or BGRA. `polarity` may ask for dark or for light objects.
Overview survey_objects(const cv::Mat& photograph, Foreground polarity, bool all_parts);

struct Object {
  Features features;
  cv::Mat1b mask;  ///< Of the features' size: the object, less its holes.
  bool has_holes = false;
  bool is_light = false;
  bool strays_from_edges = false;
  bool has_rival = false;
  bool may_have_another_hole = false;
};

/// A closer look at one of the overview's outlines.
Object outline_object(const cv::Mat& photograph, const Overview& overview, const LevelLine& outline,
                      const ExtractOptions& options);

}  // namespace contourmatch::detail
