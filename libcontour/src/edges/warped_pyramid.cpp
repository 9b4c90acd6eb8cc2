#include "edges/warped_pyramid.hpp"

#include <opencv2/imgproc.hpp>

#include "edges/pyramid.hpp"
#include "shape/box.hpp"

namespace contourmatch::detail {
namespace {

/// The coarsest level that has all the detail of this pitch.
const Raster& raster_for(const Pyramid& pyramid, double pitch) {
  const std::span levels = pyramid.levels();
  std::size_t level = 0;
  while (level + 1 < levels.size() && levels[level + 1].pitch < 1.2 * pitch) {
    ++level;
  }
  return levels[level];
}

Pose place_of_pixels(Point origin, double pitch) {
  return {pitch, 0, origin.x, 0, pitch, origin.y};
}

class WarpedPyramid final : public Pyramid {
 public:
  WarpedPyramid(const Pyramid& source, const Homography& warp, Point centre, double reach,
                double pitch)
      : warp_(warp) {
    const Raster& whole = source.levels()[0];
    view_ =
        Box::from_corner(whole.origin, whole.pitch * Point{whole.width - 1.0, whole.height - 1.0});
    const Raster& raster = raster_for(source, pitch);
    const int half = cvCeil(reach / pitch);
    const Point origin = centre - half * Point{pitch, pitch};
    const Homography to_source =
        Homography::from(place_of_pixels(raster.origin, raster.pitch).inverse()) * warp *
        Homography::from(place_of_pixels(origin, pitch));
    const auto& [x, y, depth] = to_source.rows;
    // NOLINTNEXTLINE(*-const-cast): OpenCV has no constant view, and only reads this.
    const cv::Mat1b pixels(raster.height, raster.width, const_cast<std::uint8_t*>(raster.pixels),
                           raster.stride);
    cv::Mat1b square;
    cv::warpPerspective(
        pixels, square,
        cv::Matx33d(x[0], x[1], x[2], y[0], y[1], y[2], depth[0], depth[1], depth[2]),
        {2 * half + 1, 2 * half + 1}, cv::INTER_LINEAR | cv::WARP_INVERSE_MAP,
        cv::BORDER_REPLICATE);
    warped_ = build_pyramid(square, {}, origin, pitch);
  }

  std::span<const Raster> levels() const override { return warped_->levels(); }

  TracedEdges trace_edges(std::size_t level) const override { return warped_->trace_edges(level); }

  void measure(std::size_t level, const Caliper& caliper, std::span<Edgel> edgels) const override {
    for (Edgel& edgel : edgels) {
      if (view_.contains(warp_ * edgel.point)) {
        warped_->measure(level, caliper, {&edgel, 1});
      } else {
        edgel.contrast = out_of_view;
      }
    }
  }

  bool is_opaque(std::size_t level, Point point) const override {
    return view_.contains(warp_ * point) && warped_->is_opaque(level, point);
  }

 private:
  Homography warp_;
  Box view_;
  std::unique_ptr<const Pyramid> warped_;
};

}  // namespace

std::unique_ptr<const Pyramid> build_warped_pyramid(const Pyramid& source, const Homography& warp,
                                                    Point centre, double reach, double pitch) {
  return std::make_unique<WarpedPyramid>(source, warp, centre, reach, pitch);
}

}  // namespace contourmatch::detail
