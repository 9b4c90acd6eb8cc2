// The troubles of everyday photographs, each on a rendered picture.
#include "catch.hpp"

#include "contour/extraction/pictures.hpp"
#include "cosegmentation.hpp"
#include "image/viewport.hpp"
#include "opencv_geometry.hpp"

namespace contourmatch::testing {
namespace {

using synthetic::Trouble;

TEST_CASE("a part is outlined with its holes, whatever it lies on") {
  const Trouble trouble =
      GENERATE(Trouble::equal_brightness, Trouble::table_edge, Trouble::wood_grain, Trouble::carpet,
               Trouble::glare, Trouble::shiny_metal, Trouble::white_paper);
  CAPTURE(trouble);
  cv::RNG random(11);
  const Shape truth =
      Pose::from_degrees(random.uniform(0, 360), {250, 205}) * synthetic::bracket(140);
  const Extraction found = extract(render(truth, {500, 380}, trouble, random));
  REQUIRE(found.shape.polygons.size() == 1);
  CHECK(found.shape.polygons[0].rings.size() == truth.polygons[0].rings.size());
  CHECK(error_of(found.shape, truth, Metric::rms) < 0.5);
  CHECK(error_of(found.shape, truth) < 3);
}

TEST_CASE("the wide bore of a shiny washer is a hole, and `no_holes` fills it") {
  cv::RNG random(12);
  const Shape washer{
      .polygons = {{{synthetic::circle({400, 300}, 260), synthetic::circle({400, 300}, 170)}}}};
  const cv::Mat picture = render(washer, {800, 600}, Trouble::shiny_metal, random);
  CHECK(error_of(extract(picture).shape, washer) < 1.5);
  CHECK(error_of(extract(picture, {.no_holes = true}).shape,
                 Shape::from_ring(washer.polygons[0].rings[0])) < 1.5);
}

TEST_CASE("in colour, a straight edge is found without bias") {
  const Trouble trouble = GENERATE(Trouble::wood_grain, Trouble::carpet, Trouble::glare);
  CAPTURE(trouble);
  cv::RNG random(13);
  const Pose pose = Pose::from_degrees(17, {200.3, 199.6});
  const Shape square = Shape::from_ring({{-90, -90}, {90, -90}, {90, 90}, {-90, 90}});
  const Shape found = extract(render(pose * square, {400, 400}, trouble, random)).shape;
  const double offset = (found.area() - square.area()) / square.perimeter();
  CHECK(std::abs(offset) < 0.1);
}

TEST_CASE("every part of a troubled picture is outlined, and one alone draws a warning") {
  cv::RNG random(14);
  Shape truth = Pose::from_degrees(20, {130, 150}) * synthetic::rod(100);
  truth.polygons.push_back((Pose::from_degrees(100, {370, 150}) * synthetic::rod(100)).polygons[0]);
  const cv::Mat picture = render(truth, {500, 300}, Trouble::carpet, random);
  CHECK(error_of(extract(picture, {.all_parts = true}).shape, truth) < 3);
  CHECK_THAT(extract(picture).warnings.at(0),
             ContainsSubstring("`box`") && ContainsSubstring("`all_parts`"));
}

TEST_CASE("a part that fades into the background draws a warning") {
  const cv::Mat1f share = blurred(cover());
  const auto level = [&](int x, int y) {
    return 200 - share(y, x) * std::clamp(200.0 - x, 0.0, 120.0);
  };
  const Extraction found = extract(paint(level, 2));
  CHECK(error_of(found.shape) > 10);
  CHECK_THAT(found.warnings.at(0), ContainsSubstring("`foreground`") && ContainsSubstring("alpha"));
}

TEST_CASE("a highlight of the background's grey neither bites a dark part nor holes it") {
  const Pose pose = Pose::from_degrees(25, {130, 100});
  const Shape bar = pose * Shape::from_ring({{-100, -14}, {100, -14}, {100, 14}, {-100, 14}});
  const cv::Mat1f share = blurred(synthetic::coverage(bar, {260, 200}));
  const auto level = [&](int x, int y) {
    const Point on_bar = pose.inverse() * Point{1.0 * x, 1.0 * y};
    const double ridge = std::exp(-std::pow((on_bar.y - 5) / 3, 2));
    return std::lerp(190, 70 + 120 * ridge * std::pow(std::cos(on_bar.x / 8), 2), share(y, x));
  };
  const cv::Mat1b picture = paint(level, 1);
  CHECK(error_of(extract(picture, {.threshold = 130}).shape, bar) > 8);
  const Shape found = extract(picture).shape;
  CHECK(found.polygons.at(0).rings.size() == 1);
  CHECK(error_of(found, bar) < 4.5);  // The cut rounds the corners.
}

TEST_CASE("a glint just inside a backlit edge makes no part and no hole") {
  const Shape rod = Pose::from_degrees(8, {400, 150}) * synthetic::rod(350);
  Shape rods = rod;
  rods.polygons.push_back((Pose{.ty = 260} * rod).polygons[0]);
  const cv::Mat1f share = synthetic::coverage(rods, {800, 560});
  const cv::Mat1f depth = detail::signed_distance(share > 0.5);
  cv::Mat1f levels(share.size());
  for (int y = 0; y < levels.rows; ++y) {
    for (int x = 0; x < levels.cols; ++x) {
      const bool glints = std::abs(depth(y, x) - 3) < 1 && (x + y) % 90 < 70;
      levels(y, x) = glints ? 190 : 180 - 170 * share(y, x);
    }
  }
  cv::Mat1f noise(levels.size());
  cv::RNG(16).fill(noise, cv::RNG::NORMAL, 0, 2);
  const cv::Mat1b picture(blurred(levels, 0.6) + noise);
  const Shape found = extract(picture, {.all_parts = true}).shape;
  REQUIRE(found.polygons.size() == 2);
  CHECK(found.polygons[0].rings.size() + found.polygons[1].rings.size() == 2);
  CHECK(error_of(found, rods) < 5);
}

TEST_CASE("a turned silhouette keeps its small holes") {
  cv::Mat1b upright(400, 400, std::uint8_t{0});
  upright(cv::Rect(90, 90, 220, 220)) = 255;
  for (int i = 0; i < 25; ++i) {
    upright(cv::Rect(110 + i % 5 * 38, 110 + i / 5 * 38, 2 + i % 2, 14)) = 0;
  }
  cv::Mat1b turned;
  cv::warpAffine(upright, turned, cv::Matx23d(0.94, -0.342, 80, 0.342, 0.94, -56), upright.size());
  CHECK(extract(turned).shape.polygons.at(0).rings.size() == 26);
}

TEST_CASE("a small sheet with a tool on it draws a warning, and a plate with a hole does not") {
  const auto on_desk = [](const Shape& thing, const cv::Vec3f& colour) {
    const cv::Size size(640, 480);
    const cv::Mat1f sheet = synthetic::coverage(
        Shape::from_ring({{200, 150}, {420, 160}, {410, 310}, {190, 300}}), size);
    const cv::Mat1f share = synthetic::coverage(thing, size);
    cv::Mat3f picture(size);
    cv::RNG(17).fill(picture, cv::RNG::NORMAL, 0, 2);
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) {
        const cv::Vec3f page = cv::Vec3f::all(230) + share(y, x) * (colour - cv::Vec3f::all(230));
        picture(y, x) += sheet(y, x) * page + (1 - sheet(y, x)) * cv::Vec3f(60, 100, 140);
      }
    }
    return cv::Mat3b(picture);
  };
  const Shape tool = Pose::from_degrees(20, {300, 230}) * synthetic::rod(60);
  const cv::Mat picture = on_desk(tool, {60, 50, 50});
  CHECK_THAT(extract(picture).warnings.at(0), ContainsSubstring("sheet"));
  CHECK(error_of(extract(picture, {.box = cv::Rect(238, 196, 124, 68)}).shape, tool) < 1.5);
  const Shape bore = Shape::from_ring(synthetic::circle({300, 230}, 25));
  CHECK(extract(on_desk(bore, {60, 100, 140})).warnings.empty());
}

