#include "symmetry/self_symmetry.hpp"

#include <algorithm>
#include <limits>

#include "contourmatch/model.hpp"
#include "convex/kernel.hpp"
#include "outline/directed.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail {
namespace {

constexpr int largest_order = 360;
/// How far the middle of a 32-gon's side lies inside its circle, in radii, with room for rounding.
constexpr double coarsest_sagitta = 0.0049;

bool is_circle(const Path& path, bool closed, double tolerance) {
  Range radii{std::numeric_limits<double>::infinity(), 0};
  double sagitta = 0;
  for (const Point vertex : path) {
    radii = {std::min(radii.low, norm(vertex)), std::max(radii.high, norm(vertex))};
    if (radii.high - radii.low > 2 * (tolerance + coarsest_sagitta * radii.high)) {
      return false;
    }
  }
  if (radii.high <= tolerance) {
    return true;
  }
  double swept = 0;
  for_each_edge(path, closed, [&](Point start, Point end) {
    sagitta = std::max(sagitta, squared_norm(end - start) / (8 * radii.high));
    swept += std::atan2(cross(start, end), dot(start, end));
  });
  // Uneven sides move the centroid off the centre by up to their sagitta.
  return sagitta <= tolerance + coarsest_sagitta * radii.high &&
         radii.high - radii.low <= tolerance + sagitta &&
         std::abs(swept) > 1.999 * std::numbers::pi;
}

/// Two convex boundaries lie as far apart as their regions do, and that at a corner (Atallah,
/// 1983).
bool hull_maps_onto_itself(const Contour& outline, const Pose& pose, double tolerance) {
  constexpr std::size_t first_probes = 5;  // A few that lie far apart reject most poses.
  const ConvexPolygon& hull = outline.hull();
  const Path& corners = hull.vertices();
  for (std::size_t i = 0; i < corners.size(); i += 1 + corners.size() / first_probes) {
    if (distance_to(hull, pose * corners[i]) > tolerance) {
      return false;
    }
  }
  // The kernel takes no mirroring pose, so the mirrored hull takes that on.
  const ConvexPolygon& from = outline.hull(pose.mirrored());
  const auto lands = [&](const Pose& one) {
    Offsets offsets;
    project(from, pose.mirrored() ? one * Pose{.xx = -1} : one, hull, Kernel::tuned, offsets);
    return std::ranges::equal(offsets.x, offsets.y, [&](double x, double y) {
      return x * x + y * y <= tolerance * tolerance;
    });
  };
  return lands(pose) && lands(pose.inverse());
}

}  // namespace

double noise_limit(const Contour& outline) {
  // A mask's worst points are off by half as much again as other pictures', in each of two copies.
  constexpr double in_two_copies = 3;
  // In radii. Under the first, a drawing's flattened arcs would count; over the second, a keyway
  // would not.
  constexpr Range limits{0.004, 0.03};
  return std::clamp(in_two_copies * outline.noise(), limits.low * outline.radius(),
                    limits.high * outline.radius());
}

bool lie_on(std::span<const Sample> samples, const Pose& pose, const Contour& outline,
            double tolerance) {
  constexpr std::size_t stride = 13;  // A few that lie far apart reject most poses.
  SegmentId hint = 0;
  for (std::size_t first = 0; first < stride; ++first) {
    for (std::size_t i = first; i < samples.size(); i += stride) {
      const Nearest nearest = outline.index().nearest(pose * samples[i].point, hint);
      if (nearest.squared_distance > tolerance * tolerance) {
        return false;
      }
      hint = nearest.segment;
    }
  }
  return true;
}

bool maps_onto_itself(const Contour& outline, const Pose& pose, double tolerance) {
  if (outline.is_hull()) {
    return hull_maps_onto_itself(outline, pose, tolerance);
  }
  const OutlineIndex& index = outline.index();
  constexpr std::size_t probe_count = 20;
  return lie_on(scattered(outline.samples(), probe_count), pose, outline, tolerance) &&
         farthest(index, pose, index).distance <= tolerance &&
         farthest(index, pose.inverse(), index).distance <= tolerance;
}

bool is_round(const Contour& outline, double tolerance) {
  bool round =
      std::ranges::all_of(outline.shape().points, [&](Point p) { return norm(p) <= tolerance; });
  for_each_path(outline.shape(), [&](const Path& path, bool closed) {
    round = round && is_circle(path, closed, tolerance);
  });
  return round;
}

int symmetry_order(const Contour& outline, double tolerance) {
  // Symmetries compose, so the order is the product of the prime powers that hold. A small turn
  // slides any smooth outline nearly along itself, so each is tried by a multiple near a half turn.
  const auto holds = [&](int order, int multiple) {
    const double share = 1.0 * multiple / order;
    return (!outline.is_hull() ||
            outline.support().may_be_symmetric(2 * std::numbers::pi * share, tolerance)) &&
           maps_onto_itself(outline, Pose::from_degrees(360.0 * multiple / order), tolerance);
  };
  int order = 1;
  for (const int prime : {2,  3,  5,  7,  11, 13, 17, 19, 23, 29,  31,  37,  41,  43,  47, 53,
                          59, 61, 67, 71, 73, 79, 83, 89, 97, 101, 103, 107, 109, 113, 127}) {
    while (order * prime <= largest_order && holds(prime, prime / 2) && holds(order * prime, 1)) {
      order *= prime;
    }
  }
  return order;
}

}  // namespace contourmatch::detail
