// Affine and perspective motions, in `match` and in `find`.
#include "catch.hpp"

#include "contourmatch/find.hpp"
#include "contourmatch/match.hpp"
#include "refine/homography_fit.hpp"
#include "shapes.hpp"

namespace contourmatch::test {
namespace {

double distance_for(Motion motion) {
  return motion == Motion::affine ? detail::infinity : 600;
}

/// The farthest that an instance puts a point from where it should be.
double tilt_stray(const Path& points, const Instance& found, const Homography& truth) {
  double farthest = 0;
  for (const Point point : points) {
    farthest = std::max(farthest, norm(found.homography.value() * point - truth * point));
  }
  return farthest;
}

const Path& rim_of(const Shape& shape) {
  return shape.polygons.at(0).rings.at(0);
}

TEST_CASE("The gradient of a homography's cost is that of finite differences") {
  cv::RNG random(GENERATE(1, 2, 3));
  const detail::Loss loss =
      GENERATE(detail::Loss{}, detail::Loss{.cutoff = 9}, detail::Loss{.exponent = 16});
  const Homography view = synthetic::random_view(50, 400, {30, -20}, random);
  detail::Incidences incidences;
  for (int i = 0; i < 40; ++i) {
    const Point own{uniform(random, -70, 70), uniform(random, -70, 70)};
    const Point off{uniform(random, -6, 6), uniform(random, -6, 6)};
    incidences.push_back(
        {own, view * own + off, detail::turned({i % 4 == 0 ? 0.0 : 1.0, 0}, i), 1.0 / 40});
  }
  const detail::TiltQuadratic cost = detail::tilt_cost(incidences, view, 100, loss);
  for (int unknown = 0; unknown < 8; ++unknown) {
    const auto value_at = [&](double step) {
      const Homography there = detail::stepped(view, step * detail::Vector8::Unit(unknown), 100);
      return detail::tilt_cost(incidences, there, 100, loss).value;
    };
    CHECK(cost.gradient[unknown] == Approx((value_at(1e-5) - value_at(-1e-5)) / 2e-5).margin(1e-6));
  }
}

TEST_CASE("A tilted copy of an outline is matched exactly, by any metric") {
  const Motion motion = GENERATE(Motion::affine, Motion::perspective);
  const Metric metric = GENERATE(Metric::rms, Metric::cmmr, Metric::hausdorff);
  cv::RNG random(5);
  for (const Shape& part : {synthetic::bracket(100), synthetic::gear(100), star(random, 12),
                            synthetic::blob(100, random), synthetic::flange(100)}) {
    const bool mirrored = part.polygons[0].rings.size() == 1;
    const Homography truth = synthetic::random_view(58, distance_for(motion), {40, 900}, random) *
                             Homography::from({.xx = mirrored ? -1.0 : 1.0});
    const Match found =
        match(part, truth * part,
              {.metric = metric, .mirror = mirrored, .motion = motion, .pick = Point{7, 9}});
    CHECK(tilt_stray(rim_of(part), found, truth) < 1e-4);
    CHECK(found.hausdorff < 1e-4);
    CHECK(norm(found.position - truth * Point{7, 9}) < 1e-4);
    CHECK(found.pose.mirrored() == mirrored);
    CHECK(!found.motion_free);
  }
}

TEST_CASE("Two tilted pictures are matched to a tenth of a pixel, and the covariance knows it") {
  cv::RNG random(6);
  const Shape part = synthetic::bracket(100);
  double errors = 0;
  double variances = 0;
  for (int trial = 0; trial < 12; ++trial) {
    const Homography first = synthetic::random_view(20, 600, {128, 128}, random);
    const Homography second = synthetic::random_view(50, 600, {128, 128}, random);
    const Shape moving = photographed(first * part, frame, random);
    const Shape fixed = photographed(second * part, frame, random);
    const Match found =
        match(moving, fixed, {.motion = Motion::perspective, .pick = Point{128, 128}});
    CHECK(tilt_stray(rim_of(first * part), found, second * first.inverse()) < 0.25);
    CHECK(found.hausdorff == Approx(distance(found.placed(moving), fixed).value));
    errors += squared_norm(found.position - Point{128, 128});
    variances += found.covariance[1][1] + found.covariance[2][2];
  }
  CHECK(errors / variances > 1.0 / 6);
  CHECK(errors / variances < 6);
}

TEST_CASE("A gear at a slant is oriented by its keyway") {
  cv::RNG random(7);
  for (const int teeth : {13, 17, 20, 24}) {
    const Shape gear = synthetic::gear(100, teeth);
    const Homography view = synthetic::random_view(45, 450, {128, 128}, random);
    const Match found =
        match(gear, photographed(view * gear, frame, random), {.motion = Motion::perspective});
    CHECK(tilt_stray(rim_of(gear), found, view) < 0.5);
    CHECK(found.ties.empty());
  }
}

TEST_CASE("Shapes that cannot fix a tilt get the simplest motion that fits") {
  const Shape triangle = Shape::from_ring({{0, 0}, {90, 10}, {30, 70}});
  const Shape other = Shape::from_ring({{5, 5}, {120, 0}, {80, 60}});
  const Match flat = match(triangle, other, {.motion = Motion::perspective});
  CHECK(flat.motion_free);
  CHECK(flat.hausdorff < 1e-6);
  CHECK(flat.homography->depth_at({50, 50}) == Approx(1));
  CHECK(!match(triangle, other, {.motion = Motion::affine}).motion_free);

  const Shape ellipse = Pose{.xx = 1.6} * disc(50, 200);
  const Match round = match(ellipse, Pose::from_degrees(30, {5, 6}, 2) * ellipse,
                            {.motion = GENERATE(Motion::affine, Motion::perspective)});
  CHECK(round.motion_free);
  CHECK(round.pose.xx == Approx(round.pose.yy));
  CHECK(round.pose.scale() == Approx(2));
}

TEST_CASE("Unlike shapes gain nothing by a collapse") {
  cv::RNG random(8);
  const Shape fixed = synthetic::bracket(100);
  for (int trial = 0; trial < 5; ++trial) {
    const Shape moving = star(random, 14);
    const Match found = match(moving, fixed, {.motion = Motion::perspective});
    CHECK(found.placed(moving).area() > fixed.area() / 3);
    CHECK(found.rms < 1.05 * match(moving, fixed, {.motion = Motion::similarity}).rms);
  }
}

TEST_CASE("A partly hidden outline is matched at a slant") {
  const Motion motion = GENERATE(Motion::affine, Motion::perspective);
  cv::RNG random(9);
  const Shape part = synthetic::bracket(90);
  for (int trial = 0; trial < 4; ++trial) {
    const Homography truth = synthetic::random_view(50, distance_for(motion), {160, 160}, random);
    const Shape seen =
        photographed(synthetic::partly_hidden(truth * part, 0.2, random), {320, 320}, random);
    const Match found = match(part, seen, {.partial = true, .motion = motion});
    CHECK(tilt_stray(rim_of(part), found, truth) < 1);
    CHECK(found.coverage == Approx(0.8).margin(0.1));
  }
}

TEST_CASE("Sets of points are matched at a slant, also with strays on both sides") {
  const Motion motion = GENERATE(Motion::affine, Motion::perspective);
  const bool partial = GENERATE(false, true);
  cv::RNG random(10);
  for (int trial = 0; trial < 4; ++trial) {
    const auto scatter = [&](int count) {
      Path points(count);
      std::ranges::generate(points, [&] {
        return Point{uniform(random, -100, 100), uniform(random, -70, 70)};
      });
      return points;
    };
    const Homography truth = synthetic::random_view(50, distance_for(motion), {9, 9}, random);
    Shape moving{.points = scatter(60)};
    Shape fixed = truth * moving;
    if (partial) {
      std::ranges::copy(scatter(10), moving.points.begin());
      std::ranges::copy(scatter(10), std::back_inserter(fixed.points));
    }
    const Match found =
        match(moving, fixed, {.metric = Metric::cmmr, .partial = partial, .motion = motion});
    CHECK(tilt_stray(moving.points, found, truth) < 1e-3);
  }
}

TEST_CASE("A crop is found at a slant, and nothing in another wall") {
  cv::RNG random(11);
  const cv::Mat1b wall = synthetic::render_mural({300, 300}, random);
  const Model crop(prepare(wall(cv::Rect(100, 100, 100, 100))));
  const cv::Mat1b other = synthetic::render_mural({300, 300}, random);
  for (const double degrees : {0, 35, 58}) {
    const Homography view = synthetic::random_view(degrees, 700, {150, 140}, random) *
                            Homography::from({.tx = -150, .ty = -150});
    const auto find_in = [&](const cv::Mat1b& picture, int threads) {
      cv::RNG noise(1);
      return find(crop, prepare(synthetic::photograph(picture, view, {320, 280}, noise)),
                  {.threads = threads, .motion = Motion::perspective});
    };
    const std::vector<Instance> found = find_in(wall, 0);
    REQUIRE(found.size() == 1);
    CHECK(tilt_stray(rim_of(rectangle(99, 99)), found[0],
                     view * Homography::from({.tx = 100, .ty = 100})) < 0.7);
    CHECK(find_in(wall, 1).at(0).homography == found[0].homography);
    CHECK(find_in(other, 0).empty());
  }
}

TEST_CASE("The drawings of a kit are found at a slant, in pixels and among outlines") {
  const Motion motion = GENERATE(Motion::affine, Motion::perspective);
  cv::RNG random(12);
  const std::vector<Shape> kinds{synthetic::bracket(70), synthetic::gear(70, 12), star(random, 11)};
  const std::vector<Model> models{Model(kinds[0]), Model(kinds[1]), Model(kinds[2])};
  const std::array views{synthetic::random_view(55, distance_for(motion), {90, 95}, random),
                         synthetic::random_view(45, distance_for(motion), {270, 100}, random)};
  const Shape laid = together({views[0] * kinds[0], views[1] * kinds[1]});
  const cv::Mat1b picture = synthetic::render(laid, {360, 200}, synthetic::Look::camera, random);
  for (const Detections& found : {find_all(models, prepare(picture), {.motion = motion}),
                                  find_all(models, laid, {.motion = motion})}) {
    REQUIRE(found.matches.size() == 2);
    for (const Detection& one : found.matches) {
      CHECK(tilt_stray(rim_of(kinds[one.model]), one, views.at(one.model)) < 0.7);
      CHECK(one.ties.empty());
    }
  }
}

TEST_CASE("A rectangle at a slant is found the least stretched way, and the others tie") {
  const Shape card = Pose{.tx = -60, .ty = -45} * rectangle(120, 90);
  const Pose truth = Pose::from_degrees(20, {100, 100}) * Pose{.yy = 0.9};
  const Detections found = find_all(std::array{Model(card)}, truth * card,
                                    {.scale_range = Range{0.7, 1.4}, .motion = Motion::affine});
  REQUIRE(found.matches.size() == 1);
  CHECK(stray(card, found.matches[0].pose, truth) < 1e-3);
  CHECK(found.matches[0].ties.size() == 3);
}

TEST_CASE("A tilt is refused where it has no meaning") {
  const Shape part = synthetic::bracket(50);
  CHECK_THROWS_AS(match(part, part, {.motion = Motion::affine, .search = Search::certified}),
                  OptionError);
  CHECK_THROWS_AS(find(Model(part), part, {.motion = Motion::similarity}), OptionError);
  CHECK_THROWS_AS(Homography({{{{1, 0, 0}, {0, 1, 0}, {0.1, 0, 1}}}}) * part, InputError);
}

}  // namespace
}  // namespace contourmatch::test
