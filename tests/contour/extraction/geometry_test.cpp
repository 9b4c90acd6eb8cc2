// Boundaries and their nesting, OpenCV's contours, and the renderer that the other tests trust.
#include <vector>
#include "catch.hpp"

#include "contour/extraction/pictures.hpp"
#include "trace/boundary.hpp"

namespace contourmatch::testing {
namespace {

using Contours = std::vector<std::vector<cv::Point>>;

TEST_CASE("traced regions have the areas of the mask's connected components") {
  cv::RNG random(1);
  for (int trial = 0; trial < 300; ++trial) {
    cv::Mat1b mask(random.uniform(1, 40), random.uniform(1, 40));
    random.fill(mask, cv::RNG::UNIFORM, 0, 100);
    mask = mask < trial % 100;
    cv::Mat1i labels;
    std::vector<double> expected(cv::connectedComponents(mask, labels) - 1);
    for (const int label : labels) {
      if (label > 0) {
        ++expected[label - 1];
      }
    }
    std::ranges::sort(expected, std::greater());
    std::vector<double> areas;
    for (const detail::Region& region : detail::trace_regions(mask, 0)) {
      areas.push_back(detail::area_of(region));
    }
    REQUIRE(areas == expected);
  }
}

TEST_CASE("OpenCV's contours give what the mask gives, however they were retrieved") {
  cv::Mat1b mask = cover() > 0.5;
  cv::circle(mask, {75, 80}, 7, 255, cv::FILLED);
  const Shape expected = extract(mask, {.all_parts = true}).shape;
  const int mode = GENERATE(cv::RETR_LIST, cv::RETR_CCOMP, cv::RETR_TREE);
  const int method = GENERATE(cv::CHAIN_APPROX_NONE, cv::CHAIN_APPROX_SIMPLE);
  Contours contours;
  std::vector<cv::Vec4i> hierarchy;
  cv::findContours(mask, contours, hierarchy, mode, method);
  for (const Shape& found : {from_contours(contours, hierarchy), from_contours(contours)}) {
    CHECK(error_of(found, expected) < 0.05);
    REQUIRE(found.polygons.size() == 2);
    CHECK(found.polygons[0].rings.size() == 2);
  }
}

TEST_CASE("a lone contour is a part whichever way it runs, down to one pixel") {
  const cv::Rect block = GENERATE(cv::Rect(3, 4, 20, 20), cv::Rect(-5, 0, 2, 2));
  const cv::Point last = block.br() - cv::Point(1, 1);
  Contours contours{{block.tl(), {block.x, last.y}, last, {last.x, block.y}}};
  CHECK(error_of(from_contours(contours), Shape::from_ring(outline_of(block))) < 1e-9);
  std::ranges::reverse(contours[0]);
  CHECK(error_of(from_contours(contours), Shape::from_ring(outline_of(block))) < 1e-9);
  CHECK(error_of(from_contours({{{7, 7}}, {}}), Shape::from_ring(outline_of({7, 7, 1, 1}))) < 0.5);
  CHECK(from_contours({}).empty());
}

TEST_CASE("the hierarchy tells holes when the direction does not") {
  const Contours contours{{{0, 0}, {0, 29}, {29, 29}, {29, 0}},
                          {{9, 9}, {9, 20}, {20, 20}, {20, 9}}};
  CHECK_THAT(from_contours(contours, {{-1, -1, 1, -1}, {-1, -1, -1, 0}}).area(),
             WithinAbs(800, 1e-9));
  CHECK_THROWS_AS(from_contours(contours, {{-1, -1, -1, -1}}), InputError);
  CHECK_THROWS_AS(from_contours(contours, {{-1, -1, -1, 1}, {-1, -1, -1, 0}}), InputError);
  CHECK_THROWS_AS(from_contours(contours, {{-1, -1, -1, 2}, {-1, -1, -1, -1}}), InputError);
  CHECK_THROWS_AS(from_contours({{{-2'000'000'000, 0}, {2'000'000'000, 0}}}), InputError);
}

TEST_CASE("coverage is each pixel's exact share") {
  const cv::Mat1f triangle =
      synthetic::coverage(Shape::from_ring({{-0.5, -0.5}, {1.5, -0.5}, {-0.5, 0.5}}), {3, 1});
  CHECK(cv::norm(triangle, cv::Mat1f({1, 3}, {0.75F, 0.25F, 0.0F})) < 1e-7);

  const cv::Mat1f whole = cover();
  CHECK_THAT(cv::sum(whole)[0], WithinAbs(plate().area(), 1e-3));
  const cv::Rect window(70, 60, 90, 80);
  const cv::Mat1f cut =
      synthetic::coverage(Pose::from_degrees(0, {-70, -60}) * plate(), window.size());
  CHECK(cv::norm(cut, whole(window), cv::NORM_INF) < 1e-6);
}

TEST_CASE("a heap holds each part at its pose, and its parts overlap") {
  cv::RNG random(2);
  const std::vector<Shape> parts{synthetic::bracket(50), synthetic::gear(40), synthetic::rod(50),
                                 synthetic::flange(40)};
  const synthetic::Heap heap = synthetic::heap(parts, {400, 300}, random);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    CHECK(heap.shape.polygons.at(i) == (heap.poses.at(i) * parts[i]).polygons[0]);
  }
  CHECK(cv::sum(synthetic::coverage(heap.shape, {400, 300}))[0] < heap.shape.area() - 1);
  CHECK_THROWS_AS(synthetic::heap(parts, {90, 90}, random), InputError);
}

}  // namespace
}  // namespace contourmatch::testing
