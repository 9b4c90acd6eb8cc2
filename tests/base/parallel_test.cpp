#include "support/parallel.hpp"

#include <algorithm>
#include <chrono>
#include <set>
#include <thread>
#include <vector>

#include "catch.hpp"
#include "contourmatch/error.hpp"

namespace contourmatch::test {
namespace {

std::set<std::thread::id> threads_used(int threads) {
  std::vector<std::thread::id> ids(32);
  detail::parallel_for(ids.size(), threads, [&](std::size_t number) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    ids[number] = std::this_thread::get_id();
  });
  return {ids.begin(), ids.end()};
}

TEST_CASE("A parallel loop runs each task once, in a nested loop too") {
  const int threads = GENERATE(0, 1, 2, 5);
  const std::size_t count = GENERATE(0, 1, 3, 40);
  std::vector<int> calls(count * count);
  detail::parallel_for(count, threads, [&](std::size_t row) {
    detail::parallel_for(count, threads,
                         [&](std::size_t column) { ++calls[row * count + column]; });
  });
  CHECK(std::ranges::all_of(calls, [](int made) { return made == 1; }));
}

TEST_CASE("A parallel loop keeps to the threads that it is allowed") {
  CHECK(threads_used(1) == std::set{std::this_thread::get_id()});
  CHECK(threads_used(2).size() <= 2);
#ifdef CONTOURMATCH_PLAIN_THREADS
  CHECK(threads_used(3).size() == 3);
  CHECK(threads_used(0).size() >= 2);
#endif
  CHECK_NOTHROW(detail::validate_threads(0));
  CHECK_THROWS_AS(detail::validate_threads(-1), OptionError);
}

TEST_CASE("A task's exception reaches the caller of a parallel loop") {
  const int threads = GENERATE(0, 1, 3);
  const std::size_t failing = GENERATE(0, 1, 19);
  const auto task = [&](std::size_t number) {
    if (number == failing) {
      throw InputError("a task failed");
    }
  };
  CHECK_THROWS_AS(detail::parallel_for(20, threads, task), InputError);
}

}  // namespace
}  // namespace contourmatch::test