TEST_CASE("a box or a rough hint chooses a part among others on a texture") {
  cv::RNG random(18);
  const Shape wanted = Pose::from_degrees(20, {380, 150}) * synthetic::bracket(80);
  Shape both = Pose::from_degrees(0, {140, 150}) * synthetic::flange(115);
  both.polygons.push_back(wanted.polygons[0]);
  const cv::Mat picture = render(both, {500, 300}, Trouble::carpet, random);
  const cv::Mat1b hint =
      blurred(synthetic::coverage(Pose{.tx = 3} * wanted, picture.size()), 5) > 0.4;
  CHECK(error_of(extract(picture).shape, wanted) > 100);
  CHECK(
      error_of(extract(picture, {.box = cv::boundingRect(hint) - cv::Point(5, 2) + cv::Size(4, 4)})
                   .shape,
               wanted, Metric::rms) < 2);
  CHECK(error_of(extract(picture, {.hint = hint}).shape, wanted, Metric::rms) < 2);
}

TEST_CASE("a box is heeded, however small") {
  cv::Mat1b picture(1200, 1600, 200);
  picture(cv::Rect(500, 500, 400, 300)) = 40;
  const Shape found = extract(picture, {.box = cv::Rect(0, 0, 1, 1)}).shape;
  CHECK(found.area() < 100);
}

