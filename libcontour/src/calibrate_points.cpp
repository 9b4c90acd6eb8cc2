// A camera's plane from points that a robot has touched. It is a homography, or with a known lens a
// rigid pose, whichever predicts the better each point that is left out.
#include <algorithm>
#include <numeric>
#include <opencv2/calib3d.hpp>

#include "boards/lens_fit.hpp"
#include "camera/projection.hpp"
#include "contourmatch/convex_polygon.hpp"
#include "extraction.hpp"
#include "support/figure.hpp"

namespace contourmatch {
namespace detail {
namespace {

using Touched = std::vector<TouchedPoint>;

constexpr std::size_t least_points = 4;
/// Leaving each out in turn takes the square of their count.
constexpr std::size_t most_points = 1000;

Path side_of(const Touched& points, Point TouchedPoint::*side) {
  Path path(points.size());
  std::ranges::transform(points, path.begin(), side);
  return path;
}

Touched without(Touched points, std::size_t place) {
  points.erase(points.begin() + static_cast<std::ptrdiff_t>(place));
  return points;
}

/// Whether four of the points lie so that no three are nearly in a line: the equations of the
/// direct linear transform (Hartley and Zisserman, 2003) then leave only a factor open.
bool fix_a_homography(const Path& points) {
  constexpr double least_share = 0.01;  // Of the largest singular value.
  const Box box = Box::around(points);
  if (points.size() < least_points || box.longer_side() == 0) {
    return false;
  }
  cv::Mat1d rows;
  for (const Point point : points) {
    const auto [x, y] = 2 / box.longer_side() * (point - box.centre());
    rows.push_back(cv::Mat1d(
        {2, 9}, {x, y, 1, 0, 0, 0, -x * x, -x * y, -x, 0, 0, 0, x, y, 1, -y * x, -y * y, -y}));
  }
  cv::Mat1d values;
  cv::SVD::compute(rows, values, cv::SVD::NO_UV);
  return values(7) > least_share * values(0);
}

bool fix_a_plane(const Touched& points) {
  return fix_a_homography(side_of(points, &TouchedPoint::pixel)) &&
         fix_a_homography(side_of(points, &TouchedPoint::on_plane));
}

struct PlaneFitter {
  Calibration lens;
  bool is_rigid = false;

