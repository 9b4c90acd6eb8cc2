// A model as oriented edges at several resolutions (Steger, 2002), from a picture or a drawing.
#pragma once

#include "contour/contour.hpp"
#include "model/shading.hpp"

namespace contourmatch::detail {

/// The edges that pixels of one size show, in the model's frame.
struct EdgeLevel {
  double pitch = 1;
  double contrast = 1;              ///< Of a typical edge.
  std::vector<ModelEdgel> edgels;   ///< Chain by chain, and thinned where they are many.
  std::vector<ModelEdgel> probes;   ///< A few of equal weight, any first part of them well spread.
  std::vector<ModelEdgel> turning;  ///< Of a round model: a few of those that a turn moves.
  /// A few edges too faint to find the part by, such as a dot at pin 1. They tell its twins apart.
  std::vector<ModelEdgel> marks;
  /// Where the edges hold a shift only weakly, as a bar's do: its direction, and a few edgels that
  /// do hold it.
  Point weak_direction;
  std::vector<ModelEdgel> holding;
  bool is_round = false;  ///< Most edges run round the model's pivot.
  Shading shading;        ///< A drawing has none.
  Shape chains;           ///< In the model's own coordinates.
  double length = 0;      ///< Of the chains.
};

class EdgeModel {
 public:
  /// Has no levels if the picture shows too few edges. Where the part's `silhouette` is given, the
  /// background is left out.
  EdgeModel(const Picture::Data& picture, const std::optional<ColourAxis>& axis,
            const OutlineIndex* silhouette);
  explicit EdgeModel(const Contour& drawing);

  /// The same with light and dark exchanged.
  EdgeModel negative() const;

  /// The coarsest first. Each has half the pitch of the one before.
  const std::vector<EdgeLevel>& levels() const { return levels_; }
  /// Of the model's frame, in its own coordinates.
  Point origin() const { return origin_; }
  double radius() const { return radius_; }
  /// The point about which the coarsest level is round, so that it tells little of the turn.
  const std::optional<Point>& pivot() const { return pivot_; }
  bool is_drawing() const { return is_drawing_; }
  bool is_negative() const { return is_negative_; }
  bool has_colour() const { return has_colour_; }
  const std::optional<ColourAxis>& axis() const { return axis_; }

 private:
  void frame(std::span<const EdgeChain> chains);
  EdgeLevel& add_level(double pitch, std::span<const EdgeChain> chains,
                       const Raster* coarser = nullptr);

  std::vector<EdgeLevel> levels_;
  Point origin_;
  double radius_ = 0;
  std::optional<Point> pivot_;
  bool is_drawing_ = false;
  bool is_negative_ = false;
  bool has_colour_ = false;
  std::optional<ColourAxis> axis_;
};

}  // namespace contourmatch::detail
