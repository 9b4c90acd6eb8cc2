#include <numbers>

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
