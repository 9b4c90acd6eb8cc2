// The tracer of all levels at once against a plain twin, and the barrier distance.
#include "segment/priors/level_lines.hpp"

#include <algorithm>
#include <set>
#include "catch.hpp"

#include "opencv_geometry.hpp"
#include "segment/priors/barrier_distance.hpp"

namespace contourmatch::detail {
namespace {

using Pixels = std::vector<std::uint8_t>;

/// The components of each upper level set that reach an even row, with their holes filled.
std::multiset<Pixels> plain_level_sets(const cv::Mat1b& plane) {
  std::multiset<Pixels> sets;
  for (int level = 1; level <= top_level; ++level) {
    cv::Mat1i labels;
    const int count = cv::connectedComponents(plane >= level, labels, 4);
    for (int label = 1; label < count; ++label) {
      cv::Mat1b padded;
      cv::copyMakeBorder(labels == label, padded, 1, 1, 1, 1, cv::BORDER_CONSTANT, 0);
      cv::floodFill(padded, {0, 0}, 1, nullptr, 0, 0, 8);
      const cv::Mat1b filled = padded(cv::Rect({1, 1}, plane.size())) != 1;
      const cv::Rect box = cv::boundingRect(filled);
      if (box.height > 1 || box.y % 2 == 0) {
        sets.emplace(filled.begin(), filled.end());
      }
    }
  }
  return sets;
}

TEST_CASE("level lines enclose the components of the level sets") {
  cv::RNG random(21);
  for (int trial = 0; trial < 60; ++trial) {
    cv::Mat1b plane(random.uniform(1, 14), random.uniform(1, 14));
    random.fill(plane, cv::RNG::UNIFORM, 0, trial % 2 == 0 ? top_level + 1 : 2);
    const cv::Mat1b other = plane > plane(0, 0);
    std::multiset<Pixels> traced;
    trace_level_lines(plane, 1, [&](const LevelLine& line) {
      cv::Mat1b filled = cv::Mat1b::zeros(plane.size());
      fill(line, 255, filled);
      CHECK(line.area == cv::countNonZero(filled));
      CHECK(Footprint(other).shared_area(line) == cv::countNonZero(filled & other));
      traced.emplace(filled.begin(), filled.end());
    });
    CHECK(traced == plain_level_sets(plane));
  }
}

TEST_CASE("the barrier distance is nothing on what reaches the border, and the step on an island") {
  cv::Mat3f picture(20, 30, cv::Vec3f(10, 20, 30));
  picture(cv::Rect(0, 2, 12, 4)) = cv::Vec3f(90, 90, 90);
  picture(cv::Rect(16, 8, 9, 9)) = cv::Vec3f(15, 10, 30);
  picture(12, 20) = cv::Vec3f(10, 20, 30);
  const cv::Mat1f distance = barrier_distance(picture);
  CHECK(distance(3, 10) == 0);
  CHECK(distance(10, 5) == 0);
  CHECK(distance(9, 17) == 15);
  CHECK(distance(12, 20) == 15);
}

}  // namespace
}  // namespace contourmatch::detail
