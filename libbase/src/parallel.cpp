#include "support/parallel.hpp"

#ifdef CONTOURMATCH_PLAIN_THREADS
#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>
#else
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#endif

#include <string>

#include "contourmatch/error.hpp"

namespace contourmatch::detail {
namespace {

#ifdef CONTOURMATCH_PLAIN_THREADS

/// ThreadSanitizer cannot see how oneTBB's library synchronises, so this form starts threads of its
/// own for each loop. It takes two even on one core, or no race would show there.
void run_in_parallel(std::size_t count, int threads, const std::function<void(std::size_t)>& task) {
  const std::size_t allowed = threads > 0 ? static_cast<std::size_t>(threads)
                                          : std::max(std::thread::hardware_concurrency(), 2U);
  const std::size_t stride = std::min(allowed, count);
  std::atomic<bool> has_failed = false;
  // Each thread has a fixed share, so that a quick one cannot take all tasks and hide a race.
  const auto run_share = [&](std::size_t first) {
    try {
      for (std::size_t number = first; number < count && !has_failed; number += stride) {
        task(number);
      }
    } catch (...) {
      has_failed = true;
      throw;
    }
  };
  // A future carries its thread's exception, and joins the thread when it is destroyed.
  std::vector<std::future<void>> others;
  for (std::size_t first = 1; first < stride; ++first) {
    others.push_back(std::async(std::launch::async, run_share, first));
  }
  run_share(0);
  for (std::future<void>& other : others) {
    other.get();
  }
}

#else

void run_in_parallel(std::size_t count, int threads, const std::function<void(std::size_t)>& task) {
  const auto run = [&] { tbb::parallel_for(std::size_t{0}, count, task); };
  if (threads == 0 || threads >= tbb::this_task_arena::max_concurrency()) {
    run();
  } else {
    tbb::task_arena(threads).execute(run);
  }
}

#endif

}  // namespace

void validate_threads(int threads) {
  if (threads < 0) {
    throw OptionError("`threads` is " + std::to_string(threads) +
                      "; give a positive number, or 0 for all cores");
  }
}

void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& task) {
  if (count <= 1 || threads == 1) {
    for (std::size_t number = 0; number < count; ++number) {
      task(number);
    }
    return;
  }
  run_in_parallel(count, threads, task);
}

}  // namespace contourmatch::detail
