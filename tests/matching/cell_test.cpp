// A robot's plane, real lenses, a sheet of paper, and tracking.
#include <opencv2/imgproc.hpp>
#include "catch.hpp"

#include "camera/projection.hpp"
#include "contourmatch/files.hpp"
#include "contourmatch/find.hpp"
#include "shapes.hpp"

namespace contourmatch::test {
namespace {

bool has_code(const Warnings& warnings, std::string_view code) {
  return std::ranges::count(warnings, code, &Warning::code) > 0;
}

const Pose robot_from_table = Pose::from_degrees(70, {900, -400}) * Pose{.yy = -1};

std::vector<TouchedPoint> touched_grid(const Calibration& camera, cv::RNG& random) {
  std::vector<TouchedPoint> points;
  for (const double y : {-40, 50, 140}) {
    for (const double x : {-60, 80, 220}) {
      const Point slip{random.gaussian(0.03), random.gaussian(0.03)};
      points.push_back({camera.to_picture({x, y}), robot_from_table * Point{x, y} + slip});
    }
  }
  return points;
}

TEST_CASE("Touched points give the robot's plane, and a slip of the hand is named") {
  cv::RNG random(1);
  const bool has_lens = GENERATE(true, false);
  Calibration camera = synthetic::wide_camera({12, -8}, {});
  camera.distortion.resize(has_lens ? 4 : 0);
  const std::optional<Calibration> lens = has_lens ? std::optional(camera) : std::nullopt;
  std::vector<TouchedPoint> points = touched_grid(camera, random);
  const CalibrationFit clean = calibrate(points, lens);
  CHECK(clean.doubts.empty());
  CHECK(clean.leave_one_out.value() == Approx(0.07).margin(0.05));
  points[4].on_plane.x += 3;
  const CalibrationFit fit = calibrate(points, lens);
  CHECK(fit.outliers == std::vector<std::size_t>{4});
  CHECK(fit.residuals[4] == Approx(3).margin(0.15));
  CHECK_THAT(fit.warnings.at(0), ContainsSubstring("point 5"));
  const Calibration stored = parse_calibration(format_calibration(fit.calibration));
  CHECK(norm(stored.to_plane(camera.to_picture({30, 20})) - robot_from_table * Point{30, 20}) <
        0.06);

  CHECK_THROWS_WITH(calibrate({points.begin(), points.begin() + 3}, lens),
                    ContainsSubstring("4 to"));
  CHECK_THROWS_WITH(calibrate({points.begin(), points.begin() + 4}, lens),
                    ContainsSubstring("line"));
  CHECK(
      has_code(calibrate({points[0], points[2], points[6], points[8]}, lens).doubts, "few-points"));
}

TEST_CASE("A stored calibration of version 2 opens, with its mirrored plane") {
  const Calibration camera = read_calibration(DATASETS "/../tests/matching/camera-2.yaml");
  CHECK(detail::has_mirrored_plane(camera));
  CHECK(norm(camera.to_plane(synthetic::wide_camera({16, -9}, {}).to_picture({0, 0})) -
             Point{350, -120}) < 0.1);
}

/// Views of a board of 160 by 100, taken to the corners of the picture.
CalibrationFit calibrate_through(const Calibration& lens, const Shape& board,
                                 const CalibrateOptions& options) {
  const std::array<std::pair<Point, Point>, 6> views{{{{10, -9}, {0, 0}},
                                                      {{-22, 5}, {-150, -105}},
                                                      {{5, 24}, {150, -105}},
                                                      {{20, 18}, {-150, 105}},
                                                      {{-14, -23}, {150, 105}},
                                                      {{25, -4}, {10, -5}}}};
  cv::RNG random(2);
  return calibrate(
      views.size(),
      [&](std::size_t i) {
        Calibration camera = lens;
        camera.plane = synthetic::wide_camera(views[i].first, views[i].second).plane;
        return synthetic::render(synthetic::seen_by(camera, board), {800, 600},
                                 synthetic::Look::clean, random);
      },
      options);
}

TEST_CASE("Grids of circles, square or staggered, give the lens") {
  const bool is_staggered = GENERATE(false, true);
  const cv::Size grid = is_staggered ? cv::Size(5, 7) : cv::Size(9, 6);
  const double step = is_staggered ? 16 : 20;
  Shape board = Shape::from_ring({{-20, -20}, {180, -20}, {180, 120}, {-20, 120}});
  for (int i = 0; i < grid.area(); ++i) {
    const auto [row, column] = std::div(i, grid.width);
    const Point place{is_staggered ? 2.0 * column + row % 2 : column, 1.0 * row};
    board.polygons[0].rings.push_back(synthetic::circle(step * place, 7, 48));
  }
  const Calibration lens = synthetic::wide_camera({10, -9}, {});
  const CalibrationFit fit = calibrate_through(lens, board, {grid, step, {}, Pattern::circles});
  CHECK(fit.rms < 0.02);
  CHECK(fit.calibration.camera_matrix(0, 0) == Approx(720).margin(0.3));
  CHECK(!detail::has_mirrored_plane(fit.calibration));
  const auto on_plane = [&](Point point) {
    return fit.calibration.to_plane(lens.to_picture(point));
  };
  CHECK(norm(on_plane({-60, -40}) - on_plane({240, 120})) == Approx(340).margin(0.03));
}

TEST_CASE("A wide lens gets its third term, and a fisheye its own model") {
  const Shape board = synthetic::chessboard(20);
  const Calibration wide{{620, 0, 400, 0, 620, 300, 0, 0, 1}, {-0.2, -0.15, 0, 0, 0.25}};
  CHECK(calibrate_through(wide, board, {{9, 6}, 20}).calibration.distortion[4] ==
        Approx(0.25).margin(0.05));

  const Calibration fisheye{{620, 0, 400, 0, 620, 300, 0, 0, 1}, {-0.35, 0.02}, true};
  const CalibrationFit fit = calibrate_through(
      fisheye, board, {.board = {9, 6}, .square = 20, .lens_model = LensModel::fisheye});
  CHECK(fit.rms < 0.12);
  CHECK(fit.calibration.is_fisheye);
  CHECK(fit.calibration.distortion[0] == Approx(-0.35).margin(0.02));
}

TEST_CASE("A part is measured at its height, and one beyond the boards draws a warning") {
  cv::RNG random(3);
  Calibration table = synthetic::wide_camera({15, 10}, {});
  const Shape part = Pose::from_degrees(20, {80, 50}) * synthetic::bracket(60);
  // The camera is 420 from the plane's middle along its axis, and the top is 30 nearer along z.
  const cv::Matx33d plane = table.plane.value();
  const cv::Vec3d up = -(plane * cv::Vec3d(1, 0, 0)).cross(plane * cv::Vec3d(0, 1, 0));
  Calibration top = table;
  top.plane = plane + 30 * up * cv::Vec3d(0, 0, 1).t();
  const cv::Mat picture =
      synthetic::render(synthetic::seen_by(top, part), {800, 600}, synthetic::Look::clean, random);
  CHECK(extract(picture, {.calibration = table}).shape.area() > 1.1 * part.area());
  CHECK(distance(extract(picture, {.calibration = table, .height = 30}).shape, part,
                 {.metric = Metric::rms})
            .value < 0.03);
  CHECK_THROWS_AS(extract(picture, {.calibration = table, .height = 500}), OptionError);
  CHECK_THROWS_AS(extract(picture, {.height = 5}), OptionError);

  table.fitted_region = {{100, 50}, {700, 50}, {700, 550}, {100, 550}};
  CHECK(extract(picture, {.calibration = table}).doubts.empty());
  table.fitted_region = {{100, 50}, {400, 50}, {400, 550}, {100, 550}};
  const Calibration stored = parse_calibration(format_calibration(table));
  CHECK(has_code(extract(picture, {.calibration = stored}).doubts, "outside-calibration"));
}

constexpr PaperSize a4{297, 210};

TEST_CASE("A part on paper is measured in millimetres, however the paper lies, and overhanging") {
  cv::RNG random(4);
  const Shape part = synthetic::bracket(75);
  for (const auto& [turn, place] : {std::pair(5.0, Point{}),
                                    {80, {20, 10}},
                                    {140, {-30, 0}},
                                    {-12, {0, 75}},
                                    {10, {120, -70}}}) {
    const Calibration camera =
        synthetic::phone_camera({uniform(random, -20, 20), uniform(random, -20, 20)}, turn);
    const cv::Mat picture =
        synthetic::render_desk(camera, Pose::from_degrees(30, place) * part, random);
    const Extraction found = extract(picture, {.sheet = a4});
    INFO(turn);
    CHECK(found.warnings.empty());
    CHECK(match(part, found.shape).rms < 0.1);
  }
}

TEST_CASE("Paper of another size, bowed sides and a desk with none are told") {
  cv::RNG random(5);
  const Shape part = synthetic::bracket(60);
  Calibration camera = synthetic::phone_camera({15, 10}, 10);
  const cv::Mat flat = synthetic::render_desk(camera, part, random);
  CHECK(has_code(extract(flat, {.sheet = paper_size("Letter")}).doubts, "sheet-size"));
  CHECK_THROWS_WITH(extract(flat, {.sheet = a4, .height = 10}), ContainsSubstring("`lens`"));
  CHECK_THROWS_WITH(extract(flat.colRange(0, 400), {.sheet = a4}), ContainsSubstring("four sides"));

  camera.distortion = {-0.25};
  const cv::Mat bowed = synthetic::render_desk(camera, part, random);
  CHECK(has_code(extract(bowed, {.sheet = a4}).doubts, "sheet-bowed"));
  const Extraction mended = extract(bowed, {.sheet = a4, .lens = camera});
  CHECK(mended.doubts.empty());
  CHECK(match(part, mended.shape).rms < 0.08);
}

TEST_CASE("An offset has round joins, closes holes, and may leave nothing") {
  Shape frame_with_hole = rectangle(40, 20);
  frame_with_hole.polygons[0].rings.push_back({{10, 9}, {12, 9}, {12, 11}, {10, 11}});
  CHECK(offset(frame_with_hole, 2).area() ==
        Approx(800 + 2 * 120 + 4 * std::numbers::pi).margin(0.03));
  CHECK(offset(rectangle(40, 20), -2).area() == Approx(36 * 16));
  CHECK(offset(rectangle(40, 20), -11).empty());
  CHECK(offset(Shape::from_chain({{0, 0}, {10, 0}}), 1).area() ==
        Approx(20 + std::numbers::pi).margin(0.01));
}

TEST_CASE("Tracked frames give the whole search's poses and ties, and a jump is a whole search") {
  cv::RNG random(6);
  const bool is_deep = GENERATE(false, true);
  const Shape bar = Pose{.tx = -50, .ty = -20} * rectangle(100, 40);
  const Shape gear = synthetic::gear(56, 12);
  const Pose cropped_at = Pose::from_degrees(0, {60, 60});
  const std::array kit{Model(bar),
                       Model(prepare(synthetic::render(cropped_at * gear, {120, 120},
                                                       synthetic::Look::camera, random)))};
  FindOptions tracking;
  for (int number = 0; number < 14; ++number) {
    const Pose of_bar =
        Pose::from_degrees(70 + 5.0 * number, {90 + 4.0 * number + (number > 11 ? 90 : 0), 90});
    const Pose of_gear = Pose::from_degrees(-3.0 * number, {380, 80 + 9.0 * number});
    cv::Mat frame_pixels = synthetic::render(together({of_bar * bar, of_gear * gear}), {480, 300},
                                             synthetic::Look::camera, random);
    frame_pixels.convertTo(frame_pixels, is_deep ? CV_16U : CV_8U, is_deep ? 16 : 1);
    Detections found = find_all(kit, prepare(frame_pixels), tracking);
    INFO(number);
    CHECK(found.tracked == (number > 11 ? number - 12 : number % 10));
    REQUIRE(found.matches.size() == 2);
    for (const Detection& one : found.matches) {
      // The bar turns past 90 degrees, where a search with no memory flips it, as after the jump.
      const Pose flipped = Pose::from_degrees(number > 11 ? 180 : 0);
      CHECK((one.model == 0 ? stray(bar, one.pose, of_bar * flipped)
                            : stray(gear, one.pose * cropped_at, of_gear)) < 0.15);
      CHECK(one.ties.size() == (one.model == 0 ? 1 : 0));
    }
    tracking.track = std::move(found);
  }
}

}  // namespace
}  // namespace contourmatch::test
