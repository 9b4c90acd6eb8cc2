#pragma once

#include "segment/objects.hpp"
#include "trace/edge_plane.hpp"

namespace contourmatch::detail {

/// The object at full size, as the share of each pixel that it covers. Along the outline that is
/// the pixel's place between the two sides' colours there, so each stretch is seen on the plane
/// that shows it best. Where the sides are alike or restless, the object's mask stands.
EdgePlane matte_of(const cv::Mat& photograph, const Object& object);

}  // namespace contourmatch::detail
