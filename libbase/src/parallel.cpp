#include "support/parallel.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <string>

#include "contourmatch/error.hpp"

namespace contourmatch::detail {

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
  const auto run = [&] { tbb::parallel_for(std::size_t{0}, count, task); };
  if (threads == 0 || threads >= tbb::this_task_arena::max_concurrency()) {
    run();
  } else {
    tbb::task_arena(threads).execute(run);
  }
}

}  // namespace contourmatch::detail
