#include <fmt/core.h>

#include <array>
#include <chrono>

#include "bench/tables.hpp"
#include "bench/timing.hpp"
#include "contourmatch/match.hpp"
#include "match/kernel_use.hpp"

namespace contourmatch::tools::bench {
namespace {

constexpr std::array<std::size_t, 4> sizes{10, 35, 100, 1000};

/// Matches differ in their number of steps, so each timed call runs through all of these pairs.
constexpr std::size_t pair_count = 4;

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

/// One match of each pair, watched.
struct Trial {
  std::vector<double> values;
  double share_in_kernel = 0;
  double calls_a_match = 0;

  Trial(const std::vector<Views>& pairs, Kernel kernel) {
    std::chrono::duration<double> whole{};
    for (const auto& [moving, fixed] : pairs) {
      values.push_back(match(moving, fixed, hull_match(kernel)).value);
      const auto start = std::chrono::steady_clock::now();
      const auto use = detail::count_kernel_use(Model(moving), Model(fixed), hull_match(kernel));
      whole += std::chrono::steady_clock::now() - start;
      share_in_kernel += use.seconds;
      calls_a_match += static_cast<double>(use.calls) / static_cast<double>(pairs.size());
    }
    share_in_kernel /= whole.count();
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
  const Trial quadratic(pairs, Kernel::quadratic);
  const Trial linear(pairs, Kernel::tuned);
  check_agreement(quadratic, linear);

  const auto match_all = [&pairs](Kernel kernel) -> Work {
    return [&pairs, kernel](std::size_t /*input*/) {
      for (const auto& [moving, fixed] : pairs) {
        match(moving, fixed, hull_match(kernel));
      }
    };
  };
  const std::vector<Cell> times = race({match_all(Kernel::quadratic), match_all(Kernel::tuned)});
  const auto per_match = [](Cell time) { return time.value_or(0) / pair_count; };
  return {n,
          {per_match(times[0]), per_match(times[1]), speedup(times[0], times[1]),
           quadratic.share_in_kernel, linear.share_in_kernel, linear.calls_a_match}};
}

}  // namespace

Table matching_table(Random& random) {
  Table table{"matching",
              "A whole CMMR match of two convex n-gons, by the kernel in NLopt's loop",
              {{"quadratic_us", "quadratic", Unit::microseconds},
               {"linear_us", "tuned", Unit::microseconds},
               {"speedup", "speed-up", Unit::ratio},
               {"quadratic_share", "quadratic in kernel", Unit::share},
               {"linear_share", "tuned in kernel", Unit::share},
               {"kernel_calls", "calls", Unit::count}}};
  for (const std::size_t n : sizes) {
    table.rows.push_back(time_matches(n, random));
  }
  return table;
}

}  // namespace contourmatch::tools::bench
