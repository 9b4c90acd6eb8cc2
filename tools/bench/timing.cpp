#include "bench/timing.hpp"

#include <algorithm>
#include <chrono>

namespace contourmatch::tools::bench {
namespace {

constexpr int round_count = 11;
/// A turn is long against the clock's cost and the refilling of caches after another rival's.
constexpr double turn_us = 4e3;
/// A slow rival sits out the remaining rounds once it has used this much.
constexpr double allowance_us = 4e5;

class Runner {
 public:
  /// Untimed at first: the calls in a turn double until it is long enough.
  explicit Runner(const Work& work) : work_(work) {
    while (work_ && time_turn() < turn_us) {
      calls_ *= 2;
    }
  }

  void take_turn() {
    if (work_ && (times_.empty() || used_us_ < allowance_us)) {
      times_.push_back(time_turn() / static_cast<double>(calls_));
    }
  }

  Cell median() {
    std::sort(times_.begin(), times_.end());
    return times_.empty() ? Cell() : times_[(times_.size() - 1) / 2];
  }

 private:
  double time_turn() {
    const auto start = std::chrono::steady_clock::now();
    for (std::size_t call = 0; call < calls_; ++call) {
      work_(input_++);
    }
    const std::chrono::duration<double, std::micro> time = std::chrono::steady_clock::now() - start;
    used_us_ += time.count();
    return time.count();
  }

  const Work& work_;
  std::size_t calls_ = 1;
  std::size_t input_ = 0;
  double used_us_ = 0;
  std::vector<double> times_;
};

}  // namespace

std::vector<Cell> race(const std::vector<Work>& rivals) {
  std::vector<Runner> runners(rivals.begin(), rivals.end());
  for (int round = 0; round < round_count; ++round) {
    for (Runner& runner : runners) {
      runner.take_turn();
    }
  }
  std::vector<Cell> times(runners.size());
  std::transform(runners.begin(), runners.end(), times.begin(), std::mem_fn(&Runner::median));
  return times;
}

Cell speedup(Cell slow, Cell fast) {
  return slow && fast ? *slow / *fast : Cell();
}

}  // namespace contourmatch::tools::bench
