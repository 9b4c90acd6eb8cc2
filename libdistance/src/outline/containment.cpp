// Point in polygon, by the crossings of a ray toward +x. A stretch of a ring whose strip does not
// hold the point crosses the ray as often, odd or even, as its chord does; so only the nodes about
// the point are opened, however often the ring winds to and fro across the ray.
#include <algorithm>

#include "outline/outline_index.hpp"
#include "shape/predicates.hpp"

namespace contourmatch::detail {

class OutlineIndex::Ray {
 public:
  Ray(const OutlineIndex& index, Point origin)
      : index_(index), polygon_ends_(index.outline_.polygon_ends), origin_(origin) {}

  bool starts_inside() {
    search(index_.tree_.nodes.back());
    std::ranges::sort(crossed_polygons_);
    for (std::size_t i = 0; i < crossed_polygons_.size(); i += 2) {
      if (i + 1 == crossed_polygons_.size() || crossed_polygons_[i] != crossed_polygons_[i + 1]) {
        return true;
      }
    }
    return on_boundary_;
  }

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
    if (run.first >= polygon_ends_.back()) {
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
      on_boundary_ |= origin_.x >= std::min(start.x, end.x);
    } else if ((start.y > origin_.y) != (end.y > origin_.y) && (side > 0) == (end.y > start.y)) {
      crossed_polygons_.push_back(*std::ranges::upper_bound(polygon_ends_, run.first));
    }
  }

  const OutlineIndex& index_;
  std::span<const SegmentId> polygon_ends_;
  Point origin_;
  std::vector<SegmentId> crossed_polygons_;  ///< Each named by its end, once for each crossing.
  bool on_boundary_ = false;
};

bool OutlineIndex::contains(Point point) const {
  return has_rings() && Ray(*this, point).starts_inside();
}

}  // namespace contourmatch::detail
