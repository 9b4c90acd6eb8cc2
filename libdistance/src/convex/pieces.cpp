// The algorithm of Atallah, Ribeiro and Lifschitz (1991, section 4). The crossings of the two
// boundaries cut what lies in just one polygon into pieces, each bounded by an external chain of
// one polygon and an internal chain of the other. Only vertices of external chains have a distance.
#include <algorithm>
#include <limits>

#include "convex/crossings.hpp"
#include "convex/disjoint_walk.hpp"
#include "convex/hull.hpp"
#include "convex/job.hpp"
#include "shape/validation.hpp"

namespace contourmatch::detail::convex {
namespace {

constexpr Point unmeasured{std::numeric_limits<double>::infinity(), 0};

/// The number of corners that a boundary passes from one crossing to the next. With both on one
/// edge, an internal chain passes none, and an external one goes all the way round.
std::size_t corners_between(const Path& polygon, std::size_t edge, std::size_t next,
                            bool external) {
  const std::size_t count = next >= edge ? next - edge : next + polygon.size() - edge;
  return count == 0 && external ? polygon.size() : count;
}

/// B's chain between two consecutive crossings. Its first and last edge are kept whole, which adds
/// only points of B, and spares the rounded coordinates of the crossings.
Arc chain_of_b(const Path& b, const Crossing& from, const Crossing& to) {
  const std::size_t passed = corners_between(b, from.edge_of_b, to.edge_of_b, !from.leaves);
  return {b, from.edge_of_b, std::min(passed + 2, b.size())};
}

/// Theorem 1: a vertex of A's external chain in piece k projects on B's chain in piece k - 1, k or
/// k + 1. Each, closed by an artificial edge, is a convex polygon that A's chain does not enter.
std::size_t measure_pieces(const Path& a, const Path& b, const std::vector<Crossing>& cuts,
                           Path& offsets) {
  const auto cut = [&](std::size_t k) -> const Crossing& { return cuts[k % cuts.size()]; };
  std::size_t steps = 0;
  for (std::size_t k = cuts.size(); k < 2 * cuts.size(); ++k) {
    if (!cut(k).leaves) {
      continue;
    }
    const Arc external{a, (cut(k).edge_of_a + 1) % a.size(),
                       corners_between(a, cut(k).edge_of_a, cut(k + 1).edge_of_a, true)};
    for (std::size_t i = 0; i < external.size; ++i) {
      offsets[external.number(i)] = unmeasured;
    }
    // Of two pieces, each is both neighbours of the other.
    const std::size_t last_piece = cuts.size() > 2 ? k + 1 : k;
    for (std::size_t piece = k - 1; piece <= last_piece; ++piece) {
      steps += shorten_offsets(external, chain_of_b(b, cut(piece), cut(piece + 1)), offsets);
    }
  }
  return steps;
}

/// Sets the offsets of A's corners from B, both with an interior. Returns the steps of the walks.
std::size_t measure(const Path& a, const Path& b, Path& offsets, bool are_apart = false) {
  offsets.assign(a.size(), {});
  const std::vector<Crossing> cuts = are_apart ? std::vector<Crossing>() : crossings(a, b);
  if (!cuts.empty()) {
    return measure_pieces(a, b, cuts, offsets);
  }
  if (!are_apart && is_inside_when_raised(a.front(), b)) {
    return 0;
  }
  offsets.assign(a.size(), unmeasured);  // A is apart from B, or around it.
  return shorten_offsets({a, 0, a.size()}, {b, 0, b.size()}, offsets);
}

/// Rounding can push a moved vertex just inside its neighbours, whereas the walks need a convex
/// chain. So they run on the hull of the moved vertices, and any that it lacks is searched for.
Outcome walk_moved_pieces(const Job& job) {
  Path moved = job.from.vertices;
  for (Point& vertex : moved) {
    vertex = *job.pose * vertex;
  }
  const bool valid = std::all_of(moved.begin(), moved.end(), is_valid);
  const Path hull = valid ? convex_hull(moved) : Path();
  if (hull.size() < 3) {
    return search_cells(job);
  }
  Path offsets;
  const std::size_t steps = measure(hull, job.onto.vertices, offsets);
  const auto least = std::find(moved.begin(), moved.end(), hull.front()) - moved.begin();
  const Arc round{moved, static_cast<std::size_t>(least), moved.size()};
  for (std::size_t i = 0, corner = 0; i < round.size; ++i) {
    const bool on_hull = corner < hull.size() && round[i] == hull[corner];
    const Point offset = on_hull ? offsets[corner++] : job.onto.cells.offset_of(round[i]);
    job.offset_x[round.number(i)] = offset.x;
    job.offset_y[round.number(i)] = offset.y;
  }
  return {.steps = steps};
}

}  // namespace

Outcome walk_pieces(const Job& job) {
  if (std::min(job.from.vertices.size(), job.onto.vertices.size()) < 3) {
    return try_all_edges(job);  // Linear against a segment or a point, which bound no pieces.
  }
  if (job.answer == Answer::offsets) {
    return walk_moved_pieces(job);
  }
  const Point gap{std::max(job.from.low.x - job.onto.high.x, job.onto.low.x - job.from.high.x),
                  std::max(job.from.low.y - job.onto.high.y, job.onto.low.y - job.from.high.y)};
  const bool are_apart = gap.x > 0 || gap.y > 0;
  Path offsets;
  const std::size_t steps = measure(job.from.vertices, job.onto.vertices, offsets, are_apart);
  Outcome outcome = perform_each(job, [&](std::size_t i, Point /*point*/) { return offsets[i]; });
  outcome.steps = steps;
  return outcome;
}

}  // namespace contourmatch::detail::convex
