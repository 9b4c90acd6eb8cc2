#include "peers/samples.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "contourmatch/files.hpp"
#include "shape/box.hpp"

namespace contourmatch::tools::peers {
namespace {

constexpr int picture_side = 512;
constexpr double part_radius = 180;

Shape fitted(const Shape& shape, double radius) {
  const Point centre = detail::Box::around(shape).centre();
  double reach = 0;
  detail::for_each_vertex(shape,
                          [&](Point vertex) { reach = std::max(reach, norm(vertex - centre)); });
  const double scale = radius / reach;
  return Pose::from_degrees(0, -scale * centre, scale) * shape;
}

}  // namespace

Samples::Samples(const Settings& settings) : settings_(settings), random_(settings.seed) {
  if (settings.folder.empty()) {
    return;
  }
  for (const auto& entry : std::filesystem::recursive_directory_iterator(settings.folder)) {
    if (entry.is_regular_file()) {
      files_.push_back(entry.path());
    }
  }
  std::ranges::sort(files_);
  for (std::size_t left = files_.size(); left > 1; --left) {
    std::swap(files_[left - 1], files_[random_(static_cast<unsigned>(left))]);
  }
}

Shape Samples::next_file() {
  while (!files_.empty()) {
    const std::size_t number = drawn_ % files_.size();
    try {
      Shape shape = read_shape(files_[number]);
      if (shape.area() > 0) {
        ++drawn_;
        return shape;
      }
      fmt::print(stderr, "skipped {}: it has no area\n", files_[number].string());
    } catch (const Error& error) {
      fmt::print(stderr, "skipped {}\n", error.what());
    }
    files_.erase(files_.begin() + static_cast<std::ptrdiff_t>(number));
  }
  throw InputError(settings_.folder.string() + " holds no silhouette; name a folder of pictures");
}

Shape Samples::part(double radius) {
  if (!settings_.folder.empty()) {
    return fitted(next_file(), radius);
  }
  // Half are free forms. Of the machine parts, only one detail orients the gear and the flange.
  switch (drawn_++ % 6) {
    case 1:
      return synthetic::bracket(radius);
    case 3:
      return synthetic::gear(radius, random_.uniform(12, 25));
    case 5:
      return synthetic::flange(radius, random_.uniform(4, 9));
    default:
      return synthetic::blob(radius, random_);
  }
}

Shape Samples::silhouette() {
  if (!settings_.folder.empty()) {
    return next_file();
  }
  const cv::Size size(picture_side, picture_side);
  const Pose pose = synthetic::random_pose(size, part_radius + 10, random_);
  const Shape placed = pose * synthetic::blob(part_radius, random_);
  return extract(synthetic::render(placed, size, synthetic::Look::mask, random_)).shape;
}

std::vector<PicturePair> Samples::picture_pairs(synthetic::Look look) {
  const cv::Size size(picture_side, picture_side);
  std::vector<PicturePair> pairs;
  while (pairs.size() < count()) {
    const Shape shape = part(part_radius);
    const Pose first = synthetic::random_pose(size, part_radius + 10, random_);
    const Pose second = synthetic::random_pose(size, part_radius + 10, random_);
    pairs.push_back({synthetic::render(first * shape, size, look, random_),
                     synthetic::render(second * shape, size, look, random_), first * shape,
                     second * first.inverse()});
  }
  return pairs;
}

const char* name_of(synthetic::Look look) {
  return look == synthetic::Look::camera ? "camera-like" : "clean";
}

std::size_t mean_vertex_count(const std::vector<Shape>& shapes) {
  std::size_t total = 0;
  for (const Shape& shape : shapes) {
    total += shape.vertex_count();
  }
  return total / shapes.size();
}

}  // namespace contourmatch::tools::peers
