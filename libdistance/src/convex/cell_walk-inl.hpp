// The tuned kernel. Consecutive vertices of a convex polygon lie in nearby cells of the other, so a
// vector of them is tested against the same few fences, one vertex a lane, and each lane counts the
// fences that it has passed. A convex boundary crosses the two straight parts of a fence at most
// four times, so the vectors meet O(m) fences in all, in any relative position.
#if defined(CONTOURMATCH_CONVEX_CELL_WALK) == defined(HWY_TARGET_TOGGLE)
#ifdef CONTOURMATCH_CONVEX_CELL_WALK
#undef CONTOURMATCH_CONVEX_CELL_WALK
#else
#define CONTOURMATCH_CONVEX_CELL_WALK
#endif

#include "convex/cells-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace contourmatch::detail::convex::HWY_NAMESPACE {

/// The fences crossed between two tests for the end of a walk. With AVX2, 3 and 4 measure alike.
inline constexpr std::ptrdiff_t stride = 4;
static_assert(stride <= Cells::margin);

/// Finds cells in one half, each time setting out from where it last was.
class Walker {
 public:
  HWY_INLINE Walker(const Half& half, Point first)
      : fences_(half.fences), fence_(half.fences + half.locate(first)) {}

  /// Takes every lane to its own cell, whichever way that lies.
  HWY_INLINE CellNumbers locate(Points points) {
    const Fence* start = fence_;
    CellNumbers cells = hn::Set(integers, start - fences_);
    cross_fences<true>(start + 1, points, cells);
    if (!hn::AllFalse(doubles, cross_fence<false>(*start, points, cells))) {
      cross_fences<false>(start - 1, points, cells);
    }
    return cells;
  }

  std::size_t steps() const { return steps_; }

 private:
  /// Crosses the fences from `next` on until no lane goes further. The walker follows by whole
  /// strides, which leaves it within a stride of the foremost lane.
  template <bool forward>
  HWY_INLINE void cross_fences(const Fence* next, Points points, CellNumbers& cells) {
    constexpr std::ptrdiff_t direction = forward ? 1 : -1;
    for (;; next += direction * stride, fence_ += direction * stride) {
      for (std::ptrdiff_t i = 0; i + 1 < stride; ++i) {
        cross_fence<forward>(next[direction * i], points, cells);
      }
      steps_ += stride;
      if (hn::AllFalse(doubles,
                       cross_fence<forward>(next[direction * (stride - 1)], points, cells))) {
        return;
      }
    }
  }

  const Fence* fences_;
  const Fence* fence_;  ///< The first of the cell from which the next lanes set out.
  std::size_t steps_ = 0;
};

/// Projects the vertices from `vertex` on for as long as they lie in one half, and returns the
/// next. The first is found by bisection, but a convex boundary changes halves at most six times.
template <Answer answer>
HWY_INLINE std::size_t follow_half(const Job& job, std::size_t vertex, Collector<answer>& collector,
                                   std::size_t& steps) {
  const Cells& plane = job.onto.cells;
  const Points opening = collector.load(vertex);
  const Half half = plane.half(hn::FindFirstTrue(doubles, in_upper_half(plane, opening)) == 0);
  const Vector flip = all(half.flip);
  Walker walker(half, first_of(flipped(opening, flip)));
  for (std::size_t count = lane_count; count == lane_count && vertex < job.last; vertex += count) {
    Points points = collector.load(vertex);
    const Mask strangers = hn::Xor(in_upper_half(plane, points), hn::Lt(flip, all(0)));
    Mask counts = among_first(job.last, vertex);
    if (!hn::AllFalse(doubles, strangers)) {
      count = static_cast<std::size_t>(hn::FindFirstTrue(doubles, strangers));
      if (count == 0) {
        break;
      }
      counts = hn::And(counts, hn::FirstN(doubles, count));
      points = choose(strangers, all(first_of(points)), points);  // Lest they prolong the walk.
    }
    points = flipped(points, flip);
    measure(half.fences, walker.locate(points), points, flip, vertex, counts, collector);
  }
  steps += walker.steps();
  return vertex;
}

template <Answer answer>
Outcome cell_walk(const Job& job) {
  Collector<answer> collector(job);
  std::size_t steps = 0;
  for (std::size_t vertex = job.first; vertex < job.last;) {
    vertex = follow_half(job, vertex, collector, steps);
  }
  Outcome outcome = collector.outcome();
  outcome.steps = steps;
  return outcome;
}

}  // namespace contourmatch::detail::convex::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
