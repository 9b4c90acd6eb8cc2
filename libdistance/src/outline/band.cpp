// Why a cell's own segment is the nearest. Let the segments of a stretch run within 45° of one
// axis, and let each be at least w times as long as the sum of the sines of its two bends. Offset
// by up to w to either side, no segment then reverses, so the cells tile the band without overlap;
// and a point within w of the stretch lies in the cell of its nearest segment, as it would else be
// nearer to that segment's neighbour. Only the part of the stretch between the two feet enters this
// argument. It turns by at most 90°, and so stays within √2 times the point's distance.
#include "outline/band.hpp"

#include <algorithm>
#include <numbers>

namespace contourmatch::detail {
namespace {

constexpr double cosine_of_45 = std::numbers::sqrt2 / 2;

/// The cells that are added before and after those that the edges cross, so that the first and
/// last edges have no strangers for neighbours.
constexpr int margin_cells = 2;

/// In lengths of an edge. Farther away so few edges prove exact that the attempt does not pay.
constexpr double widest_band = 3;

/// Free of the branch that std::max would become, and that noise would make unpredictable.
double positive_part(double value) {
  return 0.5 * (value + std::abs(value));
}

}  // namespace

inline Band::Cell Band::cell_of(SegmentId id) const {
  const Segment& segment = to_.segments()[id];
  const Point tangent = segment.unit_tangent();
  const Point end = segment.start + segment.along;
  const double length = dot(tangent, segment.along);
  return forward_ ? Cell{id, segment.start, end, tangent, length}
                  : Cell{id, end, segment.start, -tangent, length};
}

inline bool Band::may_join(SegmentId id, SegmentId neighbour, Point tangent) const {
  return (neighbour == id + 1 || neighbour + 1 == id) && dot(tangent, axis_) > cosine_of_45;
}

inline void Band::look_ahead(double last_bend) {
  const Segment& segment = to_.segments()[cell_.id];
  next_ = cell_of(forward_ ? segment.next : segment.previous);
  bend_ = std::abs(cross(cell_.tangent, next_.tangent));
  widths_[cell_count_++] = cell_.length / (last_bend + bend_);
}

inline bool Band::advance() {
  if (cell_count_ == most_cells || !may_join(cell_.id, next_.id, next_.tangent)) {
    return false;
  }
  cell_ = next_;
  look_ahead(bend_);
  return true;
}

/// Starts the band a little before the segment `id`.
void Band::enter(SegmentId id) {
  cell_ = cell_of(id);
  axis_ = cell_.tangent;
  for (int step = 0; step < margin_cells; ++step) {
    const Segment& segment = to_.segments()[cell_.id];
    const Cell before = cell_of(forward_ ? segment.previous : segment.next);
    if (may_join(cell_.id, before.id, before.tangent)) {
      cell_ = before;
    }
  }
  first_id_ = cell_.id;
  cell_count_ = 0;
  look_ahead(0);
}

/// False if the edge leaves the band, or does not run with it.
inline bool Band::summarise(Point start, Point end, double length, Summary& summary) {
  const Point along = end - start;
  const double squared_length = squared_norm(along);
  double greatest = 0;
  double integral = 0;
  for (double begin = 0;;) {
    const double speed = dot(cell_.tangent, along);
    if (!(2 * speed * std::abs(speed) > squared_length)) {
      return false;
    }
    const Point bisector = cell_.tangent + next_.tangent;
    const double beyond = dot(end - cell_.end, bisector);
    const bool leaves = beyond > 0;
    const double finish = leaves ? std::max(begin, 1 - beyond / dot(along, bisector)) : 1;

    // The distance has a part across the segment, and a part past one of its ends.
    const Point offset = start - cell_.start;
    const double drift = cross(cell_.tangent, along);
    const double first = cross(cell_.tangent, offset) + begin * drift;
    const double last = cross(cell_.tangent, offset) + finish * drift;
    const auto past_ends = [&](double t) {
      const double foot = dot(cell_.tangent, offset) + t * speed;
      return positive_part(foot - cell_.length) - positive_part(-foot);
    };
    const double first_past = past_ends(begin);
    const double last_past = past_ends(finish);
    const double first_square = first * first + first_past * first_past;
    summary.at_start = begin == 0 ? first_square : summary.at_start;
    greatest = std::max(greatest, std::max(first_square, last * last + last_past * last_past));
    integral += (finish - begin) * (first * first + first * last + last * last) +
                (last_past * last_past * last_past - first_past * first_past * first_past) / speed;
    if (!leaves) {
      break;
    }
    if (!advance()) {
      return false;
    }
    begin = finish;
  }
  summary.greatest = greatest;
  summary.integral = integral * length * (1.0 / 3);
  summary.exact = false;
  const double squared_step = std::max(squared_length, cell_.length * cell_.length);
  return greatest <= widest_band * widest_band * squared_step;
}

std::span<const Band::Summary> Band::follow(Run edges, SegmentId nearest) {
  const std::span<const Segment> segments = from_.segments();
  Point start = pose_ * segments[edges.first].start;
  forward_ = dot(pose_ * from_.end_of(edges.first) - start, to_.segments()[nearest].along) > 0;
  enter(nearest);
  while (dot(start - cell_.end, cell_.tangent + next_.tangent) > 0 && advance()) {
  }
  vertices_[0] = start;
  const double scale = pose_.scale();
  std::size_t count = 0;
  for (SegmentId id = edges.first; id < edges.end && count < most_edges; ++id) {
    // The last edge of an open chain has two vertices to count, and is left to the caller.
    const SegmentId next = segments[id].next;
    const Point end = pose_ * segments[next].start;
    if (next == id || !summarise(start, end, scale * norm(segments[id].along), summaries_[count])) {
      break;
    }
    start = vertices_[++count] = end;
    if (next != id + 1) {
      break;
    }
  }
  edge_count_ = count;
  return {summaries_.data(), count};
}

/// Holds all that lies within `width` of the edges.
Zone Band::surroundings(double width) const {
  const Point chord = vertices_[edge_count_] - vertices_[0];
  const Point centre = vertices_[0] + 0.5 * chord;
  const Point normal = perpendicular(chord == Point{} ? axis_ : chord / norm(chord));
  double left = 0;
  double right = 0;
  double squared_radius = 0;
  for (const Point vertex : std::span(vertices_).first(edge_count_ + 1)) {
    left = std::max(left, dot(normal, vertex - centre));
    right = std::min(right, dot(normal, vertex - centre));
    squared_radius = std::max(squared_radius, squared_norm(vertex - centre));
  }
  return {centre, std::sqrt(squared_radius) + width,
          std::array{Wall{normal, left + width}, Wall{-normal, width - right}}};
}

/// The edges that come near a segment are exact only if they stay within its allowed width.
void Band::spoil_near(SegmentId id, double allowed_width) {
  const Segment& segment = to_.segments()[id];
  for (std::size_t i = 0; i < edge_count_; ++i) {
    Summary& summary = summaries_[i];
    if (summary.exact && summary.greatest > allowed_width * allowed_width) {
      const Point half = 0.5 * (vertices_[i + 1] - vertices_[i]);
      const double reach = norm(half) + std::sqrt(2 * summary.greatest);
      summary.exact = segment.squared_distance(vertices_[i] + half) >= reach * reach;
    }
  }
}

void Band::certify() {
  if (edge_count_ == 0) {
    return;
  }
  for (int step = 0; step < margin_cells && advance(); ++step) {
  }
  const std::span<Summary> summaries(summaries_.data(), edge_count_);
  double greatest = 0;
  for (const Summary& summary : summaries) {
    greatest = std::max(greatest, summary.greatest);
  }
  const double width = std::sqrt(greatest);
  const std::size_t count = to_.gather(surroundings(std::numbers::sqrt2 * width), cell_.id, near_);
  if (count > near_.size()) {
    return;
  }
  for (Summary& summary : summaries) {
    summary.exact = true;
  }
  for (const SegmentId id : std::span(near_).first(count)) {
    const SegmentId cell = forward_ ? id - first_id_ : first_id_ - id;
    const double allowed_width = cell < cell_count_ ? widths_[cell] : 0;
    if (!(allowed_width >= width)) {
      spoil_near(id, allowed_width);
    }
  }
}

}  // namespace contourmatch::detail
