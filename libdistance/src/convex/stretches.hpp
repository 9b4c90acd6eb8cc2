#pragma once

#include <array>
#include <cstddef>

#include "convex/job.hpp"

namespace contourmatch::detail::convex {

/// The vertices in one parallel task: about 100 µs of work, against a few to wake a thread.
/// Polygons no larger never meet the thread pool.
inline constexpr std::size_t stretch_size = 16384;

/// The parallel algorithm (1990, section 3.2): stretches of vertices find their first cell by a
/// search, walk on their own, and are reduced. The stretches depend on the input alone, and are
/// reduced in order, so the result has the same bits on any number of threads.
std::array<Outcome, 2> perform_in_stretches(Method method, const std::array<Job, 2>& jobs,
                                            int threads);

}  // namespace contourmatch::detail::convex
