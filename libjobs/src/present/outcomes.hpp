// Each job's result with the inputs that it is about: all that text, JSON and an overlay need.
#pragma once

#include <algorithm>

#include "contourmatch/jobs.hpp"
#include "input/operand.hpp"
#include "masks.hpp"
#include "outline/census.hpp"

namespace contourmatch::detail {

struct MatchOutcome {
  jobs::Input moving;
  jobs::Input fixed;
  Match match;
  MatchOptions options;
  double match_ms = 0;
};

struct FindOutcome {
  std::vector<jobs::Input> models;
  jobs::Input scene;
  Detections found;
  bool is_by_edges = false;
  bool has_scale = false;
  double match_ms = 0;
  bool tracks = false;

  /// A model's file without its folders and extension, or else its number.
  std::string short_name(std::size_t model) const;
  std::ptrdiff_t count_of(std::size_t model) const {
    return std::ranges::count(found.matches, model, &Detection::model);
  }
};

struct TeachOutcome {
  jobs::Input picture;
  jobs::Input model;
  bool is_separated = false;
};

struct InspectOutcome {
  jobs::Input reference;
  jobs::Input part;
  Inspection inspection;
  Range tolerance;
  Shape ignore;
  double inspect_ms = 0;
};

struct DistanceOutcome {
  jobs::Input a;
  jobs::Input b;
  DistanceOptions options;
  std::optional<double> tolerance;
  std::optional<Distance> distance;
  std::optional<int> label;
  double distance_ms = 0;
  std::optional<PixelOverlap> overlap;  ///< Of two masks.

  bool passes() const { return !tolerance || (distance && distance->value <= *tolerance); }
};

struct SearchOutcome {
  jobs::Input query;
  jobs::Catalogue catalogue;
  std::vector<Hit> hits;
  YAxis facing = YAxis::unknown;
  bool has_scale = false;
  double search_ms = 0;
};

struct ExtractOutcome {
  jobs::Input input;
};

struct CalibrateOutcome {
  std::optional<jobs::Input> first;  ///< Touched points may come with no picture.
  CalibrationFit fit;
  std::vector<std::string> used;  ///< The names of the pictures in which a board was found.
};

using Outcome = std::variant<MatchOutcome, FindOutcome, TeachOutcome, InspectOutcome,
                             DistanceOutcome, SearchOutcome, ExtractOutcome, CalibrateOutcome>;

/// The pose as it acts on the pictures' pixels, where either has a size.
std::optional<Pose> pose_in_pixels(const Pose& pose, const Operand& from, const Operand& to);

std::optional<Homography> homography_in_pixels(const Homography& homography, const Operand& from,
                                               const Operand& to);

/// The point of the model that an instance's `position` follows.
Point pick_of(const Instance& instance);

/// Of a shape's polygons; each chain and each lone point is a part too.
Census count_parts(const Shape& shape);

}  // namespace contourmatch::detail
