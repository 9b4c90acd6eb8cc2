// The dense stage of the gradient search, in vectors. Each pixel keeps only the sector of its
// gradient, and an edgel scores by a table of those (Hinterstoisser and others, 2012).
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "support/picture_data.hpp"

namespace contourmatch::detail {

inline constexpr int sector_count = 16;
/// The sector of a gradient that is too weak to have a direction. It scores nothing.
inline constexpr std::uint8_t no_sector = 0x80;

/// Sector s is centred on s sixteenths of a turn. Its limits are slopes of 1/5, 2/3, 3/2 and 5.
class OrientationMap {
 public:
  /// `least_gradient` is in the units of Sobel's kernel, for the larger of its two parts. Places up
  /// to `margin` outside the raster may be read, and have no sector.
  OrientationMap(const Raster& raster, int least_gradient, int margin, int threads);

  /// Rows follow one another in one array, so that a place is one number, and so is an offset.
  std::ptrdiff_t stride() const { return stride_; }
  const std::uint8_t* first_pixel() const { return sectors_.data() + start_; }

 private:
  std::ptrdiff_t stride_;
  std::ptrdiff_t start_;
  std::vector<std::uint8_t> sectors_;
};

/// Eight bits hold the sum of 32 responses of at most 7.
inline constexpr std::size_t template_size = 32;
inline constexpr int full_response = 7;

struct TemplatePoint {
  std::ptrdiff_t offset = 0;
  std::array<std::uint8_t, sector_count> responses{};
};
/// The model at one turn and scale.
using Template = std::array<TemplatePoint, template_size>;

struct ScorePeak {
  std::ptrdiff_t place = 0;
  int turn = 0;
  int score = 0;

  friend bool operator==(const ScorePeak&, const ScorePeak&) = default;
};

/// A place scores nothing unless the first half of a template gives it this share of the least
/// score. With the even share, a half, a part whose hidden points came first would be lost.
inline constexpr double least_share_by_half = 0.375;

/// The local maxima over place and turn that reach `least_score`, among `count` places from
/// `first`. Of equal neighbours the first counts. In the order of turn, then of place.
std::vector<ScorePeak> find_peaks(const OrientationMap& map, std::span<const Template> turns,
                                  std::ptrdiff_t first, std::ptrdiff_t count, int least_score);

}  // namespace contourmatch::detail
