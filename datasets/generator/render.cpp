#include <algorithm>
#include <cmath>

#include "opencv_geometry.hpp"
#include "outline/nesting.hpp"
#include "shape/rings.hpp"
#include "shape/traversal.hpp"
#include "synthetic.hpp"

namespace contourmatch::synthetic {
namespace {

/// Adds a piece of an edge, which lies in one row and spans `height` of it, to the changes in
/// coverage from each pixel to the next. Pixel x spans [x, x + 1] here.
void add_piece(double* changes, int columns, double left, double right, double height) {
  // The mean over the piece of how far the line at `x` lies to its right.
  const auto mean_overhang = [&](double x) {
    if (x >= right) {
      return x - (left + right) / 2;
    }
    return x <= left ? 0 : (x - left) * (x - left) / (2 * (right - left));
  };
  const int first = static_cast<int>(std::clamp<double>(left, 0, columns));
  const int last = static_cast<int>(std::clamp<double>(right + 1, 0, columns - 1));
  double covered = 0;
  for (int x = first; x <= last; ++x) {
    const double share = mean_overhang(x + 1) - mean_overhang(x);
    changes[x] += height * (share - covered);
    covered = share;
  }
}

void add_edge(cv::Mat1d& changes, Point from, Point to, double weight) {
  if (from.y > to.y) {
    std::swap(from, to);
    weight = -weight;
  }
  const double bottom = std::min<double>(to.y, changes.rows);
  const double slope = (to.x - from.x) / (to.y - from.y);
  for (double top = std::max(from.y, 0.0); top < bottom;) {
    const int row = static_cast<int>(top);
    const double end = std::min(row + 1.0, bottom);
    const auto [left, right] =
        std::minmax({from.x + slope * (top - from.y), from.x + slope * (end - from.y)});
    add_piece(changes[row], changes.cols, left, right, weight * (end - top));
    top = end;
  }
}

cv::Rect pixels_under(const Polygon& polygon) {
  std::vector<cv::Point> pixels;
  for (const Path& ring : polygon.rings) {
    for (const Point vertex : ring) {
      pixels.emplace_back(cvFloor(vertex.x + 0.5), cvFloor(vertex.y + 0.5));
    }
  }
  return cv::boundingRect(pixels);
}

cv::Mat1b photograph(const cv::Mat1f& cover, cv::RNG& random) {
  constexpr double background = 190;
  constexpr double part = 50;
  constexpr double blur = 1;
  constexpr double max_tilt = 0.2;
  constexpr double noise = 4;

  cv::Mat1f blurred;
  cv::GaussianBlur(cover, blurred, {}, blur);
  const double side = std::max(cover.cols, cover.rows);
  const Point tilt{random.uniform(-max_tilt, max_tilt), random.uniform(-max_tilt, max_tilt)};
  cv::Mat1b picture(cover.size());
  for (int y = 0; y < cover.rows; ++y) {
    for (int x = 0; x < cover.cols; ++x) {
      const double light = 1 + dot(tilt, {x / side - 0.5, y / side - 0.5});
      const double level = light * (background + (part - background) * blurred(y, x));
      picture(y, x) = cv::saturate_cast<std::uint8_t>(level + random.gaussian(noise));
    }
  }
  return picture;
}

}  // namespace

cv::Mat1f coverage(const Shape& shape, cv::Size size) {
  cv::Mat1f cover(size, 0.0F);
  for (const Polygon& polygon : shape.polygons) {
    const cv::Rect box = pixels_under(polygon) & cv::Rect({}, size);
    if (box.empty()) {
      continue;
    }
    const Point corner{box.x - 0.5, box.y - 0.5};
    const std::vector<detail::RingNesting> nesting = detail::nest_rings(polygon);
    cv::Mat1d changes(box.size(), 0.0);
    for (std::size_t i = 0; i < nesting.size(); ++i) {
      const double weight =
          (detail::signed_area(polygon.rings[i]) > 0) == nesting[i].is_hole ? 1 : -1;
      detail::for_each_edge(polygon.rings[i], true, [&](Point from, Point to) {
        add_edge(changes, from - corner, to - corner, weight);
      });
    }
    for (int y = 0; y < box.height; ++y) {
      double share = 0;
      for (int x = 0; x < box.width; ++x) {
        share += changes(y, x);
        float& pixel = cover(box.y + y, box.x + x);
        pixel = std::max(pixel, static_cast<float>(std::min(share, 1.0)));
      }
    }
  }
  return cover;
}

cv::Mat1b render(const Shape& shape, cv::Size size, Look look, cv::RNG& random) {
  const cv::Mat1f cover = coverage(shape, size);
  cv::Mat1b picture;
  switch (look) {
    case Look::clean:
      cover.convertTo(picture, CV_8U, 255);
      break;
    case Look::mask:
      cv::compare(cover, 0.5, picture, cv::CMP_GT);
      break;
    case Look::camera:
      picture = photograph(cover, random);
      break;
  }
  return picture;
}

}  // namespace contourmatch::synthetic
