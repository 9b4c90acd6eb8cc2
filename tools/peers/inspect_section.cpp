// The whole of `inspect` on a large backlit picture, against the extraction that it begins with.
#include <fmt/format.h>

#include "contourmatch/jobs.hpp"
#include "peers/contest.hpp"
#include "peers/sections.hpp"

namespace contourmatch::tools::peers {

void run_inspect(Samples& samples) {
  constexpr double radius = 900;
  const cv::Size size(2592, 1944);
  const std::size_t count = std::min<std::size_t>(samples.count(), 8);
  std::vector<Cells> rows{{"picture", "extract, ms", "inspect, ms", "times extract's", "pass"}};
  for (const synthetic::Look look : {synthetic::Look::clean, synthetic::Look::camera}) {
    std::vector<jobs::Input> drawings;
    std::vector<cv::Mat1b> pictures;
    while (pictures.size() < count) {
      const Shape part = samples.part(radius);
      const Pose pose = synthetic::random_pose(size, radius + 20, samples.random());
      drawings.emplace_back(part);
      pictures.push_back(synthetic::render(pose * part, size, look, samples.random()));
    }
    std::vector<int> passes(count);
    const std::vector<double> times = median_times(
        {[&](std::size_t i) { jobs::extract(jobs::Input(pictures[i])); },
         [&](std::size_t i) {
           passes[i] = static_cast<int>(
               jobs::inspect(drawings[i], jobs::Input(pictures[i]), {.tolerance = {-2, 2}}).passes);
         }},
        count);
    rows.push_back({name_of(look), figure(times[0]), figure(times[1]), figure(times[1] / times[0]),
                    percent(std::ranges::count(passes, 1), count)});
  }
  print_table(
      fmt::format("Inspection, extraction included, of {} good parts in 5 megapixels", count),
      rows);
}

}  // namespace contourmatch::tools::peers
