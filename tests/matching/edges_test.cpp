// Finding by edges, in pictures that have no silhouettes.
#include <opencv2/imgproc.hpp>
#include "catch.hpp"

#include "contourmatch/find.hpp"
#include "contourmatch/match.hpp"
#include "shapes.hpp"

namespace contourmatch::test {
namespace {

const Pose in_crop = Pose::from_degrees(0, {69.5, 29.5});
const cv::Size board_size(420, 300);

cv::Mat1b crop_of(const std::string& word) {
  cv::RNG random(7);
  return synthetic::render_board({{word, in_crop}}, {140, 60}, 0, random);
}

cv::Mat1b board_with(const std::vector<synthetic::Label>& labels, std::uint64_t seed = 1) {
  cv::RNG random(seed);
  return synthetic::render_board(labels, board_size, 14, random);
}

/// How far off the one instance puts a word.
double word_error(const std::vector<Instance>& found, const Pose& truth) {
  REQUIRE(found.size() == 1);
  return stray(synthetic::rod(40), found[0].pose * in_crop, truth);
}

const Pose on_board = Pose::from_degrees(-127.3, {250.4, 160.7});

TEST_CASE("A crop of print is found among tracks, alike on any number of threads") {
  const Model model(prepare(crop_of("R47")));
  CHECK(model.centre() == Point{69.5, 29.5});
  const Picture scene =
      prepare(board_with({{"R47", on_board}, {"C12", Pose::from_degrees(5, {90, 70})}}));
  const std::vector<Instance> found = find(model, scene, {.threads = 1});
  CHECK(word_error(found, on_board) < 0.1);
  CHECK(norm(found[0].position - on_board.translation()) < 0.1);
  CHECK(find(model, scene)[0].pose == found[0].pose);
  CHECK(find(model, scene, {.angle_range = Range{-90, 90}}).empty());
}

TEST_CASE("Other print is not taken for the model, and the nearest miss is named") {
  const auto [word, other] =
      GENERATE(std::pair("5", "S"), std::pair("U203", "U204"), std::pair("R12", "R13"));
  CAPTURE(word);
  const Model model(prepare(crop_of(word)));
  const Picture scene = prepare(board_with({{other, on_board}}));
  std::string warning;
  CHECK(find(model, scene, {.warn = [&](const std::string& text) { warning = text; }}).empty());
  const std::string flag = "`min_coverage` ";
  REQUIRE(warning.find(flag) != std::string::npos);
  CAPTURE(warning);
  const double admitting = std::stod(warning.substr(warning.find(flag) + flag.size()));
  CHECK_FALSE(find(model, scene, {.min_coverage = admitting}).empty());
}

TEST_CASE("Print is found when partly hidden, cut by the frame, scaled, mirrored or inverted") {
  const Model model(prepare(crop_of("R47")));
  cv::Mat1b hidden = board_with({{"R47", on_board}});
  cv::circle(hidden, {272, 190}, 20, 60, cv::FILLED);
  CHECK(word_error(find(model, prepare(hidden)), on_board) < 0.2);

  const Pose cut = Pose::from_degrees(10, {20, 150});
  CHECK(word_error(find(model, prepare(board_with({{"R47", cut}}))), cut) < 0.3);

  const Pose odd = on_board * Pose{-1.3, 0, 0, 0, 1.3, 0};
  const Picture scene = prepare(board_with({{"R47", odd}}));
  CHECK(find(model, scene).empty());
  CHECK(word_error(find(model, scene, {.mirror = true, .scale_range = Range{0.8, 1.5}}), odd) <
        0.2);

  const Picture negative = prepare(255 - board_with({{"R47", on_board}}));
  CHECK(find(model, negative).empty());
  CHECK(word_error(find(model, negative, {.polarity = Polarity::any}), on_board) < 0.2);
}

TEST_CASE("Any depth serves, and colour where brightness shows nothing") {
  const cv::Mat1b crop = crop_of("R47");
  const cv::Mat1b board = board_with({{"R47", on_board}});
  cv::Mat deep;
  board.convertTo(deep, CV_16U, 12, 500);
  CHECK(word_error(find(Model(prepare(crop)), prepare(deep)), on_board) < 0.1);

  const auto red_on_green = [](const cv::Mat1b& grey) {
    cv::Mat colour;
    cv::merge(std::vector<cv::Mat>{cv::Mat1b(grey.size(), 90), 160 - grey * (0.299 / 0.587), grey},
              colour);
    return prepare(colour);
  };
  CHECK(word_error(find(Model(red_on_green(crop)), red_on_green(board)), on_board) < 0.1);
}

TEST_CASE("Edges in transparent pixels and outside the region are not taught") {
  cv::RNG random(3);
  const cv::Mat1b two = synthetic::render_board(
      {{"R47", in_crop}, {"XQ8", Pose::from_degrees(0, {70, 95})}}, {140, 130}, 0, random);
  cv::Mat1b alpha(two.size(), 0);
  alpha.rowRange(0, 60) = 255;
  cv::Mat cut_out;
  cv::merge(std::vector<cv::Mat>{two, alpha}, cut_out);
  const Picture scene = prepare(board_with({{"R47", on_board}}));
  for (const Picture& lesson : {prepare(cut_out), prepare(two, {.roi = cv::Rect(0, 0, 140, 60)})}) {
    const std::vector<Instance> found = find(Model(lesson), scene);
    CHECK(word_error(found, on_board) < 0.1);
    CHECK(found[0].coverage > 0.9);
  }
}

TEST_CASE("A keyway orients a gear, and a guess a part that nothing orients") {
  cv::RNG random(4);
  const auto picture = [&](const Shape& shape) {
    return prepare(synthetic::render(shape, frame, synthetic::Look::camera, random));
  };
  const Pose taught = Pose::from_degrees(0, {150, 150});
  const Pose truth = Pose::from_degrees(100, {160.3, 140.8});
  const Shape gear = synthetic::gear(90);
  for (const Model& model : {Model(picture(taught * gear)), Model(taught * gear)}) {
    const auto found = find(model, picture(truth * gear), {.method = Method::edges});
    REQUIRE(found.size() == 1);
    CHECK(stray(gear, found[0].pose * taught, truth) < 0.2);
  }
  const Shape disc = Shape::from_ring(synthetic::circle({}, 60, 200));
  for (const Shape& part : {synthetic::rod(90), disc}) {
    const Model model(picture(taught * part));
    for (const double guess : {100, -80}) {
      const auto found = find(model, picture(truth * part),
                              {.guesses = {{guess, {160, 140}}}, .method = Method::edges});
      REQUIRE(found.size() == 1);
      CHECK(std::abs(found[0].pose.angle_deg() - guess) < 0.2);
      CHECK((found[0].covariance[0][0] > 1) == (part == disc));
    }
  }
}

TEST_CASE("The covariance of an edge match is within a factor of two of the spread") {
  constexpr int frames = 40;
  const Model model(prepare(crop_of("R47")));
  cv::RNG random(5);
  cv::Vec3d predicted;
  cv::Mat1d errors(frames, 3);
  for (int i = 0; i < frames; ++i) {
    const Pose truth = synthetic::random_pose({200, 200}, 80, random);
    const auto found =
        find(model, prepare(synthetic::render_board({{"R47", truth}}, {200, 200}, 3, random)));
    REQUIRE(found.size() == 1);
    errors(i, 0) = (truth.inverse() * found[0].pose).angle_deg() * std::numbers::pi / 180;
    errors(i, 1) = found[0].position.x - truth.tx;
    errors(i, 2) = found[0].position.y - truth.ty;
    predicted +=
        cv::Vec3d(found[0].covariance[0][0], found[0].covariance[1][1], found[0].covariance[2][2]);
  }
  for (int k = 0; k < 3; ++k) {
    const double ratio = std::sqrt(predicted[k]) / cv::norm(errors.col(k));
    CAPTURE(k, ratio);
    CHECK((ratio > 0.5 && ratio < 2));
  }
}

TEST_CASE("A partial match goes by edges where the fixed picture is cluttered") {
  const Match result = match(Model(prepare(crop_of("R47"))),
                             prepare(board_with({{"R47", on_board}})), {.partial = true});
  CHECK(word_error({result}, on_board) < 0.1);
  CHECK(result.coverage > 0.9);
  CHECK(result.rms < 0.3);
}

TEST_CASE("Noise, a grating, a blank and a speck of a scene hold nothing") {
  const Model model(prepare(crop_of("R47")));
  cv::Mat1b noise(board_size);
  cv::RNG(6).fill(noise, cv::RNG::UNIFORM, 0, 256);
  const cv::Mat1b stripe({1, 8}, {0, 0, 0, 0, 255, 255, 255, 255});
  for (const cv::Mat& scene :
       std::vector<cv::Mat>{noise, cv::repeat(stripe, 300, 50), cv::Mat1b(board_size, 9),
                            cv::Mat1b(1, 1, 9), noise.rowRange(0, 3)}) {
    CHECK(find(model, prepare(scene)).empty());
  }
  CHECK_THROWS_AS(Model(prepare(cv::Mat1b(board_size, 9))), InputError);
}

}  // namespace
}  // namespace contourmatch::test
