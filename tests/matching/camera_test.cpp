// Calibrating a camera, its files, and finding parts through it.
#include <opencv2/calib3d.hpp>
#include "catch.hpp"

#include "camera/projection.hpp"
#include "contourmatch/files.hpp"
#include "contourmatch/find.hpp"
#include "shapes.hpp"

namespace contourmatch::test {
namespace {

TEST_CASE("Each lens model agrees with OpenCV's, and is inverted over the frame") {
  const cv::Matx33d matrix(700, 0, 400, 0, 690, 300, 0, 0, 1);
  for (const Calibration& lens :
       {Calibration{matrix, {-0.3, 0.1, 1e-3, -2e-3, 0.01}},
        Calibration{matrix, {24.8, 16.4, 0, 0, 0.9, 25.2, 25.6, 4.5, 1e-3, 2e-3, -1e-3, 3e-3}},
        Calibration{matrix, {-0.01, 0.05, -0.07, 0.03}, true}}) {
    std::vector<cv::Point2d> theirs;
    const std::vector<cv::Point3d> ray{{0.5, -0.3, 1}};
    if (lens.is_fisheye) {
      cv::fisheye::projectPoints(ray, theirs, cv::Vec3d(), cv::Vec3d(), matrix, lens.distortion);
    } else {
      cv::projectPoints(ray, cv::Vec3d(), cv::Vec3d(), matrix, lens.distortion, theirs);
    }
    CHECK(norm(detail::distort(lens, {0.5, -0.3}) - Point{theirs[0].x, theirs[0].y}) < 1e-9);
    for (const Point pixel : {Point{0, 0}, {800, 0}, {400, 300}, {13, 590}}) {
      CHECK(norm(lens.to_picture(lens.to_plane(pixel)) - pixel) < 1e-6);
    }
  }
  CHECK_THROWS_AS((Calibration{matrix, {-0.9}}.to_plane({0, 0})), InputError);
}

TEST_CASE("Other programs' camera files are read, or refused for their model") {
  for (const char* text :
       {"camera_matrix: {rows: 3, cols: 3, data: [5, 0, 3, 0, 6, 2, 0, 0, 1]}\nimage_width: "
        "8\nimage_height: 4\ndistortion_coefficients: {data: [0.5, 0, 0, 0]}",
        "cam0:\n  intrinsics: [5, 6, 3, 2]\n  resolution: [8, 4]\n  distortion_coeffs: [0.5, 0, 0, "
        "0]",
        R"({"width": 8, "height": 4, "K": [5, 0, 3, 0, 6, 2, 0, 0, 1], "D": [0.5, 0, 0, 0]})",
        "<s><imageSize>8 4</imageSize><M1><data>5. 0 3 0 6 2\n0 0 1</data></M1><D1><data>5e-1 0 0 "
        "0</data></D1></s>"}) {
    const Calibration lens = parse_calibration(text);
    CHECK(detail::distort(lens, {1, 0}) == Point{10.5, 2});
    CHECK(lens.picture_size == cv::Size(8, 4));
  }
  CHECK_THROWS_WITH(parse_calibration("camera_model: omni"), ContainsSubstring("omni"));
  CHECK_THROWS_WITH(parse_calibration("contourmatch_calibration: 3"), ContainsSubstring("upgrade"));
}

TEST_CASE(
    "Boards give the plane, on which a drawing is found; a stored file of version 1 does too") {
  const auto board = [](std::size_t i) {
    return read_file(DATASETS "/boards/" + std::to_string(i + 1) + ".png").picture;
  };
  const CalibrationFit fit = calibrate(6, board, {{9, 6}, 20});
  CHECK(fit.rms < 0.1);
  CHECK(fit.warnings.empty());
  CHECK(calibrate(1, board, {{9, 6}, 20}).warnings.size() == 1);
  cv::Mat theirs;
  cv::FileStorage(format_calibration(fit.calibration), cv::FileStorage::MEMORY)["camera_matrix"] >>
      theirs;
  CHECK(cv::norm(theirs, fit.calibration.camera_matrix) == 0);

  const Shape part = read_shape(DATASETS "/bracket.dxf", {}, {.flip_y = true});
  const cv::Mat scene = read_file(DATASETS "/frame.png").picture;
  const Pose truth = Pose::from_degrees(-75, {190, 0});
  for (const Calibration& camera :
       {fit.calibration, read_calibration(DATASETS "/../tests/matching/camera-1.yaml")}) {
    const Model taught(
        prepare(scene, {.roi = cv::Rect(490, 130, 180, 170), .calibration = camera}));
    CHECK(find(taught, prepare(scene, {.calibration = camera}), {.method = Method::edges}).size() ==
          3);
    for (const Method method : {Method::edges, Method::outline}) {
      const auto found = find(Model(part), prepare(scene, {.calibration = camera}),
                              {.angle_range = Range{-90, -60}, .method = method});
      REQUIRE(found.size() == 1);
      CHECK(stray(part, found[0].pose, truth) < 0.1);
    }
    CHECK_THROWS_AS(extract(scene.rowRange(0, 100), {.calibration = camera}), InputError);
    CHECK_THROWS_AS(extract(scene, {.pixel_size = {2, 2}, .calibration = camera}), OptionError);
  }
}

}  // namespace
}  // namespace contourmatch::test