TEST_CASE("a clear picture settles which of two objects a doubtful one shows") {
  cv::RNG random(19);
  const Shape part = synthetic::bracket(85);
  const Shape placed = Pose::from_degrees(50, {380, 150}) * part;
  Shape both = Pose::from_degrees(0, {140, 150}) * Shape::from_ring(synthetic::circle({}, 60));
  both.polygons.push_back(placed.polygons[0]);
  detail::Extractor alone(
      render(Pose{.tx = 150, .ty = 150} * part, {300, 300}, synthetic::Look::camera, random), {});
  detail::Extractor among(render(both, {500, 300}, Trouble::carpet, random), {});
  std::array outlines{alone.extract(), among.extract()};
  const Shape clear = outlines[0].shape;
  REQUIRE(error_of(outlines[1].shape, placed) > 100);
  REQUIRE(outlines[1].is_doubtful);
  detail::cosegment({{{&alone, outlines[0]}, {&among, outlines[1]}}}, false);
  CHECK(outlines[0].shape == clear);
  REQUIRE(error_of(outlines[1].shape, placed, Metric::rms) < 2);
  CHECK_THAT(outlines[1].doubts.back().text(), ContainsSubstring("the other picture"));
}

TEST_CASE("a perforated plate is traced as it is") {
  constexpr double radius = 3.5;
  Shape plate = Shape::from_ring(outline_of({40, 40, 1920, 1420}));
  for (int y = 52; y < 1450; y += 11) {
    for (int x = 52; x < 1950; x += 11) {
      plate.polygons[0].rings.push_back(synthetic::circle({1.0 * x, 1.0 * y}, radius, 24));
    }
  }
  cv::RNG random(15);
  const cv::Mat picture = 255 - render(plate, {2000, 1500}, synthetic::Look::clean, random);
  for (const ExtractOptions& options : {ExtractOptions{}, {.threshold = 127.5}}) {
    const Extraction found = extract(picture, options);
    REQUIRE(found.shape.polygons.at(0).rings.size() == plate.polygons[0].rings.size());
    // In pixels. With a vertex every 1.8 pixels, the chords alone lie 0.08 inside so small a hole.
    CHECK(std::abs(found.shape.area() - plate.area()) / plate.perimeter() < 0.1);
    CHECK(found.warnings.empty());
  }
}

TEST_CASE("a filter is never applied in silence") {
  const Extraction found = extract(with_levels(blurred(cover()), 190, 50, 40));
  CHECK_THAT(found.warnings.at(0),
             ContainsSubstring("blurred") && ContainsSubstring("`threshold`"));
}

}  // namespace
}  // namespace contourmatch::testing
