// The tuned kernel. Consecutive vertices of a convex polygon lie in nearby cells of the other, so a
// block of them is tested against the same few fences, one vertex a lane, and each lane counts the
// fences that it has passed. A convex boundary crosses the two straight parts of a fence at most
// four times, so the blocks meet O(m) fences in all, in any relative position.
#if defined(CONTOURMATCH_CONVEX_CELL_WALK) == defined(HWY_TARGET_TOGGLE)
#ifdef CONTOURMATCH_CONVEX_CELL_WALK
#undef CONTOURMATCH_CONVEX_CELL_WALK
#else
#define CONTOURMATCH_CONVEX_CELL_WALK
#endif

#include <bit>

#include "convex/lanes-inl.hpp"
#include "convex/segment.hpp"

HWY_BEFORE_NAMESPACE();
namespace contourmatch::detail::convex::HWY_NAMESPACE {

inline constexpr std::size_t block_vectors = 2;
inline constexpr std::size_t block_size = block_vectors * lane_count;
inline constexpr std::ptrdiff_t stride = 4;
static_assert(block_size <= widest_block && stride <= Cells::margin);

using Block = std::array<Points, block_vectors>;
using CellNumbers = std::array<hn::Vec<Integers>, block_vectors>;

/// One bit for each point of the block, set in the upper half.
HWY_INLINE unsigned upper_bits(const Cells& cells, const Block& block) {
  unsigned bits = 0;
  for (std::size_t v = 0; v < block_vectors; ++v) {
    const Points reach = minus(block[v], all(cells.leftmost()));
    const Vector run = clamp(reach.x, all(0), all(cells.width()));
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(doubles, hn::Gt(reach.y, hn::Mul(all(cells.chord_slope()), run)),
                      bytes.data());
    bits |= unsigned{bytes[0]} << (v * lane_count);
  }
  return bits;
}

/// Moves each lane that is beyond the fence, seen in the direction of travel, one cell that way.
/// Returns those lanes. This is Fence::is_passed_by.
template <bool forward>
HWY_INLINE Mask cross_fence(const Fence& fence, const Block& block, CellNumbers& cells) {
  Mask any = hn::FirstN(doubles, 0);
  for (std::size_t v = 0; v < block_vectors; ++v) {
    const Vector depth = hn::Min(hn::Sub(block[v].y, all(fence.corner.y)), all(0));
    const Vector lean = hn::Mul(all(fence.slope), depth);
    const Vector gap = hn::Sub(all(fence.corner.x), block[v].x);
    const Mask beyond = forward ? hn::Ge(lean, gap) : hn::Lt(lean, gap);
    const auto minus_one = hn::VecFromMask(integers, hn::RebindMask(integers, beyond));
    cells[v] = forward ? hn::Sub(cells[v], minus_one) : hn::Add(cells[v], minus_one);
    any = hn::Or(any, beyond);
  }
  return any;
}

/// Crosses fences from `fence` on, a stride at a time, until no lane goes further. Returns how
/// many.
template <bool forward>
HWY_INLINE std::ptrdiff_t cross_fences(const Fence* fence, const Block& block, CellNumbers& cells) {
  constexpr std::ptrdiff_t direction = forward ? 1 : -1;
  std::ptrdiff_t crossed = 0;
  Mask moving;
  do {
    for (std::ptrdiff_t i = 0; i < stride; ++i) {
      moving = cross_fence<forward>(fence[direction * (crossed + i)], block, cells);
    }
    crossed += stride;
  } while (!hn::AllFalse(doubles, moving));
  return crossed;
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

template <Answer answer>
class CellWalk {
 public:
  HWY_INLINE explicit CellWalk(const Job& job) : job_(job), collector_(job) {}

  HWY_INLINE Outcome run() {
    for (std::size_t vertex = job_.first; vertex < job_.last;) {
      vertex = follow_half(vertex);
    }
    Outcome outcome = collector_.outcome();
    outcome.steps = steps_;
    return outcome;
  }

 private:
  HWY_INLINE Block load_block(std::size_t vertex) const {
    Block block;
    for (std::size_t v = 0; v < block_vectors; ++v) {
      block[v] = collector_.load(vertex + v * lane_count);
    }
    return block;
  }

  /// Projects the vertices from `vertex` on that lie in the same half, and returns the next one.
  HWY_INLINE std::size_t follow_half(std::size_t vertex) {
    const Cells& cells = job_.onto.cells;
    Block block = load_block(vertex);
    const unsigned first_bits = upper_bits(cells, block);
    const bool upper = (first_bits & 1U) != 0;
    const Half half = cells.half(upper);
    const unsigned same = upper ? ~0U : 0U;
    const Point first{hn::GetLane(block[0].x), half.flip * hn::GetLane(block[0].y)};
    std::ptrdiff_t cell = half.locate(first);
    for (unsigned others = first_bits ^ same;; others = upper_bits(cells, block) ^ same) {
      const auto in_half = static_cast<std::size_t>(std::countr_zero(others | 1U << block_size));
      const std::size_t count = std::min(in_half, job_.last - vertex);
      if (count == 0) {
        return vertex;
      }
      cell = project_block(half, cell, block, vertex, count);
      if (count < block_size) {
        return vertex + count;
      }
      vertex += block_size;
      block = load_block(vertex);
    }
  }

  /// Projects the first `count` points of the block, from `cell` on. Returns the last one's cell.
  HWY_INLINE std::ptrdiff_t project_block(const Half& half, std::ptrdiff_t cell, Block block,
                                          std::size_t vertex, std::size_t count) {
    const Points first = all({hn::GetLane(block[0].x), hn::GetLane(block[0].y)});
    CellNumbers cells;
    for (std::size_t v = 0; v < block_vectors; ++v) {
      // Spare lanes follow the first point, so that they do not prolong the walk.
      block[v] = choose(among_first(count, v * lane_count), block[v], first);
      block[v].y = hn::Mul(block[v].y, all(half.flip));
      cells[v] = hn::Set(integers, cell);
    }
    steps_ += 1 + cross_fences<true>(half.fences + cell + 1, block, cells);
    if (!hn::AllFalse(doubles, cross_fence<false>(half.fences[cell], block, cells))) {
      steps_ += cross_fences<false>(half.fences + cell - 1, block, cells);
    }
    HWY_ALIGN std::array<std::int64_t, block_size> numbers;
    for (std::size_t v = 0; v < block_vectors; ++v) {
      hn::Store(cells[v], integers, &numbers[v * lane_count]);
    }
    for (std::size_t v = 0; v < block_vectors; ++v) {
      const std::size_t lane = v * lane_count;
      measure(half, &numbers[lane], block[v], vertex + lane, among_first(count, lane));
    }
    return numbers.back();
  }

  /// The offsets of points from the edges of their cells, as in Cells::offset_of.
  HWY_INLINE void measure(const Half& half, const std::int64_t* cells, Points points,
                          std::size_t vertex, Mask counts) {
    const Points start = load_corners(half.fences, cells);
    const Points end = load_corners(half.fences + 1, cells);
    const Points step = minus(end, start);
    const Points reach = minus(points, start);
    const Mask over_edge = hn::And(hn::Le(start.x, points.x), hn::Lt(points.x, end.x));
    const Mask inside = hn::And(over_edge, hn::Ge(cross(step, reach), all(0)));
    const Vector squared_length = hn::Max(dot(step, step), all(least_squared_length));
    const Points offset = remainder(reach, step, hn::Div(dot(reach, step), squared_length));
    collector_.take(vertex, hn::AndNot(inside, counts),
                    {offset.x, hn::Mul(offset.y, all(half.flip))}, dot(offset, offset));
  }

  const Job job_;
  Collector<answer> collector_;
  std::size_t steps_ = 0;
};

}  // namespace contourmatch::detail::convex::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
