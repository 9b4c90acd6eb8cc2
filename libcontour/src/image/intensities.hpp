// The first guess at what is part and what is background, from their levels over the whole picture.
#pragma once

#include <opencv2/core/mat.hpp>
#include <optional>

#include "contourmatch/extract.hpp"
#include "image/background.hpp"

namespace contourmatch::detail {

struct Intensities {
  Surface background;
  Surface part;
  bool is_light = true;  ///< Whether the part is lighter than the background.
  double noise = 0;      ///< The standard deviation of one pixel.
  double faintest = 1;   ///< The contrast of the faintest flat part, as a share of the usual one.
  bool is_drawing = false;      ///< The picture has flat tones and no noise, as a mask has.
  bool has_flat_tones = false;  ///< So have its parts, unlike a photograph on a painted backdrop.
  bool is_fine =
      false;  ///< Few cells of the thumbnail lie wholly in the part, so `part` is too faint.
  bool part_surrounds = false;  ///< The side that was asked for is what the border shows.

  double toward_part() const { return is_light ? 1 : -1; }
  double contrast(Point point) const { return std::abs(part.at(point) - background.at(point)); }
};

struct IntensityEstimate {
  std::optional<Intensities> intensities;  ///< Nothing, if nothing stands out from the background.
  bool is_textured = false;  ///< The background varies by more than its noise, and may hide a part.
};

/// `wanted` may fix the part as dark or light.
IntensityEstimate estimate_intensities(const cv::Mat1b& grey, Foreground wanted);

/// The part's intensity as single pixels show it. For a sieve or a mesh, whose bars are finer than
/// a cell of the thumbnail.
Surface part_from_pixels(const cv::Mat1b& grey, const Intensities& intensities);

/// 255 where a pixel lies more than `share` of the way from the background's level to the part's.
cv::Mat1b mask_beyond(const cv::Mat1b& grey, const Intensities& intensities, double share);

}  // namespace contourmatch::detail
