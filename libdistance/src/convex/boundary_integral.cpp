// The outside of a convex polygon parts into a strip beside each edge and a wedge at each corner.
// In each, the squared distance is quadratic along a straight line, and the line meets them in
// order.
#include <algorithm>

#include "convex/kernel.hpp"
#include "convex/polygon_data.hpp"

namespace contourmatch::detail {
namespace {

/// Follows lines through the strips and wedges. Wedge i lies at corner i, and strip i after it.
class RegionWalk {
 public:
  explicit RegionWalk(const convex::Tables& polygon)
      : polygon_(polygon), corners_(polygon.vertices) {}

  /// To the region of a point outside.
  void move_to(Point point) {
    corner_ = polygon_.cells.edge_at(point);
    const Point edge = corners_[after()] - corners_[corner_];
    const double along = dot(point - corners_[corner_], edge);
    corner_ = along >= squared_norm(edge) ? after() : corner_;
    in_strip_ = along > 0 && along < squared_norm(edge);
  }

  struct Stretch {
    double integral = 0;  ///< Of the squared distance, by the share of the way.
    double end = 0;       ///< The share at which it ended.
  };

  /// From `start`, in the present region, by up to `most` of `way`, or until the line enters.
  Stretch follow(Point start, Point way, double most) {
    Stretch done;
    for (bool goes_on = true; goes_on;) {
      const Point reach = start - corners_[corner_];
      const Point edge = corners_[after()] - corners_[corner_];
      goes_on = in_strip_ ? cross_strip(reach, way, edge, most, done)
                          : cross_wedge(reach, way, edge, most, done);
    }
    return done;
  }

 private:
  std::size_t after() const { return corner_ + 1 < corners_.size() ? corner_ + 1 : 0; }
  std::size_t before() const { return (corner_ > 0 ? corner_ : corners_.size()) - 1; }

  /// Of the square of what runs straight from `first` to `last`.
  static double mean_square(double first, double last) {
    return (first * first + first * last + last * last) / 3;
  }

  bool cross_strip(Point reach, Point way, Point edge, double most, Stretch& done) {
    const double pace = dot(way, edge);
    const double room = (pace > 0 ? squared_norm(edge) : 0) - dot(reach, edge);
    const bool leaves = pace != 0 && std::abs(pace) * most > (pace > 0 ? room : -room);
    double end = leaves ? std::max(room / pace, done.end) : most;
    // Heights are times the edge's length.
    const double height = cross(reach, edge);
    const double climb = cross(way, edge);
    const bool enters = climb < 0 && height + end * climb < 0;
    end = enters ? std::max(-height / climb, done.end) : end;
    done.integral += (end - done.end) *
                     mean_square(height + done.end * climb, height + end * climb) /
                     squared_norm(edge);
    done.end = end;
    if (enters || !leaves) {
      return false;
    }
    corner_ = pace > 0 ? after() : corner_;
    in_strip_ = false;
    return true;
  }

  bool cross_wedge(Point reach, Point way, Point edge, double most, Stretch& done) {
    const Point back = corners_[before()] - corners_[corner_];
    const auto exit_along = [&](Point side) {
      const double pace = dot(way, side);
      return pace > 0 ? std::max(-dot(reach, side) / pace, done.end) : most;
    };
    const double forward = exit_along(edge);
    const double backward = exit_along(back);
    const double end = std::min({forward, backward, most});
    const Point first = reach + done.end * way;
    const Point last = reach + end * way;
    done.integral +=
        (end - done.end) * (mean_square(first.x, last.x) + mean_square(first.y, last.y));
    done.end = end;
    if (end == most) {
      return false;
    }
    corner_ = forward <= backward ? corner_ : before();
    in_strip_ = true;
    return true;
  }

  const convex::Tables& polygon_;
  const Path& corners_;
  std::size_t corner_ = 0;
  bool in_strip_ = false;
};

/// In a thinner one, rounding could take one long side for the other.
bool is_stout(const ConvexPolygon& polygon) {
  constexpr double least_share = 1e-6;
  const convex::Tables& tables = Internals::of(polygon);
  return polygon.area() > least_share * squared_norm(tables.high - tables.low);
}

}  // namespace

std::optional<double> boundary_mean_square(const ConvexPolygon& from, const Pose& pose,
                                           const ConvexPolygon& onto, const Offsets& offsets) {
  if (from.vertices().size() < 3 || !is_stout(onto)) {
    return std::nullopt;
  }
  const Path& vertices = from.vertices();
  const convex::Tables& tables = Internals::of(onto);
  // A point within rounding of an edge may be given the cell of an edge on the far side.
  const double squared_rounding = 1e-28 * (squared_norm(tables.low) + squared_norm(tables.high));
  const auto is_outside = [&](std::size_t i) {
    return squared_norm(Point{offsets.x[i], offsets.y[i]}) > squared_rounding;
  };
  RegionWalk walk(tables);
  double integral = 0;
  double perimeter = 0;
  Point start = pose * vertices.back();
  bool starts_outside = is_outside(vertices.size() - 1);
  if (starts_outside) {
    walk.move_to(start);
  }
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const Point end = pose * vertices[i];
    RegionWalk::Stretch ahead =
        starts_outside ? walk.follow(start, end - start, 1) : RegionWalk::Stretch();
    starts_outside = is_outside(i);
    if (ahead.end < 1 &&
        starts_outside) {  // The edge comes out again, and is followed back from its end.
      walk.move_to(end);
      ahead.integral += RegionWalk(walk).follow(end, start - end, 1 - ahead.end).integral;
    }
    const double length = norm(end - start);
    integral += length * ahead.integral;
    perimeter += length;
    start = end;
  }
  return perimeter > 0 ? std::optional(integral / perimeter) : std::nullopt;
}

}  // namespace contourmatch::detail
