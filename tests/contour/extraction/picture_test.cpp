// One part, pictured in every way, gives one outline.
#include <cmath>
#include <vector>
#include "catch.hpp"

#include "contour/extraction/pictures.hpp"

namespace contourmatch::testing {
namespace {

using synthetic::Look;

cv::Mat merged(const std::vector<cv::Mat>& channels) {
  cv::Mat picture;
  cv::merge(channels, picture);
  return picture;
}

cv::Mat coloured(const cv::Mat1f& share, cv::Vec3d background, cv::Vec3d part, double noise = 0) {
  return merged({with_levels(share, background[0], part[0], noise),
                 with_levels(share, background[1], part[1], noise),
                 with_levels(share, background[2], part[2], noise)});
}

double bump(int x, int y, Point centre, double deviation) {
  return std::exp(-squared_norm(Point{1.0 * x, 1.0 * y} - centre) / (2 * deviation * deviation));
}

TEST_CASE("a straight edge is found without bias, at any angle and phase") {
  cv::RNG random(1);
  const Look look = GENERATE(Look::clean, Look::camera);
  double worst_offset = 0;
  for (int trial = 0; trial < 12; ++trial) {
    const Pose pose =
        Pose::from_degrees(trial * trial * 0.37, {120 + 0.13 * trial, 120 - 0.09 * trial});
    const Shape square = Shape::from_ring({{-80, -80}, {80, -80}, {80, 80}, {-80, 80}});
    const Shape found =
        pose.inverse() * extract(render(pose * square, {240, 240}, look, random)).shape;
    double sum = 0;
    double count = 0;
    for (const Point vertex : found.polygons.at(0).rings.at(0)) {
      if (vertex.x > 79 && std::abs(vertex.y) < 75) {
        sum += vertex.x - 80;
        count += 1;
      }
    }
    REQUIRE(count > 40);
    worst_offset = std::max(worst_offset, std::abs(sum / count));
  }
  CHECK(worst_offset < (look == Look::clean ? 0.003 : 0.025));
}

TEST_CASE("generated parts come out with their holes, close to the truth") {
  const auto [look, limit] =
      GENERATE(table<Look, double>({{Look::clean, 0.06}, {Look::mask, 0.2}, {Look::camera, 0.16}}));
  cv::RNG random(2);
  for (const Shape& part : {synthetic::bracket(110), synthetic::gear(110, 12),
                            synthetic::flange(110), synthetic::blob(110, random)}) {
    const Shape truth = synthetic::random_pose({260, 260}, 120, random) * part;
    const Extraction found = extract(render(truth, {260, 260}, look, random));
    CHECK(error_of(found.shape, truth, Metric::rms) < limit);
    CHECK(found.shape.polygons.at(0).rings.size() == truth.polygons[0].rings.size());
    CHECK(found.foreground == (look == Look::camera ? Foreground::dark : Foreground::light));
    CHECK(found.warnings.empty());
  }
}

TEST_CASE("every depth is read on its own range") {
  const auto [depth, background, part] =
      GENERATE(table<int, double, double>({{CV_8U, 100, 130},
                                           {CV_8S, -100, 100},
                                           {CV_16U, 0, 255},
                                           {CV_16U, 4000, 200},
                                           {CV_16S, -300, -100},
                                           {CV_32S, 2e9, 2e9 + 1000},
                                           {CV_16F, 0, 1},
                                           {CV_32F, 1, -1},
                                           {CV_64F, 0, 1e-200}}));
  CAPTURE(depth, background, part);
  cv::Mat picture;
  cv::Mat1d(cover()).convertTo(picture, depth, part - background, background);
  CHECK(error_in(picture) < crisp_limit);
  CHECK(error_in(picture, {.threshold = (background + part) / 2}) < crisp_limit);
  CHECK(error_in(merged({picture, picture, picture})) < crisp_limit);
}

TEST_CASE("a part is found in a crop that leaves it one blurred pixel of background") {
  cv::Mat1f block(200, 260, 0.0F);
  block(cv::Rect(20, 20, 201, 121)) = 1;
  cv::circle(block, {180, 100}, 12, 0, cv::FILLED);
  const Shape found = extract(with_levels(blurred(block), 210, 40, 2)({19, 19, 203, 123})).shape;
  CHECK_THAT(found.area(), WithinRel(cv::sum(block)[0], 0.02));
  CHECK(found.polygons.at(0).rings.size() == 2);
}

TEST_CASE("a wide hole stays, though a shadow falls into it and the part is pale") {
  const Shape gear = Pose::from_degrees(0, {125, 95}) * synthetic::gear(85, 12);
  const cv::Mat1f part = blurred(synthetic::coverage(gear, {260, 200}));
  const cv::Mat1f shadow =
      blurred(synthetic::coverage(Pose::from_degrees(0, {6, 6}) * gear, {260, 200}), 4);
  const auto level = [&](int x, int y) {
    return std::lerp(220 * (1 - 0.3 * shadow(y, x)), 140.0, static_cast<double>(part(y, x)));
  };
  const Shape found = extract(paint(level, 2)).shape;
  REQUIRE(found.polygons.at(0).rings.size() == 2);
  // On the other side the shadow is as dark as the part, and goes with it.
  const Shape keyway_floor = Shape::from_points({{125 + 0.39 * 85, 95}});
  CHECK(distance(keyway_floor, found).a_to_b < 1);
}

TEST_CASE("a sheet draws a warning, and `dark` takes the part that lies on it") {
  const Shape sheet = Shape::from_ring({{8, 12}, {250, 6}, {254, 190}, {12, 194}});
  const cv::Mat1f on_sheet = synthetic::coverage(sheet, {260, 200});
  const Shape part = Pose::from_degrees(0, {70, 50}, 0.4) * plate();
  const cv::Mat1b page = with_levels(synthetic::coverage(part, {260, 200}), 210, 40);
  const cv::Mat1b on_desk = paint([&](int x, int y) { return 1.0 * on_sheet(y, x) * page(y, x); });
  CHECK_THAT(extract(on_desk).warnings.at(0), ContainsSubstring("sheet"));
  CHECK(error_of(extract(on_desk, {.foreground = Foreground::dark}).shape, part) < crisp_limit);
  const cv::Mat screenshot = merged({page, on_sheet > 0.5});
  CHECK(error_of(extract(screenshot, {.foreground = Foreground::dark}).shape, part) < crisp_limit);
}

TEST_CASE("parts on a backlight are holes, though its frame is clipped to black") {
  cv::Mat1b picture(260, 320, std::uint8_t{0});
  with_levels(cover(), 230, 20, 2).copyTo(picture(cv::Rect(30, 30, 260, 200)));
  CHECK(extract(picture, {.all_parts = true}).shape.polygons.at(0).rings.size() == 2);
}

TEST_CASE("every label of a mask is part") {
  cv::Mat1b labels = (cover() > 0.5) / 255;
  CHECK(error_in(labels) < crisp_limit);
  CHECK(error_in(labels, {.threshold = 0}) < crisp_limit);
  labels.colRange(0, 150) *= 5;
  CHECK(error_in(labels) < crisp_limit);
}

TEST_CASE("NaN and hot pixels are no part of the shape, unless NaN is the background") {
  constexpr float unknown = std::numeric_limits<float>::quiet_NaN();
  cv::Mat1f picture = cover();
  picture.row(0) = unknown;
  picture(cv::Rect(150, 60, 8, 8)) = unknown;
  picture(cv::Rect(200, 150, 8, 8)) = std::numeric_limits<float>::infinity();
  picture(10, 10) = 1e9F;
  CHECK(error_in(picture) < crisp_limit);

  cv::Mat1f depth_map(picture.size(), unknown);
  depth_map.setTo(2.5, cover() > 0.5);
  CHECK(error_in(depth_map) < crisp_limit);
  depth_map = unknown;
  CHECK(extract(depth_map).shape.empty());
}

TEST_CASE("alpha is the shape only where it carries one") {
  const cv::Mat1b shape = with_levels(cover(), 0, 255);
  const cv::Mat1b black(shape.size(), 0);
  const cv::Mat1b white(shape.size(), 255);
  const Extraction cut_out = extract(merged({black, black, black, shape}));
  CHECK(error_of(cut_out.shape) < crisp_limit);
  CHECK(cut_out.foreground == Foreground::alpha);
  CHECK(error_in(merged({black, shape})) < crisp_limit);
  CHECK(error_in(merged({black, shape}), {.foreground = Foreground::dark}) < crisp_limit);
  CHECK(error_in(merged({shape, shape, shape, white})) < crisp_limit);
  CHECK(error_in(merged({shape, shape, shape, black})) < crisp_limit);
  CHECK_THROWS_AS(extract(shape, {.foreground = Foreground::alpha}), OptionError);
}

TEST_CASE("colour shows a part that brightness does not") {
  CHECK(error_in(coloured(cover(), {45, 132, 40}, {50, 50, 200})) < crisp_limit);
  CHECK(error_in(coloured(blurred(cover()), {45, 132, 40}, {50, 50, 200}, 4)) < blurred_limit);
  const Extraction yellow = extract(coloured(cover(), {255, 255, 255}, {0, 255, 255}));
  CHECK(error_of(yellow.shape) < crisp_limit);
  CHECK(yellow.foreground == Foreground::dark);
}

TEST_CASE("uneven light needs no option") {
  const cv::Mat1f share = blurred(cover());
  const auto [background, part] =
      GENERATE(table<double, double>({{230, 100}, {70, 240}, {0, 250}}));
  CAPTURE(background, part);
  const cv::Mat1b plain = with_levels(share, background, part);
  CHECK(error_in(paint([&](int x, int y) { return plain(y, x) * (0.15 + x / 310.0); }, 1)) <
        blurred_limit);
  CHECK(error_in(paint(
            [&](int x, int y) {
              return plain(y, x) * (0.3 + 0.7 * bump(x, y, {130, 100}, 65));
            },
            2)) < blurred_limit);
  CHECK(error_in(paint([&](int x, int y) { return plain(y, x) * (0.8 + 0.2 * std::sin(x / 35.0)); },
                       2)) < blurred_limit);
}

TEST_CASE("a soft shadow is not part, and a highlight is no hole") {
  const cv::Mat1f share = cover();
  const cv::Mat1f shadow =
      blurred(synthetic::coverage(Pose::from_degrees(0, {10, 14}) * plate(), share.size()), 10);
  const double darkness = GENERATE(0.0, 0.3, 0.55);
  const double shine = GENERATE(0.0, 130.0, 200.0);
  CAPTURE(darkness, shine);
  const cv::Mat1f scene = paint([&](int x, int y) {
    return std::lerp(200 * (1 - darkness * shadow(y, x)), 50 + shine * bump(x, y, {160, 70}, 10),
                     share(y, x));
  });
  const cv::Mat1b photograph = with_levels(blurred(scene), 0, 1, 2);
  CHECK(error_in(photograph) < 2);
  // The threshold that suits the unshadowed side goes wrong.
  CHECK((error_in(photograph, {.threshold = 125}) > 5) == (darkness > 0.5 || shine > 0));
}

TEST_CASE("a sharp glint that outshines the background is no hole") {
  cv::Mat1b picture = with_levels(cover(), 180, 40);
  cv::circle(picture, {160, 70}, 9, 255, cv::FILLED);
  CHECK(error_in(picture) < crisp_limit);
}

TEST_CASE("noise, specks and defocus leave the outline in place") {
  CHECK(error_in(with_levels(blurred(cover()), 190, 50, 40)) < 3);
  CHECK(error_in(with_levels(blurred(cover()), 130, 122, 1)) < 2);
  CHECK(error_in(with_levels(blurred(cover(), 5), 190, 50, 2)) < 5);
  const cv::Mat1b plain = with_levels(cover(), 0, 255);
  cv::RNG random(3);
  for (const double density : {0.002, 0.1}) {
    const auto level = [&](int x, int y) {
      return random.uniform(0.0, 1.0) < density ? 255 - plain(y, x) : plain(y, x);
    };
    CHECK(error_in(paint(level)) < 3);
  }
}

TEST_CASE("noise and shading alone hold no part") {
  cv::RNG random(4);
  const cv::Mat1b coins = paint([&](int, int) { return 255 * random.uniform(0, 2); });
  for (const cv::Mat1b& picture :
       {paint([](int, int) { return 200; }), paint([](int, int) { return 128; }, 30),
        paint([](int, int) { return 100; }, 0.4), paint([](int x, int) { return 50 + x / 30.0; }),
        paint(
            [](int x, int y) {
              return 200 * bump(x, y, {130, 100}, 200);
            },
            2),
        coins, coins(cv::Rect(0, 0, 60, 60)), coins.row(0), cv::Mat1b(1, 1, 9)}) {
    CAPTURE(picture.size(), cv::mean(picture)[0]);
    CHECK(extract(picture).shape.empty());
  }
}

TEST_CASE("a large field of dither is traced as one part, not as its dots") {
  cv::Mat1b picture(1600, 1600, std::uint8_t{0});
  const cv::Rect field(200, 200, 1200, 1200);
  cv::Mat1b dots = picture(field);
  cv::RNG(5).fill(dots, cv::RNG::UNIFORM, 0, 2);
  picture *= 255;
  const Shape found = extract(picture).shape;
  CHECK(found.area() == Approx(field.area()).epsilon(0.02));
  CHECK(found.vertex_count() < 50'000);
}

TEST_CASE("a scanner's edge is cropped, but a tight crop's background is not") {
  cv::Mat1b page = with_levels(cover(), 240, 20);
  page.rowRange(0, 2) = 0;
  const Extraction one_side = extract(page, {.all_parts = true});
  CHECK(error_of(one_side.shape) < crisp_limit);
  CHECK(one_side.warnings.empty());

  cv::rectangle(page, cv::Rect({}, page.size()), 0, 5);
  const Extraction framed = extract(page);
  CHECK(error_of(framed.shape) < crisp_limit);
  CHECK_THAT(framed.warnings.at(0), ContainsSubstring("`foreground`"));
  CHECK(extract(page, {.foreground = Foreground::light}).shape.area() > 1.5 * plate().area());

  cv::Mat1b tight(120, 200, std::uint8_t{0});
  const cv::Rect block(1, 1, 198, 118);
  tight(block) = 255;
  CHECK(error_of(extract(tight).shape, Shape::from_ring(outline_of(block))) < 1e-9);
}

TEST_CASE("parts on a backlight in a dark frame come out as holes") {
  cv::Mat1b picture;
  cv::copyMakeBorder(with_levels(cover(), 250, 10), picture, 30, 30, 30, 30, cv::BORDER_CONSTANT,
                     10);
  Shape truth = plate();
  truth.polygons[0].rings.push_back(outline_of({0, 0, 260, 200}));
  CHECK(error_of(extract(picture, {.all_parts = true}).shape,
                 Pose::from_degrees(0, {30, 30}) * truth) < crisp_limit);
}

TEST_CASE("a picture without a plain background is split, with a warning") {
  const Extraction found = extract(
      paint([](int x, int y) { return 128 + 100 * std::sin(x / 7.0) * std::sin(y / 9.0 + 1); }));
  CHECK_FALSE(found.shape.empty());
  CHECK_THAT(found.warnings.at(0), ContainsSubstring("in doubt") && ContainsSubstring("`box`"));
}

}  // namespace
}  // namespace contourmatch::testing
