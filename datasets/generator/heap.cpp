#include <algorithm>
#include <cmath>

#include "shape/rings.hpp"
#include "shape/traversal.hpp"
#include "synthetic.hpp"

namespace contourmatch::synthetic {
namespace {

constexpr int sample_count = 100;

/// Points at equal steps along the part's rings.
Path samples_of(const Shape& part) {
  const double step = part.perimeter() / sample_count;
  Path samples;
  double ahead = step / 2;
  detail::for_each_path(part, [&](const Path& ring, bool closed) {
    detail::for_each_edge(ring, closed, [&](Point from, Point to) {
      const double length = norm(to - from);
      for (; ahead < length; ahead += step) {
        samples.push_back(from + ahead / length * (to - from));
      }
      ahead -= length;
    });
  });
  return samples;
}

double radius_of(const Shape& part) {
  return norm(
      std::ranges::max(part.polygons.front().rings.front(), {}, [](Point p) { return norm(p); }));
}

/// The share of the part's outline that lies within the outer rings of the others placed.
double hidden_share(const Shape& part, const std::vector<Shape>& placed) {
  const auto is_hidden = [&](Point point) {
    return std::ranges::any_of(placed, [&](const Shape& other) {
      return &other != &part && detail::encloses(other.polygons.front().rings.front(), point);
    });
  };
  return static_cast<double>(std::ranges::count_if(samples_of(part), is_hidden)) / sample_count;
}

}  // namespace

Pose random_pose(cv::Size size, double margin, cv::RNG& random) {
  const double angle = random.uniform(-180.0, 180.0);
  return Pose::from_degrees(angle, {random.uniform(margin, size.width - 1 - margin),
                                    random.uniform(margin, size.height - 1 - margin)});
}

Shape partly_hidden(const Shape& part, double share, cv::RNG& random) {
  const Path samples = samples_of(part);
  const Point centre = samples[random.uniform(0, static_cast<int>(samples.size()))];
  std::vector<double> distances;
  for (const Point sample : samples) {
    distances.push_back(norm(sample - centre));
  }
  std::ranges::sort(distances);
  const double radius = distances[std::lround(share * static_cast<double>(samples.size() - 1))];
  Shape hidden = part;
  hidden.polygons.push_back({{circle(centre, radius)}});
  return hidden;
}

Heap heap(const std::vector<Shape>& parts, cv::Size size, cv::RNG& random, double max_hidden) {
  constexpr int max_tries = 2000;
  constexpr double clearance = 5;  // From the picture's border, in pixels.
  Heap result;
  std::vector<Shape> placed;
  for (int tries = 0; placed.size() < parts.size(); ++tries) {
    const Shape& part = parts[placed.size()];
    const double margin = radius_of(part) + clearance;
    if (tries == max_tries || 2 * margin + 1 > std::min(size.width, size.height)) {
      throw InputError("the parts do not fit the picture: give fewer, or a larger `size`");
    }
    Pose pose = random_pose(size, margin, random);
    const bool must_overlap = placed.size() % 2 == 1 && max_hidden > 0;
    if (must_overlap) {
      const Point beside = result.poses.back().translation() +
                           Point{random.gaussian(margin), random.gaussian(margin)};
      pose.tx = std::clamp(beside.x, margin, size.width - 1 - margin);
      pose.ty = std::clamp(beside.y, margin, size.height - 1 - margin);
    }
    placed.push_back(pose * part);
    const auto is_buried = [&](const Shape& one) { return hidden_share(one, placed) > max_hidden; };
    if ((must_overlap && hidden_share(placed.back(), placed) == 0) ||
        std::ranges::any_of(placed, is_buried)) {
      placed.pop_back();
    } else {
      result.poses.push_back(pose);
      result.shape.polygons.push_back(placed.back().polygons.front());
    }
  }
  return result;
}

}  // namespace contourmatch::synthetic
