#include "outline/census.hpp"

#include <algorithm>
#include <numeric>
#include <span>

#include "outline/nesting.hpp"
#include "shape/box.hpp"
#include "shape/rings.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail {
namespace {

/// Whether two rings' boxes meet, other than as a hole's does with its own polygon's.
bool may_overlap(const Shape& shape) {
  std::vector<std::pair<Box, const Polygon*>> boxes;
  for (const Polygon& polygon : shape.polygons) {
    for (const Path& ring : polygon.rings) {
      if (!ring.empty()) {
        boxes.emplace_back(Box::around(ring), &polygon);
      }
    }
  }
  std::ranges::sort(boxes, {}, [](const auto& entry) {
    return std::pair(entry.first.low.x, -entry.first.high.x);
  });
  for (auto own = boxes.begin(); own != boxes.end(); ++own) {
    const Box& box = own->first;
    for (auto other = own + 1; other != boxes.end() && other->first.low.x <= box.high.x; ++other) {
      const auto& [low, high] = other->first;
      if (low.y <= box.high.y && box.low.y <= high.y &&
          !(other->second == own->second && box.contains(low) && box.contains(high))) {
        return true;
      }
    }
  }
  return false;
}

class RegionSweep {
 public:
  explicit RegionSweep(const Shape& shape)
      : is_inside_(shape.polygons.size()), sliver_(1e-12 * Box::around(shape).longer_side()) {
    const Point origin = Box::around(shape).centre();
    for (std::size_t polygon = 0; polygon < shape.polygons.size(); ++polygon) {
      for (const Path& ring : shape.polygons[polygon].rings) {
        for_each_edge(ring, true, [&](Point a, Point b) {
          stops_.push_back(a.x - origin.x);
          if (a.x - origin.x != b.x - origin.x) {
            edges_.push_back({(a.x < b.x ? a : b) - origin, (a.x < b.x ? b : a) - origin, polygon});
          }
        });
      }
    }
    std::ranges::sort(edges_, {}, [](const Side& edge) { return edge.left.x; });
    std::ranges::sort(stops_);
    stops_.erase(std::unique(stops_.begin(), stops_.end()), stops_.end());
  }

  Census run() {
    auto next = edges_.begin();
    for (std::size_t i = 0; i + 1 < stops_.size(); ++i) {
      std::erase_if(active_, [&](const Side& edge) { return edge.right.x <= stops_[i]; });
      for (; next != edges_.end() && next->left.x <= stops_[i]; ++next) {
        active_.push_back(*next);
      }
      std::vector<double> cuts{stops_[i], stops_[i + 1]};
      order_at(stops_[i], [](const Side&, const Side&) {});
      order_at(stops_[i + 1], [&](const Side& a, const Side& b) {
        const double before = std::abs(a.at(stops_[i]) - b.at(stops_[i]));
        const double after = std::abs(a.at(stops_[i + 1]) - b.at(stops_[i + 1]));
        cuts.push_back(std::lerp(stops_[i], stops_[i + 1], before / (before + after)));
      });
      std::ranges::sort(cuts);
      for (std::size_t k = 0; k + 1 < cuts.size(); ++k) {
        if (cuts[k + 1] - cuts[k] > sliver_) {
          cover(cuts[k], cuts[k + 1]);
        }
      }
    }
    return census_;
  }

 private:
  struct Side {
    Point left;
    Point right;
    std::size_t polygon;
    double at(double x) const {
      return std::lerp(left.y, right.y, (x - left.x) / (right.x - left.x));
    }
  };
  struct Trapezoid {
    Side low;
    Side high;
    std::size_t part = 0;
  };

  /// Insertion sort, as the order is nearly right. Each exchange is a crossing.
  template <typename Exchanged>
  void order_at(double x, Exchanged exchanged) {
    for (std::size_t i = 1; i < active_.size(); ++i) {
      for (std::size_t j = i; j > 0 && active_[j].at(x) < active_[j - 1].at(x); --j) {
        exchanged(active_[j], active_[j - 1]);
        std::swap(active_[j], active_[j - 1]);
      }
    }
  }

  /// A slab in which no edges cross.
  void cover(double from, double to) {
    const double middle = std::midpoint(from, to);
    order_at(middle, [](const Side&, const Side&) {});
    std::vector<Trapezoid> slab;
    int depth = 0;
    for (const Side& edge : active_) {
      if (depth == 0 && (slab.empty() || edge.at(middle) > slab.back().high.at(middle) + sliver_)) {
        slab.push_back({edge, edge});
      }
      is_inside_[edge.polygon].flip();
      depth += is_inside_[edge.polygon] ? 1 : -1;
      slab.back().high = edge;
    }
    std::erase_if(slab, [&](const Trapezoid& one) {
      return one.high.at(middle) - one.low.at(middle) <= sliver_;
    });
    auto first = previous_.begin();
    for (Trapezoid& own : slab) {
      census_.area += (to - from) * (own.high.at(middle) - own.low.at(middle));
      first = std::find_if(first, previous_.end(), [&](const Trapezoid& one) {
        return one.high.at(from) > own.low.at(from) + sliver_;
      });
      join(own, std::span(first, previous_.end()), from);
    }
    previous_ = std::move(slab);
  }

  /// To those that it touches at `x`. Meeting the same part twice closes a hole.
  void join(Trapezoid& own, std::span<const Trapezoid> before, double x) {
    std::optional<std::size_t> part;
    for (const Trapezoid& other : before) {
      if (other.low.at(x) >= own.high.at(x) - sliver_) {
        break;
      }
      std::size_t root = other.part;
      while (parents_[root] != root) {
        root = parents_[root] = parents_[parents_[root]];
      }
      census_.holes += part == root ? 1 : 0;
      census_.parts -= part && part != root ? 1 : 0;
      parents_[root] = *(part = part.value_or(root));
    }
    own.part = part.value_or(parents_.size());
    if (!part) {
      parents_.push_back(own.part);
      ++census_.parts;
    }
  }

  std::vector<Side> edges_;
  std::vector<double> stops_;
  std::vector<Side> active_;
  std::vector<bool> is_inside_;
  std::vector<Trapezoid> previous_;
  std::vector<std::size_t> parents_;  ///< A disjoint-set forest of the parts.
  double sliver_;                     ///< What is thinner is rounding.
  Census census_;
};

}  // namespace

Census census_by_sweep(const Shape& shape) {
  return RegionSweep(shape).run();
}

Census census_of(const Shape& shape) {
  if (may_overlap(shape)) {
    return census_by_sweep(shape);
  }
  Census census;
  for (const Polygon& polygon : shape.polygons) {
    const std::vector<RingNesting> nesting = nest_rings(polygon);
    for (std::size_t i = 0; i < nesting.size(); ++i) {
      ++(nesting[i].is_hole ? census.holes : census.parts);
      census.area += (nesting[i].is_hole ? -1 : 1) * std::abs(signed_area(polygon.rings[i]));
    }
  }
  return census;
}

}  // namespace contourmatch::detail
