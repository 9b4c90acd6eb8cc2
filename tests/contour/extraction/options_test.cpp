#include <cmath>
#include "catch.hpp"

#include "contour/extraction/pictures.hpp"

namespace contourmatch::testing {
namespace {

constexpr int side = 100;

/// A frame with an island in its hole, a second part, and a speck.
cv::Mat1b blocks() {
  cv::Mat1b picture(side, side, std::uint8_t{0});
  picture(cv::Rect(10, 10, 40, 40)) = 255;
  picture(cv::Rect(20, 20, 20, 20)) = 0;
  picture(cv::Rect(25, 25, 5, 5)) = 255;
  picture(cv::Rect(60, 60, 30, 30)) = 255;
  picture(cv::Rect(70, 10, 3, 5)) = 255;
  return picture;
}

double area_with(const ExtractOptions& options) {
  return extract(blocks(), options).shape.area();
}

TEST_CASE("the largest part is kept with its holes, along the pixels' sides") {
  const Extraction found = extract(blocks());
  const Shape truth{.polygons = {{{outline_of({10, 10, 40, 40}), outline_of({20, 20, 20, 20})}}}};
  CHECK(error_of(found.shape, truth) < 1e-9);
  REQUIRE(found.warnings.size() == 1);
  CHECK_THAT(found.warnings[0], ContainsSubstring("75%") && ContainsSubstring("`all_parts`") &&
                                    ContainsSubstring("`box`") && ContainsSubstring("find"));
}

TEST_CASE("options choose the parts and holes") {
  CHECK_THAT(area_with({.all_parts = true}), WithinAbs(1200 + 900 + 25, 1e-9));
  CHECK_THAT(area_with({.min_area = 15, .all_parts = true}), WithinAbs(1200 + 900 + 25 + 15, 1e-9));
  CHECK_THAT(area_with({.min_area = 500, .all_parts = true}), WithinAbs(1600 + 900, 1e-9));
  CHECK_THAT(area_with({.all_parts = true, .no_holes = true}), WithinAbs(1600 + 900, 1e-9));
  CHECK_THAT(area_with({.foreground = Foreground::dark}),
             WithinAbs(side * side - 1600 - 900, 1e-9));
  CHECK(area_with({.min_area = 1e4}) == 0);
  CHECK(area_with({.threshold = 255}) == 0);
  CHECK(extract(blocks(), {.all_parts = true}).warnings.empty());
}

TEST_CASE("pixel_size scales coordinates and min_area") {
  const Shape found = extract(blocks(), {.min_area = 60, .pixel_size = {0.5, 0.4}}).shape;
  CHECK(error_of(found, Pose{.xx = 0.5, .yy = 0.4} * extract(blocks()).shape) < 1e-9);
  CHECK_THAT(area_with({.min_area = 90, .pixel_size = {0.5, 0.4}}), WithinAbs(320, 1e-9));
  CHECK_THAT(area_with({.all_parts = true, .pixel_size = {0.1, 0.1}}), WithinAbs(21.25, 1e-9));
}

TEST_CASE("roi keeps the picture's coordinates, and a part that it cuts draws a warning") {
  const Extraction whole = extract(blocks(), {.roi = cv::Rect(55, 55, 1000, 1000)});
  CHECK(error_of(whole.shape, Shape::from_ring(outline_of({60, 60, 30, 30}))) < 1e-9);
  CHECK(whole.warnings.empty());
  const Extraction cut = extract(blocks(), {.roi = cv::Rect(70, 52, 30, 48)});
  CHECK(error_of(cut.shape, Shape::from_ring(outline_of({70, 60, 20, 30}))) < 1e-9);
  CHECK_THAT(cut.warnings.at(0), ContainsSubstring("cut off"));
}

TEST_CASE("threshold is the level of the edge") {
  const cv::Mat1b cone = paint([](int x, int y) { return 250 - 3 * std::hypot(x - 130, y - 100); });
  const Shape truth = Shape::from_ring(synthetic::circle({130, 100}, 50, 360));
  CHECK(error_of(extract(cone, {.threshold = 100}).shape, truth) < 0.3);
  cv::Mat deep;
  cone.convertTo(deep, CV_16U, 10, 500);
  CHECK(error_of(extract(deep, {.threshold = 1500}).shape, truth) < 0.4);
}

TEST_CASE("hull is the convex hull of what is kept") {
  const Path corners{{9.5, 9.5},   {49.5, 9.5},  {89.5, 59.5},
                     {89.5, 89.5}, {59.5, 89.5}, {9.5, 49.5}};
  CHECK(error_of(extract(blocks(), {.all_parts = true, .hull = true}).shape,
                 Shape::from_ring(corners)) < 1e-6);
  const cv::Mat1b picture = with_levels(blurred(cover()), 190, 50, 4);
  const Shape hull = extract(picture, {.hull = true}).shape;
  CHECK(distance(hull, extract(picture).shape, {.hull = true}).value < 1e-5);
  CHECK(hull.polygons.at(0).rings.size() == 1);
}

TEST_CASE("simplify moves the outline by no more than it is told") {
  const cv::Mat1b picture = with_levels(blurred(cover()), 190, 50, 4);
  const Shape full = extract(picture).shape;
  for (const double tolerance : {0.1, 1.0, 1000.0}) {
    const Shape simple = extract(picture, {.simplify = tolerance}).shape;
    CHECK(error_of(simple, full) <= tolerance);
    CHECK(simple.vertex_count() < full.vertex_count() / 2);
    CHECK(simple.polygons.at(0).rings.at(1).size() >= 3);
  }
}

TEST_CASE("bad pictures and options are refused by name") {
  CHECK_THROWS_AS(extract(cv::Mat()), InputError);
  CHECK_THROWS_AS(extract(cv::Mat(4, 4, CV_8UC(5))), InputError);
  CHECK_THROWS_WITH(area_with({.threshold = std::nan("")}), ContainsSubstring("`threshold`"));
  CHECK_THROWS_WITH(area_with({.roi = cv::Rect(side, 0, 5, 5)}), ContainsSubstring("`roi`"));
  CHECK_THROWS_WITH(area_with({.roi = cv::Rect(50, 50, -5, 5)}), ContainsSubstring("`roi`"));
  CHECK_THROWS_WITH(area_with({.min_area = -1}), ContainsSubstring("`min_area`"));
  CHECK_THROWS_WITH(area_with({.pixel_size = {1, 0}}), ContainsSubstring("`pixel_size`"));
  CHECK_THROWS_WITH(area_with({.simplify = -1}), ContainsSubstring("`simplify`"));
}

TEST_CASE(
    "neither stride nor OpenCV's threads change the result, and the picture is not written to") {
  const cv::Mat1f shadow = blurred(cover(), 12);
  const cv::Mat1f share = blurred(cover());
  const double noise = GENERATE(2.0, 40.0);
  const cv::Mat1b picture = paint(
      [&](int x, int y) {
        return 220 - 130 * shadow(y, std::max(x - 15, 0)) * (1 - share(y, x)) - 180 * share(y, x);
      },
      noise);
  cv::Mat1b padded;
  cv::copyMakeBorder(picture, padded, 3, 4, 5, 6, cv::BORDER_CONSTANT, 0);
  const cv::Mat1b view = padded(cv::Rect({5, 3}, picture.size()));
  const int threads = cv::getNumThreads();
  cv::setNumThreads(1);
  const Shape serial = extract(picture).shape;
  cv::setNumThreads(threads);
  CHECK_FALSE(serial.empty());
  CHECK(extract(view).shape == serial);
  CHECK(cv::norm(view, picture) == 0);
}

TEST_CASE("small random pictures of any type give rings within the picture") {
  cv::RNG random(6);
  int with_parts = 0;
  for (int trial = 0; trial < 400; ++trial) {
    const cv::Size size(random.uniform(1, 130), random.uniform(1, 130));
    cv::Mat picture(size, CV_MAKETYPE(random.uniform(CV_8U, CV_64F + 1), random.uniform(1, 5)),
                    cv::Scalar::all(60));
    for (int stroke = random.uniform(0, 6); stroke > 0; --stroke) {
      const auto place = [&] {
        return cv::Point(random.uniform(0, size.width), random.uniform(0, size.height));
      };
      cv::line(picture, place(), place(),
               cv::Scalar(random(128), random(128), random(128), random(128)),
               random.uniform(1, 12));
    }
    if (trial % 3 == 0 && picture.depth() == CV_8U) {
      cv::GaussianBlur(picture, picture, {}, 1 + trial % 4);
    }
    const Shape found =
        extract(picture, {.min_area = trial % 2 * 16, .all_parts = true, .hull = trial % 7 == 0})
            .shape;
    with_parts += found.empty() ? 0 : 1;
    const cv::Rect2d frame(-1, -1, size.width + 1, size.height + 1);
    bool is_sound = true;
    for (const Polygon& polygon : found.polygons) {
      for (const Path& ring : polygon.rings) {
        is_sound &= ring.size() >= 3 && std::ranges::all_of(ring, [&](Point p) {
                      return frame.contains(cv::Point2d(p.x, p.y));
                    });
      }
    }
    CAPTURE(trial);
    REQUIRE(is_sound);
  }
  CHECK(with_parts > 200);
}

TEST_CASE("pixel_matrix takes pixels to pixels") {
  const Pose pose = Pose::from_degrees(30, {4, -2});
  const cv::Vec2d pixel = pixel_matrix(pose, {0.1, 0.2}, {0.5, 0.25}) * cv::Vec3d(70, 30, 1);
  const Point landed = pose * Point{7, 6};
  CHECK_THAT(0.5 * pixel[0], WithinAbs(landed.x, 1e-12));
  CHECK_THAT(0.25 * pixel[1], WithinAbs(landed.y, 1e-12));
  CHECK_THROWS_AS(pixel_matrix(pose, {1, 1}, {0, 1}), OptionError);
}

}  // namespace
}  // namespace contourmatch::testing
