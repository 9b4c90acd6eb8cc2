// Finding parts in heaps and searching a gallery, in units of one ICP from 36 starts.
#include <fmt/core.h>

#include <algorithm>

#include "contourmatch/extract.hpp"
#include "contourmatch/find.hpp"
#include "contourmatch/search.hpp"
#include "peers/sections.hpp"
#include "peers/yardstick.hpp"

namespace contourmatch::tools::peers {
namespace {

constexpr double heap_part_radius = 90;
constexpr int copies_in_heap = 4;
/// A gallery holds this many shapes for each case: 1,200 by default, near the 1,400 of MPEG-7.
constexpr std::size_t gallery_shapes_per_case = 50;

/// A camera-like heap of four copies of a part and four other parts.
struct Scene {
  Shape part;  ///< Its true outline in the picture that the model was taught from.
  Model model;
  cv::Mat1b picture;
  std::vector<Pose> truths;
};

Scene make_scene(Samples& samples) {
  constexpr auto look = synthetic::Look::camera;
  const Shape part = samples.part(heap_part_radius);
  std::vector<Shape> parts;
  for (int copy = 0; copy < copies_in_heap; ++copy) {
    parts.push_back(part);
    parts.push_back(samples.part(heap_part_radius));
  }
  // Every second part falls on the one before: let copies fall on each other as well.
  std::swap(parts[1], parts[4]);
  const cv::Size size(1280, 960);
  const synthetic::Heap heap = synthetic::heap(parts, size, samples.random());
  const Pose taught = Pose::from_degrees(0, {110, 110});
  const cv::Mat1b lesson = synthetic::render(taught * part, {220, 220}, look, samples.random());
  Scene scene{taught * part, Model(extract(lesson).shape),
              synthetic::render(heap.shape, size, look, samples.random())};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i] == part) {
      scene.truths.push_back(heap.poses[i] * taught.inverse());
    }
  }
  return scene;
}

std::size_t count_found(const Scene& scene, const std::vector<Instance>& instances) {
  return std::ranges::count_if(scene.truths, [&](const Pose& truth) {
    return std::ranges::any_of(instances, [&](const Instance& instance) {
      return is_right(scene.part, instance.pose, truth);
    });
  });
}

}  // namespace

void run_find(Samples& samples) {
  const auto pairs = OutlinePairs::extracted_from(samples.picture_pairs(synthetic::Look::camera));
  std::vector<Scene> scenes;
  while (scenes.size() < pairs.size()) {
    scenes.push_back(make_scene(samples));
  }
  std::vector<Pose> poses(pairs.size());
  std::vector<std::vector<Instance>> instances(scenes.size());
  const auto outlines = [&](std::size_t i) {
    return extract(scenes[i].picture, {.all_parts = true});
  };
  const std::vector<double> times = median_times(
      {pairs.icp(poses), outlines,
       [&](std::size_t i) { instances[i] = find(scenes[i].model, outlines(i).shape); }},
      scenes.size());
  std::size_t planted = 0;
  std::size_t found = 0;
  std::size_t reported = 0;
  for (std::size_t i = 0; i < scenes.size(); ++i) {
    planted += scenes[i].truths.size();
    found += count_found(scenes[i], instances[i]);
    reported += instances[i].size();
  }
  print_table(fmt::format("Finding a taught part in {} heaps of 1280x960", scenes.size()),
              {{"work", "ms", "times ICP's", "found", "wrong"},
               {"ICP from 36 starts, on one pair", figure(times[0]), figure(1)},
               {"extraction alone", figure(times[1]), figure(times[1] / times[0])},
               {"extraction and find", figure(times[2]), figure(times[2] / times[0]),
                percent(found, planted), std::to_string(reported - found)}});
}

void run_search(Samples& samples) {
  const OutlinePairs pairs = OutlinePairs::of_different_silhouettes(samples);
  // Each query is a turned copy of a gallery shape, which it must put first.
  std::vector<Shape> shapes = pairs.moving;
  std::vector<Shape> queries(pairs.size());
  std::ranges::transform(shapes, queries.begin(), [&](const Shape& shape) {
    return Pose::from_degrees(samples.random().uniform(0.0, 360.0)) * shape;
  });
  shapes.insert(shapes.end(), pairs.fixed.begin(), pairs.fixed.end());
  while (shapes.size() < gallery_shapes_per_case * pairs.size()) {
    shapes.push_back(samples.silhouette());
  }
  const Gallery gallery(std::move(shapes));

  std::vector<Pose> poses(pairs.size());
  std::vector hits(2, std::vector<std::vector<Hit>>(queries.size()));
  const auto searching = [&](Motion motion, bool mirror, std::vector<std::vector<Hit>>& found) {
    return [&, motion, mirror](std::size_t i) {
      found[i] = search(queries[i], gallery, {.motion = motion, .mirror = mirror, .threads = 1});
    };
  };
  const std::vector<double> times =
      median_times({pairs.icp(poses), searching(Motion::rigid, false, hits[0]),
                    searching(Motion::similarity, true, hits[1])},
                   queries.size());
  const auto row = [&](const char* name, double time, const std::vector<std::vector<Hit>>& found) {
    std::size_t first = 0;
    for (std::size_t i = 0; i < found.size(); ++i) {
      first += !found[i].empty() && gallery.shape(found[i][0].index) == gallery.shape(i) ? 1 : 0;
    }
    const double each = time / static_cast<double>(gallery.size());
    return Cells{name, figure(1e3 * each), figure(times[0] / each), percent(first, found.size())};
  };
  print_table(fmt::format("The best ten of a prepared gallery of {} shapes, {} queries",
                          gallery.size(), queries.size()),
              {{"method", "us a pair", "speed over ICP", "own copy first"},
               {"ICP from 36 starts", figure(1e3 * times[0]), figure(1)},
               row("rigid", times[1], hits[0]),
               row("similarity, mirrored too", times[2], hits[1])});
}

}  // namespace contourmatch::tools::peers
