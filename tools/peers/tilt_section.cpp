// Flat things at a slant: `match` against its own rigid time, and `find` against SIFT with RANSAC.
#include <fmt/format.h>

#include <opencv2/calib3d.hpp>
#include <opencv2/features2d.hpp>

#include "contourmatch/extract.hpp"
#include "contourmatch/find.hpp"
#include "contourmatch/match.hpp"
#include "peers/contest.hpp"
#include "peers/sections.hpp"

namespace contourmatch::tools::peers {
namespace {

/// The rigid match gets a moved copy, and each tilted one a view that it can fit.
void run_tilted_match(Samples& samples) {
  const std::array motions{Motion::rigid, Motion::affine, Motion::perspective};
  const std::array names{"rigid", "affine", "perspective"};
  const Point middle{256, 256};
  const auto traced = [&](const Shape& shape) {
    return extract(synthetic::render(shape, {512, 512}, synthetic::Look::camera, samples.random()))
        .shape;
  };
  std::vector<Shape> parts;
  std::vector<Shape> moving;
  std::array<std::vector<Shape>, 3> truths;
  std::array<std::vector<Shape>, 3> fixed;
  for (std::size_t i = 0; i < samples.count(); ++i) {
    const Shape part = samples.part(170);
    moving.push_back(traced(parts.emplace_back(Pose::from_degrees(0, middle) * part)));
    for (std::size_t kind = 0; kind < motions.size(); ++kind) {
      const double degrees = kind == 0 ? 0 : samples.random().uniform(20.0, 60.0);
      const Homography view =
          synthetic::random_view(degrees, kind == 2 ? 800 : 1e300, middle, samples.random());
      fixed[kind].push_back(traced(truths[kind].emplace_back(view * part)));
    }
  }
  std::vector found(motions.size(), std::vector<Match>(samples.count()));
  std::vector<Work> works;
  works.reserve(motions.size());
  for (std::size_t kind = 0; kind < motions.size(); ++kind) {
    works.emplace_back([&, kind](std::size_t i) {
      found[kind][i] = match(moving[i], fixed[kind][i], {.motion = motions[kind], .threads = 1});
    });
  }
  const std::vector<double> times = median_times(works, samples.count());
  std::vector<Cells> rows{{"motion", "ms", "times the rigid's", "right", "worst point, px"}};
  for (std::size_t kind = 0; kind < motions.size(); ++kind) {
    std::vector<double> strays;
    for (std::size_t i = 0; i < samples.count(); ++i) {
      strays.push_back(distance(found[kind][i].placed(parts[i]), truths[kind][i]).value);
    }
    const auto right =
        std::ranges::count_if(strays, [](double stray) { return stray <= right_within; });
    rows.push_back({names[kind], figure(times[kind]), figure(times[kind] / times[0]),
                    percent(right, strays.size()), figure(median(strays))});
  }
  print_table(fmt::format("A match at a slant, {} pairs of outlines of {} vertices",
                          samples.count(), mean_vertex_count(moving)),
              rows);
}

struct Features {
  explicit Features(const cv::Mat1b& picture) {
    cv::SIFT::create()->detectAndCompute(picture, cv::noArray(), points, descriptors);
  }

  std::vector<cv::KeyPoint> points;
  cv::Mat descriptors;
};

/// Lowe's ratio test (2004), then RANSAC within 3 pixels.
std::optional<Homography> by_sift(const Features& model, const Features& scene) {
  constexpr double ratio = 0.8;
  std::vector<std::vector<cv::DMatch>> nearest;
  if (!model.points.empty() && !scene.points.empty()) {
    cv::BFMatcher().knnMatch(model.descriptors, scene.descriptors, nearest, 2);
  }
  std::vector<cv::Point2f> from;
  std::vector<cv::Point2f> to;
  for (const std::vector<cv::DMatch>& two : nearest) {
    if (two.size() == 2 && two[0].distance < ratio * two[1].distance) {
      from.push_back(model.points[two[0].queryIdx].pt);
      to.push_back(scene.points[two[0].trainIdx].pt);
    }
  }
  const cv::Mat1d matrix = from.size() < 4 ? cv::Mat() : cv::findHomography(from, to, cv::RANSAC);
  if (matrix.empty()) {
    return std::nullopt;
  }
  Homography homography;
  for (int row = 0; row < 3; ++row) {
    std::copy_n(matrix[row], 3, homography.rows[row].begin());
  }
  return homography;
}

void run_tilted_find(Samples& samples) {
  constexpr int side = 128;
  const cv::Size size(800, 640);
  cv::RNG& random = samples.random();
  const std::size_t count = samples.count() / 2;
  std::vector<cv::Mat1b> scenes;
  std::vector<Homography> truths;
  std::vector<Model> models;
  std::vector<Features> features;
  for (std::size_t i = 0; i < count; ++i) {
    const cv::Mat1b wall = synthetic::render_mural({1200, 1200}, random);
    const cv::Point corner(random.uniform(420, 650), random.uniform(420, 650));
    const Homography view =
        synthetic::random_view(random.uniform(20.0, 58.0), 1500, {400, 320}, random) *
        Homography::from({.tx = -600, .ty = -600});
    scenes.push_back(synthetic::photograph(wall, view, size, random));
    truths.push_back(view * Homography::from({.tx = 1.0 * corner.x, .ty = 1.0 * corner.y}));
    const cv::Mat1b crop = wall({corner, cv::Size(side, side)}).clone();
    models.emplace_back(prepare(crop));
    features.emplace_back(crop);
  }
  std::vector found(2, std::vector<std::optional<Homography>>(count));
  const std::vector<double> times = median_times(
      {[&](std::size_t i) { found[0][i] = by_sift(features[i], Features(scenes[i])); },
       [&](std::size_t i) {
         const std::vector<Instance> all =
             find(models[i], prepare(scenes[i]), {.threads = 1, .motion = Motion::perspective});
         found[1][i] = all.empty() ? std::nullopt : all[0].homography;
       }},
      count);
  const std::array names{"SIFT with RANSAC", "contourmatch"};
  std::vector<Cells> rows{{"method", "ms", "speed over SIFT", "corners within 2 px"}};
  for (std::size_t method = 0; method < names.size(); ++method) {
    std::size_t right = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const auto is_placed = [&](Point corner) {
        return found[method][i] &&
               norm(*found[method][i] * corner - truths[i] * corner) <= right_within;
      };
      right +=
          std::ranges::all_of(Path{{0, 0}, {side, 0}, {side, side}, {0, side}}, is_placed) ? 1 : 0;
    }
    rows.push_back({names[method], figure(times[method]), figure(times[0] / times[method]),
                    percent(right, count)});
  }
  print_table(
      fmt::format("A crop of 128x128 in {} rendered walls of 800x640, at 20 to 58 degrees", count),
      rows);
}

}  // namespace

void run_tilt(Samples& samples) {
  run_tilted_match(samples);
  run_tilted_find(samples);
}

}  // namespace contourmatch::tools::peers
