// What a user would run instead of contourmatch, each written as its keenest user would write it.
#pragma once

#include <functional>
#include <opencv2/core/mat.hpp>
#include <string>
#include <vector>

#include "contourmatch/shape.hpp"

namespace contourmatch::tools::peers {

/// The Hausdorff distance between two rings, already converted to the rival's own types.
using PreparedDistance = std::function<double()>;

/// GEOSHausdorffDistance: from the vertices of each ring to the edges of the other.
PreparedDistance geos_hausdorff(const Path& a, const Path& b);
/// discrete_hausdorff_distance, both ways: from vertices to vertices.
PreparedDistance boost_hausdorff(const Path& a, const Path& b);
/// The same as GEOS measures, through R-trees of the edges that each call builds.
PreparedDistance boost_indexed_hausdorff(const Path& a, const Path& b);

/// Point-to-point ICP on a k-d tree, from 36 turns about the centroids, with 200 of the moving
/// points and up to 20 rounds each. With `polish`, the best goes on with all points.
Pose icp_from_36_starts(const Path& moving, const Path& fixed, bool polish);

/// Of the poses, the one that leaves the least sum of squares from 200 moving points to the fixed.
Pose best_of(const std::vector<Pose>& poses, const Path& moving, const Path& fixed);

/// The largest part of a picture, by Otsu's threshold and cv::findContours.
struct Contours {
  /// Through the centres of the pixels.
  Polygon polygon() const;

  std::vector<cv::Point> outer;
  std::vector<std::vector<cv::Point>> holes;
};
Contours otsu_contours(const cv::Mat1b& picture);

// From two pictures to the pose.
Pose pose_by_moments(const cv::Mat1b& moving, const cv::Mat1b& fixed);
Pose pose_by_min_area_rect(const cv::Mat1b& moving, const cv::Mat1b& fixed);
Pose pose_by_icp(const cv::Mat1b& moving, const cv::Mat1b& fixed);
/// cv::findTransformECC on the grey levels, from the pose of ICP, as it has no search of its own.
Pose pose_by_ecc(const cv::Mat1b& moving, const cv::Mat1b& fixed);

std::string geos_version();
std::string boost_version();
std::string nanoflann_version();

}  // namespace contourmatch::tools::peers
