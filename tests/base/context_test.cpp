#include "support/context.hpp"

#include <chrono>
#include <thread>
#include <vector>

#include "catch.hpp"

namespace contourmatch::test {
namespace {

using detail::Context;
using detail::Interruption;

Progress halfway() {
  return {.done = 0.5};
}

TEST_CASE("A context passes on every report, and unwinds a cancelled search") {
  std::vector<double> shares;
  const Monitor monitor = [&](const Progress& progress) {
    shares.push_back(progress.done);
    return progress.done < 0.75;
  };
  const Context context(3, monitor);
  CHECK(context.threads() == 3);
  context.report(1, 4);
  context.report(0.5);
  CHECK_THROWS_AS(context.report(3, 4), detail::Cancellation);
  CHECK(shares == std::vector{0.25, 0.5, 0.75});
}

TEST_CASE("Polling calls the monitor at once, and then at most every 10 ms") {
  int calls = 0;
  bool goes_on = true;
  const Monitor monitor = [&](const Progress&) {
    ++calls;
    return goes_on;
  };
  const auto start = std::chrono::steady_clock::now();
  Context context(1, monitor);
  CHECK_FALSE(context.poll(halfway));
  CHECK(calls == 1);
  for (int i = 0; i < 1000; ++i) {
    context.poll(halfway);
  }
  CHECK(calls <= 1 + (std::chrono::steady_clock::now() - start) / std::chrono::milliseconds(10));

  goes_on = false;
  std::this_thread::sleep_for(std::chrono::milliseconds(15));
  CHECK(context.poll(halfway) == Interruption::cancelled);
}

TEST_CASE("A default time limit applies only where none was given") {
  const Monitor none;
  Context unlimited(1, none);
  Context limited(1, none, 3600);
  std::this_thread::sleep_for(std::chrono::milliseconds(2));
  CHECK_FALSE(unlimited.poll(halfway));
  unlimited.limit_by_default(0.001);
  limited.limit_by_default(0.001);
  CHECK(unlimited.poll(halfway) == Interruption::time_limit);
  CHECK_FALSE(limited.poll(halfway));
  CHECK_NOTHROW(unlimited.report(0.5));
}

TEST_CASE("A budget allows exactly its number of polls") {
  Context context = Context::with_budget(2);
  CHECK_FALSE(context.poll(halfway));
  CHECK_FALSE(context.poll(halfway));
  CHECK(context.poll(halfway) == Interruption::time_limit);
  CHECK(context.poll(halfway) == Interruption::time_limit);
}

}  // namespace
}  // namespace contourmatch::test
