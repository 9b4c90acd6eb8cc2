// Parts that nearly fit themselves, and fits that chance could give.
#include <opencv2/imgproc.hpp>
#include "catch.hpp"

#include "contourmatch/find.hpp"
#include "misfit.hpp"
#include "pictures.hpp"
#include "shapes.hpp"

namespace contourmatch::test {
namespace {

Shape long_bar() {
  return Shape::from_ring({{-150, -6}, {150, -6}, {150, 6}, {-150, 6}});
}

TEST_CASE("A long bar does not slide along its axis") {
  cv::RNG random(31);
  const Pose in_middle{.tx = 165, .ty = 30};
  const Model drawn(long_bar());
  const Model taught(
      prepare(render(in_middle * long_bar(), {330, 60}, synthetic::Look::camera, random)));
  for (int trial = 0; trial < 8; ++trial) {
    const Pose pose = synthetic::random_pose({400, 400}, 170, random);
    const Picture scene =
        prepare(render(pose * long_bar(), {400, 400}, synthetic::Look::camera, random));
    for (const Model& model : {drawn, taught}) {
      const detail::Finding found =
          detail::find_in({&model, 1}, scene, {.method = Method::edges}, false);
      REQUIRE(found.matches.size() == 1);
      CHECK(norm(found.matches[0].position - pose.translation()) < 1);
      CHECK(found.doubts.empty());
    }
  }
}

/// Each shape adds its step of grey to a light ground.
cv::Mat1b painted(const std::vector<std::pair<Shape, double>>& paint, const Pose& pose,
                  cv::Size size, cv::RNG& random) {
  cv::Mat1f grey(size);
  random.fill(grey, cv::RNG::NORMAL, 200, 3);
  for (const auto& [shape, step] : paint) {
    grey += step * synthetic::coverage(pose * shape, size);
  }
  cv::GaussianBlur(grey, grey, {}, 0.8);
  return grey;
}

TEST_CASE("A faint dot orients a chip or a disc, and without it the turns tie") {
  cv::RNG random(33);
  const bool is_disc = GENERATE(false, true);
  const Shape body = is_disc ? disc(60, 200) : Pose{.tx = -70, .ty = -45} * rectangle(140, 90);
  const std::vector<std::pair<Shape, double>> paint{
      {body, -170}, {Shape::from_ring(synthetic::circle({-38, -24}, 8)), 18}};
  const Pose taught{.tx = 100, .ty = 100};
  const std::array marked{Model(prepare(painted(paint, taught, {200, 200}, random)))};
  for (const double degrees : {20, 160, -110}) {
    const Picture scene =
        prepare(painted(paint, Pose::from_degrees(degrees, {120, 110}), {240, 220}, random));
    const std::vector<Detection> found = find_all(marked, scene).matches;
    REQUIRE(found.size() == 1);
    CHECK_THAT(found[0].pose.angle_deg(), WithinAbs(degrees, is_disc ? 3 : 0.2));
    CHECK(found[0].ties.empty());
  }
  if (!is_disc) {
    const Picture blank =
        prepare(painted({paint[0]}, Pose::from_degrees(160, {120, 110}), {240, 220}, random));
    CHECK(find_all(marked, blank).matches.at(0).ties.size() == 1);
    CHECK(find_all(marked, blank, {.mirror = true}).matches.at(0).ties.size() == 3);
  }
}

TEST_CASE("A light copy of a silhouette is found beside a dark one") {
  cv::RNG random(34);
  const Shape part = synthetic::bracket(50);
  const Model model(prepare(painted({{part, -150}}, {.tx = 60, .ty = 60}, {120, 120}, random)));
  const Picture scene = prepare(painted({{rectangle(300, 150), -75},
                                         {Pose::from_degrees(30, {75, 75}) * part, -100},
                                         {Pose::from_degrees(-80, {225, 75}) * part, 100}},
                                        {}, {300, 150}, random));
  CHECK(find(model, scene).size() == 2);
  CHECK(find(model, scene, {.polarity = Polarity::same}).size() == 1);
}

TEST_CASE("A few points are placed among many, and unrelated ones are called chance") {
  cv::RNG random(32);
  const auto scatter = [&](std::size_t count) {
    Path points(count);
    for (Point& point : points) {
      point = {random.uniform(0.0, 1000.0), random.uniform(0.0, 1000.0)};
    }
    return points;
  };
  const MatchOptions options{.partial = true};
  for (int trial = 0; trial < 4; ++trial) {
    const Path many = scatter(300);
    const Pose pose = Pose::from_degrees(random.uniform(0, 360), {40, -70});
    Path few(8);
    std::ranges::transform(std::span(many).first(few.size()), few.begin(), [&](Point point) {
      return pose.inverse() * point + Point{random.gaussian(0.2), random.gaussian(0.2)};
    });
    const Model fixed(Shape::from_points(many));
    const Model subset(Shape::from_points(few));
    const Match fit = match(subset, fixed, options);
    CHECK(norm(fit.pose * few[0] - many[0]) < 1);
    CHECK_FALSE(detail::diagnose_misfit(subset, fixed, options, fit));

    const Model stranger(Shape::from_points(scatter(8)));
    const auto doubt =
        detail::diagnose_misfit(stranger, fixed, options, match(stranger, fixed, options));
    CHECK((doubt && doubt->code() == "could-be-chance"));
  }
}

}  // namespace
}  // namespace contourmatch::test
