#pragma once

#include "image/viewport.hpp"
#include "trace/edge_plane.hpp"

namespace contourmatch::detail {

/// A reduced mask at the photograph's full size, as the share of each pixel that the part covers.
/// Along the outline that is the pixel's place between the two sides' colours there, so each
/// stretch is seen on the plane that shows it best. Where the sides are alike or restless, the mask
/// stands. `colour` has the viewport's opponent colours.
EdgePlane matte_of(const cv::Mat& photograph, const Viewport& viewport, const cv::Mat3f& colour,
                   const cv::Mat1b& mask);

}  // namespace contourmatch::detail
