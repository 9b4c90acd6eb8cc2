#include "convex/stretches.hpp"

#include <algorithm>
#include <vector>

#include "support/parallel.hpp"

namespace contourmatch::detail::convex {

std::array<Outcome, 2> perform_in_stretches(Method method, const std::array<Job, 2>& jobs,
                                            int threads) {
  std::vector<Job> stretches;
  for (Job job : jobs) {
    for (const std::size_t end = job.last; job.first < end; job.first = job.last) {
      job.last = std::min(job.first + stretch_size, end);
      stretches.push_back(job);
    }
  }
  std::vector<Outcome> outcomes(stretches.size());
  parallel_for(stretches.size(), threads,
               [&](std::size_t i) { outcomes[i] = method(stretches[i]); });
  const std::size_t first_of_second_job = (jobs[0].last + stretch_size - 1) / stretch_size;
  std::array<Outcome, 2> totals;
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    Outcome& total = totals[i < first_of_second_job ? 0 : 1];
    if (stretches[i].answer == Answer::sum) {
      total.squared += outcomes[i].squared;
    } else if (outcomes[i].squared > total.squared) {
      total = outcomes[i];
    }
  }
  return totals;
}

}  // namespace contourmatch::detail::convex
