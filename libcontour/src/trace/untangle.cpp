#include "trace/untangle.hpp"

#include <algorithm>
#include <utility>

#include "shape/box.hpp"

namespace contourmatch::detail {
namespace {

/// A vertex falls back to this far inside its crack's midpoint, in pixels, so that parts of two
/// masks that share the crack do not touch. It is exact in binary, and far under the half pixel by
/// which a crack errs.
constexpr double fallback_inset = 1.0 / 128;

/// A repair's ends can cross in turn. After this many rounds, which replace only the edges at
/// fault, each round reaches twice as far as the last, so that a long stretch takes few rounds.
constexpr int narrow_rounds = 3;

/// The reach stops growing at this many cracks, so that a late repair spares the rest of its ring.
constexpr std::size_t widest_repair_margin = 64;

}  // namespace

Point Untangler::Origin::fallback(std::size_t crack) const {
  return boundary->cracks[crack % boundary->cracks.size()].at(-fallback_inset) + corner;
}

std::size_t Untangler::Origin::span(std::size_t edge) const {
  const std::size_t count = boundary->cracks.size();
  return (cracks[(edge + 1) % cracks.size()] + count - cracks[edge]) % count;
}

void Untangler::add(const Region& region, std::vector<LocatedRing> rings, cv::Point corner) {
  const Point shift{1.0 * corner.x, 1.0 * corner.y};
  const std::size_t outer = origins_.size();
  for (std::size_t i = 0; i < rings.size(); ++i) {
    for (Point& vertex : rings[i].vertices) {
      vertex += shift;
    }
    rings_.push_back(std::move(rings[i].vertices));
    origins_.push_back({&region[i], std::move(rings[i].cracks), shift, outer, {}});
    if (rings_.back().size() < 3) {
      mark_ring(outer + i);
    }
  }
}

void Untangler::mark_ring(std::size_t ring) {
  origins_[ring].marks.assign(origins_[ring].boundary->cracks.size(), true);
}

/// Marks the edge's cracks and `margin` more on each side, unless it has already fallen back.
void Untangler::mark_edge(std::size_t ring, std::size_t edge, std::size_t margin) {
  Origin& origin = origins_[ring];
  const Path& path = rings_[ring];
  const std::size_t first = origin.cracks[edge];
  const std::size_t span = origin.span(edge);
  if (span == 1 && path[edge] == origin.fallback(first) &&
      path[(edge + 1) % path.size()] == origin.fallback(first + 1)) {
    return;
  }
  const std::size_t count = origin.boundary->cracks.size();
  margin = std::min(margin, count / 2);
  origin.marks.resize(count);
  for (std::size_t step = 0; step <= span + 2 * margin; ++step) {
    origin.marks[(first + count - margin + step) % count] = true;
  }
}

/// Marks each ring that lies on the wrong side of another, and the edges that may have passed over
/// it. No rings intersect, so one vertex shows where a ring lies. Says whether there is any.
bool Untangler::mark_misnested(const RingIndex& index, std::size_t margin) {
  const std::vector<std::optional<std::size_t>> parents = index.parents();
  const auto is_outer = [&](std::size_t ring) { return origins_[ring].outer == ring; };
  std::vector<Point> strays;
  for (std::size_t ring = 0; ring < parents.size(); ++ring) {
    const std::optional<std::size_t> parent = parents[ring];
    if (is_outer(ring) ? parent && is_outer(*parent) : parent != origins_[ring].outer) {
      mark_ring(ring);
      strays.push_back(rings_[ring].front());
    }
  }
  std::ranges::sort(strays, {}, &Point::x);
  for (std::size_t ring = 0; ring < origins_.size() && !strays.empty(); ++ring) {
    const Origin& origin = origins_[ring];
    const Path& path = rings_[ring];
    for (std::size_t edge = 0; edge < path.size(); ++edge) {
      // The box holds all that lies between the edge and its cracks.
      Box swept;
      swept.add(path[edge]);
      swept.add(path[(edge + 1) % path.size()]);
      for (std::size_t step = 0; step <= origin.span(edge); ++step) {
        swept.add(origin.fallback(origin.cracks[edge] + step));
      }
      if (std::any_of(std::ranges::lower_bound(strays, swept.low.x, {}, &Point::x),
                      std::ranges::upper_bound(strays, swept.high.x, {}, &Point::x),
                      [&](Point stray) { return swept.contains(stray); })) {
        mark_edge(ring, edge, margin);
      }
    }
  }
  return !strays.empty();
}

/// Gives each marked crack its fallback in place of its vertices, and says whether a ring changed.
bool Untangler::replace_marked() {
  using Vertex = std::pair<CrackIndex, Point>;
  bool has_changed = false;
  for (std::size_t ring = 0; ring < origins_.size(); ++ring) {
    Origin& origin = origins_[ring];
    const std::vector<bool> marks = std::exchange(origin.marks, {});
    if (marks.empty()) {
      continue;
    }
    const Path old = std::exchange(rings_[ring], {});
    std::vector<Vertex> vertices;
    for (std::size_t i = 0; i < old.size(); ++i) {
      if (!marks[origin.cracks[i]]) {
        vertices.emplace_back(origin.cracks[i], old[i]);
      }
    }
    for (CrackIndex crack = 0; crack < marks.size(); ++crack) {
      if (marks[crack]) {
        vertices.emplace_back(crack, origin.fallback(crack));
      }
    }
    // A square corner shares its crack with the vertex after it, and must stay before that one.
    std::ranges::stable_sort(vertices, {}, &Vertex::first);
    origin.cracks.clear();
    for (const auto& [crack, position] : vertices) {
      origin.cracks.push_back(crack);
      rings_[ring].push_back(position);
    }
    has_changed = has_changed || rings_[ring] != old;
  }
  return has_changed;
}

Untangled Untangler::untangled() && {
  replace_marked();
  // A crack never leaves its fallback, and there are only so many, so the rounds come to an end.
  std::size_t margin = 0;
  int round = 0;
  bool is_valid = false;
  do {
    if (++round > narrow_rounds) {
      margin = std::min(2 * margin + 1, widest_repair_margin);
    }
    const RingIndex index(rings_);
    const std::vector<RingEdge> faults = index.intersecting_edges();
    for (const auto& [ring, edge] : faults) {
      mark_edge(ring, edge, margin);
    }
    is_valid = faults.empty() && !mark_misnested(index, margin);
  } while (replace_marked());

  Shape shape;
  for (std::size_t ring = 0; ring < origins_.size(); ++ring) {
    if (origins_[ring].outer == ring) {
      shape.polygons.emplace_back();
    }
    shape.polygons.back().rings.push_back(std::move(rings_[ring]));
  }
  return {std::move(shape), is_valid};
}

}  // namespace contourmatch::detail
