#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>

#include "peers/rivals.hpp"

namespace contourmatch::tools::peers {
namespace {

/// Smaller holes are noise.
constexpr double least_hole_area = 16;

Path cloud_of(const Contours& contours) {
  Path points;
  for (const Path& ring : contours.polygon().rings) {
    points.insert(points.end(), ring.begin(), ring.end());
  }
  return points;
}

/// The centroid and the principal axis of the part less its holes.
Pose frame_of_moments(const Contours& contours) {
  cv::Moments sum = cv::moments(contours.outer);
  for (const std::vector<cv::Point>& hole : contours.holes) {
    const cv::Moments part = cv::moments(hole);
    sum = cv::Moments(sum.m00 - part.m00, sum.m10 - part.m10, sum.m01 - part.m01,
                      sum.m20 - part.m20, sum.m11 - part.m11, sum.m02 - part.m02, 0, 0, 0, 0);
  }
  const double degrees = std::atan2(2 * sum.mu11, sum.mu20 - sum.mu02) * (90 / std::numbers::pi);
  return Pose::from_degrees(degrees, {sum.m10 / sum.m00, sum.m01 / sum.m00});
}

Pose frame_of_rectangle(const Contours& contours) {
  const cv::RotatedRect box = cv::minAreaRect(contours.outer);
  return Pose::from_degrees(box.angle, {box.center.x, box.center.y});
}

/// A frame fixes the angle only up to one of `turns` equal turns; the outlines choose among them.
Pose pose_by_frames(const cv::Mat1b& moving, const cv::Mat1b& fixed,
                    Pose (&frame_of)(const Contours&), int turns) {
  const Contours from = otsu_contours(moving);
  const Contours to = otsu_contours(fixed);
  const Pose into_frame = frame_of(from).inverse();
  const Pose out_of_frame = frame_of(to);
  std::vector<Pose> poses(turns);
  for (int turn = 0; turn < turns; ++turn) {
    poses[turn] = out_of_frame * Pose::from_degrees(360.0 * turn / turns) * into_frame;
  }
  return best_of(poses, cloud_of(from), cloud_of(to));
}

struct Template {
  cv::Mat1b pixels;
  Pose to_picture;
};

/// The part's box, with little of the ground: that would cost time, and its uneven light would
/// pull.
Template cut_out(const cv::Mat1b& picture, cv::Rect box) {
  constexpr int margin = 8;
  box = (box - cv::Point(margin, margin) + cv::Size(2 * margin, 2 * margin)) &
        cv::Rect({}, picture.size());
  return {picture(box), Pose::from_degrees(0, {1.0 * box.x, 1.0 * box.y})};
}

Template quarter_turned(const Template& part) {
  Template turned{{}, part.to_picture * Pose{0, 1, 0, -1, 0, part.pixels.rows - 1.0}};
  cv::rotate(part.pixels, turned.pixels, cv::ROTATE_90_CLOCKWISE);
  return turned;
}

}  // namespace

Polygon Contours::polygon() const {
  Polygon result;
  const auto add = [&](const std::vector<cv::Point>& pixels) {
    Path& ring = result.rings.emplace_back(pixels.size());
    std::ranges::transform(pixels, ring.begin(), [](cv::Point2d pixel) {
      return Point{pixel.x, pixel.y};
    });
  };
  add(outer);
  std::ranges::for_each(holes, add);
  return result;
}

Contours otsu_contours(const cv::Mat1b& picture) {
  cv::Mat1b mask;
  cv::threshold(picture, mask, 0, 255, cv::THRESH_OTSU);
  if (2 * cv::countNonZero(mask.row(0)) > mask.cols) {
    cv::bitwise_not(mask, mask);
  }
  std::vector<std::vector<cv::Point>> rings;
  std::vector<cv::Vec4i> hierarchy;
  cv::findContours(mask, rings, hierarchy, cv::RETR_CCOMP, cv::CHAIN_APPROX_NONE);
  if (rings.empty()) {
    throw InputError("Otsu's threshold left nothing of a picture");
  }
  const auto largest = std::ranges::max_element(
      rings, {}, [](const std::vector<cv::Point>& ring) { return cv::contourArea(ring); });
  Contours contours{std::move(*largest)};
  for (int hole = hierarchy[largest - rings.begin()][2]; hole >= 0; hole = hierarchy[hole][0]) {
    if (cv::contourArea(rings[hole]) >= least_hole_area) {
      contours.holes.push_back(std::move(rings[hole]));
    }
  }
  return contours;
}

Pose pose_by_moments(const cv::Mat1b& moving, const cv::Mat1b& fixed) {
  return pose_by_frames(moving, fixed, frame_of_moments, 2);
}

Pose pose_by_min_area_rect(const cv::Mat1b& moving, const cv::Mat1b& fixed) {
  return pose_by_frames(moving, fixed, frame_of_rectangle, 4);
}

Pose pose_by_icp(const cv::Mat1b& moving, const cv::Mat1b& fixed) {
  return icp_from_36_starts(cloud_of(otsu_contours(moving)), cloud_of(otsu_contours(fixed)), true);
}

Pose pose_by_ecc(const cv::Mat1b& moving, const cv::Mat1b& fixed) {
  const Contours from = otsu_contours(moving);
  const Pose start = icp_from_36_starts(cloud_of(from), cloud_of(otsu_contours(fixed)), false);

  Template part = cut_out(moving, cv::boundingRect(from.outer));
  // ECC reads the angle back by its sine, which fails past 90°. Quarter turns lose nothing.
  while (std::abs((start * part.to_picture).angle_deg()) > 45.5) {
    part = quarter_turned(part);
  }
  const Pose guess = start * part.to_picture;
  cv::Mat1f warp(
      cv::Matx23f(cv::Matx23d(guess.xx, guess.xy, guess.tx, guess.yx, guess.yy, guess.ty)));
  const cv::TermCriteria stop(cv::TermCriteria::COUNT | cv::TermCriteria::EPS, 50, 1e-6);
  try {
    cv::findTransformECC(part.pixels, fixed, warp, cv::MOTION_EUCLIDEAN, stop);
  } catch (const cv::Exception&) {
    return start;  // ECC throws where it does not converge.
  }
  return Pose{warp(0, 0), warp(0, 1), warp(0, 2), warp(1, 0), warp(1, 1), warp(1, 2)} *
         part.to_picture.inverse();
}

}  // namespace contourmatch::tools::peers
