// The convex kernels by name, so that the rivals can be tested and timed.
#pragma once

#include <array>

#include "contourmatch/convex_polygon.hpp"

namespace contourmatch::detail::convex {

struct Job;
struct Outcome;

/// One of the kernels below.
using Method = Outcome (*)(const Job&);

/// O(n + m): vertices walk through the cells together, one in each lane of a vector.
Outcome walk_cells(const Job& job);
/// O(n + m): the algorithms of 1983 and 1991. The job must cover all vertices.
Outcome walk_pieces(const Job& job);
/// The same for both directions, which share their crossings.
std::array<Outcome, 2> walk_pieces_both_ways(const std::array<Job, 2>& jobs);
/// O(n log m): a bisection of the cells for each vertex.
Outcome search_cells(const Job& job);
/// O(nm): every vertex against every edge, one pair at a time.
Outcome try_all_edges(const Job& job);
/// O(nm): the same in vector registers.
Outcome try_all_edges_in_vectors(const Job& job);
/// O(nm), but with less work on each pair, and most often on only half of the pairs.
Outcome try_all_fences(const Job& job);

/// Kernel::tuned: the fastest of the vector kernels for the size of `onto`. O(n + m).
Outcome perform_tuned(const Job& job);

/// The instruction set that the vector kernels use on this processor, such as "AVX2".
const char* vector_target();

/// `hausdorff` or `cmmr` by any kernel, on one thread.
Distance distance_by(Method method, const ConvexPolygon& a, const ConvexPolygon& b, Metric metric);

}  // namespace contourmatch::detail::convex
