#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <nanoflann.hpp>
#include <numeric>

#include "peers/rivals.hpp"

namespace contourmatch::tools::peers {
namespace {

constexpr int start_count = 36;
constexpr std::size_t sample_count = 200;
constexpr int most_rounds = 20;
constexpr int most_polishing_rounds = 40;
/// A start stops once a round gains less than this share of its sum of squares.
constexpr double least_gain = 1e-3;
constexpr double least_polishing_gain = 1e-6;

class Tree {
 public:
  explicit Tree(const Path& points) : cloud_{points}, tree_(2, cloud_) {}

  Point nearest(Point point) const {
    std::uint32_t index = 0;
    double squared_distance = 0;
    const std::array query{point.x, point.y};
    tree_.knnSearch(query.data(), 1, &index, &squared_distance);
    return cloud_.points[index];
  }

 private:
  struct Cloud {
    const Path& points;

    std::size_t kdtree_get_point_count() const { return points.size(); }
    double kdtree_get_pt(std::size_t index, std::size_t axis) const {
      return axis == 0 ? points[index].x : points[index].y;
    }
    template <typename Box>
    bool kdtree_get_bbox(Box& /*box*/) const {
      return false;
    }
  };

  Cloud cloud_;
  nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>, Cloud, 2> tree_;
};

struct Fit {
  Pose pose;
  double sum_of_squares = std::numeric_limits<double>::infinity();
};

Point centroid(const Path& points) {
  return std::accumulate(points.begin(), points.end(), Point{}) /
         static_cast<double>(points.size());
}

Path thinned(const Path& points) {
  Path samples(std::min(sample_count, points.size()));
  for (std::size_t i = 0; i < samples.size(); ++i) {
    samples[i] = points[i * points.size() / samples.size()];
  }
  return samples;
}

Pose turn_about(Point from, double radians, Point to) {
  return Pose::from_degrees(radians * (180 / std::numbers::pi), to) * Pose::from_degrees(0, -from);
}

Fit refine(const Path& points, const Tree& tree, Pose start, int rounds, double gain) {
  const Point centre = centroid(points);
  Fit fit{start};
  for (int round = 0; round < rounds; ++round) {
    Point partners;
    double cosine = 0;
    double sine = 0;
    double sum_of_squares = 0;
    for (const Point point : points) {
      const Point moved = fit.pose * point;
      const Point partner = tree.nearest(moved);
      partners += partner;
      cosine += dot(point - centre, partner);
      sine += cross(point - centre, partner);
      sum_of_squares += squared_norm(partner - moved);
    }
    const bool settled = sum_of_squares >= (1 - gain) * fit.sum_of_squares;
    const Point target = partners / static_cast<double>(points.size());
    fit = {turn_about(centre, std::atan2(sine, cosine), target), sum_of_squares};
    if (settled) {
      break;
    }
  }
  return fit;
}

}  // namespace

Pose icp_from_36_starts(const Path& moving, const Path& fixed, bool polish) {
  const Tree tree(fixed);
  const Path samples = thinned(moving);
  const Point from = centroid(moving);
  const Point to = centroid(fixed);
  Fit best;
  for (int start = 0; start < start_count; ++start) {
    const Pose pose = turn_about(from, 2 * std::numbers::pi * start / start_count, to);
    const Fit fit = refine(samples, tree, pose, most_rounds, least_gain);
    best = fit.sum_of_squares < best.sum_of_squares ? fit : best;
  }
  return polish ? refine(moving, tree, best.pose, most_polishing_rounds, least_polishing_gain).pose
                : best.pose;
}

Pose best_of(const std::vector<Pose>& poses, const Path& moving, const Path& fixed) {
  const Tree tree(fixed);
  const Path samples = thinned(moving);
  Fit best;
  for (const Pose& pose : poses) {
    const Fit fit{pose, refine(samples, tree, pose, 1, 0).sum_of_squares};
    best = fit.sum_of_squares < best.sum_of_squares ? fit : best;
  }
  return best.pose;
}

std::string nanoflann_version() {
  return fmt::format("{}.{}", NANOFLANN_VERSION >> 8, (NANOFLANN_VERSION >> 4) % 16);
}

}  // namespace contourmatch::tools::peers
