// Point in polygon, by the crossings of a ray toward +x. A stretch of a ring whose strip does not
// hold the point crosses the ray as often, odd or even, as its chord does; so only the nodes about
// the point are opened, however often the ring winds to and fro across the ray.
#include "outline/point_location.hpp"

#include <algorithm>

#include "shape/predicates.hpp"

namespace contourmatch::detail {

class OutlineIndex::Ray {
 public:
  Ray(const OutlineIndex& index, Point origin) : index_(index), origin_(origin) {
    search(index_.tree_.nodes.back());
  }

  Crossings crossings;

 private:
  void search(const Node& node) {
    for (std::uint32_t lane = 0; lane < node.count; ++lane) {
      if (node.leaf) {
        cross_chord({node.child[lane], node.child[lane] + 1});
        continue;
      }
      const Strip strip = node.strip(lane);
      if (!may_meet(strip)) {
        continue;
      }
      const Node& child = index_.tree_.nodes[node.child[lane]];
      if (child.run.size() > 0 && !strip.contains(origin_)) {
        cross_chord(child.run);
      } else {
        search(child);
      }
    }
  }

  bool may_meet(const Strip& strip) const {
    return std::abs(origin_.y - strip.centre.y) <= strip.extent({0, 1}) &&
           origin_.x - strip.centre.x <= strip.extent({1, 0});
  }

  void cross_chord(Run run) {
    if (run.first >= index_.ring_segment_count()) {
      return;
    }
    const Point start = index_.segments()[run.first].start;
    const Point end = index_.end_of(run.end - 1);
    if (origin_.y < std::min(start.y, end.y) || origin_.y > std::max(start.y, end.y) ||
        origin_.x > std::max(start.x, end.x)) {
      return;
    }
    const auto side = orientation(start, end, origin_);
    if (side == 0) {
      crossings.starts_on_boundary |= origin_.x >= std::min(start.x, end.x);
    } else if ((start.y > origin_.y) != (end.y > origin_.y) && (side > 0) == (end.y > start.y)) {
      crossings.polygons.push_back(index_.polygon_of(run.first));
    }
  }

  const OutlineIndex& index_;
  Point origin_;
};

OutlineIndex::Crossings OutlineIndex::cast_ray(Point origin) const {
  return Ray(*this, origin).crossings;
}

bool OutlineIndex::contains(Point point) const {
  if (!has_rings()) {
    return false;
  }
  auto [polygons, on_boundary] = cast_ray(point);
  std::ranges::sort(polygons);
  for (std::size_t i = 0; i < polygons.size(); i += 2) {
    if (i + 1 == polygons.size() || polygons[i] != polygons[i + 1]) {
      return true;
    }
  }
  return on_boundary;
}

namespace {

/// Whether `point`, moved by `sign` times (ε, ε²), lies where a, b and it turn as +x turns to +y.
bool is_beside(Point a, Point b, Point point, int sign) {
  if (const int side = orientation(a, b, point); side != 0) {
    return side > 0;
  }
  return (a.y != b.y ? a.y > b.y : a.x < b.x) == (sign > 0);
}

}  // namespace

const std::set<std::size_t>& PointLocator::polygons_at(Point point) {
  if (!place_) {
    for (const std::size_t polygon : index_.cast_ray(point).polygons) {
      toggle(polygon);
    }
  } else if (*place_ != point) {
    walk(*place_, point);
  }
  place_ = point;
  return polygons_;
}

void PointLocator::walk(Point from, Point to) {
  constexpr std::size_t usual_count = 32;
  const Point half = 0.5 * (to - from);
  const double magnitude = index_.box().joined(Box::around(std::array{from, to})).magnitude();
  const double margin = 4 * relative_resolution * magnitude;  // Rounding then hides no edge.
  Zone zone{from + half, norm(half) + margin};
  if (norm(half) > margin) {
    const Point normal = perpendicular(half) / norm(half);
    zone.walls = {Wall{normal, margin}, Wall{-normal, margin}};
  }
  near_.resize(std::max(near_.size(), usual_count));
  std::size_t count = 0;
  while ((count = index_.gather(zone, hint_, near_)) > near_.size()) {
    near_.resize(4 * near_.size());
  }
  for (const SegmentId id : std::span(near_).first(count)) {
    const Point start = index_.segments()[id].start;
    const Point end = index_.end_of(id);
    if (id < index_.ring_segment_count() && start != end &&
        is_beside(start, end, from, 1) != is_beside(start, end, to, 1) &&
        is_beside(from, to, start, -1) != is_beside(from, to, end, -1)) {
      toggle(index_.polygon_of(id));
    }
    hint_ = id;
  }
}

void PointLocator::toggle(std::size_t polygon) {
  if (polygons_.erase(polygon) == 0) {
    polygons_.insert(polygon);
  }
}

}  // namespace contourmatch::detail
