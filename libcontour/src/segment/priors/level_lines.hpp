// The level lines of a plane: the outer boundaries of the components of its upper level sets.
#pragma once

#include <cstdint>
#include <functional>
#include <opencv2/core/mat.hpp>
#include <vector>

namespace contourmatch::detail {

/// Corner (x, y) is the top left corner of pixel (x, y).
using Corner = cv::Point_<std::int16_t>;

/// A closed walk along the sides of pixels, clockwise on a screen.
struct LevelLine {
  std::vector<Corner> corners;
  int area = 0;  ///< The pixels that it encloses.

  cv::Rect bounds() const;

  /// Calls visit(x, y, sign) for each upright side: -1 where a run of enclosed pixels begins with
  /// pixel (x, y), and +1 where one ends just before it.
  template <typename Visitor>
  void for_each_run_end(Visitor visit) const {
    Corner from = corners.back();
    for (const Corner to : corners) {
      if (to.y != from.y) {
        visit(to.x, std::min(from.y, to.y), to.y - from.y);
      }
      from = to;
    }
  }
};

/// The values of a plane run from 0 to this.
inline constexpr int top_level = 16;

/// Visits the lines round `plane >= level`, for all levels in one scan, that enclose `min_area`
/// pixels or more.
/// The time goes into the lines alone; cv::findContours would scan the plane for each level, and
/// allocate for each speck of a texture.
void trace_level_lines(const cv::Mat1b& plane, int min_area,
                       const std::function<void(const LevelLine&)>& visit);

/// The line round the largest component of a mask. It is empty if the mask is.
LevelLine largest_line(const cv::Mat1b& mask);

/// Sets the pixels that a line encloses.
void fill(const LevelLine& line, std::uint8_t value, cv::Mat1b& mask);

/// The area of the difference between two outlines, less its strips of one or two pixels, by which
/// lines on one edge always differ.
int area_beyond_jitter(const cv::Mat1b& difference);

/// A set of pixels, prepared so that its overlap with a line takes time in the line's length.
class Footprint {
 public:
  explicit Footprint(cv::Size size)
      : mask_(size, 0), before_(size.height, size.width + 1, std::uint16_t{0}) {}
  explicit Footprint(const cv::Mat1b& mask);
  Footprint(const LevelLine& line, cv::Size size) : Footprint(size) { add(line); }

  void add(const LevelLine& line);
  int shared_area(const LevelLine& line) const;
  /// Intersection over union.
  double overlap(const LevelLine& line) const;

 private:
  void count_rows(int first, int end);

  cv::Mat1b mask_;
  cv::Mat1w before_;  ///< How many pixels of the set lie to the left of each corner in its row.
  int area_ = 0;
};

}  // namespace contourmatch::detail
