// Many models in one search, and the score that they share.
#include <opencv2/imgproc.hpp>
#include "catch.hpp"

#include "contourmatch/find.hpp"
#include "shapes.hpp"

namespace contourmatch::test {
namespace {

const Pose as_cropped = Pose::from_degrees(0, {109.5, 69.5});

Model cropped(const Shape& part, cv::RNG& random) {
  return Model(
      prepare(synthetic::render(as_cropped * part, {220, 140}, synthetic::Look::camera, random)));
}

TEST_CASE("The parts of a kit compete, so that a short bar is not found along a long one") {
  cv::RNG random(41);
  const std::vector<Shape> kinds{Pose{.tx = -60, .ty = -10} * rectangle(120, 20),
                                 Pose{.tx = -80, .ty = -10} * rectangle(160, 20),
                                 synthetic::bracket(50), synthetic::gear(50)};
  const std::vector<Pose> poses{Pose::from_degrees(20, {100, 90}),
                                Pose::from_degrees(-35, {300, 100}),
                                Pose::from_degrees(140, {200, 230})};
  const Shape laid = together({poses[0] * kinds[0], poses[1] * kinds[1], poses[2] * kinds[2]});
  const Picture scene =
      prepare(synthetic::render(laid, {420, 320}, synthetic::Look::camera, random));
  const bool is_drawn = GENERATE(false, true);
  std::vector<Model> models;
  std::ranges::transform(kinds, std::back_inserter(models), [&](const Shape& kind) {
    return is_drawn ? Model(as_cropped * kind) : cropped(kind, random);
  });

  for (const Detections& found : {find_all(models, scene), find_all(models, laid)}) {
    REQUIRE(found.matches.size() == 3);
    CHECK(found.stop == Stop::finished);
    CHECK(std::ranges::is_sorted(found.matches, std::greater(), &Detection::score));
    for (const Detection& one : found.matches) {
      CHECK(norm(one.pose * as_cropped.translation() - poses.at(one.model).translation()) < 0.3);
      CHECK(one.score > 0.9);
      CHECK(one.ties.size() == (one.model < 2 ? 1 : 0));
    }
  }
  const Detections alone = find_all(models, scene, {.threads = 1});
  std::ranges::reverse(models);
  const Detections reversed = find_all(models, scene);
  CHECK(
      std::ranges::equal(alone.matches, reversed.matches, {}, &Detection::pose, &Detection::pose));
}

TEST_CASE("A copy of the taught colour ranks first, and `same_colour` refuses the others") {
  const auto button = [](cv::Mat3b picture, cv::Point centre, const cv::Scalar& colour) {
    cv::rectangle(picture, {centre - cv::Point(24, 14), cv::Size(48, 28)}, colour, cv::FILLED);
    cv::putText(picture, "OK", centre + cv::Point(-13, 6), cv::FONT_HERSHEY_SIMPLEX, 0.6,
                {255, 255, 255}, 2, cv::LINE_AA);
    return picture;
  };
  const cv::Vec3b ground(235, 235, 235);
  const cv::Scalar red(40, 40, 220);
  const std::array models{Model(prepare(button(cv::Mat3b(44, 64, ground), {32, 22}, red)))};
  const Picture screen =
      prepare(button(button(cv::Mat3b(80, 240, ground), {50, 40}, {94, 94, 94}), {170, 40}, red));
  const std::vector<Detection> both = find_all(models, screen).matches;
  REQUIRE(both.size() == 2);
  CHECK(both[0].position.x > 120);
  CHECK(both[0].score > both[1].score);
  const std::vector<Detection> same = find_all(models, screen, {.same_colour = true}).matches;
  REQUIRE(same.size() == 1);
  CHECK(same[0].pose == both[0].pose);
  CHECK(
      find_all(models, screen, {.min_score = (both[0].score + both[1].score) / 2}).matches.size() ==
      1);
}

TEST_CASE("A search that runs out of time says so, and options out of range are refused") {
  cv::RNG random(42);
  const Shape part = synthetic::bracket(50);
  const std::array models{cropped(part, random)};
  const Picture scene =
      prepare(synthetic::render(as_cropped * part, frame, synthetic::Look::camera, random));
  CHECK(find_all(models, scene, {.time_limit = 1e-9}).stop == Stop::time_limit);
  const Detections in_time = find_all(models, scene, {.time_limit = 3600});
  CHECK((in_time.stop == Stop::finished && in_time.matches.size() == 1));
  CHECK_THROWS_AS(find_all(models, scene, {.time_limit = 0}), OptionError);
  CHECK_THROWS_AS(find_all(models, scene, {.min_score = 1}), OptionError);
  CHECK_THROWS_AS(find_all({}, scene), OptionError);
}

}  // namespace
}  // namespace contourmatch::test
