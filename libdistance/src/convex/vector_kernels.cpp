// Compiles the vector kernels for every instruction set, and picks the best one at run time.
#include <limits>
#include <span>

#include "support/fixed_size_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "convex/vector_kernels.cpp"
#include <hwy/foreach_target.h>  // Must precede highway.h.

#include "convex/cell_walk-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace contourmatch::detail::convex::HWY_NAMESPACE {

/// The vector twin of try_all_edges.
template <Answer answer>
Outcome all_edges(const Job& job) {
  const auto listed = job.onto.edges.empty() ? edges_of(job.onto.vertices) : std::vector<Edge>();
  const std::span<const Edge> edges = listed.empty() ? job.onto.edges : listed;
  Collector<answer> collector(job);
  for (std::size_t vertex = job.first; vertex < job.last; vertex += lane_count) {
    const Points points = collector.load(vertex);
    const Points above_low = minus(points, all(job.onto.low));
    const Points below_high = minus(all(job.onto.high), points);
    Vector clearance =  // Negative outside the box, or outside an edge.
        hn::Min(hn::Min(above_low.x, above_low.y), hn::Min(below_high.x, below_high.y));
    Vector least = all(std::numeric_limits<double>::infinity());
    Points nearest = all(Point{});
    for (const Edge& edge : edges) {
      const Points reach = minus(points, all(edge.start));
      const Points offset = remainder(reach, all(edge.step), dot(reach, all(edge.gauge)));
      const Vector squared = dot(offset, offset);
      nearest = choose(hn::Lt(squared, least), offset, nearest);
      least = hn::Min(least, squared);
      clearance = hn::Min(clearance, cross(all(edge.step), reach));
    }
    const Mask outside = hn::And(hn::Lt(clearance, all(0)), among_first(job.last, vertex));
    collector.take(vertex, outside, nearest, least);
  }
  return collector.outcome();
}

HWY_INLINE void cross_half(const Half& half, Points points, CellNumbers& cells) {
  for (std::ptrdiff_t i = 1; i < half.cell_count; ++i) {
    cross_fence<true>(half.fences[i], points, cells);
  }
}

/// Tests every fence of the halves that a vector's points lie in, which leaves hardly a branch to
/// mispredict.
template <Answer answer>
Outcome all_fences(const Job& job) {
  const Cells& plane = job.onto.cells;
  const Half lower = plane.half(false);
  const Half upper = plane.half(true);
  Collector<answer> collector(job);
  for (std::size_t vertex = job.first; vertex < job.last; vertex += lane_count) {
    const Points points = collector.load(vertex);
    const Mask is_upper = in_upper_half(plane, points);
    const Vector flip = hn::IfThenElse(is_upper, all(upper.flip), all(lower.flip));
    const Points in_half = flipped(points, flip);
    CellNumbers in_lower = hn::Zero(integers);
    if (!hn::AllTrue(doubles, is_upper)) {
      cross_half(lower, in_half, in_lower);
    }
    CellNumbers in_upper = hn::Set(integers, upper.fences - lower.fences);
    if (!hn::AllFalse(doubles, is_upper)) {
      cross_half(upper, in_half, in_upper);
    }
    const CellNumbers cells =
        hn::IfThenElse(hn::RebindMask(integers, is_upper), in_upper, in_lower);
    measure(lower.fences, cells, in_half, flip, vertex, among_first(job.last, vertex), collector);
  }
  return collector.outcome();
}

/// One kernel, compiled for each form of answer so that it computes no more than that needs.
using Forms = std::array<Outcome (*)(const Job&), 4>;

Outcome all_edges_entry(const Job& job) {
  static constexpr Forms forms{all_edges<Answer::offsets>, all_edges<Answer::sum>,
                               all_edges<Answer::farthest>, all_edges<Answer::equations>};
  return forms[static_cast<std::size_t>(job.answer)](job);
}

Outcome all_fences_entry(const Job& job) {
  static constexpr Forms forms{all_fences<Answer::offsets>, all_fences<Answer::sum>,
                               all_fences<Answer::farthest>, all_fences<Answer::equations>};
  return forms[static_cast<std::size_t>(job.answer)](job);
}

Outcome cell_walk_entry(const Job& job) {
  static constexpr Forms forms{cell_walk<Answer::offsets>, cell_walk<Answer::sum>,
                               cell_walk<Answer::farthest>, cell_walk<Answer::equations>};
  return forms[static_cast<std::size_t>(job.answer)](job);
}

const char* target_name() {
  return hwy::TargetName(HWY_TARGET);
}

}  // namespace contourmatch::detail::convex::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace contourmatch::detail::convex {

HWY_EXPORT(all_edges_entry);
HWY_EXPORT(all_fences_entry);
HWY_EXPORT(cell_walk_entry);
HWY_EXPORT(target_name);

Outcome try_all_edges_in_vectors(const Job& job) {
  return HWY_DYNAMIC_DISPATCH(all_edges_entry)(job);
}

Outcome try_all_fences(const Job& job) {
  return HWY_DYNAMIC_DISPATCH(all_fences_entry)(job);
}

Outcome walk_cells(const Job& job) {
  return HWY_DYNAMIC_DISPATCH(cell_walk_entry)(job);
}

const char* vector_target() {
  return HWY_DYNAMIC_DISPATCH(target_name)();
}

}  // namespace contourmatch::detail::convex
#endif
