#include "certify/period.hpp"

#include <algorithm>
#include <numeric>

#include "pose/placement.hpp"

namespace contourmatch::detail {

std::optional<Period> period_of(const Contour& outline, double score) {
  const std::span<const Segment> segments = outline.index().segments();
  std::size_t order = 0;
  double stray = 0;     // The farthest that a vertex lies from the regular polygon's.
  double evenness = 1;  // The least ratio of two sides of one ring.
  for (SegmentId first = 0; first < segments.size(); first = segments[first].previous + 1) {
    if (segments[first].previous <= first) {
      return std::nullopt;  // A chain or a point.
    }
    const auto ring = segments.subspan(first, segments[first].previous + 1 - first);
    const double step = std::copysign(2 * pi / static_cast<double>(ring.size()),
                                      cross(ring[0].start, ring[0].along));
    Range sides{infinity, 0};
    for (std::size_t i = 0; i < ring.size(); ++i) {
      stray = std::max(stray,
                       norm(ring[i].start - turned(ring[0].start, step * static_cast<double>(i))));
      sides = {std::min(sides.low, norm(ring[i].along)), std::max(sides.high, norm(ring[i].along))};
    }
    evenness = std::min(evenness, sides.low / sides.high);
    order = std::gcd(order, ring.size());
  }
  // A turn moves each point within twice the stray of its counterpart, whose weight in a mean by
  // arc length differs from its own by the evenness at most.
  return Period{2 * pi / static_cast<double>(order), 2 * stray + (1 - std::sqrt(evenness)) * score};
}

}  // namespace contourmatch::detail
