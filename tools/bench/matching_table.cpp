#include <fmt/format.h>

#include <array>
#include <chrono>

#include "bench/tables.hpp"
#include "bench/timing.hpp"
#include "contourmatch/match.hpp"
#include "kernel_use.hpp"

namespace contourmatch::tools::bench {
namespace {

constexpr std::array<std::size_t, 4> hull_sizes{10, 35, 100, 1000};

/// Matches differ in their number of steps, so each timed call runs through all of these pairs.
constexpr std::size_t pair_count = 12;

/// Two views of one convex part: the second lies anywhere, and is 2% out of shape.
struct Views {
  Shape moving;
  Shape fixed;
};

Views random_views(std::size_t n, Random& random) {
  constexpr Pose part{.xx = 300, .xy = 60, .yy = 180};
  constexpr Pose distortion{.xx = 1.02, .yy = 0.98};
  std::uniform_real_distribution<double> anywhere(-180, 180);
  const double angle = anywhere(random);
  const Pose pose = Pose::from_degrees(angle, {anywhere(random), anywhere(random)});
  const Shape moving = Shape::from_ring(random_polygon(n, random, part).vertices());
  return {moving, pose * distortion * moving};
}

MatchOptions hull_match(Kernel kernel) {
  return {.metric = Metric::cmmr, .hull = true, .kernel = kernel};
}

/// All the pairs matched with one kernel.
struct Trial {
  const std::vector<Views>& pairs;
  Kernel kernel;
  std::array<double, pair_count> values{};

  Work work() {
    return [this](std::size_t /*input*/) {
      for (std::size_t i = 0; i < pair_count; ++i) {
        values[i] = match(pairs[i].moving, pairs[i].fixed, hull_match(kernel)).value;
      }
    };
  }

  /// From a run of its own, as the clock on each call would slow the timed ones.
  double share_in_kernel() const {
    double seconds = 0;
    const auto start = std::chrono::steady_clock::now();
    for (const auto& [moving, fixed] : pairs) {
      seconds += detail::count_kernel_use(Model(moving), Model(fixed), hull_match(kernel)).seconds;
    }
    return std::chrono::duration<double>(seconds) / (std::chrono::steady_clock::now() - start);
  }
};

void check_agreement(const Trial& quadratic, const Trial& linear) {
  constexpr double tolerance = 1e-4;  // Rounding may end NLopt's loop a step sooner or later.
  for (std::size_t i = 0; i < linear.values.size(); ++i) {
    if (!(std::abs(quadratic.values[i] - linear.values[i]) <= tolerance * linear.values[i])) {
      throw Error(fmt::format("one match ends at {} and at {}, with two different kernels",
                              quadratic.values[i], linear.values[i]));
    }
  }
}

Row time_matches(std::size_t n, Random& random) {
  std::vector<Views> pairs;
  while (pairs.size() < pair_count) {
    pairs.push_back(random_views(n, random));
  }
  Trial quadratic{pairs, Kernel::quadratic};
  Trial linear{pairs, Kernel::tuned};
  const std::vector<Cell> times = race({quadratic.work(), linear.work()});
  check_agreement(quadratic, linear);
  const auto per_match = [](Cell time) { return time.value_or(0) / pair_count; };
  return {n,
          {per_match(times[0]), per_match(times[1]), speedup(times[0], times[1]),
           quadratic.share_in_kernel(), linear.share_in_kernel()}};
}

}  // namespace

Table matching_table(Random& random) {
  Table table{"matching",
              "A whole CMMR match of two convex n-gons, by the kernel in NLopt's loop",
              {{"quadratic_us", "quadratic", Unit::microseconds},
               {"linear_us", "tuned", Unit::microseconds},
               {"speedup", "speed-up", Unit::ratio},
               {"quadratic_share", "quadratic in kernel", Unit::share},
               {"linear_share", "tuned in kernel", Unit::share}}};
  for (const std::size_t n : hull_sizes) {
    table.rows.push_back(time_matches(n, random));
  }
  return table;
}

}  // namespace contourmatch::tools::bench
