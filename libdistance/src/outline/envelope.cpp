#include "outline/envelope.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace contourmatch::detail {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

Piece to_vertex(const Edge& edge, Interval part, Point vertex, SegmentId id) {
  const Point away = edge.start - vertex;
  const double run = dot(away, edge.along) * edge.inverse_length;
  const double height = cross(away, edge.along) * edge.inverse_length;
  return {part.begin, part.end, run, edge.length, height * height, id, true};
}

Piece to_line(const Edge& edge, Interval part, Point through, Point tangent, SegmentId id) {
  const double offset = cross(tangent, edge.start - through);
  return {part.begin, part.end, offset, cross(tangent, edge.along), 0, id, false};
}

/// The distance to one segment: to one end, to its line, and to the other end.
std::array<Piece, 3> to_segment(const Edge& edge, Interval part, const OutlineIndex& index,
                                SegmentId id) {
  const Segment& segment = index.segments()[id];
  Point first = segment.start;
  Point last = index.end_of(id);
  Point tangent = segment.unit_tangent();
  if (dot(tangent, edge.along) < 0) {
    std::swap(first, last);
    tangent = -tangent;
  }
  const double speed = dot(tangent, edge.along);
  const auto abreast_of = [&](Point vertex) {
    const double ahead = dot(tangent, vertex - edge.start);
    const double t = speed > 0 ? ahead / speed : (ahead >= 0 ? never : -never);
    return std::clamp(t, part.begin, part.end);
  };
  const double enter = abreast_of(first);
  const double leave = std::max(enter, abreast_of(last));
  return {to_vertex(edge, {part.begin, enter}, first, id),
          to_line(edge, {enter, leave}, first, tangent, id),
          to_vertex(edge, {leave, part.end}, last, id)};
}

/// The values of t at which two pieces are equally far; NaN or infinite where there are fewer than
/// two. Each case is factored so that it keeps its digits where both distances are near 0.
std::array<double, 2> ties(const Piece& a, const Piece& b) {
  if (!a.to_vertex && !b.to_vertex) {
    return {(b.offset - a.offset) / (a.slope - b.slope),
            -(a.offset + b.offset) / (a.slope + b.slope)};
  }
  if (a.to_vertex && b.to_vertex) {
    const double sum_of_runs = (b.squared_height - a.squared_height) / (a.offset - b.offset);
    return {(sum_of_runs - a.offset - b.offset) / (2 * a.slope), never};
  }
  // In terms of the vertex's run w, the line lies gap + sine * w away.
  const Piece& vertex = a.to_vertex ? a : b;
  const Piece& line = a.to_vertex ? b : a;
  const double sine = line.slope / vertex.slope;
  const double gap = line.offset - sine * vertex.offset;
  const double squared_cosine = (1 - sine) * (1 + sine);
  const double root = std::sqrt(gap * gap - squared_cosine * vertex.squared_height);
  const double sum = gap * sine + std::copysign(root, gap * sine);
  return {(sum / squared_cosine - vertex.offset) / vertex.slope,
          ((vertex.squared_height - gap * gap) / sum - vertex.offset) / vertex.slope};
}

/// Two segments on one line are equally far, but each only where the edge is abreast of it.
bool can_join(const Piece& a, const Piece& b) {
  return a.offset == b.offset && a.slope == b.slope && a.squared_height == b.squared_height &&
         (a.segment == b.segment || (a.to_vertex && b.to_vertex));
}

}  // namespace

void Envelope::merge(const Edge& edge, Interval part, std::span<const SegmentId> segments) {
  const std::array<Piece, 3> first = to_segment(edge, part, index_, segments.front());
  pieces_.assign(first.begin(), first.end());
  for (const SegmentId id : segments.subspan(1)) {
    lower_by(edge, part, id);
  }
}

void Envelope::lower_by(const Edge& edge, Interval part, SegmentId id) {
  const std::array<Piece, 3> added = to_segment(edge, part, index_, id);
  merged_.clear();
  for (const Piece& old : pieces_) {
    for (const Piece& piece : added) {
      const Interval common{std::max(old.begin, piece.begin), std::min(old.end, piece.end)};
      if (common.begin < common.end) {
        add_lower(old, piece, common);
      }
    }
  }
  std::swap(pieces_, merged_);
}

void Envelope::add_lower(const Piece& old, const Piece& added, Interval common) {
  std::array<double, 3> ends{common.end, common.end, common.end};
  std::size_t count = 0;
  for (const double tie : ties(old, added)) {
    if (tie > common.begin && tie < common.end) {
      ends[count++] = tie;
    }
  }
  if (ends[0] > ends[1]) {
    std::swap(ends[0], ends[1]);
  }
  double begin = common.begin;
  for (const double end : std::span(ends).first(count + 1)) {
    // Means decide, as a single probe could fall just where the two touch without crossing.
    const Piece& lower = added.mean_square(begin, end) < old.mean_square(begin, end) ? added : old;
    if (merged_.empty() || !can_join(merged_.back(), lower)) {
      merged_.push_back(lower);
      merged_.back().begin = begin;
    }
    merged_.back().end = end;
    begin = end;
  }
}

// The edge comes abreast of each segment at one t, and leaves it at another. On the outside of a
// bend it leaves one segment before it meets the next, and their vertex is nearest in between. On
// the inside the two overlap, and part at the bisector of the bend. If meetings, leavings and
// partings all come in the order of the path, each segment outdoes those beyond it, and these
// pieces are the envelope.
bool Envelope::walk(const Edge& edge, Interval part, Run run) {
  const std::span<const Segment> segments = index_.segments();
  const bool forward = dot(segments[run.first].along, edge.along) > 0;
  const auto clamped = [&](double t) { return std::min(std::max(t, part.begin), part.end); };
  pieces_.clear();

  struct Passage {
    double meet = -never;
    double leave = -never;
    double speed = 0;
    double start = -never;  ///< Where its line becomes the nearest.
  } last;
  Point vertex = forward ? segments[run.first].start : index_.end_of(run.end - 1);
  bool in_order = true;
  SegmentId id = 0;
  for (SegmentId step = 0; step < run.size(); ++step) {
    id = forward ? run.first + step : run.end - 1 - step;
    const Segment& segment = segments[id];
    const Point tangent = (forward ? 1.0 : -1.0) * segment.unit_tangent();
    const Point far_vertex = forward ? index_.end_of(id) : segment.start;
    const double speed = dot(tangent, edge.along);
    const double pace = 1 / speed;
    const double meet = dot(tangent, vertex - edge.start) * pace;
    const double leave = dot(tangent, far_vertex - edge.start) * pace;
    double corner = part.begin;
    double start = meet;
    if (step > 0) {
      const double bisector = (last.leave * last.speed + meet * speed) / (last.speed + speed);
      const double stop = std::min(last.leave, bisector);
      in_order &= last.start <= stop;
      corner = pieces_.back().end = clamped(stop);
      start = std::max(meet, bisector);
    }
    in_order &= speed > 0 && last.meet <= meet && last.leave <= leave;
    in_order &= id + 1 == run.end || segment.next == id + 1;
    pieces_.push_back(to_vertex(edge, {corner, clamped(start)}, vertex, id));
    pieces_.push_back(to_line(edge, {clamped(start), clamped(leave)}, vertex, tangent, id));
    last = {meet, leave, speed, start};
    vertex = far_vertex;
  }
  pieces_.push_back(to_vertex(edge, {clamped(last.leave), part.end}, vertex, id));
  return in_order && last.start <= last.leave;
}

}  // namespace contourmatch::detail
