#pragma once

#include <functional>

#include "input/operand.hpp"
#include "overlay/style.hpp"

namespace contourmatch::detail {

/// A frame in a drawing that shows part of the shapes' plane. Outlines are cut at the frame and
/// thinned to its resolution, so that a million vertices make no larger a file than a thousand.
class Panel {
 public:
  /// Shows all of `view`, centred in `frame`, whose corners are whole numbers. With a calibrated
  /// `backdrop`, the plane is seen through its camera.
  Panel(Drawing& drawing, const Box& frame, const Box& view, const Operand* backdrop = nullptr);

  Point to_drawing(Point point) const {
    return framed(camera_ ? camera_->to_picture(point) : point);
  }
  /// The drawing's pixels for each unit of the shapes.
  double scale() const { return scale_ / camera_pixel_; }
  const Box& frame() const { return frame_; }

  /// The input's picture, dimmed; or for an outline file, its polygons filled faintly.
  void add_backdrop(const Operand& input) const;
  void add_body(const Shape& shape, Colour colour) const;
  void add_outline(const Shape& shape, Colour colour, double width = outline_width) const;
  void add_outline(const Shape& shape, const std::function<Colour(Point)>& colour_at,
                   double width) const;

 private:
  /// Between the drawing and the shapes' plane, or the camera's pixels if there is one.
  Point framed(Point point) const { return frame_.centre() + scale_ * (point - centre_); }
  Point unframed(Point point) const { return centre_ + (point - frame_.centre()) / scale_; }
  Point to_shapes(Point point) const;
  std::vector<Path> visible_pieces(const Path& path, bool closed) const;
  void add_picture(const cv::Mat& picture, Point pixel_size) const;

  Drawing& drawing_;
  Box frame_;
  Point centre_;
  double scale_ = 1;
  std::optional<Calibration> camera_;
  double camera_pixel_ = 1;
};

/// `bounds` with a margin about it, and never without extent.
Box with_margin(const Box& bounds);

/// Where the input's picture lies among its shapes.
Box whole_picture(const Operand& input);

/// What to show of `input` so that `shapes` is in sight: the whole picture, unless the shapes
/// would be small in it.
Box view_of(const Operand& input, const Box& shapes);

}  // namespace contourmatch::detail
