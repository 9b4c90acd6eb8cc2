// How common each tone and colour is in a scene: what a pixel would be if no part lay there.
#pragma once

#include <vector>

#include "support/picture_data.hpp"

namespace contourmatch::detail {

class ToneHistogram {
 public:
  /// From a grid of samples: along `axis`, or else of the brightness, and of the chroma.
  ToneHistogram(const Picture::Data& picture, const std::optional<ColourAxis>& axis);

  /// The density for each intensity, and for each intensity and square of chroma.
  double density(double intensity) const;
  double density(double intensity, Point chroma) const;

 private:
  std::vector<float> of_intensity_;
  std::vector<float> of_colour_;  ///< Empty for a grey scene.
};

}  // namespace contourmatch::detail
