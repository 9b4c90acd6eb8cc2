#include "pose/tilt.hpp"

namespace contourmatch::detail {
namespace {

/// How much the depth may change over the radius. At 0.6 the far rim is four times as far from the
/// camera as the near one.
constexpr double most_depth_change = 0.6;

/// A linear map is the sum of a similarity and a mirrored similarity. Each is given by where it
/// takes the x axis.
struct ConformalParts {
  explicit ConformalParts(const Pose& map)
      : direct{(map.xx + map.yy) / 2, (map.yx - map.xy) / 2},
        mirrored{(map.xx - map.yy) / 2, (map.yx + map.xy) / 2} {}

  Pose sum(Point shift) const {
    return {direct.x + mirrored.x, mirrored.y - direct.y, shift.x,
            direct.y + mirrored.y, direct.x - mirrored.x, shift.y};
  }

  Point direct;
  Point mirrored;
};

Point depth_slope(const Homography& homography) {
  return Point{homography.rows[2][0], homography.rows[2][1]} / homography.rows[2][2];
}

Homography scaled(Homography homography, double factor) {
  for (auto& row : homography.rows) {
    std::ranges::for_each(row, [&](double& entry) { entry *= factor; });
  }
  return homography;
}

}  // namespace

Stretches stretches_of(const Pose& affine) {
  const ConformalParts parts(affine);
  return {norm(parts.direct) + norm(parts.mirrored),
          std::abs(norm(parts.direct) - norm(parts.mirrored))};
}

Placement nearest_placement(const Homography& homography) {
  const Pose tangent = homography.tangent_at({});
  return {radians(tangent.angle_deg()), tangent.translation(), tangent.scale(), tangent.mirrored()};
}

double distortion_of(const Homography& homography, double radius) {
  return std::log(stretches_of(homography.tangent_at({})).ratio()) +
         norm(depth_slope(homography)) * radius;
}

bool are_alike(const Homography& a, const Homography& b, double radius, double same) {
  return std::ranges::all_of(
      std::array<Point, 4>{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}}, [&](Point rim) {
        return squared_norm(a * (radius * rim) - b * (radius * rim)) <= same * same;
      });
}

Homography TiltFreedom::clamp(const Homography& homography) const {
  Pose tangent = homography.tangent_at({});
  ConformalParts parts(tangent);
  Point& lesser = tangent.mirrored() ? parts.direct : parts.mirrored;
  const double most = norm(tangent.mirrored() ? parts.mirrored : parts.direct) * (most_ratio - 1) /
                      (most_ratio + 1);
  lesser = most / std::max(norm(lesser), most) * lesser;
  if (!freedom.turns_freely()) {
    const double angle = radians(tangent.angle_deg());
    const double turn = freedom.clamp({.angle = angle}).angle - angle;
    parts.direct = turned(parts.direct, turn);
    parts.mirrored = turned(parts.mirrored, turn);
  }
  tangent = parts.sum(tangent.translation());
  Point slope = depth_slope(homography);
  slope = most_depth_change / std::max(norm(slope) * radius, most_depth_change) * slope;
  Homography foreshortening;
  foreshortening.rows[2] = {slope.x, slope.y, 1};
  return Homography::from(tangent) * foreshortening;
}

bool TiltFreedom::allows_scale(const Homography& homography) const {
  constexpr double slack = 0.03;
  const double larger = stretches_of(homography.tangent_at({})).larger;
  return larger * (1 + slack) >= freedom.scale.low && larger <= freedom.scale.high * (1 + slack);
}

const std::vector<Pose>& simulated_views() {
  static const std::vector<Pose> views = [] {
    std::vector<Pose> all(1);
    for (const auto& [degrees, count] : {std::pair(40, 4), {55, 6}}) {
      const double stretch = std::sqrt(std::cos(radians(degrees)));
      for (int i = 0; i < count; ++i) {
        const Pose turn = Pose::from_degrees(180.0 * i / count);
        all.push_back(turn * Pose{.xx = stretch, .yy = 1 / stretch} * turn.inverse());
      }
    }
    return all;
  }();
  return views;
}

Freedom freedom_in_view(Freedom freedom, const Pose& view) {
  const double larger = stretches_of(view).larger;
  freedom.scale = {freedom.scale.low / larger, freedom.scale.high / larger};
  return freedom;
}

Homography world_homography(const Homography& homography, Point moving_origin, Point fixed_origin) {
  const Homography world = Homography::from({.tx = fixed_origin.x, .ty = fixed_origin.y}) *
                           homography *
                           Homography::from({.tx = -moving_origin.x, .ty = -moving_origin.y});
  constexpr double least_depth = 1e-6;
  const double last = world.rows[2][2];
  Homography result = scaled(world, std::abs(last) > least_depth ? 1 / last : 1);
  result.rows[2][2] = std::abs(last) > least_depth ? 1 : last;
  return result;
}

}  // namespace contourmatch::detail
