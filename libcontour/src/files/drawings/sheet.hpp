// What DXF and SVG share: a pen that the reader moves, and the step from its strokes to a shape.
#pragma once

#include <array>
#include <set>

#include "contourmatch/files.hpp"
#include "files/outlines/flatten.hpp"
#include "files/outlines/outline_builder.hpp"
#include "regions/linework.hpp"
#include "regions/painting.hpp"
#include "shape/box.hpp"

namespace contourmatch::detail {

/// What curves stand for. Only the first of these kinds that a drawing has is its shape.
enum class Pen { outline, hidden_line, centre_line, hatch_boundary };

class Sheet {
 public:
  Sheet(const OutlineOptions& options, double tolerance)
      : options_(options), tolerance_(tolerance) {}

  /// From the coordinates of what is drawn next to the drawing's.
  void set_transform(const Pose& transform) { transform_ = transform; }
  void set_pen(Pen pen) { pen_ = pen; }
  /// Notes if what is drawn next leaves this box of the drawing.
  void set_clip(std::optional<Box> clip) { clip_ = clip; }
  void set_page(Box page) { page_ = page; }
  /// The rings that `draw` closes are one shape, which is painted over those before it.
  void fill(const Paint& paint, const std::function<void()>& draw);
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
  /// Notes a curve whose z varies by this much.
  void note_depth(double depth) { depth_ = std::max(depth_, depth); }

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
  Linework& strokes() { return by_pen_[static_cast<std::size_t>(pen_)]; }
  /// The painted rings, and the curves of the first pen that has any.
  Linework take_shape();
  void doubt_other_pens(const Linework& shape, double size, OutlineBuilder& builder);
  Contents finish(double size, const Scale& scale, bool has_y_up) &&;

  const OutlineOptions& options_;
  double tolerance_;
  Pose transform_;
  Pen pen_ = Pen::outline;
  std::array<Linework, 4> by_pen_;
  std::vector<PaintedShape> painted_;
  std::optional<Box> clip_;
  std::optional<Box> page_;
  double depth_ = 0;
  bool is_drawing_ = false;  ///< The last loose curve is the present stroke.
  std::size_t vertex_count_ = 0;
  std::set<std::string, std::less<>> layers_;
  std::set<std::string, std::less<>> left_out_;
};

/// Throws InputError if blocks or references nest or multiply past the limits.
void check_expansion(std::size_t depth, double elements);

}  // namespace contourmatch::detail
