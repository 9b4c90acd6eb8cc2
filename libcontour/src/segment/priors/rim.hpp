// What lies along a level line, and to either side of it.
#pragma once

#include <vector>

#include "segment/priors/features.hpp"
#include "segment/priors/level_lines.hpp"

namespace contourmatch::detail {

/// Evenly spread samples of a line, but for those on the window's border, where no edge shows.
class Rim {
 public:
  Rim(const LevelLine& line, const Features& features);

  double border_share() const { return border_share_; }
  /// The colour gradient across the line at each sample. That of a texture points any way.
  const std::vector<float>& strengths() const { return strengths_; }
  bool is_lighter_inside(const Features& features) const;

  /// The values of a map `distance` pixels outward of each sample, or inward if that is negative.
  template <typename Value>
  std::vector<Value> beside(const cv::Mat_<Value>& map, float distance) const {
    std::vector<Value> values;
    values.reserve(samples_.size());
    for (const auto& [place, outward] : samples_) {
      const cv::Point2f point = place + distance * outward;
      values.push_back(map(std::clamp(static_cast<int>(point.y), 0, map.rows - 1),
                           std::clamp(static_cast<int>(point.x), 0, map.cols - 1)));
    }
    return values;
  }

 private:
  struct Sample {
    cv::Point2f place;
    cv::Point2f outward;
  };

  std::vector<Sample> samples_;
  std::vector<float> strengths_;
  double border_share_ = 0;
};

}  // namespace contourmatch::detail
