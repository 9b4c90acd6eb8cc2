#include "edges/calibrated_pyramid.hpp"

#include <opencv2/imgproc.hpp>

#include "camera/projection.hpp"
#include "edges/caliper.hpp"
#include "edges/canny.hpp"
#include "edges/pyramid.hpp"

namespace contourmatch::detail {
namespace {

/// A normal goes the opposite way to a point, by the transpose.
Point pulled_back(const Pose& map, Point normal) {
  const Point pulled{map.xx * normal.x + map.yx * normal.y, map.xy * normal.x + map.yy * normal.y};
  return pulled / norm(pulled);
}

class CalibratedPyramid final : public Pyramid {
 public:
  CalibratedPyramid(const cv::Mat1b& pixels, const cv::Mat1b& opaque, cv::Point corner,
                    const Calibration& calibration)
      : calibration_(calibration),
        pixels_(pixels),
        opaque_(opaque),
        corner_{1.0 * corner.x, 1.0 * corner.y},
        pitch_(pixel_size_of(calibration, pixels.size() + cv::Size(2 * corner))) {
    const Box view = plane_view(calibration, {corner, pixels.size()});
    const cv::Size size(cvCeil(view.size().x / pitch_), cvCeil(view.size().y / pitch_));
    rectified_ = build_pyramid(
        rectify(pixels, view.low, size, cv::BORDER_REPLICATE),
        opaque.empty() ? opaque : rectify(opaque, view.low, size, cv::BORDER_CONSTANT), view.low,
        pitch_);
  }

  std::span<const Raster> levels() const override { return rectified_->levels(); }

  TracedEdges trace_edges(std::size_t level) const override {
    if (level > 0) {
      TracedEdges edges = rectified_->trace_edges(level);
      for_each_chain(edges, [&](EdgeChain& chain) {
        std::erase_if(chain, [&](const Edgel& edgel) { return !is_in_view(edgel.point); });
      });
      return edges;
    }
    TracedEdges edges = build_pyramid(pixels_, opaque_, corner_, 1)->trace_edges(0);
    for_each_chain(edges, [&](EdgeChain& chain) {
      for (Edgel& edgel : chain) {
        edgel.point = calibration_.to_plane(edgel.point);
        edgel.normal = pulled_back(tangent_map(calibration_, edgel.point, pitch_), edgel.normal);
      }
    });
    return edges;
  }

  void measure(std::size_t level, const Caliper& caliper, std::span<Edgel> edgels) const override {
    for (Edgel& edgel : edgels) {
      if (!is_in_view(edgel.point)) {
        edgel.contrast = out_of_view;
      } else if (level > 0) {
        rectified_->measure(level, caliper, {&edgel, 1});
      } else {
        const Pose to_pixels =
            Pose::from_degrees(0, -corner_) * tangent_map(calibration_, edgel.point, pitch_);
        const Pose back = to_pixels.inverse();
        const Edgel found = measure_edge(
            raster_of(pixels_), caliper,
            {to_pixels * edgel.point, pulled_back(back, edgel.normal), edgel.contrast});
        edgel = {back * found.point,
                 found.contrast > 0 ? pulled_back(to_pixels, found.normal) : Point{},
                 found.contrast};
      }
    }
  }

  bool is_opaque(std::size_t level, Point point) const override {
    return is_in_view(point) && rectified_->is_opaque(level, point);
  }

 private:
  bool is_in_view(Point point) const {
    const Point pixel = calibration_.to_picture(point) - corner_;
    return pixel.x >= 0 && pixel.y >= 0 && pixel.x < pixels_.cols && pixel.y < pixels_.rows;
  }

  /// In strips, each by a map that is exact on a grid and linear between.
  cv::Mat1b rectify(const cv::Mat1b& source, Point origin, cv::Size size, int border) const {
    constexpr int cell = 4;
    constexpr int strip = 16 * cell;
    cv::Mat1b rectified(size);
    cv::Mat2f nodes(strip / cell + 2, size.width / cell + 3);
    cv::Mat2f map;
    for (int top = 0; top < size.height; top += strip) {
      for (int y = 0; y < nodes.rows; ++y) {
        for (int x = 0; x < nodes.cols; ++x) {
          const Point place{cell * (x - 0.5) - 0.5, top + cell * (y - 0.5) - 0.5};
          const Point pixel = calibration_.to_picture(origin + pitch_ * place) - corner_;
          nodes(y, x) = cv::Vec2d(pixel.x, pixel.y);
        }
      }
      cv::resize(nodes, map, {}, cell, cell, cv::INTER_LINEAR);
      const cv::Mat1b rows = rectified.rowRange(top, std::min(top + strip, size.height));
      cv::remap(source, rows, map(cv::Rect({cell, cell}, rows.size())), cv::noArray(),
                cv::INTER_LINEAR, border);
    }
    return rectified;
  }

  Calibration calibration_;
  cv::Mat1b pixels_;
  cv::Mat1b opaque_;
  Point corner_;
  double pitch_;
  std::unique_ptr<const Pyramid> rectified_;
};

}  // namespace

std::unique_ptr<const Pyramid> build_calibrated_pyramid(const cv::Mat1b& pixels,
                                                        const cv::Mat1b& opaque, cv::Point corner,
                                                        const Calibration& calibration) {
  return std::make_unique<CalibratedPyramid>(pixels, opaque, corner, calibration);
}

}  // namespace contourmatch::detail
