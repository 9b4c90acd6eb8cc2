#include "outline/nesting.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "outline/frame.hpp"
#include "outline/point_location.hpp"
#include "shape/predicates.hpp"
#include "shape/rings.hpp"

namespace contourmatch::detail {
namespace {

/// A ring that has an edge, and the point that stands for it.
struct Probe {
  std::size_t ring = 0;
  Point point;
  double area = 0;
  std::size_t rank = 0;  ///< By area.
};

/// Rings may touch at vertices, so each is probed in the middle of an edge: the one that leaves its
/// least vertex, which lines up the probes of a nest. The smallest ring comes first.
std::vector<Probe> probes_of(const Polygon& polygon) {
  std::vector<Probe> probes;
  for (std::size_t i = 0; i < polygon.rings.size(); ++i) {
    const Path& ring = polygon.rings[i];
    std::optional<std::pair<Point, Point>> least;
    for_each_edge(ring, true, [&](Point start, Point end) {
      if (start != end && (!least || precedes(start, least->first))) {
        least = {start, end};
      }
    });
    if (least) {
      probes.push_back({i, 0.5 * (least->first + least->second), std::abs(signed_area(ring))});
    }
  }
  std::ranges::stable_sort(probes, {}, &Probe::area);
  for (std::size_t rank = 0; rank < probes.size(); ++rank) {
    probes[rank].rank = rank;
  }
  return probes;
}

/// Into the order of a k-d tree's leaves, in which each probe lies near the last.
void sort_by_place(std::span<Probe> probes) {
  if (probes.size() <= 2) {
    return;
  }
  Box box;
  for (const Probe& probe : probes) {
    box.add(probe.point);
  }
  const auto axis = box.size().x > box.size().y ? &Point::x : &Point::y;
  const auto middle = probes.begin() + std::ssize(probes) / 2;
  std::ranges::nth_element(probes, middle, {},
                           [&](const Probe& probe) { return probe.point.*axis; });
  sort_by_place({probes.begin(), middle});
  sort_by_place({middle, probes.end()});
}

}  // namespace

std::vector<RingNesting> nest_rings_by_pairs(const Polygon& polygon) {
  std::vector<RingNesting> nesting(polygon.rings.size());
  const std::vector<Probe> probes = nesting.size() > 1 ? probes_of(polygon) : std::vector<Probe>();
  for (const Probe& probe : probes) {
    auto& [is_hole, parent] = nesting[probe.ring];
    for (const Probe& other : probes) {
      if (other.ring != probe.ring && encloses(polygon.rings[other.ring], probe.point)) {
        is_hole = !is_hole;
        parent = parent.value_or(other.ring);
      }
    }
  }
  return nesting;
}

std::vector<RingNesting> nest_rings(const Polygon& polygon) {
  constexpr std::size_t few_rings = 16;  // An index costs about as much as so many passes.
  if (polygon.rings.size() <= few_rings) {
    return nest_rings_by_pairs(polygon);
  }
  std::vector<RingNesting> nesting(polygon.rings.size());
  const std::vector<Probe> by_area = probes_of(polygon);
  if (by_area.empty()) {
    return nesting;
  }
  Shape apart;
  for (const Probe& probe : by_area) {
    apart.polygons.push_back({{polygon.rings[probe.ring]}});
  }
  const Frame frame(Box::around(apart));
  const OutlineIndex index(frame.to_local(std::move(apart)));
  PointLocator locator(index);
  std::vector<Probe> by_place = by_area;
  sort_by_place(by_place);
  for (const Probe& probe : by_place) {
    const std::set<std::size_t>& around = locator.polygons_at(frame.to_local(probe.point));
    auto& [is_hole, parent] = nesting[probe.ring];
    is_hole = (around.size() - around.count(probe.rank)) % 2 == 1;
    const auto smallest =
        std::ranges::find_if(around, [&](std::size_t rank) { return rank != probe.rank; });
    if (smallest != around.end()) {
      parent = by_area[*smallest].ring;
    }
  }
  return nesting;
}

}  // namespace contourmatch::detail
