#include "edges/pyramid.hpp"

#include <opencv2/imgproc.hpp>

#include "edges/caliper.hpp"
#include "edges/canny.hpp"

namespace contourmatch::detail {
namespace {

/// A level with a shorter side has no room for a caliper.
constexpr int shortest_side = 5;

cv::Mat1b halved(const cv::Mat1b& plane) {
  cv::Mat1b half;
  cv::pyrDown(plane, half, {}, cv::BORDER_REPLICATE);
  return half;
}

/// Halving blurs a thin cut-out, and its edges move outward. So a pixel counts from this opacity.
constexpr int least_opacity = 64;

class GaussianPyramid final : public Pyramid {
 public:
  GaussianPyramid(cv::Mat1b plane, cv::Mat1b opacity, Point origin, double pitch) {
    constexpr std::size_t usual_levels = 10;
    planes_.reserve(usual_levels);
    masks_.reserve(usual_levels);
    while (true) {
      planes_.push_back(plane);
      masks_.push_back(opacity.empty() ? opacity : cv::Mat1b(opacity > least_opacity));
      Raster& raster = rasters_.emplace_back(raster_of(plane));
      raster.origin = origin;
      raster.pitch = pitch;
      if (std::min(plane.rows, plane.cols) < 2 * shortest_side) {
        break;
      }
      plane = halved(plane);
      opacity = opacity.empty() ? opacity : halved(opacity);
      pitch *= 2;
    }
  }

  std::span<const Raster> levels() const override { return rasters_; }

  TracedEdges trace_edges(std::size_t level) const override {
    const Raster& raster = rasters_[level];
    TracedEdges edges = canny_chains(planes_[level], masks_[level]);
    for_each_chain(edges, [&](EdgeChain& chain) {
      for (Edgel& edgel : chain) {
        edgel.point = raster.origin + raster.pitch * edgel.point;
      }
    });
    return edges;
  }

  void measure(std::size_t level, const Caliper& caliper, std::span<Edgel> edgels) const override {
    const Raster raster = rasters_[level];
    for (Edgel& edgel : edgels) {
      edgel.point = raster.to_pixels(edgel.point);
      edgel = measure_edge(raster, caliper, edgel);
      edgel.point = raster.origin + raster.pitch * edgel.point;
    }
  }

  bool is_opaque(std::size_t level, Point point) const override {
    const cv::Mat1b& mask = masks_[level];
    const Point place = rasters_[level].to_pixels(point);
    const cv::Point pixel(cvRound(place.x), cvRound(place.y));
    return cv::Rect({}, planes_[level].size()).contains(pixel) &&
           (mask.empty() || mask(pixel) != 0);
  }

 private:
  std::vector<cv::Mat1b> planes_;
  std::vector<cv::Mat1b> masks_;
  std::vector<Raster> rasters_;
};

}  // namespace

std::unique_ptr<const Pyramid> build_pyramid(const cv::Mat1b& plane, const cv::Mat1b& opaque,
                                             Point origin, double pitch) {
  return std::make_unique<GaussianPyramid>(plane, opaque, origin, pitch);
}

}  // namespace contourmatch::detail
