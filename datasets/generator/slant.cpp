// Flat things seen at a slant.
#include <numbers>
#include <opencv2/imgproc.hpp>

#include "synthetic.hpp"

namespace contourmatch::synthetic {

Homography random_view(double degrees, double distance, Point place, cv::RNG& random) {
  const double tilt = degrees * std::numbers::pi / 180;
  const Homography slant{{{{1, 0, 0}, {0, std::cos(tilt), 0}, {0, std::sin(tilt) / distance, 1}}}};
  const Pose turn = Pose::from_degrees(random.uniform(0.0, 360.0));
  return Homography::from(Pose::from_degrees(random.uniform(0.0, 360.0), place)) * slant *
         Homography::from(turn);
}

cv::Mat1b render_mural(cv::Size size, cv::RNG& random) {
  constexpr int pixels_per_blob = 500;
  cv::Mat1b wall(size, 128);
  for (int i = 0; i < size.area() / pixels_per_blob; ++i) {
    const double radius = random.uniform(8.0, 45.0);
    const Shape part = blob(radius, random);
    const Pose pose = random_pose(size, 0, random);
    std::vector<cv::Point> ring;
    for (const Point vertex : part.polygons[0].rings[0]) {
      ring.emplace_back(cvRound((pose * vertex).x), cvRound((pose * vertex).y));
    }
    cv::fillPoly(wall, std::vector<std::vector<cv::Point>>{ring}, random.uniform(20, 236),
                 cv::LINE_AA);
  }
  return wall;
}

cv::Mat1b photograph(const cv::Mat1b& picture, const Homography& view, cv::Size size,
                     cv::RNG& random) {
  const auto [x, y, depth] = (Homography::from({2, 0, 0.5, 0, 2, 0.5}) * view).rows;
  cv::Mat1b large;
  cv::warpPerspective(picture, large,
                      cv::Matx33d(x[0], x[1], x[2], y[0], y[1], y[2], depth[0], depth[1], depth[2]),
                      size * 2, cv::INTER_LINEAR, cv::BORDER_CONSTANT, 128);
  cv::Mat1b seen;
  cv::resize(large, seen, size, 0, 0, cv::INTER_AREA);
  cv::GaussianBlur(seen, seen, {}, 0.6);
  cv::Mat1s noise(size);
  random.fill(noise, cv::RNG::NORMAL, 0, 3);
  cv::add(seen, noise, seen, cv::noArray(), CV_8U);
  return seen;
}

}  // namespace contourmatch::synthetic
