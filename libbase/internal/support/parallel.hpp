#pragma once

#include <cstddef>
#include <functional>

namespace contourmatch::detail {

/// Throws OptionError for a negative count.
void validate_threads(int threads);

/// Calls task(0) to task(count - 1), in any order, on at most `threads` threads; 0 stands for all.
/// A caller that fixes its tasks by the input alone, and combines their results in the order of
/// their numbers, gets the same bits on any number of threads. If tasks throw, some others
/// may be skipped, and one of the exceptions reaches the caller.
void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& task);

}  // namespace contourmatch::detail
