#include "edges/caliper.hpp"

#include <algorithm>
#include <cmath>

namespace contourmatch::detail {
namespace {

/// The squared cosine of 35 degrees. Noise and a coarse level's pose turn a true edge by less.
constexpr float least_squared_cosine = 0.67F;
/// An edge at the end of the reach needs twice the contrast of one in the middle.
constexpr float loss_at_reach = 0.5F;
/// The longest reach, on a diagonal, with three more pixels at each end for the kernel and the
/// peak.
constexpr int longest_line = 19;

/// The same question with x and y exchanged, where a column crosses the edge more steeply.
struct Scan {
  Point point;
  Point normal;
  int length;
  int lines;
  std::ptrdiff_t step;
  std::ptrdiff_t line_step;
};

/// Quicker than std::lround. What lies before the first pixel is clipped anyway.
int nearest_pixel(double place) {
  return static_cast<int>(place + 0.5);  // NOLINT(*-incorrect-roundings)
}

Point transposed(Point point) {
  return {point.y, point.x};
}

Edgel measure_along_row(const std::uint8_t* pixels, const Scan& scan, const Caliper& caliper,
                        double expected_contrast) {
  const auto [point, normal] = std::pair(scan.point, scan.normal);
  if (!(point.x >= 1.5 && point.x < scan.length - 2.5 && point.y >= 0.5 &&
        point.y < scan.lines - 1.5)) {
    return {.contrast = out_of_view};
  }
  const auto row = nearest_pixel(point.y);
  const double per_normal = 1 / normal.x;
  const double crossing = point.x - normal.y * per_normal * (row - point.y);
  const double span = caliper.reach * std::abs(per_normal);
  const int first = std::max(nearest_pixel(crossing - span) - 3, 0);
  const int last = std::min(nearest_pixel(crossing + span) + 3, scan.length - 1);
  const int count = std::min(last - first + 1, longest_line);

  // NOLINTBEGIN(*-member-init): each is written before it is read.
  std::array<int, longest_line> sums;
  std::array<int, longest_line> differences;
  std::array<float, longest_line> slopes;
  // NOLINTEND(*-member-init)
  const std::uint8_t* pixel = pixels + row * scan.line_step + first * scan.step;
  for (int i = 0; i < count; ++i, pixel += scan.step) {
    const int before = pixel[-scan.line_step];
    const int after = pixel[scan.line_step];
    sums[i] = before + 2 * *pixel + after;
    differences[i] = after - before;
  }
  const auto gradient = [&](int i) {
    return std::pair(
        static_cast<float>(sums[i + 1] - sums[i - 1]),
        static_cast<float>(differences[i - 1] + 2 * differences[i] + differences[i + 1]));
  };
  const auto normal_x = static_cast<float>(normal.x);
  const auto normal_y = static_cast<float>(normal.y);
  for (int i = 1; i < count - 1; ++i) {
    const auto [x, y] = gradient(i);
    slopes[i] = x * normal_x + y * normal_y;
  }

  const auto enough = static_cast<float>(sobel_gain * expected_contrast);
  const auto middle = static_cast<float>(crossing - first);
  const float loss = loss_at_reach / static_cast<float>(span + 0.5);
  int best = 0;
  float best_merit = 0;
  const int lowest = first == 0 ? 2 : 3;
  const int end = count - (last == scan.length - 1 ? 2 : 3);
  for (int i = lowest; i < end; ++i) {
    const float sign = caliper.is_polar || slopes[i] > 0 ? 1 : -1;
    const float slope = sign * slopes[i];
    if (slope > sign * slopes[i - 1] && slope >= sign * slopes[i + 1]) {
      const auto [x, y] = gradient(i);
      const float merit =
          std::min(slope, enough) * (1 - loss * std::abs(static_cast<float>(i) - middle));
      if (merit > best_merit && slope * slope >= least_squared_cosine * (x * x + y * y)) {
        best = i;
        best_merit = merit;
      }
    }
  }
  if (best == 0) {
    return {.contrast = no_edge};
  }
  // Smoothed, the peak's place has a quarter less noise. Another edge close by would pull it.
  const float spread = best > 2 && best < count - 3 ? 0.5F : 0;
  const auto smoothed = [&](int i) -> double {
    const auto own = [&](int at) { return std::max(slopes[at] / slopes[best], 0.0F); };
    return spread == 0 ? slopes[i] / slopes[best]
                       : slopes[i] / slopes[best] + spread * (own(i - 1) + own(i + 1));
  };
  const double before = smoothed(best - 1);
  const double after = smoothed(best + 1);
  const double bend =
      std::max(2 * smoothed(best) - before - after, std::abs(after - before) / 2 + 1e-6);
  const double shift = (after - before) / (2 * bend);
  const auto [x, y] = gradient(best);
  const double size = std::sqrt(x * x + y * y);
  return {{first + best + shift, 1.0 * row}, (1 / size) * Point{x, y}, size / sobel_gain};
}

}  // namespace

Edgel measure_edge(const Raster& raster, const Caliper& caliper, const Edgel& expected) {
  const bool is_by_row = std::abs(expected.normal.x) >= std::abs(expected.normal.y);
  const Scan scan =
      is_by_row
          ? Scan{expected.point, expected.normal, raster.width, raster.height, 1, raster.stride}
          : Scan{transposed(expected.point),
                 transposed(expected.normal),
                 raster.height,
                 raster.width,
                 raster.stride,
                 1};
  const Edgel found = measure_along_row(raster.pixels, scan, caliper, expected.contrast);
  return is_by_row ? found
                   : Edgel{transposed(found.point), transposed(found.normal), found.contrast};
}

}  // namespace contourmatch::detail
