#include "convex/disjoint_walk.hpp"

#include <utility>

#include "convex/segment.hpp"
#include "shape/predicates.hpp"

namespace contourmatch::detail::convex {
namespace {

/// The exact sign of dot(toward - from, point - from).
[[gnu::always_inline]] inline int advance(Point from, Point toward, Point point) {
  return turn(from, toward, perpendicular(from), perpendicular(point));
}

/// The place of a projection: the corner `corner_`, or the edge that starts there. The tests are
/// exact, so a scan always ends, and at the true projection, however closely the polygons touch.
class Projection {
 public:
  explicit Projection(const Arc& polygon)
      : polygon_(polygon), last_(polygon[polygon.size - 1]), here_(polygon[0]), next_(polygon[1]) {}

  /// Step 2: moves from the projection of `previous` to that of `vertex`.
  void follow(Point previous, Point vertex) {
    if (!holds_for(vertex)) {
      scan(vertex, moves_forward(previous, vertex));
    }
  }

  /// Visits corners and edges in turn until one is the projection of `vertex`.
  void scan(Point vertex, bool forward) {
    do {
      if (forward && on_edge_) {
        corner_ = after(corner_);
        last_ = std::exchange(here_, std::exchange(next_, polygon_[after(corner_)]));
      } else if (!forward && !on_edge_) {
        corner_ = before(corner_);
        next_ = std::exchange(here_, std::exchange(last_, polygon_[before(corner_)]));
      }
      on_edge_ = !on_edge_;
      ++steps_;
    } while (!holds_for(vertex));
  }

  Point offset_of(Point vertex) const {
    return on_edge_ ? offset_from_segment(here_, next_, vertex) : vertex - here_;
  }
  bool is_at_ends() const { return corner_ + 1 == polygon_.size || (corner_ == 0 && !on_edge_); }
  std::size_t steps() const { return steps_; }

 private:
  std::size_t after(std::size_t i) const { return i + 1 < polygon_.size ? i + 1 : 0; }
  std::size_t before(std::size_t i) const { return (i > 0 ? i : polygon_.size) - 1; }

  /// Condition (a): the foot of the perpendicular is on the edge, which faces the vertex. Condition
  /// (b): the perpendicular to the line from the corner to the vertex supports the polygon.
  [[gnu::always_inline]] bool holds_for(Point vertex) const {
    if (on_edge_) {
      return advance(next_, here_, vertex) > 0 && advance(here_, next_, vertex) > 0 &&
             orientation(here_, next_, vertex) <= 0;
    }
    return advance(here_, next_, vertex) <= 0 && advance(here_, last_, vertex) <= 0;
  }

  /// Lemma 2: whether `vertex` is left of the line from the projection through `previous`. On an
  /// edge that line is a normal, and the one at the edge's start serves as well. Where `previous`
  /// is the corner itself there is no line, and the scan takes the next edge if that faces the
  /// vertex.
  bool moves_forward(Point previous, Point vertex) const {
    if (on_edge_) {
      return advance(here_, next_, vertex) > 0;
    }
    const int side = orientation(here_, previous, vertex);
    if (side != 0) {
      return side > 0;
    }
    return advance(here_, next_, vertex) > 0 && orientation(here_, next_, vertex) <= 0;
  }

  const Arc& polygon_;
  Point last_;  ///< The corner, and its two neighbours.
  Point here_;
  Point next_;
  std::size_t corner_ = 0;
  bool on_edge_ = false;
  std::size_t steps_ = 0;
};

}  // namespace

WalkEnd shorten_offsets(const Arc& from, const Arc& onto, std::span<Point> offsets) {
  Projection projection(onto);
  projection.scan(from[0], true);  // Step 1.
  bool met_ends = false;
  for (std::size_t i = 0; i < from.size; ++i) {
    if (i > 0) {
      projection.follow(from[i - 1], from[i]);
    }
    met_ends |= projection.is_at_ends();
    const Point offset = projection.offset_of(from[i]);
    Point& shortest = offsets[from.number(i)];
    if (squared_norm(offset) < squared_norm(shortest)) {
      shortest = offset;
    }
  }
  return {from.size + projection.steps(), met_ends};
}

}  // namespace contourmatch::detail::convex
