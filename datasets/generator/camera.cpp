#include <numbers>
#include <opencv2/imgproc.hpp>

#include "synthetic.hpp"

namespace contourmatch::synthetic {

Calibration wide_camera(Point tilt, Point offset) {
  const Point a = std::numbers::pi / 180 * tilt;
  const cv::Matx33d about_x(1, 0, 0, 0, std::cos(a.x), -std::sin(a.x), 0, std::sin(a.x),
                            std::cos(a.x));
  const cv::Matx33d about_y(std::cos(a.y), 0, std::sin(a.y), 0, 1, 0, -std::sin(a.y), 0,
                            std::cos(a.y));
  const cv::Matx33d centred(1, 0, -80, 0, 1, -50, 0, 0, 0);
  const cv::Matx33d shift(0, 0, offset.x, 0, 0, offset.y, 0, 0, 420);
  return {{720, 0, 405, 0, 718, 294, 0, 0, 1},
          {-0.25, 0.08, 0.0006, -0.0004},
          false,
          {800, 600},
          about_x * about_y * centred + shift};
}

Calibration phone_camera(Point tilt, double turn_degrees) {
  Calibration camera = wide_camera(tilt, {});
  const Pose turn = Pose::from_degrees(turn_degrees, {80, 50});
  camera.camera_matrix = {640, 0, 399.5, 0, 640, 299.5, 0, 0, 1};
  camera.distortion.clear();
  camera.plane = camera.plane.value_or(cv::Matx33d()) *
                 cv::Matx33d(turn.xx, turn.xy, turn.tx, turn.yx, turn.yy, turn.ty, 0, 0, 1);
  return camera;
}

Shape chessboard(double square) {
  const auto box = [&](double x, double y, double width, double height) {
    return Path{square * Point{x, y}, square * Point{x + width, y},
                square * Point{x + width, y + height}, square * Point{x, y + height}};
  };
  Polygon sheet{{box(-1.75, -1.75, 11.5, 8.5)}};
  for (int row = -1; row < 6; ++row) {
    for (int column = row % 2 == 0 ? 0 : -1; column < 9; column += 2) {
      sheet.rings.push_back(box(column, row, 1, 1));
    }
  }
  return {{sheet}};
}

cv::Mat3b render_desk(const Calibration& camera, const Shape& part, cv::RNG& random) {
  const cv::Size size = camera.picture_size;
  const Shape sheet =
      Shape::from_ring({{-148.5, -105}, {148.5, -105}, {148.5, 105}, {-148.5, 105}});
  const cv::Mat1f paper = coverage(seen_by(camera, sheet), size);
  const cv::Mat1f tool = coverage(seen_by(camera, part), size);
  cv::Mat1f grain(size.height / 3, size.width / 40);
  random.fill(grain, cv::RNG::NORMAL, 1, 0.05);
  cv::resize(grain, grain, size, 0, 0, cv::INTER_CUBIC);
  cv::Mat3f scene(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      cv::Vec3f colour = grain(y, x) * cv::Vec3f(85, 130, 175);
      colour += paper(y, x) * (cv::Vec3f(228, 233, 236) - colour);
      colour += tool(y, x) * (cv::Vec3f(75, 55, 45) - colour);
      scene(y, x) = (1 - 0.15 * x / size.width) * colour +
                    cv::Vec3f::all(static_cast<float>(random.gaussian(4)));
    }
  }
  cv::GaussianBlur(scene, scene, {}, 0.7);
  return scene;
}

Shape seen_by(const Calibration& camera, Shape shape) {
  for (Polygon& polygon : shape.polygons) {
    for (Path& ring : polygon.rings) {
      Path bent;
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Point edge = ring[(i + 1) % ring.size()] - ring[i];
        const int steps = cvCeil(norm(edge));
        for (int step = 0; step < steps; ++step) {
          bent.push_back(camera.to_picture(ring[i] + 1.0 * step / steps * edge));
        }
      }
      ring = std::move(bent);
    }
  }
  return shape;
}

}  // namespace contourmatch::synthetic
