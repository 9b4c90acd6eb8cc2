// The steps of Cells::offset_of, for one point a lane.
#if defined(CONTOURMATCH_CONVEX_CELLS) == defined(HWY_TARGET_TOGGLE)
#ifdef CONTOURMATCH_CONVEX_CELLS
#undef CONTOURMATCH_CONVEX_CELLS
#else
#define CONTOURMATCH_CONVEX_CELLS
#endif

#include "convex/lanes-inl.hpp"
#include "convex/segment.hpp"

HWY_BEFORE_NAMESPACE();
namespace contourmatch::detail::convex::HWY_NAMESPACE {

using CellNumbers = hn::Vec<Integers>;

HWY_INLINE Points flipped(Points points, Vector flip) {
  return {points.x, hn::Mul(points.y, flip)};
}

HWY_INLINE Mask in_upper_half(const Cells& cells, Points points) {
  const Points reach = minus(points, all(cells.leftmost()));
  const Vector run = clamp(reach.x, all(0), all(cells.width()));
  return hn::Gt(reach.y, hn::Mul(all(cells.chord_slope()), run));
}

/// Moves each lane that lies beyond the fence, in the direction of travel, by one cell that way.
/// Returns those lanes.
template <bool forward>
HWY_INLINE Mask cross_fence(const Fence& fence, Points points, CellNumbers& cells) {
  const Vector depth = hn::Min(hn::Sub(points.y, all(fence.corner.y)), all(0));
  const Vector lean = hn::Mul(all(fence.slope), depth);
  const Vector gap = hn::Sub(all(fence.corner.x), points.x);
  const Mask beyond = forward ? hn::Ge(lean, gap) : hn::Lt(lean, gap);
  const CellNumbers minus_one = hn::VecFromMask(integers, hn::RebindMask(integers, beyond));
  cells = forward ? hn::Sub(cells, minus_one) : hn::Add(cells, minus_one);
  return beyond;
}

/// The corners of every second fence of a list, as x, y, x, y and so on.
template <typename Tag>
HWY_INLINE hn::Vec<Tag> load_alternate(Tag tag, const Fence* fences, const std::int64_t* numbers) {
  if constexpr (hn::MaxLanes(Tag()) <= 2) {
    return hn::LoadU(tag, &fences[numbers[0]].corner.x);
  } else {
#if HWY_TARGET != HWY_SCALAR
    const hn::Half<Tag> half;
    return hn::Combine(tag, load_alternate(half, fences, numbers + hn::MaxLanes(half)),
                       load_alternate(half, fences, numbers));
#endif
  }
}

/// One fence's corner a lane. Gather instructions, which load x and y apart, are slower.
HWY_INLINE Points load_corners(const Fence* fences, const std::int64_t* numbers) {
#if HWY_TARGET == HWY_SCALAR
  return all(fences[numbers[0]].corner);
#else
  const Vector even = load_alternate(doubles, fences, numbers);
  const Vector odd = load_alternate(doubles, fences, numbers + 1);
  return {hn::InterleaveLower(doubles, even, odd), hn::InterleaveUpper(doubles, even, odd)};
#endif
}

/// Hands the collector the offsets of points from the edges of their cells. The points' y has been
/// multiplied by `flip`, and the lanes stand for the vertices from `vertex` on.
template <Answer answer>
HWY_INLINE void measure(const Fence* fences, CellNumbers cells, Points points, Vector flip,
                        std::size_t vertex, Mask counts, Collector<answer>& collector) {
  std::array<std::int64_t, lane_count> numbers;
  hn::StoreU(cells, integers, numbers.data());
  const Points start = load_corners(fences, numbers.data());
  const Points end = load_corners(fences + 1, numbers.data());
  const Points step = minus(end, start);
  const Points reach = minus(points, start);
  const Mask over_edge = hn::And(hn::Le(start.x, points.x), hn::Lt(points.x, end.x));
  const Mask inside = hn::And(over_edge, hn::Ge(cross(step, reach), all(0)));
  const Vector squared_length = hn::Max(dot(step, step), all(least_squared_length));
  const Points offset = remainder(reach, step, hn::Div(dot(reach, step), squared_length));
  collector.take(vertex, hn::AndNot(inside, counts), flipped(offset, flip), dot(offset, offset));
}

}  // namespace contourmatch::detail::convex::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
