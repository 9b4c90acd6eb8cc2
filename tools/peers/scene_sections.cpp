// Finding parts against one angle of matchTemplate, and searching a gallery against ICP.
#include <fmt/format.h>

#include <algorithm>
#include <opencv2/imgproc.hpp>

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

struct Scene {
  Shape part;  ///< Its true outline in the picture that the model was taught from.
  Model model;
  cv::Mat1b lesson;
  cv::Mat1b picture;
  std::vector<Pose> truths;
};

/// A camera-like heap of four copies of a part and four other parts.
Scene make_heap(Samples& samples) {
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
  Scene scene{taught * part, Model(prepare(lesson)), lesson,
              synthetic::render(heap.shape, size, look, samples.random())};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i] == part) {
      scene.truths.push_back(heap.poses[i] * taught.inverse());
    }
  }
  return scene;
}

/// A board with four copies of a word, and eight other words.
Scene make_board(Samples& samples) {
  cv::RNG& random = samples.random();
  const std::array<std::string, 6> words{"R47", "C12", "U305", "J18", "Q6", "TP29"};
  const int own = random.uniform(0, 6);
  const Pose taught = Pose::from_degrees(0, {74.5, 29.5});
  const cv::Mat1b lesson = synthetic::render_board({{words[own], taught}}, {150, 60}, 0, random);
  Scene scene{taught * synthetic::rod(50), Model(prepare(lesson)), lesson};
  std::vector<synthetic::Label> labels;
  for (int i = 0; i < 12; ++i) {
    const auto [row, column] = std::div(i, 4);
    const Pose pose = Pose::from_degrees(0, {320.0 * column, 320.0 * row}) *
                      synthetic::random_pose({320, 320}, 80, random);
    labels.push_back({words[(own + (i % 3 == 0 ? 0 : random.uniform(1, 6))) % 6], pose});
    if (i % 3 == 0) {
      scene.truths.push_back(pose * taught.inverse());
    }
  }
  scene.picture = synthetic::render_board(labels, {1280, 960}, 150, random);
  return scene;
}

void compare_finding(const std::string& kind, const std::vector<Scene>& scenes) {
  std::vector instances(2, std::vector<std::vector<Instance>>(scenes.size()));
  const auto finding = [&](Method method, std::vector<std::vector<Instance>>& found) {
    return [&, method](std::size_t i) {
      found[i] =
          find(scenes[i].model, prepare(scenes[i].picture), {.method = method, .threads = 1});
    };
  };
  cv::Mat scores;
  const std::vector<double> times = median_times(
      {[&](std::size_t i) {
         cv::matchTemplate(scenes[i].picture, scenes[i].lesson, scores, cv::TM_CCOEFF_NORMED);
       },
       finding(Method::automatic, instances[0]), finding(Method::edges, instances[1])},
      scenes.size());
  const auto row = [&](const char* name, double time,
                       const std::vector<std::vector<Instance>>& all) {
    std::size_t planted = 0;
    std::size_t found = 0;
    std::size_t reported = 0;
    for (std::size_t i = 0; i < scenes.size(); ++i) {
      planted += scenes[i].truths.size();
      reported += all[i].size();
      found += std::ranges::count_if(scenes[i].truths, [&](const Pose& truth) {
        return std::ranges::any_of(all[i], [&](const Instance& instance) {
          return is_right(scenes[i].part, instance.pose, truth);
        });
      });
    }
    return Cells{name, figure(time), figure(time / times[0]), percent(found, planted),
                 std::to_string(reported - found)};
  };
  print_table(fmt::format("Finding a taught part in {} {} of 1280x960", scenes.size(), kind),
              {{"method", "ms", "times matchTemplate's", "found", "wrong"},
               {"matchTemplate, at one angle", figure(times[0]), figure(1)},
               row("find, at all angles", times[1], instances[0]),
               row("the same, by edges alone", times[2], instances[1])});
}

}  // namespace

void run_find(Samples& samples) {
  for (const auto& [kind, make] :
       {std::pair{"boards", &make_board}, std::pair{"heaps", &make_heap}}) {
    std::vector<Scene> scenes;
    while (scenes.size() < samples.count()) {
      scenes.push_back(make(samples));
    }
    compare_finding(kind, scenes);
  }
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
