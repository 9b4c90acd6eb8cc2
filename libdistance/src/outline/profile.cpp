#include "outline/profile.hpp"

#include <algorithm>

namespace contourmatch::detail {
namespace {

/// The most segments that one span walks along, and the most that it merges, at quadratic cost.
constexpr std::size_t walk_limit = 32;
constexpr std::size_t merge_limit = 8;

/// Each stall allows this many times more segments, up to all that there are.
std::size_t allowance(std::size_t limit, int stalls, std::size_t segment_count) {
  constexpr std::size_t growth = 4;
  for (; stalls > 0 && limit < segment_count; --stalls) {
    limit *= growth;
  }
  return limit;
}

double distance_to(const OutlineIndex& to, SegmentId id, Point point) {
  return std::sqrt(to.segments()[id].squared_distance(point));
}

// The squared distances to two fixed points differ by a linear function of t. So a point that is
// no nearer than the first station's nearest, both there and at some centre, is no nearer anywhere
// between; and so too from the centre to the last station. Whatever matters thus enters the disc
// about the centre that reaches both nearest points, which is least where they are equally far.
Zone disc_between(const Station& first, const Station& last, double resolution) {
  const Point a = first.nearest.point - first.point;
  const Point b = last.nearest.point - first.point;
  const Point span = last.point - first.point;
  const double rise = 2 * dot(b - a, span);
  const double share = rise > 0 ? std::clamp(dot(b - a, b + a) / rise, 0.0, 1.0) : 0;
  const Point centre = share * span;
  const double radius = std::sqrt(std::max(squared_norm(a - centre), squared_norm(b - centre)));
  // A segment that enters the disc by e lowers d² by up to 2e times the radius. So the nearer d may
  // come to 0, the less can be passed over; at 0 the disc grows by its own rounding.
  constexpr double own_rounding = 1.0 / 16;
  const double passed_over =
      radius > 0 ? std::min(lower_bound(first, last) / radius, 1.0) - own_rounding : 0;
  return {first.point + centre, std::max(0.0, radius - passed_over * resolution)};
}

// The distance to one segment is convex in t, so whatever is nearer enters the hull of the two
// discs about the stations that reach that segment. These are the hull's straight sides. They keep
// a long edge from seeing all of its parallel neighbours.
std::array<Wall, 2> walls_between(const OutlineIndex& to, const Edge& edge, const Station& first,
                                  const Station& last, Point centre, double resolution) {
  double first_radius = first.distance();
  double last_radius = distance_to(to, first.nearest.segment, last.point);
  const double other_radius = distance_to(to, last.nearest.segment, first.point);
  if (other_radius + last.distance() < first_radius + last_radius) {
    first_radius = other_radius;
    last_radius = last.distance();
  }
  const double length = (last.t - first.t) * edge.length;
  const double sine = std::clamp((first_radius - last_radius) / length, -1.0, 1.0);
  const double cosine = std::sqrt(1 - sine * sine);
  const Point tangent = edge.inverse_length * edge.along;
  const auto wall = [&](double side) {
    const Point normal = sine * tangent + side * cosine * perpendicular(tangent);
    return Wall{normal, std::max(dot(normal, first.point - centre) + first_radius,
                                 dot(normal, last.point - centre) + last_radius) -
                            resolution};
  };
  return {wall(1), wall(-1)};
}

}  // namespace

// The distance to either station's segment is convex, and so lies under its chord. The lower of
// the two chords is highest at an end, or where they cross.
double upper_bound(const OutlineIndex& to, const Station& first, const Station& last) {
  const double near_first = first.distance();
  const double near_last = last.distance();
  const double far_first = std::max(near_first, distance_to(to, last.nearest.segment, first.point));
  const double far_last = std::max(near_last, distance_to(to, first.nearest.segment, last.point));
  const double spread = (far_first - near_first) + (far_last - near_last);
  const double share = spread > 0 ? (far_first - near_first) / spread : 0;
  return std::max({near_first, near_last, near_first + share * (far_last - near_first)});
}

// The discs about the stations are empty. On a span of length L, d² - L²t² is therefore concave.
double lower_bound(const Station& first, const Station& last) {
  const double squared_length = squared_norm(last.point - first.point);
  const double rise = last.nearest.squared_distance - first.nearest.squared_distance;
  const double t = squared_length > 0 ? std::clamp(0.5 - rise / (2 * squared_length), 0.0, 1.0) : 0;
  const double square = first.nearest.squared_distance + t * rise - squared_length * t * (1 - t);
  return std::sqrt(std::max(0.0, square - relative_resolution * squared_length));
}

bool Profiler::solve(const Edge& edge, const Station& first, const Station& last, int stalls) {
  if ((last.t - first.t) * edge.length <= resolution_) {
    envelope_.merge(edge, {first.t, last.t}, {&first.nearest.segment, 1});
    return true;
  }
  Zone zone = disc_between(first, last, resolution_);
  // Walls cost as much as the disc, and most whole edges do without them.
  if (last.t - first.t == 1 && solve_in(zone, edge, first, last, stalls)) {
    return true;
  }
  zone.walls = walls_between(to_, edge, first, last, zone.centre, resolution_);
  return solve_in(zone, edge, first, last, stalls);
}

bool Profiler::solve_in(const Zone& zone, const Edge& edge, const Station& first,
                        const Station& last, int stalls) {
  const std::size_t segment_count = to_.segments().size();
  const std::size_t most_merged = allowance(merge_limit, stalls, segment_count);
  const std::size_t most = std::max(walk_limit, most_merged);
  candidates_.resize(most + 2);
  candidates_[0] = first.nearest.segment;
  candidates_[1] = last.nearest.segment;
  const std::size_t count = to_.gather(zone, candidates_[0], std::span(candidates_).subspan(2));
  if (count > most) {
    return false;
  }
  const std::span<SegmentId> found = std::span(candidates_).first(count + 2);
  Run run{found[0], found[0] + 1};
  for (const SegmentId id : found) {
    run = {std::min(run.first, id), std::max(run.end, id + 1)};
  }
  const Interval part{first.t, last.t};
  if (run.size() <= walk_limit && envelope_.walk(edge, part, run)) {
    return true;
  }
  if (count > most_merged) {
    return false;
  }
  std::ranges::sort(found);
  envelope_.merge(edge, part, {found.begin(), std::unique(found.begin(), found.end())});
  return true;
}

bool Profiler::tells_nothing(const Station& middle, const Station& first,
                             const Station& last) const {
  return std::min(distance_to(to_, first.nearest.segment, middle.point),
                  distance_to(to_, last.nearest.segment, middle.point)) <=
         middle.distance() + resolution_;
}

}  // namespace contourmatch::detail
