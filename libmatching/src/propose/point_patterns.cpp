#include "propose/point_patterns.hpp"

#include <algorithm>

namespace contourmatch::detail {
namespace {

/// With half of the points unmatched, all of so many pairs lack a partner once in 100,000 times.
constexpr std::size_t most_anchors = 40;
/// The neighbours of an anchor that vote on a start, and as many points from all over the set.
constexpr std::size_t voters = 10;
constexpr std::size_t most_starts = 48;

class Neighbours {
 public:
  explicit Neighbours(Path points) : points_(std::move(points)) {
    std::ranges::sort(points_, {}, &Point::x);
  }

  /// The `count` nearest that are not the point itself, the nearest first.
  Path of(Point point, std::size_t count) const {
    Path nearest;
    const auto distance = [&](Point other) { return squared_norm(other - point); };
    const auto scan = [&](auto from, auto to) {
      for (; from != to &&
             (nearest.size() < count || std::pow(from->x - point.x, 2) < distance(nearest.back()));
           ++from) {
        if (*from != point) {
          nearest.insert(std::ranges::upper_bound(nearest, distance(*from), {}, distance), *from);
          nearest.resize(std::min(nearest.size(), count));
        }
      }
    };
    const auto middle = std::ranges::lower_bound(points_, point.x, {}, &Point::x);
    scan(middle, points_.end());
    scan(std::make_reverse_iterator(middle), points_.rend());
    return nearest;
  }

