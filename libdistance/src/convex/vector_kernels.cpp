// Compiles the vector kernels for every instruction set, and picks the best one at run time.

// The kernels keep vectors in arrays and structs, which needs their size at compile time.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

#include <limits>
#include <span>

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

Outcome all_edges_entry(const Job& job) {
  if (job.answer == Answer::offsets) {
    return all_edges<Answer::offsets>(job);
  }
  return job.answer == Answer::sum ? all_edges<Answer::sum>(job) : all_edges<Answer::farthest>(job);
}

Outcome cell_walk_entry(const Job& job) {
  if (job.answer == Answer::offsets) {
    return CellWalk<Answer::offsets>(job).run();
  }
  return job.answer == Answer::sum ? CellWalk<Answer::sum>(job).run()
                                   : CellWalk<Answer::farthest>(job).run();
}

const char* target_name() {
  return hwy::TargetName(HWY_TARGET);
}

}  // namespace contourmatch::detail::convex::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace contourmatch::detail::convex {

HWY_EXPORT(all_edges_entry);
HWY_EXPORT(cell_walk_entry);
HWY_EXPORT(target_name);

Outcome try_all_edges_in_vectors(const Job& job) {
  return HWY_DYNAMIC_DISPATCH(all_edges_entry)(job);
}

Outcome walk_cells(const Job& job) {
  return HWY_DYNAMIC_DISPATCH(cell_walk_entry)(job);
}

const char* vector_target() {
  return HWY_DYNAMIC_DISPATCH(target_name)();
}

}  // namespace contourmatch::detail::convex
#endif
