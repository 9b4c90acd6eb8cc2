#include <algorithm>
#include <opencv2/calib3d.hpp>
#if CV_VERSION_MAJOR >= 5
#include <opencv2/objdetect.hpp>
#endif

#include "camera/projection.hpp"
#include "extraction.hpp"
#include "image/plane.hpp"
#include "opencv_geometry.hpp"

namespace contourmatch {
namespace detail {
namespace {

using Corners = std::vector<cv::Point2f>;

/// Fewer views leave the principal point and the tangential terms to the noise.
constexpr std::size_t views_for_whole_lens = 3;

/// Rows run to the right, as far as they run across at all, and follow one another clockwise.
void orient_board(Corners& corners, cv::Size board) {
  const auto along_row = [&] { return corners[board.width - 1] - corners[0]; };
  if (along_row().cross(corners.back() - corners[0]) < 0) {
    for (auto row = corners.begin(); row != corners.end(); row += board.width) {
      std::reverse(row, row + board.width);
    }
  }
  if (along_row().x < 0) {
    std::ranges::reverse(corners);
  }
}

Corners find_corners(const cv::Mat1b& grey, cv::Size board) {
  constexpr double searched_side = 1600;  // The search is slow, and no surer, on larger pictures.
  constexpr int flags =
      cv::CALIB_CB_ADAPTIVE_THRESH | cv::CALIB_CB_NORMALIZE_IMAGE | cv::CALIB_CB_FAST_CHECK;
  const double zoom = std::min(1.0, searched_side / std::max(grey.cols, grey.rows));
  cv::Mat1b small;
  cv::resize(grey, small, {}, zoom, zoom, cv::INTER_AREA);
  Corners corners;
  if (!cv::findChessboardCorners(small, board, corners, flags)) {
    return {};
  }
  double side = searched_side / zoom;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    corners[i] = (corners[i] + cv::Point2f(0.5, 0.5)) / zoom - cv::Point2f(0.5, 0.5);
    const std::size_t above = i >= static_cast<std::size_t>(board.width) ? i - board.width : i - 1;
    side = i == 0 ? side
                  : std::min({side, cv::norm(corners[i] - corners[i - 1]),
                              cv::norm(corners[i] - corners[above])});
  }
  // A wider window would reach the next corners' edges, or the board's margin.
  const int half = std::clamp(cvRound(side / 4), 2, 20);
  cv::cornerSubPix(grey, corners, {half, half}, {-1, -1},
                   {cv::TermCriteria::COUNT | cv::TermCriteria::EPS, 50, 1e-3});
  orient_board(corners, board);
  return corners;
}

Calibration fit_lens(std::vector<Corners> views, const std::vector<cv::Point3f>& model,
                     cv::Size size) {
  std::erase(views, Corners());
  const double guess = std::max(size.width, size.height);
  cv::Mat1d matrix(
      cv::Matx33d(guess, 0, (size.width - 1) / 2.0, 0, guess, (size.height - 1) / 2.0, 0, 0, 1),
      true);
  cv::Mat1d distortion(1, 5, 0.0);
  const int flags = views.size() >= views_for_whole_lens
                        ? 0
                        : cv::CALIB_USE_INTRINSIC_GUESS | cv::CALIB_FIX_PRINCIPAL_POINT |
                              cv::CALIB_FIX_ASPECT_RATIO | cv::CALIB_ZERO_TANGENT_DIST |
                              cv::CALIB_FIX_K2;
  // k3 folds the lens back just outside the corners that it was fitted to, and real ones seldom
  // need it.
  cv::calibrateCamera(std::vector(views.size(), model), views, size, matrix, distortion,
                      cv::noArray(), cv::noArray(), flags | cv::CALIB_FIX_K3,
                      {cv::TermCriteria::COUNT | cv::TermCriteria::EPS, 100, 1e-12});
  return {matrix, {distortion.begin(), distortion.end()}};
}

cv::Matx33d fit_plane(const Calibration& lens, const Corners& corners,
                      const std::vector<cv::Point3f>& model) {
  std::vector<cv::Point2d> rays;
  for (const cv::Point2f corner : corners) {
    const std::optional<Point> ray = undistort(lens, {corner.x, corner.y});
    if (!ray) {
      throw InputError(
          "the lens cannot be inverted where the board lies; give more views, or the `lens` of "
          "this camera");
    }
    rays.emplace_back(ray->x, ray->y);
  }
  cv::Vec3d turn;
  cv::Vec3d shift;
  cv::solvePnP(std::vector<cv::Point3d>(model.begin(), model.end()), rays, cv::Matx33d::eye(),
               cv::noArray(), turn, shift);
  cv::Matx33d plane;
  cv::Rodrigues(turn, plane);
  for (int row = 0; row < 3; ++row) {
    plane(row, 2) = shift[row];
  }
  return plane;
}

/// `normals` are those of the boards that were found.
Warnings doubts_about_views(const std::vector<Corners>& views,
                            const std::vector<cv::Vec3d>& normals, cv::Size size) {
  constexpr double least_tilt = 0.17;  // The sine of 10 degrees.
  constexpr double least_cover = 0.35;
  if (normals.size() < views_for_whole_lens) {
    return {Warning(
        "few-views",
        "so few views fix only a focal length and one radial term, which hold near the board; add "
        "tilted views, or give `lens`")};
  }
  Warnings doubts;
  if (std::ranges::none_of(normals, [&](const cv::Vec3d& normal) {
        return cv::norm(normal.cross(normals[0])) > least_tilt;
      })) {
    doubts.emplace_back(
        "views-alike",
        "the views are too alike to fix the lens; tilt the board by 20 degrees or more in some");
  }
  Corners all;
  for (const Corners& corners : views) {
    all.insert(all.end(), corners.begin(), corners.end());
  }
  Corners hull;
  cv::convexHull(all, hull);
  if (cv::contourArea(hull) < least_cover * size.area()) {
    doubts.emplace_back(
        "little-cover",
        "the boards cover little of the picture, and elsewhere the lens is a guess; add views near "
        "the corners");
  }
  return doubts;
}

CalibrationFit fit_views(const std::vector<Corners>& views, cv::Size size,
                         const CalibrateOptions& options) {
  constexpr double poor_rms = 1;
  std::vector<cv::Point3f> model;
  for (int i = 0; i < options.board.area(); ++i) {
    const auto [row, column] = std::div(i, options.board.width);
    model.emplace_back(column, row, 0);
  }
  CalibrationFit fit{options.lens ? *options.lens : fit_lens(views, model, size)};
  fit.calibration.picture_size = size;
  validate(fit.calibration);
  std::vector<cv::Vec3d> normals;
  for (const Corners& corners : views) {
    BoardView& view = fit.views.emplace_back();
    if (corners.empty()) {
      continue;
    }
    Calibration own = fit.calibration;
    const cv::Matx33d plane = *(own.plane = fit_plane(own, corners, model));
    for (std::size_t i = 0; i < corners.size(); ++i) {
      view.corners.push_back({corners[i].x, corners[i].y});
      view.fitted.push_back(own.to_picture({model[i].x, model[i].y}));
      fit.rms += squared_norm(view.fitted[i] - view.corners[i]);
    }
    if (normals.empty()) {
      fit.calibration.plane =
          plane * cv::Matx33d::diag({1 / options.square, 1 / options.square, 1});
    }
    normals.push_back((plane * cv::Vec3d(1, 0, 0)).cross(plane * cv::Vec3d(0, 1, 0)));
  }
  fit.rms = std::sqrt(fit.rms / static_cast<double>(normals.size() * model.size()));
  fit.pixel_size = pixel_size_of(fit.calibration, size);
  fit.doubts = options.lens ? options.lens->doubts : doubts_about_views(views, normals, size);
  constexpr double least_sine = 0.26;  // Of 15 degrees.
  const cv::Point2f along_row = views[0][options.board.width - 1] - views[0][0];
  if (along_row.x < least_sine * cv::norm(along_row)) {
    fit.doubts.emplace_back("origin-in-doubt",
                            "the first board's rows run nearly up and down, so a slight turn would "
                            "put the origin at the opposite corner; lay them across the picture");
  }
  if (fit.rms > poor_rms) {
    fit.doubts.emplace_back(
        "poor-calibration",
        "the corners fit to no better than a pixel; is the board flat, and `lens` that of this "
        "camera?");
  }
  fit.warnings = texts_of(fit.doubts);
  return fit;
}

}  // namespace
}  // namespace detail

