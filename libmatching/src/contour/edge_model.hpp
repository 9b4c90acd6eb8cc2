// A model as oriented edges at several resolutions (Steger, 2002), from a picture or a drawing.
#pragma once

#include <deque>

#include "contour/contour.hpp"
#include "contour/shading.hpp"

namespace contourmatch::detail {

/// The edges that pixels of one size show, in the model's frame.
struct EdgeLevel {
  double pitch = 1;
  double contrast = 1;              ///< Of a typical edge.
  std::vector<ModelEdgel> edgels;   ///< Chain by chain, and thinned where they are many.
  std::vector<ModelEdgel> probes;   ///< A few of equal weight, any first part of them well spread.
  std::vector<ModelEdgel> turning;  ///< Of a round model: a few of those that a turn moves.
  bool is_round = false;            ///< Most edges run round the model's pivot.
  Shading shading;                  ///< A drawing has none.
  Shape chains;                     ///< In the model's own coordinates.
  Lazy<Contour> contour;
};

class EdgeModel {
 public:
  /// Has no levels if the picture shows too few edges.
  EdgeModel(const Picture::Data& picture, const std::optional<ColourAxis>& axis);
  explicit EdgeModel(const Contour& drawing);

  /// The coarsest first. Each has half the pitch of the one before.
  const std::deque<EdgeLevel>& levels() const { return levels_; }
  const Contour& contour(std::size_t level) const;
  /// Of the model's frame, in its own coordinates.
  Point origin() const { return origin_; }
  double radius() const { return radius_; }
  /// The point about which the coarsest level is round, so that it tells little of the turn.
  const std::optional<Point>& pivot() const { return pivot_; }
  bool is_drawing() const { return is_drawing_; }
  const std::optional<ColourAxis>& axis() const { return axis_; }

 private:
  void frame(std::span<const EdgeChain> chains);
  EdgeLevel& add_level(double pitch, std::span<const EdgeChain> chains);

  std::deque<EdgeLevel> levels_;
  Point origin_;
  double radius_ = 0;
  std::optional<Point> pivot_;
  bool is_drawing_ = false;
  std::optional<ColourAxis> axis_;
};

}  // namespace contourmatch::detail