  Calibration fit(const Touched& points) const {
    Calibration camera = lens;
    const Path places = side_of(points, &TouchedPoint::on_plane);
    if (is_rigid) {
      camera.plane = fit_rigid_plane(lens, side_of(points, &TouchedPoint::pixel), places);
      return camera;
    }
    // OpenCV fits in single precision, so the places are taken from their middle.
    const Point centre = Box::around(places).centre();
    std::vector<cv::Point2d> from;
    std::vector<cv::Point2d> rays;
    for (const auto& [pixel, place] : points) {
      const Point ray = undistort(lens, pixel).value_or(Point());
      from.emplace_back(place.x - centre.x, place.y - centre.y);
      rays.emplace_back(ray.x, ray.y);
    }
    const cv::Mat homography = cv::findHomography(from, rays);
    if (homography.empty()) {
      throw InputError("no plane fits the points; check that each row has u, v, x and y");
    }
    camera.plane = cv::Matx33d(homography) * cv::Matx33d(1, 0, -centre.x, 0, 1, -centre.y, 0, 0, 1);
    return camera;
  }
};

double residual_of(const Calibration& camera, const TouchedPoint& point) {
  const std::optional<Point> place = try_to_plane(camera, point.pixel);
  return place ? norm(*place - point.on_plane) : HUGE_VAL;
}

/// In pixels.
double squares_of(const Calibration& camera, const Touched& points) {
  double sum = 0;
  for (const auto& [pixel, place] : points) {
    sum += squared_norm(camera.to_picture(place) - pixel);
  }
  return sum;
}

std::optional<double> leave_one_out(const PlaneFitter& fitter, const Touched& points) {
  double sum = 0;
  double count = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (const Touched others = without(points, i); fix_a_plane(others)) {
      sum += std::pow(residual_of(fitter.fit(others), points[i]), 2);
      count += 1;
    }
  }
  return count > 0 ? std::optional(std::sqrt(sum / count)) : std::nullopt;
}

/// The point without which the others fit so much better that chance would do so once in a hundred
/// tables, by the F test. It must also be over a pixel off.
std::optional<std::size_t> outlier_among(const PlaneFitter& fitter, const Touched& points) {
  constexpr double false_alarms = 0.01;
  const auto count = static_cast<double>(points.size());
  const double half_freedom = count - 1 - (fitter.is_rigid ? 3 : 4);
  const double all = squares_of(fitter.fit(points), points);
  std::optional<std::size_t> worst;
  double least = half_freedom > 0 ? all * std::pow(false_alarms / count, 1 / half_freedom) : 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (const Touched others = without(points, i); fix_a_plane(others)) {
      const Calibration camera = fitter.fit(others);
      if (const double rest = squares_of(camera, others);
          rest < least && squares_of(camera, {points[i]}) > 1) {
        least = rest;
        worst = i;
      }
    }
  }
  return worst;
}

/// Its calibration, outliers and leave-one-out error.
CalibrationFit fit_without_outliers(const PlaneFitter& fitter, Touched points) {
  CalibrationFit fit;
  std::vector<std::size_t> places(points.size());
  std::iota(places.begin(), places.end(), 0);
  // More than a few are no slips of the hand, but a model that does not fit.
  const std::size_t most_outliers = std::min<std::size_t>(1 + points.size() / 8, 5);
  while (const auto outlier =
             fit.outliers.size() < most_outliers ? outlier_among(fitter, points) : std::nullopt) {
    fit.outliers.push_back(places[*outlier]);
    places.erase(places.begin() + static_cast<std::ptrdiff_t>(*outlier));
    points = without(std::move(points), *outlier);
  }
  std::ranges::sort(fit.outliers);
  fit.calibration = fitter.fit(points);
  fit.leave_one_out = leave_one_out(fitter, points);
  fit.rms = std::sqrt(squares_of(fit.calibration, points) / static_cast<double>(points.size()));
  if (!has_lens(fitter.lens)) {
    fit.calibration.fitted_region = ConvexPolygon(side_of(points, &TouchedPoint::pixel)).vertices();
  }
  return fit;
}

void validate_points(const Touched& points, const Calibration& lens) {
  if (points.size() < least_points || points.size() > most_points) {
    throw InputError("a plane needs 4 to 1000 `points`, and there are " +
                     std::to_string(points.size()) + "; touch nine, spread over the picture");
  }
  const cv::Rect2d frame(-1, -1, lens.picture_size.width + 1, lens.picture_size.height + 1);
  for (const auto& [pixel, place] : points) {
    if (!(norm(pixel) < 1e9 && norm(place) < 1e15)) {
      throw InputError("`points` has a coordinate that is not a finite number");
    }
    if ((!lens.picture_size.empty() && !frame.contains(cv::Point2d(pixel.x, pixel.y))) ||
        !undistort(lens, pixel)) {
      throw InputError("the pixel (" + figure(pixel.x, 5) + ", " + figure(pixel.y, 5) +
                       ") lies outside the camera's view; the columns are u, v, x and y");
    }
  }
  if (!fix_a_plane(points)) {
    throw InputError("the `points` lie in a line, or all but one do; spread them over the picture");
  }
}

void add_doubts(CalibrationFit& fit, bool is_lens_known) {
  for (const std::size_t place : fit.outliers) {
    fit.doubts.push_back(
        {"outlier-point",
         "point {} is {} off where the others put it, and was left out; touch it again",
         {std::to_string(place + 1), figure(fit.residuals[place])}});
  }
  if (!fit.leave_one_out) {
    fit.doubts.emplace_back("few-points",
                            "so few `points` cannot check one another; touch six or more");
  }
  if (const double error = std::max(fit.rms, fit.leave_one_out.value_or(0) / fit.pixel_size / 2);
      error > poor_calibration_rms) {
    fit.doubts.emplace_back(
        "poor-calibration",
        std::string("the points fit to no better than a pixel; ") +
            (is_lens_known ? "are they on one plane, and is `lens` that of this camera?"
                           : "if the lens distorts, give it as `lens`"));
  }
  fit.warnings = texts_of(fit.doubts);
}

}  // namespace
}  // namespace detail

CalibrationFit calibrate(const std::vector<TouchedPoint>& points,
                         const std::optional<Calibration>& lens, cv::Size picture_size) {
  using namespace detail;
  Calibration camera = lens.value_or(Calibration());
  if (!camera.picture_size.empty() && !picture_size.empty() &&
      picture_size != camera.picture_size) {
    throw InputError("the picture has another size than `lens` was made for");
  }
  camera.picture_size = picture_size.empty() ? camera.picture_size : picture_size;
  validate(camera);
  validate_points(points, camera);
  CalibrationFit fit = with_opencv([&] {
    CalibrationFit best = fit_without_outliers({camera, has_lens(camera)}, points);
    if (has_lens(camera) && best.leave_one_out) {
      // A homography takes up a robot's own errors of scale and squareness.
      constexpr double far_better = 0.7;
      CalibrationFit free = fit_without_outliers({camera, false}, points);
      if (free.outliers.size() <= best.outliers.size() &&
          free.leave_one_out.value_or(HUGE_VAL) < far_better * *best.leave_one_out) {
        return free;
      }
    }
    return best;
  });
  BoardView& view = fit.views.emplace_back();
  for (const TouchedPoint& point : points) {
    view.corners.push_back(point.pixel);
    view.fitted.push_back(fit.calibration.to_picture(point.on_plane));
    fit.residuals.push_back(residual_of(fit.calibration, point));
  }
  const Point middle = Box::around(view.corners).centre();
  fit.pixel_size =
      pixel_size_of(fit.calibration, camera.picture_size.empty()
                                         ? cv::Size(cvRound(2 * middle.x), cvRound(2 * middle.y))
                                         : camera.picture_size);
  fit.doubts = camera.doubts;
  add_doubts(fit, has_lens(camera));
  return fit;
}

}  // namespace contourmatch
