// The whole-pixel outline of a mask, as the sides between its pixels and the background's.
#pragma once

#include <array>
#include <cstddef>
#include <opencv2/core/mat.hpp>
#include <vector>

#include "contourmatch/point.hpp"

namespace contourmatch::detail {

/// One side of a pixel of the part, with background beyond it.
struct Crack {
  cv::Point pixel;
  int side = 0;  ///< The background lies toward +x, +y, -x or -y, for 0 to 3.

  bool faces_x() const { return side % 2 == 0; }
  Point outward() const {
    constexpr std::array<Point, 4> normals{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    return normals[side];
  }
  /// The point that lies `offset` outward of the crack's middle.
  Point at(double offset = 0) const {
    return Point{static_cast<double>(pixel.x), static_cast<double>(pixel.y)} +
           (0.5 + offset) * outward();
  }
};

/// A closed walk along cracks, with the part on its left as seen on a screen.
struct Boundary {
  std::vector<Crack> cracks;
  double area = 0;  ///< The pixels that it encloses; negative for a hole.

  bool is_hole() const { return area < 0; }

  /// Whether the row or column through a crack meets the edge at 45 degrees or more. Such cracks
  /// measure the edge once for each pixel along it; the others would measure it again, and worse.
  bool faces_edge(std::size_t index) const {
    constexpr std::size_t span = 2;
    constexpr std::size_t fewest_to_choose_from = 16;
    const std::size_t count = cracks.size();
    if (count < fewest_to_choose_from) {
      return true;
    }
    const Point tangent = cracks[index + span < count ? index + span : index + span - count].at() -
                          cracks[index >= span ? index - span : index + count - span].at();
    return cracks[index].faces_x() == (std::abs(tangent.y) >= std::abs(tangent.x));
  }
};

/// A part's outer boundary, then those of its holes.
using Region = std::vector<Boundary>;

/// The pixel behind each crack.
std::vector<cv::Point> pixels_of(const Boundary& boundary);

/// The part's pixels, less its holes'.
double area_of(const Region& region);

/// The cracks round a chain of neighbouring pixels that runs as cv::findContours runs.
Boundary boundary_of(const std::vector<cv::Point>& chain);

struct Nesting {
  std::vector<Region> regions;      ///< The largest first.
  std::vector<std::size_t> strays;  ///< The indices of the holes that lie in no part.
};

/// Gives each hole to the part round it, in O(n log n). The hierarchy of cv::findContours would
/// take quadratic time on a speckled picture.
Nesting nest(std::vector<Boundary> boundaries);

struct RingCount {
  std::size_t kept = 0;
  std::size_t small_parts = 0;
  std::size_t small_holes = 0;
};

/// The parts of a mask, the largest first, without parts and holes of under `min_area` pixels.
std::vector<Region> trace_regions(const cv::Mat& mask, double min_area, RingCount* count = nullptr);

}  // namespace contourmatch::detail