 private:
  Path points_;
};

struct Anchor {
  Point point;
  Point step;  ///< To a neighbour.
  Path voters;
};

std::vector<Anchor> anchors_of(const Path& points) {
  const Neighbours neighbours(points);
  const Path spread = scattered<Point>(points, voters);
  const Path chosen = scattered<Point>(points, most_anchors);
  std::vector<Anchor> anchors;
  for (const Point point : chosen) {
    const Path near = neighbours.of(point, voters);
    Path all = near;
    all.insert(all.end(), spread.begin(), spread.end());
    // The nearest neighbour may be too near to give a direction.
    for (std::size_t k = 0; k < std::min(most_anchors / chosen.size(), near.size()); ++k) {
      anchors.push_back({point, near[(k + 2) % near.size()] - point, all});
    }
  }
  return anchors;
}

/// The share of the voters that lack a partner; 1 if the first half finds none.
double dissent(const Anchor& anchor, const Pose& pose, const OutlineIndex& fixed,
               double tolerance) {
  double assent = 0;
  for (std::size_t i = 0; i < anchor.voters.size(); ++i) {
    if (i == voters && assent < 2) {
      return 1;
    }
    assent += std::max(
        1 - fixed.nearest(pose * anchor.voters[i]).squared_distance / (4 * tolerance * tolerance),
        0.0);
  }
  return 1 - assent / static_cast<double>(anchor.voters.size());
}

}  // namespace

double spacing_of(const Path& points) {
  const Neighbours neighbours(points);
  std::vector<double> gaps{0};
  for (const Point point : scattered<Point>(points, 256)) {
    for (const Point nearest : neighbours.of(point, 1)) {
      gaps.push_back(norm(nearest - point));
    }
  }
  std::ranges::sort(gaps);
  return gaps[gaps.size() / 2];
}

std::vector<Placement> align_points(const Path& moving, const Path& fixed,
                                    const OutlineIndex& fixed_index, const Freedom& freedom,
                                    double tolerance, const Context& context) {
  const std::vector<Anchor> anchors = anchors_of(moving);
  const Neighbours neighbours(fixed);
  // The sparser the moving points, the more fixed ones lie nearer than an anchor's neighbour does.
  // Without scaling, a pair's length turns nearly all of them down at once.
  const std::size_t affordable =
      (freedom.scales() ? 1'000'000 : 30'000'000) / (most_anchors * fixed.size());
  const std::size_t reach = std::clamp<std::size_t>(6 * fixed.size() / moving.size(), 8,
                                                    std::max<std::size_t>(affordable, 48));
  std::vector<Fit> fits;
  for (std::size_t done = 0; const Point target : fixed) {
    context.report(done++, fixed.size());
    for (const Point neighbour : neighbours.of(target, reach)) {
      const Point step = neighbour - target;
      for (const bool mirrored : freedom.handedness()) {
        for (const Anchor& anchor : anchors) {
          const double length = norm(anchor.step);
          if (!freedom.scales() && std::abs(norm(step) - length) > tolerance) {
            continue;
          }
          const Point own{mirrored ? -anchor.step.x : anchor.step.x, anchor.step.y};
          const Placement placement = freedom
                                          .clamp({std::atan2(cross(own, step), dot(own, step)),
                                                  {},
                                                  norm(step) / length,
                                                  mirrored})
                                          .pinned(anchor.point, target);
          if (const double score = dissent(anchor, placement.pose(), fixed_index, tolerance);
              score < 1) {
            fits.push_back({freedom.clamp(placement), score});
          }
        }
      }
    }
  }
  std::ranges::stable_sort(fits, {}, &Fit::score);
  std::vector<Placement> starts(std::min(fits.size(), most_starts));
  std::ranges::transform(std::span(fits).first(starts.size()), starts.begin(), &Fit::placement);
  return starts;
}

std::vector<LocalMap> align_triples(const Path& moving, const Path& fixed,
                                    const OutlineIndex& fixed_index, const TiltFreedom& freedom,
                                    double tolerance, const Context& context) {
  constexpr double least_sine = 0.5;    // A flatter triangle magnifies the noise.
  constexpr double most_triples = 2e6;  // About half a second.
  const Neighbours own_neighbours(moving);
  const Neighbours neighbours(fixed);
  const std::size_t reach = std::clamp<std::size_t>(6 * fixed.size() / moving.size(), 8, 24);
  const auto affordable =
      static_cast<std::size_t>(most_triples / static_cast<double>(reach * reach * fixed.size()));
  std::vector<std::pair<Anchor, Pose>>
      anchors;  // With the map that takes its triangle to the axes.
  for (const Point point :
       scattered<Point>(moving, std::clamp<std::size_t>(affordable, 4, most_anchors))) {
    const Path near = own_neighbours.of(point, voters);
    const auto third = std::ranges::find_if(near, [&](Point other) {
      return std::abs(cross(near[0] - point, other - point)) >
             least_sine * norm(near[0] - point) * norm(other - point);
    });
    if (third != near.end()) {
      const Point a = near[0] - point;
      const Point b = *third - point;
      anchors.push_back({{point, a, near}, Pose{a.x, b.x, point.x, a.y, b.y, point.y}.inverse()});
    }
  }
  std::vector<std::pair<double, LocalMap>> maps;
  const auto keep_best = [&] {
    std::ranges::stable_sort(maps, {}, [](const auto& one) { return one.first; });
    maps.resize(std::min(maps.size(), most_starts));
  };
  for (std::size_t done = 0; const Point target : fixed) {
    context.report(done++, fixed.size());
    const Path near = neighbours.of(target, reach);
    for (std::size_t pair = 0; pair < near.size() * near.size(); ++pair) {
      const Point a = near[pair / near.size()] - target;
      const Point b = near[pair % near.size()] - target;
      for (const auto& [anchor, to_axes] : anchors) {
        const Pose map = Pose{a.x, b.x, target.x, a.y, b.y, target.y} * to_axes;
        if ((freedom.freedom.mirror || !map.mirrored()) &&
            stretches_of(map).ratio() <= freedom.most_ratio &&
            freedom.allows_scale(Homography::from(map))) {
          maps.push_back({dissent(anchor, map, fixed_index, tolerance), {map, anchor.point}});
        }
      }
    }
    keep_best();
  }
  std::vector<LocalMap> starts(maps.size());
  std::ranges::transform(maps, starts.begin(), [](const auto& one) { return one.second; });
  return starts;
}

}  // namespace contourmatch::detail
