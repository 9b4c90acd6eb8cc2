#include "regions/linework.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "contourmatch/distance.hpp"
#include "regions/geos.hpp"
#include "regions/junctions.hpp"
#include "regions/winding.hpp"
#include "shape/box.hpp"
#include "shape/rings.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail {
namespace {

// As shares of the drawing's size:
/// Loose ends of real drawings miss each other by up to 4e-6. What is then still open gets a second
/// chance, for files with few decimals.
constexpr std::array end_gaps{1e-5, 2e-4};
/// Two flattenings of one curve each stray by up to 1e-5, and noding moves a point by as much.
constexpr double same_curve = 5e-5;

void add_curve(Path curve, Linework& work) {
  if (curve.size() > 3 && curve.front() == curve.back()) {
    curve.pop_back();
    work.rings.push_back(std::move(curve));
  } else {
    work.chains.push_back(std::move(curve));
  }
}

/// Snaps ends together, drops the curves that are drawn twice, and joins the rest where just two
/// meet.
void join_ends(const Geos& geos, double gap, Linework& work) {
  std::vector<Path> curves = std::exchange(work.chains, {});
  if (curves.empty()) {
    return;
  }
  Junctions junctions(curves[0][0], gap);
  std::set<std::array<std::size_t, 3>> known;
  std::map<std::size_t, int> ends_at;
  std::vector<Path> open;
  for (Path& curve : curves) {
    const std::size_t front = junctions.number_of(curve.front());
    const std::size_t back = junctions.number_of(curve.back());
    const std::size_t middle =
        junctions.number_of((curve[curve.size() / 2] + curve[(curve.size() - 1) / 2]) / 2);
    if ((front == back && (middle == front || curve.size() < 4)) ||
        !known.insert({std::min(front, back), middle, std::max(front, back)}).second) {
      continue;
    }
    curve.front() = junctions.place_of(front);
    curve.back() = junctions.place_of(back);
    if (front == back) {
      add_curve(std::move(curve), work);
    } else {
      ++ends_at[front];
      ++ends_at[back];
      open.push_back(std::move(curve));
    }
  }
  // A curve that meets no other keeps its place and its direction.
  std::vector<Path> meeting;
  for (Path& curve : open) {
    const bool meets =
        ends_at[junctions.number_of(curve.front())] + ends_at[junctions.number_of(curve.back())] >
        2;
    (meets ? meeting : work.chains).push_back(std::move(curve));
  }
  for (Path& merged :
       geos.shape_of(geos.call(GEOSLineMerge_r, geos.lines(meeting, false))).chains) {
    add_curve(std::move(merged), work);
  }
}

/// The outlines of the faces that the chains enclose, where they overlap, fork or cross.
void close_faces(const Geos& geos, double size, Linework& work) {
  // Noding takes time for each crossing, and a hatching of loose lines has millions.
  constexpr std::size_t most_chains = 2000;
  if (work.chains.empty() || work.chains.size() > most_chains) {
    return;
  }
  // A power of ten leaves round coordinates as they are.
  const double grid = std::pow(10, std::floor(std::log10(end_gaps[0] * size)));
  const Geos::Geometry noded =
      geos.call(GEOSUnaryUnionPrec_r, geos.lines(work.chains, false), grid);
  // An edge that two faces' outer rings share divides a region. Each other one bounds it.
  std::set<std::array<double, 4>> bounding;
  for (const Geos::Geometry& face : geos.faces(noded)) {
    const Path ring = geos.shape_of(face).polygons.at(0).rings[0];
    for_each_edge(ring, true, [&](Point start, Point end) {
      const std::array edge = std::min(std::array{start.x, start.y, end.x, end.y},
                                       std::array{end.x, end.y, start.x, start.y});
      if (!bounding.insert(edge).second) {
        bounding.erase(edge);
      }
    });
  }
  if (bounding.empty()) {
    return;
  }
  std::vector<Path> edges;
  edges.reserve(bounding.size());
  for (const auto& [start_x, start_y, end_x, end_y] : bounding) {
    edges.push_back({{start_x, start_y}, {end_x, end_y}});
  }
  const Geos::Geometry outlines = geos.lines(edges, false);
  for (const Geos::Geometry& face : geos.faces(outlines)) {
    work.rings.push_back(geos.shape_of(face).polygons.at(0).rings[0]);
  }
  const Geos::Geometry rest = geos.call(GEOSDifferencePrec_r, noded, outlines.get(), grid);
  work.chains = geos.shape_of(geos.call(GEOSLineMerge_r, rest)).chains;
}

void drop_repeated_rings(double tolerance, std::vector<Path>& rings) {
  if (rings.empty()) {
    return;
  }
  Junctions corners(rings[0][0], tolerance);
  std::multimap<std::pair<std::size_t, std::size_t>, std::size_t> by_box;
  std::vector<Path> kept;
  for (Path& ring : rings) {
    const Box box = Box::around(ring);
    const std::size_t low = corners.number_of(box.low);
    const std::pair key(low, corners.number_of(box.high));
    const auto [first, last] = by_box.equal_range(key);
    if (std::none_of(first, last, [&](const auto& other) {
          return within(Shape::from_ring(ring), Shape::from_ring(kept[other.second]), tolerance,
                        {.threads = 1});
        })) {
      by_box.emplace(key, kept.size());
      kept.push_back(std::move(ring));
    }
  }
  rings = std::move(kept);
}

void drop_chains_along_rings(double tolerance, Linework& work) {
  if (work.rings.empty() || work.chains.empty()) {
    return;
  }
  const Target rings(Shape{{{work.rings}}});
  const auto is_on_ring = [&](Point point) {
    return norm(rings.nearest(point) - point) <= tolerance;
  };
  std::erase_if(work.chains, [&](const Path& chain) {
    return std::ranges::all_of(chain, is_on_ring) &&
           distance(Shape::from_chain(chain), rings, {.threads = 1}).a_to_b <= tolerance;
  });
}

/// The loops of a ring, if it has several that are more than the slivers of a flattened corner.
std::vector<Path> loops_of(const Geos& geos, Path ring, double size) {
  std::vector<Path> loops;
  if (const Geos::Geometry line = geos.lines({&ring, 1}, true);
      ring.size() > 3 && !geos.is_simple(line)) {
    for (const Geos::Geometry& face : geos.faces(geos.call(GEOSUnaryUnion_r, line))) {
      const Path outer = geos.shape_of(face).polygons.at(0).rings[0];
      if (std::abs(signed_area(outer)) > same_curve * same_curve * size * size &&
          winding_number(ring, geos.interior_point(face)) % 2 != 0) {
        std::ranges::move(geos.shape_of(face).polygons[0].rings, std::back_inserter(loops));
      }
    }
  }
  return loops.size() > 1 ? loops : std::vector<Path>(1, ring);
}

}  // namespace

Linework resolve_linework(Linework drawn, double size) {
  const Geos geos;
  std::erase_if(drawn.chains, [](const Path& curve) { return curve.size() < 2; });
  for (const double gap : end_gaps) {
    join_ends(geos, gap * size, drawn);
  }
  close_faces(geos, size, drawn);
  drop_repeated_rings(same_curve * size, drawn.rings);
  drop_chains_along_rings(same_curve * size, drawn);
  for (Path& ring : std::exchange(drawn.rings, {})) {
    std::ranges::move(loops_of(geos, std::move(ring), size), std::back_inserter(drawn.rings));
  }
  return drawn;
}

}  // namespace contourmatch::detail
