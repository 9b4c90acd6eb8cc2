// The troubles of everyday photographs, each on a rendered picture.
#include "catch.hpp"

#include "contour/extraction/pictures.hpp"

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
             ContainsSubstring("`roi`") && ContainsSubstring("`all_parts`"));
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
