// The camera models of OpenCV: Brown's and its rational form, and Kannala and Brandt's fisheye.
#include "camera/projection.hpp"

#include <algorithm>
#include <opencv2/core.hpp>

#include "contourmatch/convex_polygon.hpp"

namespace contourmatch {
namespace detail {
namespace {

Point through(const cv::Matx33d& homography, Point point) {
  const cv::Vec3d image = homography * cv::Vec3d(point.x, point.y, 1);
  return Point{image[0], image[1]} / image[2];
}

template <typename Map>
Pose linearised(const Map& map, Point at, double step) {
  const Point image = map(at);
  const Point along_x = (map(at + Point{step, 0}) - image) / step;
  const Point along_y = (map(at + Point{0, step}) - image) / step;
  const Point shift = image - at.x * along_x - at.y * along_y;
  return {along_x.x, along_y.x, shift.x, along_x.y, along_y.y, shift.y};
}

}  // namespace

void validate(const Calibration& calibration) {
  const cv::Matx33d& matrix = calibration.camera_matrix;
  if (!cv::checkRange(matrix) || !(matrix(0, 0) > 0 && matrix(1, 1) > 0) || matrix(2, 0) != 0 ||
      matrix(2, 1) != 0) {
    throw InputError(
        "the camera matrix must be (fx, 0, cx; 0, fy, cy; 0, 0, 1) by rows, with positive focal "
        "lengths");
  }
  const std::size_t most = calibration.is_fisheye ? 4 : 12;
  for (std::size_t i = 0; i < calibration.distortion.size(); ++i) {
    if (!std::isfinite(calibration.distortion[i]) ||
        (i >= most && calibration.distortion[i] != 0)) {
      throw InputError("the distortion must be at most " + std::to_string(most) +
                       " finite numbers; a tilted sensor is not supported");
    }
  }
  if (calibration.plane &&
      !(cv::checkRange(*calibration.plane) && cv::determinant(*calibration.plane) != 0)) {
    throw InputError("the plane's homography is singular; calibrate again");
  }
  if (!std::ranges::all_of(calibration.fitted_region,
                           [](Point pixel) { return norm(pixel) < 1e9; })) {
    throw InputError("the fitted region is not made of pixels; calibrate again");
  }
}

std::optional<Calibration> camera_of(const ExtractOptions& options) {
  std::optional<Calibration> camera = options.calibration;
  if (camera && !camera->plane) {
    camera->plane =
        (cv::Matx33d::diag({options.pixel_size.x, options.pixel_size.y, 1}) * camera->camera_matrix)
            .inv();
  }
  return camera;
}

bool has_mirrored_plane(const Calibration& calibration) {
  return calibration.plane && cv::determinant(*calibration.plane) < 0;
}

Calibration raised(Calibration calibration, double height) {
  if (!calibration.plane || !has_lens(calibration)) {
    throw OptionError(
        "`height` needs a plane and the camera's focal length: give a `calibration` that was made "
        "with boards or a `lens`, or `sheet` with `lens` or a JPEG that has it in its EXIF data");
  }
  cv::Matx33d& plane = *calibration.plane;
  const cv::Vec3d along_x = plane * cv::Vec3d(1, 0, 0);
  const cv::Vec3d along_y = plane * cv::Vec3d(0, 1, 0);
  const cv::Vec3d normal = cv::normalize(along_x.cross(along_y));
  const double unit = std::sqrt(cv::norm(along_x) * cv::norm(along_y));
  const double depth = normal.dot(plane * cv::Vec3d(0, 0, 1)) / unit;  // Of the plane, signed.
  if (!(std::abs(height) < 0.9 * std::abs(depth))) {
    throw OptionError("`height` must be well under the camera's own, which is " +
                      std::to_string(std::lround(std::abs(depth))));
  }
  for (int row = 0; row < 3; ++row) {
    plane(row, 2) -= std::copysign(1, depth) * height * unit * normal[row];
  }
  return calibration;
}

std::optional<Warning> doubt_about_reach(const Calibration& calibration, const Shape& shape) {
  // Of the region's size. A lens's error grows with a high power of the distance beyond it.
  constexpr double safe_reach = 0.08;
  if (calibration.fitted_region.empty()) {
    return std::nullopt;
  }
  const ConvexPolygon region = ConvexPolygon(calibration.fitted_region);
  const double margin = safe_reach * norm(Box::around(region.vertices()).size());
  Path pixels;
  for_each_vertex(shape, [&](Point vertex) { pixels.push_back(calibration.to_picture(vertex)); });
  if (pixels.empty() || distance(ConvexPolygon(pixels), region).a_to_b <= margin) {
    return std::nullopt;
  }
  return Warning("outside-calibration",
                 "a part lies beyond the region that `calibration` was fitted on, where it may be "
                 "far off; calibrate with boards or points that reach there");
}

Point distort(const Calibration& lens, Point ray) {
  const auto k = [&](std::size_t i) { return i < lens.distortion.size() ? lens.distortion[i] : 0; };
  const double r2 = squared_norm(ray);
  Point bent = ray;
  if (!lens.is_fisheye) {
    const double radial =
        (1 + r2 * (k(0) + r2 * (k(1) + r2 * k(4)))) / (1 + r2 * (k(5) + r2 * (k(6) + r2 * k(7))));
    bent = (radial + 2 * dot(ray, {k(3), k(2)})) * ray +
           r2 * Point{k(3) + k(8) + r2 * k(9), k(2) + k(10) + r2 * k(11)};
  } else if (r2 > 0) {
    const double angle = std::atan(std::sqrt(r2));
    const double a2 = angle * angle;
    bent = angle * (1 + a2 * (k(0) + a2 * (k(1) + a2 * (k(2) + a2 * k(3))))) / std::sqrt(r2) * ray;
  }
  const cv::Matx33d& m = lens.camera_matrix;
  return Pose{m(0, 0), m(0, 1), m(0, 2), 0, m(1, 1), m(1, 2)} * bent;
}

std::optional<Point> undistort(const Calibration& lens, Point pixel) {
  if (!has_lens(lens) && std::ranges::all_of(lens.distortion, [](double k) { return k == 0; })) {
    return pixel;
  }
  constexpr int most_steps = 50;
  constexpr double exact = 1e-8;
  // From the axis, and in short steps, so as not to jump past where the polynomial folds back.
  Point ray;
  for (int step = 0; step < most_steps; ++step) {
    const Pose near = linearised([&](Point at) { return distort(lens, at); }, ray, 1e-7);
    const Point miss = pixel - distort(lens, ray);
    if (near.mirrored()) {
      break;
    }
    if (norm(miss) < exact) {
      return ray;
    }
    const Point change = near.inverse() * pixel - ray;
    ray += std::min(1.0, 0.4 * (1 + squared_norm(ray)) / norm(change)) * change;
  }
  return std::nullopt;
}

std::optional<Point> try_to_plane(const Calibration& calibration, Point pixel) {
  const std::optional<Point> ray = undistort(calibration, pixel);
  if (!ray) {
    return std::nullopt;
  }
  const cv::Matx33d map = calibration.plane ? calibration.plane->inv() : calibration.camera_matrix;
  const bool is_ahead = (map * cv::Vec3d(ray->x, ray->y, 1))[2] > 0;
  return is_ahead ? std::optional(through(map, *ray)) : std::nullopt;
}

Pose tangent_map(const Calibration& calibration, Point on_plane, double step) {
  return linearised([&](Point at) { return calibration.to_picture(at); }, on_plane, step / 100);
}

double pixel_size_of(const Calibration& calibration, cv::Size picture) {
  const Point middle{picture.width / 2.0, picture.height / 2.0};
  return norm(calibration.to_plane(middle + Point{0, 1}) - calibration.to_plane(middle));
}

Box plane_view(const Calibration& calibration, cv::Rect pixels) {
  constexpr int steps = 16;
  const Point middle{pixels.x + pixels.width / 2.0, pixels.y + pixels.height / 2.0};
  const Point centre = calibration.to_plane(middle);
  const double reach =
      std::hypot(pixels.width, pixels.height) *
      linearised([&](Point at) { return calibration.to_plane(at); }, middle, 1).scale();
  Path seen{centre};
  for (int row = 0; row <= steps; ++row) {
    for (int column = 0; column <= steps; ++column) {
      const Point pixel{pixels.x + 1.0 * column * pixels.width / steps,
                        pixels.y + 1.0 * row * pixels.height / steps};
      if (const std::optional<Point> point = try_to_plane(calibration, pixel)) {
        seen.push_back(centre + std::min(1.0, reach / norm(*point - centre)) * (*point - centre));
      }
    }
  }
  return Box::around(seen);
}

}  // namespace detail

Point Calibration::to_picture(Point on_plane) const {
  const cv::Matx33d& m = camera_matrix;
  return detail::distort(
      *this, plane ? detail::through(*plane, on_plane)
                   : Pose{m(0, 0), m(0, 1), m(0, 2), 0, m(1, 1), m(1, 2)}.inverse() * on_plane);
}

Point Calibration::to_plane(Point pixel) const {
  if (const std::optional<Point> point = detail::try_to_plane(*this, pixel)) {
    return *point;
  }
  throw InputError("`calibration` has no point of the plane for the pixel (" +
                   std::to_string(std::lround(pixel.x)) + ", " +
                   std::to_string(std::lround(pixel.y)) +
                   "); calibrate with boards that reach there, or leave it out with `roi`");
}

}  // namespace contourmatch