CalibrationFit calibrate(std::size_t count, const std::function<cv::Mat(std::size_t)>& picture,
                         const CalibrateOptions& options) {
  constexpr int most_corners = 1000;
  const auto [fewer, more] = std::minmax(options.board.width, options.board.height);
  if (count == 0 || fewer < 3 || more > most_corners) {
    throw OptionError(
        "calibration needs a picture, and a `board` of 3 to 1000 inner corners each way");
  }
  if (!(options.square > 1e-100 && options.square < 1e100)) {
    throw OptionError("`square` must be the positive length of a square's side");
  }
  return detail::with_opencv([&] {
    std::vector<detail::Corners> views;
    cv::Size size = options.lens ? options.lens->picture_size : cv::Size();
    for (std::size_t i = 0; i < count; ++i) {
      const cv::Mat pixels = picture(i);
      detail::validated_window(pixels, {});
      if (!size.empty() && pixels.size() != size) {
        throw InputError("the picture has another size than " +
                         std::string(i == 0 ? "`lens` was made for" : "the first"));
      }
      size = pixels.size();
      if (views.emplace_back(detail::find_corners(detail::brightness_of(pixels), options.board))
              .empty() &&
          i == 0) {
        throw InputError(
            "no board was found in the first picture, which fixes the plane; `board` counts the "
            "inner corners, and all must be in view");
      }
    }
    return detail::fit_views(views, size, options);
  });
}

}  // namespace contourmatch
