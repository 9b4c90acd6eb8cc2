// What DXF and SVG share: a pen that the reader moves, and the step from its strokes to a shape.
#pragma once

#include <set>

#include "contourmatch/files.hpp"
#include "files/outlines/flatten.hpp"

namespace contourmatch::detail {

class Sheet {
 public:
  Sheet(const OutlineOptions& options, double tolerance)
      : options_(options), tolerance_(tolerance) {}

  /// From the coordinates of what is drawn next to the drawing's.
  void set_transform(const Pose& transform) { transform_ = transform; }
  void move_to(Point point);
  void line_to(Point point);
  /// Along a curve from the last point.
  void curve_to(const Curve& curve, Point end);
  /// A whole curve.
  void draw(const Curve& curve);
  /// Makes a ring of the present stroke. With `only_area`, a single line stays open.
  void close(bool only_area = false);

  /// Notes that the layer holds curves, and says whether `layers` names it.
  bool selects(std::string_view layer);
  bool reads_all_layers() const { return options_.layers.empty(); }
  /// Notes a kind of geometry that cannot be read.
  void leave_out(std::string_view kind);

  /// What the file declares.
  struct Scale {
    std::string unit;
    double millimetres = 1;
  };
  /// Calls `read` twice: roughly to learn the size, and then to flatten its curves within 1e-5 of
  /// it.
  static Contents trace(const OutlineOptions& options, const Scale& declared, bool has_y_up,
                        const std::function<void(Sheet&)>& read);

 private:
  void add(Point in_drawing);
  Contents finish(double size, double millimetres, bool has_y_up) &&;

  const OutlineOptions& options_;
  double tolerance_;
  Pose transform_;
  std::vector<Path> loose_;
  std::vector<Path> rings_;
  bool is_drawing_ = false;  ///< The last loose curve is the present stroke.
  std::size_t vertex_count_ = 0;
  std::set<std::string, std::less<>> layers_;
  std::set<std::string, std::less<>> left_out_;
};

/// Throws InputError if blocks or references nest or multiply past the limits.
void check_expansion(std::size_t depth, double elements);

}  // namespace contourmatch::detail
