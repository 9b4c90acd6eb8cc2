// Parts that nearly fit themselves, and fits that chance could give.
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
      const detail::Finding found = detail::find_in(model, scene, {.method = Method::edges}, false);
      REQUIRE(found.instances.size() == 1);
      CHECK(norm(found.instances[0].position - pose.translation()) < 1);
      CHECK(found.doubts.empty());
    }
  }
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
