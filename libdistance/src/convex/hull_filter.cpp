// A point strictly inside a triangle of three others is no corner of the hull. Each point is tried
// against the triangle of two neighbours in the list and the point halfway round it, in vectors.
#include "convex/hull_filter.hpp"

#include <memory>
#include <utility>

#include "shape/predicates.hpp"
#include "support/fixed_size_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "convex/hull_filter.cpp"
#include <hwy/foreach_target.h>  // Must precede highway.h.

#include "convex/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace contourmatch::detail::convex::HWY_NAMESPACE {

/// For each mask, the numbers of the lanes that it keeps. Highway's CompressStore does this job,
/// but with GCC it copies its table at every call, which makes a pass several times slower.
constexpr auto kept_lanes = [] {
  std::array<std::array<std::int64_t, lane_count>, 1U << lane_count> table{};
  for (std::size_t mask = 0; mask < table.size(); ++mask) {
    for (std::size_t lane = 0, kept = 0; lane < lane_count; ++lane) {
      table[mask][kept] = static_cast<std::int64_t>(lane);
      kept += (mask >> lane) & 1U;
    }
  }
  return table;
}();

/// A list of points by coordinate, followed by its first few again so that a load may wrap round.
struct Ring {
  double* x;
  double* y;
  std::size_t size = 0;

  HWY_INLINE Points at(std::size_t i) const {
    i -= i >= size ? size : 0;
    return {hn::LoadU(doubles, x + i), hn::LoadU(doubles, y + i)};
  }

  HWY_INLINE void append(Points points, Mask kept) {
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(doubles, kept, bits.data());
    const auto order = hn::SetTableIndices(doubles, kept_lanes[bits[0]].data());
    hn::StoreU(hn::TableLookupLanes(points.x, order), doubles, x + size);
    hn::StoreU(hn::TableLookupLanes(points.y, order), doubles, y + size);
    size += hn::CountTrue(doubles, kept);
  }

  HWY_INLINE void close() const {
    for (std::size_t i = 0; i < lane_count; ++i) {
      x[size + i] = x[i];
      y[size + i] = y[i];
    }
  }
};

/// Fills the ring, and returns a bound on the rounding of any cross product of its differences.
HWY_INLINE double fill(Ring& ring, std::span<const Point> points) {
  for (const Point point : points) {
    ring.x[ring.size] = point.x;
    ring.y[ring.size++] = point.y;
  }
  ring.close();
  Points low = ring.at(0);
  Points high = low;
  for (std::size_t i = 0; i < ring.size; i += lane_count) {
    const Points next = ring.at(i);
    low = {hn::Min(low.x, next.x), hn::Min(low.y, next.y)};
    high = {hn::Max(high.x, next.x), hn::Max(high.y, next.y)};
  }
  const Point box =
      first_of(minus({hn::MaxOfLanes(doubles, high.x), hn::MaxOfLanes(doubles, high.y)},
                     {hn::MinOfLanes(doubles, low.x), hn::MinOfLanes(doubles, low.y)}));
  return RoundedCross(box, box).error;
}

/// Copies the points that are not surely inside their triangle, whose neighbours are `gap` away.
HWY_INLINE Ring sift(const Ring from, Ring to, std::size_t gap, double error) {
  to.size = 0;
  for (std::size_t i = 0; i < from.size; i += lane_count) {
    const Points points = from.at(i);
    const Points behind = minus(from.at(i + from.size - gap), points);
    const Points ahead = minus(from.at(i + gap), points);
    const Points across = minus(from.at(i + from.size / 2), points);
    const Vector first = cross(behind, ahead);
    const Vector second = cross(ahead, across);
    const Vector third = cross(across, behind);
    const Mask inside = hn::Or(hn::Gt(hn::Min(hn::Min(first, second), third), all(error)),
                               hn::Lt(hn::Max(hn::Max(first, second), third), all(-error)));
    to.append(points, hn::AndNot(inside, among_first(from.size, i)));
  }
  to.close();
  return to;
}

Path candidates(std::span<const Point> points) {
  const std::size_t capacity = points.size() + lane_count;
  const auto storage = std::make_unique_for_overwrite<double[]>(4 * capacity);
  Ring ring{&storage[0], &storage[capacity]};
  Ring spare{&storage[2 * capacity], &storage[3 * capacity]};
  const double error = fill(ring, points);

  // Near neighbours remove noise, far ones pockets. Rounds go on while each removes a fixed share,
  // so that together they take linear time.
  constexpr std::size_t least_share = 4;
  constexpr std::size_t far_parts = 32;  // Of seven schedules, the fastest on gears and blobs.
  for (std::size_t before = 2 * ring.size; before - ring.size > before / least_share;) {
    before = ring.size;
    for (const bool far : {false, false, true}) {
      const std::size_t gap = far ? 1 + ring.size / far_parts : 1;
      spare = std::exchange(ring, sift(ring, spare, gap, error));
    }
  }
  Path kept(ring.size);
  for (std::size_t i = 0; i < ring.size; ++i) {
    kept[i] = {ring.x[i], ring.y[i]};
  }
  return kept;
}

}  // namespace contourmatch::detail::convex::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace contourmatch::detail::convex {

HWY_EXPORT(candidates);

Path hull_candidates(std::span<const Point> points) {
  return HWY_DYNAMIC_DISPATCH(candidates)(points);
}

}  // namespace contourmatch::detail::convex
#endif
