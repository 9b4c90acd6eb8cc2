#include "files/doubts.hpp"

#include <algorithm>

#include "files/outlines/text.hpp"
#include "shape/box.hpp"
#include "shape/tangle.hpp"

namespace contourmatch::detail {
namespace {

/// Fewer points show no pattern.
constexpr std::size_t fewest_telling_points = 12;
/// A step is out of line from this many times the others. Along a traced curve they differ by 1.4.
constexpr double far_longer = 6;

}  // namespace

std::optional<Warning> doubt_about_list(const Path& list, PointsAs points_as) {
  if (list.size() < fewest_telling_points || points_as == PointsAs::points) {
    return std::nullopt;
  }
  std::vector<double> steps(list.size() - 1);
  double length = 0;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    length += steps[i] = norm(list[i + 1] - list[i]);
  }
  const double size = Box::around(list).longer_side();
  // Pixels that were listed row by row do not cross, but go to and fro.
  const bool is_sorted =
      std::ranges::is_sorted(list, {}, &Point::x) || std::ranges::is_sorted(list, {}, &Point::y);
  if (is_tangled(list) ||
      (points_as == PointsAs::ring && is_sorted && length > far_longer * size)) {
    return Warning(
        "unordered-points",
        "its points seem to be in no order, yet were joined in turn; give `points_as` points");
  }
  const double longest = std::ranges::max(steps);
  if (points_as == PointsAs::ring) {
    const double gap = norm(list.front() - list.back());
    if (gap > far_longer * longest && gap > size / 4) {
      return Warning(
          "open-curve",
          "its ends lie far apart, yet were joined into a ring; give `points_as` chain for an "
          "open curve, or repeat the first point at the end");
    }
    return std::nullopt;
  }
  const auto usual = steps.begin() + std::ssize(steps) * 9 / 10;
  std::ranges::nth_element(steps, usual);
  if (longest > far_longer * *usual && longest > size / 20) {
    return Warning(
        "chain-jumps",
        "the chain has jumps far longer than its steps, and they count as edges; put a row of "
        "NaN at each, or give `points_as` points");
  }
  return std::nullopt;
}

std::optional<Warning> doubt_about_degrees(const Shape& shape, std::string_view text) {
  const Box box = Box::around(shape);
  if (box.low.x < -180 || box.high.x > 360 || box.low.y < -90 || box.high.y > 90) {
    return std::nullopt;
  }
  const std::string start = lower_case(text.substr(0, 512));
  const auto has = [&](std::string_view word) { return start.find(word) != std::string::npos; };
  const bool is_declared = has("srid=4326") || has("crs84") || has("epsg::4326") ||
                           has("epsg:4326") || (has("lat") && (has("lon") || has("lng")));
  // A track or a plot is a speck far from the origin. A map comes as features, and
  // unlike a picture it has negative coordinates.
  const double size = box.longer_side();
  const bool is_speck = size > 0 && size < 0.5 && norm(box.centre()) > 100 * size;
  const bool is_map =
      has("\"featurecollection\"") && !has("pixel") && (box.low.x < 0 || box.low.y < 0);
  if (is_declared || is_speck || is_map) {
    return Warning(
        "degrees",
        "its coordinates seem to be longitudes and latitudes, so lengths are in degrees, and "
        "distorted; project them first");
  }
  return std::nullopt;
}

}  // namespace contourmatch::detail
