#pragma once

#include "contourmatch/homography.hpp"
#include "support/picture_data.hpp"

namespace contourmatch::detail {

/// See Picture::Data::warped. What `source` does not show is out of view.
std::unique_ptr<const Pyramid> build_warped_pyramid(const Pyramid& source, const Homography& warp,
                                                    Point centre, double reach, double pitch);

}  // namespace contourmatch::detail
