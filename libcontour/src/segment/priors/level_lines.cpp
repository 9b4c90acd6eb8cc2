#include "segment/priors/level_lines.hpp"

#include <algorithm>
#include <array>
#include <opencv2/imgproc.hpp>

namespace contourmatch::detail {
namespace {

/// Lines are looked for on every second row. One that lies between two is too thin to be a part.
constexpr int scan_step = 2;

/// Crack following on a plane with a margin of zeros. Pixels that meet at a corner are apart.
class Tracer {
 public:
  explicit Tracer(const cv::Mat1b& plane) {
    cv::copyMakeBorder(plane, padded_, 1, 1, 1, 1, cv::BORDER_CONSTANT | cv::BORDER_ISOLATED, 0);
    traced_ = cv::Mat1w::zeros(padded_.size());
  }

  int at(int x, int y) const { return padded_(y + 1, x + 1); }
  /// Whether the line of `level` along the left side of a pixel has been followed.
  bool is_traced(int x, int y, int level) const { return (traced_(y, x) & bit(level)) != 0; }

  /// Follows that line. Round a hole its area is negative.
  void follow(int x, int y, int level, LevelLine& line) {
    constexpr int north = 3;
    constexpr std::array step_x{1, 0, -1, 0};
    constexpr std::array step_y{0, 1, 0, -1};
    const int stride = padded_.cols;
    const std::array step{1, stride, -1, -stride};
    // From the pixel above and left of a corner, to that ahead of the walk and on its right.
    const std::array ahead{stride + 1, stride, 0, 1};
    const std::uint8_t* const pixels = padded_[0];
    std::uint16_t* const traced = traced_[0];
    const int start = y * stride + x;
    line.corners.clear();
    line.area = 0;
    int corner = start;
    int heading = north;
    do {
      line.corners.emplace_back(x, y);
      line.area += x * step_y[heading];
      traced[corner] |= heading == north ? bit(level) : 0;
      const int left = (heading + 3) % 4;
      if (pixels[corner + ahead[heading]] < level) {
        heading = (heading + 1) % 4;
      } else if (pixels[corner + ahead[left]] >= level) {
        heading = left;
      }
      corner += step[heading];
      x += step_x[heading];
      y += step_y[heading];
    } while (corner != start || heading != north);
  }

 private:
  static std::uint16_t bit(int level) { return static_cast<std::uint16_t>(1U << (level - 1)); }

  cv::Mat1b padded_;
  cv::Mat1w traced_;
};

}  // namespace

cv::Rect LevelLine::bounds() const {
  const auto [left, right] = std::ranges::minmax(corners, {}, &Corner::x);
  const auto [top, bottom] = std::ranges::minmax(corners, {}, &Corner::y);
  return {cv::Point(left.x, top.y), cv::Point(right.x, bottom.y)};
}

void trace_level_lines(const cv::Mat1b& plane, int min_area,
                       const std::function<void(const LevelLine&)>& visit) {
  Tracer tracer(plane);
  LevelLine line;
  for (int y = 0; y < plane.rows; y += scan_step) {
    for (int x = 0; x < plane.cols; ++x) {
      for (int level = tracer.at(x - 1, y) + 1; level <= tracer.at(x, y); ++level) {
        if (!tracer.is_traced(x, y, level)) {
          tracer.follow(x, y, level, line);
          if (line.area >= min_area) {
            visit(line);
          }
        }
      }
    }
  }
}

LevelLine largest_line(const cv::Mat1b& mask) {
  LevelLine largest;
  trace_level_lines(cv::min(mask, 1), 1, [&](const LevelLine& line) {
    if (line.area > largest.area) {
      largest = line;
    }
  });
  return largest;
}

void fill(const LevelLine& line, std::uint8_t value, cv::Mat1b& mask) {
  std::vector<std::pair<int, int>> ends;
  line.for_each_run_end([&](int x, int y, int /*sign*/) { ends.emplace_back(y, x); });
  std::ranges::sort(ends);
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    std::uint8_t* const row = mask[ends[i].first];
    std::fill(row + ends[i].second, row + ends[i + 1].second, value);
  }
}

int area_beyond_jitter(const cv::Mat1b& difference) {
  cv::Mat1b opened;
  cv::morphologyEx(difference, opened, cv::MORPH_OPEN, cv::Mat());
  return cv::countNonZero(opened);
}

Footprint::Footprint(const cv::Mat1b& mask) : Footprint(mask.size()) {
  mask.copyTo(mask_);
  count_rows(0, mask.rows);
}

void Footprint::add(const LevelLine& line) {
  fill(line, 1, mask_);
  const auto [top, bottom] = std::ranges::minmax(line.corners, {}, &Corner::y);
  count_rows(top.y, bottom.y);
}

void Footprint::count_rows(int first, int end) {
  for (int y = first; y < end; ++y) {
    std::uint16_t* const before = before_[y];
    area_ -= before[mask_.cols];
    for (int x = 0; x < mask_.cols; ++x) {
      before[x + 1] = before[x] + (mask_(y, x) != 0 ? 1 : 0);
    }
    area_ += before[mask_.cols];
  }
}

int Footprint::shared_area(const LevelLine& line) const {
  int shared = 0;
  line.for_each_run_end([&](int x, int y, int sign) { shared += sign * before_(y, x); });
  return shared;
}

double Footprint::overlap(const LevelLine& line) const {
  const int shared = shared_area(line);
  return static_cast<double>(shared) / (area_ + line.area - shared);
}

}  // namespace contourmatch::detail
