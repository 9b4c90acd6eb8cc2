#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "bench/table.hpp"

namespace contourmatch::tools::bench {

/// Does the work under test on input number 0, 1, 2 and so on, without end.
using Work = std::function<void(std::size_t)>;

/// The processor time of this process leaves out the turns that other programs take, and so suits
/// work on one thread. Only the wall clock shows what more threads gain.
enum class Clock { processor, wall };

/// The median time of one call of each rival, in microseconds; none for an empty one. The rivals
/// take turns, so that a change in the computer's speed meets them all.
std::vector<Cell> race(const std::vector<Work>& rivals, Clock clock = Clock::processor);

/// How many times faster the second time is than the first.
Cell speedup(Cell slow, Cell fast);

}  // namespace contourmatch::tools::bench
