// Two-level masks, whose edge is known only to pass between pixel centres.
#include "catch.hpp"

#include "contour/extraction/pictures.hpp"
#include "trace/pentadiagonal.hpp"

namespace contourmatch::testing {
namespace {

TEST_CASE("the banded solver gives the means and variances of the dense one") {
  cv::RNG random(1);
  for (int count = 1; count < 20; ++count) {
    detail::Pentadiagonal banded(count);
    cv::Mat1d matrix(count, count, 0.0);
    cv::Mat1d right(count, 1, 0.0);
    for (int i = 0; i < count; ++i) {
      const double weight = random.uniform(0.01, 3.0);
      const double value = random.gaussian(1);
      banded.add(i, weight, weight * value);
      matrix(i, i) += weight;
      right(i) += weight * value;
      if (i + 2 < count && i % 5 != 3) {
        const std::array factors{random.gaussian(1), random.gaussian(2), random.gaussian(1)};
        cv::Mat1d row(count, 1, 0.0);
        std::ranges::copy(factors, &row(i));
        banded.add(i, factors, value, 100 * weight);
        matrix += 100 * weight * row * row.t();
        right += 100 * weight * value * row;
      }
    }
    const cv::Mat1d inverse = matrix.inv();
    const cv::Mat1d means = inverse * right;
    const auto estimates = std::move(banded).solve();
    for (int i = 0; i < count; ++i) {
      CHECK_THAT(estimates.at(i).mean, WithinAbs(means(i), 1e-8));
      CHECK_THAT(estimates.at(i).variance, WithinAbs(inverse(i, i), 1e-8));
    }
  }
}

TEST_CASE("the stairs of a slanted edge become a straight line") {
  const double degrees = GENERATE(3.1, 8.3, 21.7, 32.2, 41.3);
  const Shape truth = Pose::from_degrees(degrees, {120.3, 119.6}) *
                      Shape::from_ring({{-80, -80}, {80, -80}, {80, 80}, {-80, 80}});
  const Shape found = extract(cv::Mat(synthetic::coverage(truth, {240, 240}) > 0.5)).shape;
  CHECK(error_of(found, truth, Metric::rms) < 0.08);
}

TEST_CASE("the outline of a mask parts its pixels as the mask does") {
  const cv::Mat1b mask = cover() > 0.5;
  const Target outline(extract(mask).shape);
  cv::Mat1b at_edge;
  cv::morphologyEx(mask, at_edge, cv::MORPH_GRADIENT, cv::Mat());
  std::vector<cv::Point> pixels;
  cv::findNonZero(at_edge, pixels);
  int misplaced = 0;
  for (const auto& [x, y] : pixels) {
    const Shape centre = Shape::from_points({{1.0 * x, 1.0 * y}});
    const bool is_inside = distance(centre, outline, {.filled = true}).a_to_b == 0;
    misplaced += is_inside != (mask(y, x) != 0) && distance(centre, outline).a_to_b > 0.05;
  }
  CHECK(misplaced == 0);
}

TEST_CASE("a mask's outline stays on the border that cuts it") {
  const Shape disc = Shape::from_ring(synthetic::circle({36, 60}, 40));
  const Shape found = extract(cv::Mat(synthetic::coverage(disc, {120, 120}) > 0.5)).shape;
  CHECK(std::ranges::min(found.polygons.at(0).rings.at(0), {}, &Point::x).x == -0.5);
}

TEST_CASE("a ring of many stretches has no seam") {
  // The crests lie between two rows of pixels: how far one bulges, a mask does not tell.
  const auto sine = [](double x) { return 4.5 * std::sin(x / 20); };
  Path truth{{40'000, 30}, {10, 30}};
  for (int x = 10; x <= 40'000; ++x) {
    truth.push_back({1.0 * x, 15 + sine(x)});
  }
  const Shape strip = Shape::from_ring(truth);
  const cv::Mat mask = synthetic::coverage(strip, {40'010, 100}) > 0.5;
  const Shape found = extract(mask).shape;
  double worst = 0;
  for (const Point vertex : found.polygons.at(0).rings.at(0)) {
    if (vertex.x > 20 && vertex.x < 39'990 && vertex.y < 25) {
      worst = std::max(worst, std::abs(vertex.y - 15 - sine(vertex.x)));
    }
  }
  CHECK(found.vertex_count() > 1 << 15);
  CHECK(worst < 0.3);
}

}  // namespace
}  // namespace contourmatch::testing
