#include "paper/paper_plane.hpp"

#include "camera/projection.hpp"
#include "files/outlines/text.hpp"
#include "opencv_geometry.hpp"
#include "support/figure.hpp"

namespace contourmatch::detail {
namespace {

/// Of the ratio of a sheet's sides, and of its corners in radians: what a curl, and a principal
/// point off the middle, leave. A4 and letter differ by nine times this.
constexpr double shape_noise = 0.01;

cv::Matx33d homography_onto(const std::array<Point, 4>& corners, PaperSize size) {
  const std::array<cv::Point2f, 4> square{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  std::array<cv::Point2f, 4> seen;
  std::ranges::transform(corners, seen.begin(), [](Point p) { return cv::Point2d(p.x, p.y); });
  return cv::Matx33d(cv::getPerspectiveTransform(square.data(), seen.data())) *
         cv::Matx33d::diag({1 / size.width, 1 / size.height, 1});
}

/// A camera sees a plane's axes as long as each other, and square (Zhang and He, 2007). This is the
/// chi-square of that.
double misfit_through(const cv::Matx33d& camera_matrix, const cv::Matx33d& homography) {
  const cv::Matx33d plane = camera_matrix.inv() * homography;
  const cv::Vec3d x = plane * cv::Vec3d(1, 0, 0);
  const cv::Vec3d y = plane * cv::Vec3d(0, 1, 0);
  const Point error{std::log(cv::norm(x) / cv::norm(y)), x.dot(y) / (cv::norm(x) * cv::norm(y))};
  return squared_norm(error / shape_noise);
}

/// An unknown lens is given the focal length that suits best, at a cost for an unusual one.
double misfit_of(const cv::Matx33d& homography, const Calibration& lens) {
  constexpr double usual_focal_length = 0.8;  // Of the picture's longer side, for a phone.
  constexpr double log_spread = 0.6;
  if (has_lens(lens)) {
    return misfit_through(lens.camera_matrix, homography);
  }
  const cv::Size size = lens.picture_size;
  double least = HUGE_VAL;
  for (int step = -150; step <= 400; ++step) {
    const double deviations = step / 100.0;
    const double focal_length =
        usual_focal_length * std::max(size.width, size.height) * std::exp(deviations * log_spread);
    const cv::Matx33d matrix(focal_length, 0, size.width / 2.0, 0, focal_length, size.height / 2.0,
                             0, 0, 1);
    least = std::min(least, misfit_through(matrix, homography) + deviations * deviations);
  }
  return least;
}

std::optional<Warning> doubt_about_bows(const PaperSides& sides, const Calibration& camera) {
  constexpr double most_bow = 0.002;  // Of a side: 0.6 mm on A4, which moves a part's edge as far.
  constexpr double least_pixels = 0.5;
  const double bow =
      std::abs(std::ranges::max(sides.bows, {}, [](double one) { return std::abs(one); }));
  const double side = norm(sides.corners[2] - sides.corners[0]) * 0.8;
  if (bow < std::max(most_bow * side, least_pixels)) {
    return std::nullopt;
  }
  return Warning("sheet-bowed", "a side of the `sheet` bows by " + figure(bow, 2) +
                                    " px, so lengths may be off by as much; flatten the paper" +
                                    (has_lens(camera) ? "" : ", or give the camera's `lens`"));
}

}  // namespace

Calibration plane_of_paper(const PaperSides& sides, PaperSize size, Calibration lens) {
  constexpr double unlikely = 12;  // A chi-square.
  constexpr double beyond_doubt = 4;
  std::array corners = sides.corners;
  const auto rightward = [&](std::size_t i) {
    const Point along = corners[(i + 1) % 4] - corners[i];
    return along.x / norm(along);
  };
  const std::size_t top = std::ranges::max(std::array<std::size_t, 4>{0, 1, 2, 3}, {}, rightward);
  std::rotate(corners.begin(), corners.begin() + top, corners.end());
  const std::array ways{homography_onto(corners, size),
                        homography_onto(corners, {size.height, size.width})};
  const std::array misfits{misfit_of(ways[0], lens), misfit_of(ways[1], lens)};
  const bool is_square = std::abs(std::log(size.width / size.height)) < shape_noise;
  if (std::min(misfits[0], misfits[1]) > unlikely) {
    lens.doubts.emplace_back(
        "sheet-size",
        "the paper's sides do not suit the size that `sheet` gives; check that, "
        "and that the whole sheet lies flat in an uncropped picture");
  } else if (!is_square && std::abs(misfits[0] - misfits[1]) < beyond_doubt) {
    lens.doubts.emplace_back(
        "sheet-size",
        "from this slant, either side of the `sheet` may be the long one; take "
        "the picture from above, or give the camera's `lens`");
  }
  if (const std::optional<Warning> doubt = doubt_about_bows(sides, lens)) {
    lens.doubts.push_back(*doubt);
  }
  lens.plane = lens.camera_matrix.inv() * ways[misfits[1] < misfits[0] ? 1 : 0];
  return lens;
}

}  // namespace contourmatch::detail

contourmatch::PaperSize contourmatch::paper_size(std::string_view name) {
  const std::string word = detail::lower_case(name);
  for (const auto& [known, size] : {std::pair<std::string_view, PaperSize>{"a4", {297, 210}},
                                    {"a3", {420, 297}},
                                    {"letter", {279.4, 215.9}}}) {
    if (word == known) {
      return size;
    }
  }
  const std::size_t times = word.find('x');
  const std::optional<double> width = detail::parse_number(word.substr(0, times));
  const std::optional<double> height = detail::parse_number(word.substr(times + 1));
  if (times == std::string::npos || !width || !height) {
    throw OptionError("`sheet` is " + detail::excerpt(name) +
                      "; give a4, a3, letter, or millimetres as in 297x210");
  }
  return {*width, *height};
}
