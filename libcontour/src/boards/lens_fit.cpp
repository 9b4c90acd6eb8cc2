#include "boards/lens_fit.hpp"

#include <algorithm>
#include <opencv2/calib3d.hpp>

#include "camera/projection.hpp"

namespace contourmatch::detail {
namespace {

/// More terms are taken if they leave under this share of the rms. Noise alone would leave over
/// 99%, and a board that is not quite flat a little less.
constexpr double borne_out = 0.97;

const cv::TermCriteria converged{cv::TermCriteria::COUNT | cv::TermCriteria::EPS, 100, 1e-12};

struct Views {
  std::vector<std::vector<cv::Point3f>> models;
  std::vector<Corners> corners;
  cv::Size size;

  cv::Mat1d centred_matrix(double focal_length) const {
    return cv::Mat1d(cv::Matx33d(focal_length, 0, (size.width - 1) / 2.0, 0, focal_length,
                                 (size.height - 1) / 2.0, 0, 0, 1),
                     true);
  }
  bool are_few() const { return corners.size() < views_for_whole_lens; }
};

LensFit fit_pinhole(const Views& views, bool has_more_terms) {
  cv::Mat1d matrix = views.centred_matrix(std::max(views.size.width, views.size.height));
  cv::Mat1d distortion(1, 5, 0.0);
  const int flags = !views.are_few()
                        ? 0
                        : cv::CALIB_USE_INTRINSIC_GUESS | cv::CALIB_FIX_PRINCIPAL_POINT |
                              cv::CALIB_FIX_ASPECT_RATIO | cv::CALIB_ZERO_TANGENT_DIST |
                              cv::CALIB_FIX_K2;
  const double rms = cv::calibrateCamera(
      views.models, views.corners, views.size, matrix, distortion, cv::noArray(), cv::noArray(),
      flags | (has_more_terms ? 0 : cv::CALIB_FIX_K3), converged);
  return {{matrix, {distortion.begin(), distortion.end()}}, rms};
}

/// OpenCV's solver for it needs a near focal length, so it starts from several.
LensFit fit_fisheye(const Views& views, bool has_more_terms) {
  namespace fisheye = cv::fisheye;
  const int flags =
      fisheye::CALIB_USE_INTRINSIC_GUESS | fisheye::CALIB_RECOMPUTE_EXTRINSIC |
      fisheye::CALIB_FIX_SKEW |
      (has_more_terms ? 0 : fisheye::CALIB_FIX_K3 | fisheye::CALIB_FIX_K4) |
      (views.are_few() ? fisheye::CALIB_FIX_PRINCIPAL_POINT | fisheye::CALIB_FIX_K2 : 0);
  LensFit best{{}, HUGE_VAL};
  for (const double share_of_width : {0.3, 0.55, 1.0}) {
    cv::Mat1d matrix =
        views.centred_matrix(share_of_width * std::max(views.size.width, views.size.height));
    cv::Mat1d distortion(4, 1, 0.0);
    try {
      const double rms =
          fisheye::calibrate(views.models, views.corners, views.size, matrix, distortion,
                             cv::noArray(), cv::noArray(), flags, {converged.type, 40, 1e-10});
      if (rms < best.rms && matrix(0, 0) > 0 && matrix(1, 1) > 0) {
        best = {{matrix, {distortion.begin(), distortion.end()}, true}, rms};
      }
    } catch (const cv::Exception&) {
      continue;  // It diverged from this start.
    }
  }
  return best;
}

/// A polynomial may fold back just outside the boards, and leave the picture's corners no rays.
std::ptrdiff_t corners_with_rays(const Calibration& lens, cv::Size size) {
  const Point last{size.width - 1.0, size.height - 1.0};
  return std::ranges::count_if(Path{{0, 0}, {last.x, 0}, last, {0, last.y}},
                               [&](Point pixel) { return undistort(lens, pixel).has_value(); });
}

bool gives_rays(const Calibration& lens, const Views& views) {
  return std::ranges::all_of(views.corners, [&](const Corners& corners) {
    return std::ranges::all_of(corners, [&](cv::Point2f at) {
      return undistort(lens, {at.x, at.y}).has_value();
    });
  });
}

}  // namespace

LensFit fit_lens(std::span<const SeenBoard> boards, cv::Size size, LensModel model) {
  Views views{.size = size};
  for (const SeenBoard& board : boards) {
    views.models.push_back(board.model);
    views.corners.push_back(board.corners);
  }
  const auto fit = model == LensModel::fisheye ? fit_fisheye : fit_pinhole;
  LensFit plain = fit(views, false);
  if (views.are_few()) {
    return plain;
  }
  constexpr double worth_the_corners = 0.7;
  const LensFit full = fit(views, true);
  if (const bool is_usable = gives_rays(full.lens, views);
      !is_usable || !gives_rays(plain.lens, views)) {
    return is_usable ? full : plain;
  }
  const bool keeps_corners =
      corners_with_rays(full.lens, size) >= corners_with_rays(plain.lens, size);
  return full.rms < (keeps_corners ? borne_out : worth_the_corners) * plain.rms ? full : plain;
}

cv::Matx33d fit_rigid_plane(const Calibration& lens, const Path& pixels, const Path& model) {
  std::vector<cv::Point2d> rays;
  std::vector<cv::Point3d> places;
  // The solver wants the origin among the points.
  const Point centre = Box::around(model).centre();
  for (std::size_t i = 0; i < pixels.size(); ++i) {
    const std::optional<Point> ray = undistort(lens, pixels[i]);
    if (!ray) {
      throw InputError(
          "the lens cannot be inverted where the board or the points lie; give more views, "
          "`lens_model` fisheye for a wide lens, or the `lens` of this camera");
    }
    rays.emplace_back(ray->x, ray->y);
    places.emplace_back(model[i].x - centre.x, model[i].y - centre.y, 0);
  }
  cv::Vec3d turn;
  cv::Vec3d shift;
  cv::solvePnP(places, rays, cv::Matx33d::eye(), cv::noArray(), turn, shift);
  cv::Matx33d plane;
  cv::Rodrigues(turn, plane);
  for (int row = 0; row < 3; ++row) {
    plane(row, 2) = shift[row];
  }
  return plane * cv::Matx33d(1, 0, -centre.x, 0, 1, -centre.y, 0, 0, 1);
}

}  // namespace contourmatch::detail
