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
/// k + 1. Each, closed by an artificial edge, is a convex polygon that A's chain does not enter. A
/// projection within chain k is one on B, so the others are walked only if one lies at its ends.
std::size_t measure_pieces(const Path& a, const Path& b, const std::vector<Crossing>& cuts,
                           std::span<Point> offsets) {
  const auto next = [&](std::size_t k) { return k + 1 < cuts.size() ? k + 1 : 0; };
  std::size_t steps = 0;
  for (std::size_t k = 0, last = cuts.size() - 1; k < cuts.size(); last = k++) {
    if (!cuts[k].leaves) {
      continue;
    }
    const Arc external{a, cuts[k].edge_of_a + 1 < a.size() ? cuts[k].edge_of_a + 1 : 0,
                       corners_between(a, cuts[k].edge_of_a, cuts[next(k)].edge_of_a, true)};
    for (std::size_t i = 0; i < external.size; ++i) {
      offsets[external.number(i)] = unmeasured;
    }
    const auto walk_piece = [&](std::size_t piece) {
      const WalkEnd end =
          shorten_offsets(external, chain_of_b(b, cuts[piece], cuts[next(piece)]), offsets);
      steps += end.steps;
      return end.met_ends;
    };
    if (walk_piece(k)) {
      walk_piece(last);
      if (next(k) != last) {
        walk_piece(next(k));
      }
    }
  }
  return steps;
}

/// Sets the offsets of A's corners from B, both with an interior, from their crossings. They must
/// be zero at first. Returns the steps of the walks.
std::size_t measure(const Path& a, const Path& b, const std::vector<Crossing>& cuts, bool is_within,
                    std::span<Point> offsets) {
  if (!cuts.empty()) {
    return measure_pieces(a, b, cuts, offsets);
  }
  if (is_within) {
    return 0;
  }
  std::ranges::fill(offsets, unmeasured);  // A is apart from B, or around it.
  return shorten_offsets({a, 0, a.size()}, {b, 0, b.size()}, offsets).steps;
}

/// How two polygons lie, as the first sees it.
struct Meeting {
  Meeting(const Tables& a, const Tables& b) {
    const Point gap{std::max(a.low.x - b.high.x, b.low.x - a.high.x),
                    std::max(a.low.y - b.high.y, b.low.y - a.high.y)};
    if (gap.x <= 0 && gap.y <= 0) {
      cuts = crossings(a.vertices, b.vertices);
      is_within = cuts.empty() && is_inside_when_raised(a.vertices.front(), b.vertices);
      // With no crossings, a polygon that holds one corner of the other, lowered, holds it all.
      is_around =
          cuts.empty() && !is_within && is_inside_when_lowered(b.vertices.front(), a.vertices);
    }
  }

  /// As the second sees it. The crossings have the same order round both.
  void reverse() {
    for (Crossing& cut : cuts) {
      cut = {cut.edge_of_b, cut.edge_of_a, !cut.leaves};
    }
    std::swap(is_within, is_around);
  }

  Outcome perform(const Job& job, Path& offsets) const {
    offsets.assign(job.from.vertices.size(), {});
    const std::size_t steps =
        measure(job.from.vertices, job.onto.vertices, cuts, is_within, offsets);
    Outcome outcome = perform_each(job, [&](std::size_t i, Point /*point*/) { return offsets[i]; });
    outcome.steps = steps;
    return outcome;
  }

  std::vector<Crossing> cuts;
  bool is_within = false;
  bool is_around = false;
};

/// Brute force is linear against a segment or a point, which bound no pieces.
bool has_no_pieces(const Job& job) {
  return std::min(job.from.vertices.size(), job.onto.vertices.size()) < 3;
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
  const Path& onto = job.onto.vertices;
  const std::vector<Crossing> cuts = crossings(hull, onto);
  Path on_hull(hull.size());
  const std::size_t steps =
      measure(hull, onto, cuts, cuts.empty() && is_inside_when_raised(hull.front(), onto), on_hull);
  const auto least = std::find(moved.begin(), moved.end(), hull.front()) - moved.begin();
  const Arc round{moved, static_cast<std::size_t>(least), moved.size()};
  Path offsets(moved.size());
  for (std::size_t i = 0, corner = 0; i < round.size; ++i) {
    const bool is_corner = corner < hull.size() && round[i] == hull[corner];
    offsets[round.number(i)] = is_corner ? on_hull[corner++] : job.onto.cells.offset_of(round[i]);
  }
  perform_each(job, [&](std::size_t i, Point /*point*/) { return offsets[i]; });
  return {.steps = steps};
}

}  // namespace

Outcome walk_pieces(const Job& job) {
  if (has_no_pieces(job)) {
    return try_all_edges(job);
  }
  Path offsets;
  return is_moved(job.answer) ? walk_moved_pieces(job)
                              : Meeting(job.from, job.onto).perform(job, offsets);
}

std::array<Outcome, 2> walk_pieces_both_ways(const std::array<Job, 2>& jobs) {
  if (has_no_pieces(jobs[0])) {
    return {try_all_edges(jobs[0]), try_all_edges(jobs[1])};
  }
  Meeting meeting(jobs[0].from, jobs[0].onto);
  Path offsets;
  const Outcome forth = meeting.perform(jobs[0], offsets);
  meeting.reverse();
  return {forth, meeting.perform(jobs[1], offsets)};
}

}  // namespace contourmatch::detail::convex
