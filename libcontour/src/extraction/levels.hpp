// The first guess at what is part and what is ground, from their levels over the whole picture.
#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>

#include "contourmatch/extract.hpp"
#include "extraction/ground.hpp"

namespace contourmatch::detail {

struct Levels {
  Surface ground;
  Surface part;
  bool is_light = true;   ///< Whether the part is lighter than the ground.
  double noise = 0;       ///< The standard deviation of one pixel.
  double faintest = 1;    ///< The contrast of the faintest flat part, as a share of the usual one.
  bool is_guess = false;  ///< No plain ground was found, so the picture was simply split in two.
  bool part_surrounds = false;  ///< The side that was asked for is what the border shows.

  double toward_part() const { return is_light ? 1 : -1; }
  double contrast(Point point) const { return std::abs(part.at(point) - ground.at(point)); }
};

/// Nothing, if nothing stands out from the ground. `wanted` may fix the part as dark or light.
std::optional<Levels> estimate_levels(const cv::Mat1b& grey, Foreground wanted);

/// Where the pixels of a cropped and shrunk copy lie in the picture.
struct View {
  cv::Point corner;
  double pixel_size = 1;
};

/// 255 where a pixel lies more than `share` of the way from the ground's level to the part's.
cv::Mat1b mask_beyond(const cv::Mat1b& grey, const Levels& levels, double share, View view = {});

}  // namespace contourmatch::detail
