#include "bench/timing.hpp"

#include <algorithm>
#include <chrono>
#include <ctime>

namespace contourmatch::tools::bench {
namespace {

constexpr int round_count = 11;
/// A turn is long against the clock's cost and the refilling of caches after another rival's.
constexpr double turn_us = 4e3;
/// A slow rival sits out the remaining rounds once it has used this much.
constexpr double allowance_us = 4e5;

double now_us(Clock clock) {
  if (clock == Clock::processor) {
    return static_cast<double>(std::clock()) * (1e6 / CLOCKS_PER_SEC);
  }
  const auto now = std::chrono::steady_clock::now().time_since_epoch();
  return std::chrono::duration<double, std::micro>(now).count();
}

class Runner {
 public:
  Runner(const Work& work, Clock clock) : work_(work), clock_(clock) {}

  void take_turn() {
    if (!work_ || used_us_ > allowance_us) {
      return;
    }
    double time = time_calls();
    for (; times_.empty() && time < turn_us; time = time_calls()) {
      calls_ *= 2;
    }
    times_.push_back(time / static_cast<double>(calls_));
    used_us_ += time;
  }

  Cell median() {
    std::sort(times_.begin(), times_.end());
    return times_.empty() ? Cell() : times_[(times_.size() - 1) / 2];
  }

 private:
  double time_calls() {
    const double start = now_us(clock_);
    for (std::size_t call = 0; call < calls_; ++call) {
      work_(input_++);
    }
    return now_us(clock_) - start;
  }

  const Work& work_;
  Clock clock_;
  std::size_t calls_ = 1;  ///< In one turn. The first turn doubles it until that is long enough.
  std::size_t input_ = 0;
  double used_us_ = 0;
  std::vector<double> times_;
};

}  // namespace

std::vector<Cell> race(const std::vector<Work>& rivals, Clock clock) {
  std::vector<Runner> runners;
  runners.reserve(rivals.size());
  for (const Work& rival : rivals) {
    runners.emplace_back(rival, clock);
  }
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
