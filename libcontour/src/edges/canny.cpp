#include "edges/canny.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "edges/caliper.hpp"
#include "image/statistics.hpp"

namespace contourmatch::detail {
namespace {

constexpr int none = -1;

struct Hysteresis {
  double low = 0;
  double high = 0;
  double faint = 0;  ///< The least slope of an edge that is too faint for those two.
};

/// Otsu's threshold parts the strongest edges from the rest. Print is often far fainter than the
/// part's outline, so the thresholds go below that, as far as the noise allows.
Hysteresis thresholds_of(const cv::Mat1f& slopes, const cv::Mat1b& mask) {
  constexpr double faintest_share = 0.6;
  constexpr double above_noise = 8;        // In lower quartiles of the slope.
  constexpr double low_share = 0.7;        // Lower, and edges would run on into shading.
  constexpr double rounding = 1;           // The slope that rounding to whole intensities can make.
  constexpr double faint_above_noise = 5;  // In the same; noise reaches it in a pixel of 1,000.
  std::vector<float> values;
  for (int y = 0; y < slopes.rows; ++y) {
    for (int x = 0; x < slopes.cols; ++x) {
      if (mask.empty() || mask(y, x) != 0) {
        values.push_back(slopes(y, x));
      }
    }
  }
  if (values.empty()) {
    return {rounding, rounding, rounding};
  }
  const double step = std::max<double>(std::ranges::max(values), rounding) / 255;
  cv::Mat1b levels;
  cv::Mat(values).convertTo(levels, CV_8U, 1 / step);
  const double otsu = step * cv::threshold(levels, levels, 0, 1, cv::THRESH_OTSU);
  const double noise = quantile(std::move(values), 0.25);
  const double high =
      std::max(std::clamp(above_noise * noise, faintest_share * otsu, otsu), rounding);
  return {low_share * high, high, std::max(faint_above_noise * noise, 2 * rounding)};
}

/// The edgels, and the number of each at its pixel.
struct Ridges {
  std::vector<Edgel> edgels;
  std::vector<cv::Point> pixels;
  cv::Mat1i numbers;
};

Ridges suppress_non_maxima(const cv::Mat1b& plane, const cv::Mat1f& along_x,
                           const cv::Mat1f& along_y, const cv::Mat1f& slopes, double least) {
  const Raster raster = raster_of(plane);
  Ridges ridges{.numbers = cv::Mat1i(plane.size(), none)};
  for (int y = 1; y < plane.rows - 1; ++y) {
    for (int x = 1; x < plane.cols - 1; ++x) {
      const cv::Point pixel(x, y);
      const float slope = slopes(pixel);
      const Point gradient{along_x(pixel), along_y(pixel)};
      const cv::Point step =
          std::abs(gradient.x) >= std::abs(gradient.y) ? cv::Point(1, 0) : cv::Point(0, 1);
      if (slope < least || slope <= slopes(pixel - step) || slope < slopes(pixel + step)) {
        continue;
      }
      // By the caliper that will seek it in a scene, so that both make the same errors.
      const Edgel edgel =
          measure_edge(raster, {.reach = 0.5}, {{1.0 * x, 1.0 * y}, gradient / slope, slope});
      if (edgel.contrast > 0) {
        ridges.numbers(pixel) = static_cast<int>(ridges.edgels.size());
        ridges.edgels.push_back(edgel);
        ridges.pixels.push_back(pixel);
      }
    }
  }
  return ridges;
}

/// The nearest edgel that continues one's edge, forward for a `direction` of 1 and back for -1.
int neighbour_of(const Ridges& ridges, int number, double direction) {
  constexpr int reach = 2;  // Where the scan turns from rows to columns, a pixel can be skipped.
  const Edgel& own = ridges.edgels[number];
  const cv::Rect window = cv::Rect(ridges.pixels[number] - cv::Point(reach, reach),
                                   cv::Size(2 * reach + 1, 2 * reach + 1)) &
                          cv::Rect({}, ridges.numbers.size());
  int nearest = none;
  double least = 2.5 * 2.5;
  for (int y = window.y; y < window.br().y; ++y) {
    for (int x = window.x; x < window.br().x; ++x) {
      const int other = ridges.numbers(y, x);
      if (other == none) {
        continue;
      }
      const Edgel& edgel = ridges.edgels[other];
      const Point step = edgel.point - own.point;
      const Point normal = own.normal + edgel.normal;
      if (squared_norm(step) < least && dot(own.normal, edgel.normal) > 0 &&
          direction * cross(normal, step) > std::abs(dot(normal, step))) {
        least = squared_norm(step);
        nearest = other;
      }
    }
  }
  return nearest;
}

/// Two edgels are linked if each is the other's choice.
std::vector<EdgeChain> link(const Ridges& ridges) {
  const auto count = static_cast<int>(ridges.edgels.size());
  std::vector<int> next(count, none);
  std::vector<bool> is_led_to(count);
  for (int number = 0; number < count; ++number) {
    const int ahead = neighbour_of(ridges, number, 1);
    if (ahead != none && neighbour_of(ridges, ahead, -1) == number) {
      next[number] = ahead;
      is_led_to[ahead] = true;
    }
  }
  std::vector<EdgeChain> chains;
  std::vector<bool> is_taken(count);
  for (const bool is_loop : {false, true}) {
    for (int start = 0; start < count; ++start) {
      if (!is_taken[start] && is_led_to[start] == is_loop) {
        EdgeChain& chain = chains.emplace_back();
        for (int at = start; at != none && !is_taken[at]; at = next[at]) {
          is_taken[at] = true;
          chain.push_back(ridges.edgels[at]);
        }
      }
    }
  }
  return chains;
}

}  // namespace

Raster raster_of(const cv::Mat1b& plane) {
  return {plane.data, plane.cols, plane.rows, static_cast<std::ptrdiff_t>(plane.step)};
}

TracedEdges canny_chains(const cv::Mat1b& plane, const cv::Mat1b& mask) {
  constexpr std::size_t shortest_chain = 4;  // Noise makes shorter ones.
  constexpr int border = cv::BORDER_REPLICATE | cv::BORDER_ISOLATED;
  cv::Mat1f along_x;
  cv::Mat1f along_y;
  cv::Mat1f slopes;
  cv::Sobel(plane, along_x, CV_32F, 1, 0, 3, 1 / sobel_gain, 0, border);
  cv::Sobel(plane, along_y, CV_32F, 0, 1, 3, 1 / sobel_gain, 0, border);
  cv::magnitude(along_x, along_y, slopes);
  const Hysteresis thresholds = thresholds_of(slopes, mask);
  const auto chains_above = [&](double least, bool are_clear) {
    Ridges ridges = suppress_non_maxima(plane, along_x, along_y, slopes, least);
    if (!mask.empty()) {
      ridges.numbers.setTo(none, mask == 0);
    }
    std::vector<EdgeChain> chains = link(ridges);
    std::erase_if(chains, [&](const EdgeChain& chain) {
      return chain.size() < shortest_chain ||
             (std::ranges::max(chain, {}, &Edgel::contrast).contrast >= thresholds.high) !=
                 are_clear;
    });
    return chains;
  };
  TracedEdges edges{chains_above(thresholds.low, true)};
  if (thresholds.faint < thresholds.high) {
    edges.faint = chains_above(thresholds.faint, false);
  }
  return edges;
}

}  // namespace contourmatch::detail
