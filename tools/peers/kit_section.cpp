// Finding a kit of growing size, against one angle of matchTemplate for each model.
#include <fmt/format.h>

#include <opencv2/imgproc.hpp>

#include "contourmatch/extract.hpp"
#include "contourmatch/find.hpp"
#include "peers/sections.hpp"
#include "peers/yardstick.hpp"

namespace contourmatch::tools::peers {

void run_kit(Samples& samples) {
  constexpr double radius = 50;
  constexpr std::size_t parts_in_tray = 12;
  constexpr std::size_t trays = 4;
  constexpr auto look = synthetic::Look::camera;
  const cv::Size size(800, 600);
  const Pose taught = Pose::from_degrees(0, {60, 60});
  std::vector<Shape> kinds;
  std::vector<cv::Mat1b> crops;
  std::vector<Model> models;
  std::vector<Cells> rows{{"models", "ms", "times matchTemplate's", "found", "wrong"}};
  for (const std::size_t count : {1, 3, 10, 30, 100}) {
    while (kinds.size() < count) {
      kinds.push_back(synthetic::blob(radius, samples.random()));
      crops.push_back(synthetic::render(taught * kinds.back(), {120, 120}, look, samples.random()));
      models.emplace_back(prepare(crops.back()));
    }
    const auto kind_of = [&](std::size_t tray, std::size_t part) {
      return (tray * parts_in_tray + part) % count;
    };
    std::vector<synthetic::Heap> heaps;
    std::vector<cv::Mat1b> pictures;
    for (std::size_t tray = 0; tray < trays; ++tray) {
      std::vector<Shape> parts(parts_in_tray);
      for (std::size_t part = 0; part < parts.size(); ++part) {
        parts[part] = kinds[kind_of(tray, part)];
      }
      heaps.push_back(synthetic::heap(parts, size, samples.random(), 0.2));
      pictures.push_back(synthetic::render(heaps.back().shape, size, look, samples.random()));
    }
    std::vector<Detections> found(trays);
    cv::Mat scores;
    const std::vector<double> times = median_times(
        {[&](std::size_t i) {
           cv::matchTemplate(pictures[i], crops[i % count], scores, cv::TM_CCOEFF_NORMED);
         },
         [&](std::size_t i) { found[i] = find_all(models, prepare(pictures[i]), {.threads = 1}); }},
        trays);
    std::size_t right = 0;
    std::size_t reported = 0;
    for (std::size_t tray = 0; tray < trays; ++tray) {
      reported += found[tray].matches.size();
      for (std::size_t part = 0; part < parts_in_tray; ++part) {
        const std::size_t kind = kind_of(tray, part);
        right += std::ranges::any_of(found[tray].matches,
                                     [&](const Detection& one) {
                                       return one.model == kind &&
                                              is_right(kinds[kind], one.pose * taught,
                                                       heaps[tray].poses[part]);
                                     })
                     ? 1
                     : 0;
      }
    }
    rows.push_back({std::to_string(count), figure(times[1]),
                    figure(times[1] / times[0] / static_cast<double>(count)),
                    percent(right, trays * parts_in_tray), std::to_string(reported - right)});
  }
  print_table(
      fmt::format("Finding a kit in {} trays of {} parts, of 800x600", trays, parts_in_tray), rows);
}

}  // namespace contourmatch::tools::peers
