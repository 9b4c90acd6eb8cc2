#include "extraction/watershed.hpp"

#include <algorithm>
#include <cmath>
#include <opencv2/imgproc.hpp>
#include <span>
#include <vector>

#include "extraction/statistics.hpp"

namespace contourmatch::detail {
namespace {

enum Marker { unknown, outside, part, gap };

/// The value that the strongest edges of the part reach.
template <typename Value>
double strong_value(const cv::Mat_<Value>& values, const cv::Mat1b& likely_part) {
  constexpr double strong_quantile = 0.99;
  std::vector<Value> on_part;
  for (int y = 0; y < values.rows; y += 2) {
    for (int x = y / 2 % 2; x < values.cols; x += 2) {
      if (likely_part(y, x) != 0) {
        on_part.push_back(values(y, x));
      }
    }
  }
  return quantile(std::move(on_part), strong_quantile);
}

/// The pixels on either side of sharp edges. The level there is steep and bends: a shadow can be
/// as steep as a faint edge, but bends far less.
struct EdgeSides {
  cv::Mat1b inner;
  cv::Mat1b outer;
};

EdgeSides edge_sides(const cv::Mat1b& smooth, const cv::Mat1b& likely_part, bool is_light) {
  constexpr double steep_share = 0.2;  // Of the strong edges'.
  constexpr double bent_share = 0.17;
  constexpr int bend_window = 5;
  cv::Mat1b slope;
  cv::morphologyEx(smooth, slope, cv::MORPH_GRADIENT, cv::Mat());
  const cv::Mat1b steep = slope > steep_share * strong_value(slope, likely_part);

  cv::Mat1s bend;  // Positive toward the part.
  cv::boxFilter(smooth, bend, CV_16S, {bend_window, bend_window}, {-1, -1}, false);
  const double sign = is_light ? 1 : -1;
  cv::addWeighted(smooth, sign * bend_window * bend_window, bend, -sign, 0, bend, CV_16S);
  const double least_bend = bent_share * strong_value(bend, likely_part);
  return {steep & (bend > least_bend), steep & (bend < -least_bend)};
}

cv::Mat1b grown(const cv::Mat1b& mask, int pixels) {
  cv::Mat1b result;
  cv::dilate(mask, result, cv::Mat(), {-1, -1}, pixels);
  return result;
}

/// What of `open` can be reached from the window's border.
cv::Mat1b reached_from_border(const cv::Mat1b& open) {
  cv::Mat1b padded;
  cv::copyMakeBorder(open, padded, 1, 1, 1, 1, cv::BORDER_CONSTANT, 255);
  cv::floodFill(padded, {0, 0}, 1);
  return padded(cv::Rect({1, 1}, open.size())) == 1;
}

/// Dust has sharp edges too, but short ones. The longest edge stays in any case.
cv::Mat1b without_dust(const cv::Mat1b& edges) {
  constexpr int least_area = 40;
  cv::Mat1i labels;
  std::vector<int> areas(cv::connectedComponents(edges, labels));
  const std::span<const int> pixels(labels[0], labels.total());
  for (const int label : pixels) {
    if (label > 0) {
      ++areas[label];
    }
  }
  const int enough = std::clamp(std::ranges::max(areas), 1, least_area);
  cv::Mat1b kept(edges.size());
  std::ranges::transform(pixels, kept[0],
                         [&](int label) { return areas[label] >= enough ? 255 : 0; });
  return kept;
}

/// `beyond(share)` masks the pixels more than that share of the way from the ground to the part.
template <typename Beyond>
cv::Mat1i markers_of(const cv::Mat1b& smooth, bool is_light, Beyond beyond) {
  const cv::Mat1b sure_ground = ~beyond(0.1);
  const cv::Mat1b likely_ground = ~beyond(0.25);
  const cv::Mat1b likely_part = beyond(0.5);
  const cv::Mat1b shadowed_ground = ~beyond(0.8);
  const auto [inner, outer] = edge_sides(smooth, likely_part, is_light);
  const cv::Mat1b open = likely_ground | ~grown(inner | outer, 1);

  cv::Mat1i markers(smooth.size(), unknown);
  // A wide patch at the ground's level is never part, however faint the edges round it.
  constexpr int least_patch_radius = 8;
  markers.setTo(gap, ~grown(~(sure_ground & beyond(-0.1)), least_patch_radius));
  markers.setTo(outside, reached_from_border(likely_ground) & sure_ground);
  // What sharp edges shut off, with their outer sides toward it, may be a hole, even in shadow.
  markers.setTo(
      gap, open & ~reached_from_border(open) & (sure_ground | (shadowed_ground & grown(outer, 2))));
  // A small hole is all edge.
  markers.setTo(gap, outer & shadowed_ground & ~reached_from_border(~inner));
  // The inner side of a sharp edge is part. Darkness is no sign: a shadow can be darker than metal.
  markers.setTo(part, without_dust(inner & likely_part));
  return markers;
}

}  // namespace

void snap_to_edges(const cv::Mat1b& grey, const Levels& levels, cv::Rect window, cv::Mat1b& mask) {
  // A larger window is shrunk to this, which bounds time and memory, and keeps the edges of a large
  // photograph sharp.
  constexpr double max_pixels = 1.2e6;
  constexpr double blur = 1.2;
  const double scale = std::min(1.0, std::sqrt(max_pixels / window.area()));
  const cv::Size size(cvCeil(scale * window.width), cvCeil(scale * window.height));

  cv::Mat1b smooth;
  cv::resize(grey(window), smooth, size, 0, 0, cv::INTER_AREA);
  cv::GaussianBlur(smooth, smooth, {}, blur);
  const auto beyond = [&](double share) {
    return mask_beyond(smooth, levels, share * levels.faintest, {window.tl(), 1 / scale});
  };
  // cv::watershed takes colour only, and gives up the outermost pixels.
  cv::Mat1i markers;
  cv::copyMakeBorder(markers_of(smooth, levels.is_light, beyond), markers, 1, 1, 1, 1,
                     cv::BORDER_REPLICATE);
  cv::Mat relief;
  cv::copyMakeBorder(smooth, relief, 1, 1, 1, 1, cv::BORDER_REPLICATE);
  cv::cvtColor(relief, relief, cv::COLOR_GRAY2BGR);
  cv::watershed(relief, markers);

  markers = markers(cv::Rect({1, 1}, size));
  cv::Mat1b redrawn = mask(window);
  cv::resize((markers != outside) & (markers != gap), redrawn, window.size(), 0, 0,
             cv::INTER_LINEAR);
  // Below half, so that a wall one pixel thick stays closed where it runs aslant.
  constexpr double least_cover = 90;
  cv::threshold(redrawn, redrawn, least_cover, 255, cv::THRESH_BINARY);
}

}  // namespace contourmatch::detail
