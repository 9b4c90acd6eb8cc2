#include "trace/subpixel.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "trace/edge_profile.hpp"
#include "trace/local_intensities.hpp"
#include "trace/smoothing.hpp"
#include "trace/stairs.hpp"

namespace contourmatch::detail {
namespace {

/// Points nearer than this to the one before say nothing new, and may be out of order.
constexpr double least_spacing = 0.5;

/// Whether no pixel along the boundary lies between the two sides' levels, as in a mask.
bool is_two_level(const cv::Mat1b& grey, const Boundary& boundary) {
  constexpr std::size_t one_in = 20;  // Specks and the meeting of labels may spoil a few.
  std::size_t allowed = boundary.cracks.size() / one_in;
  for (const Crack& crack : boundary.cracks) {
    const EdgeProfile profile(grey, crack);
    const auto is_either = [&](int level) { return level == profile[0] || level == profile[1]; };
    if (!(is_either(profile[-1]) && is_either(profile[2])) && allowed-- == 0) {
      return false;
    }
  }
  return true;
}

/// The cracks at which the edge is measured, and the place of each in its boundary.
struct FacingCracks {
  std::vector<Crack> cracks;
  std::vector<CrackIndex> indices;
};

FacingCracks facing_cracks(const Boundary& boundary) {
  FacingCracks facing;
  facing.cracks.reserve(boundary.cracks.size());
  facing.indices.reserve(boundary.cracks.size());
  for (CrackIndex i = 0; i < boundary.cracks.size(); ++i) {
    if (boundary.faces_edge(i)) {
      facing.cracks.push_back(boundary.cracks[i]);
      facing.indices.push_back(i);
    }
  }
  if (facing.cracks.size() < 3) {
    facing.cracks = boundary.cracks;
    facing.indices.resize(boundary.cracks.size());
    std::iota(facing.indices.begin(), facing.indices.end(), CrackIndex{0});
  }
  return facing;
}

/// How far outward of the crack the line through its two pixels crosses `level`. It keeps clear of
/// their centres, where two rings would touch.
double interpolate(const EdgeProfile& profile, double level) {
  constexpr double max_offset = 0.499;
  const int drop = profile[0] - profile[1];
  return drop == 0 ? 0 : std::clamp((profile[0] - level) / drop - 0.5, -max_offset, max_offset);
}

/// How far outward of the crack a window three pixels long has the mean `level`. If pixels hold the
/// share that the part covers, this is exact for any straight edge, where interpolating between two
/// pixels errs by up to 0.09; on a blurred edge it has nearly the least noise possible.
double balance(const EdgeProfile& profile, double level, double toward_part, int reach) {
  const auto excess = [&](int at) {
    return toward_part * (profile[at - 1] + profile[at] + profile[at + 1] - 3 * level);
  };
  int at = 0;
  double inner = excess(0);
  double outer = excess(1);
  // Walk down the slope to the crossing, but never up the next one, which is another edge's.
  while (outer > 0 && outer < inner && at < reach) {
    inner = std::exchange(outer, excess(++at + 1));
  }
  while (inner <= 0 && outer < inner && at > -reach) {
    outer = std::exchange(inner, excess(--at));
  }
  if (inner > 0 && outer <= 0) {
    return at + inner / (inner - outer) - 0.5;
  }
  return interpolate(profile, level);
}

/// Calls offset(index, profile) for each crack off the picture's border.
template <typename Offset>
std::vector<EdgePoint> edge_points(const cv::Mat1b& grey, const FacingCracks& facing,
                                   Offset offset) {
  const std::vector<Crack>& cracks = facing.cracks;
  const auto are_apart = [](const EdgePoint& a, const EdgePoint& b) {
    return squared_norm(a.position - b.position) >= least_spacing * least_spacing;
  };
  std::vector<EdgePoint> points;
  points.reserve(cracks.size());
  for (std::size_t i = 0; i < cracks.size(); ++i) {
    const EdgeProfile profile(grey, cracks[i]);
    const bool pinned = profile.is_on_border();
    const EdgePoint point{cracks[i].at(pinned ? 0 : offset(i, profile)), pinned, facing.indices[i]};
    if (points.size() < 3 || are_apart(points.back(), point)) {
      points.push_back(point);
    }
  }
  return points;
}

}  // namespace

LocatedRing locate_edge(const cv::Mat1b& grey, const Boundary& boundary,
                        const Intensities& intensities) {
  // A window's sum has 1.7 times a pixel's noise and falls by the contrast over each pixel that it
  // moves; errors reach two or three times their standard deviation.
  constexpr double error_per_relative_noise = 4;

  if (is_two_level(grey, boundary)) {
    return ring_of_stairs(boundary, grey.size());
  }
  const FacingCracks facing = facing_cracks(boundary);
  const LocalIntensities local = measure_local_intensities(grey, facing.cracks, intensities);

  std::vector<EdgePoint> points =
      edge_points(grey, facing, [&](std::size_t i, const EdgeProfile& profile) {
        return balance(profile, local.halfway[i], intensities.toward_part(), local.reach);
      });
  return thinned(
      smoothed(std::move(points), error_per_relative_noise * intensities.noise / local.steepness));
}

LocatedRing locate_level(const cv::Mat1b& grey, const Boundary& boundary, double threshold) {
  if (is_two_level(grey, boundary)) {
    return ring_of_stairs(boundary, grey.size());
  }
  const auto offset = [&](std::size_t /*index*/, const EdgeProfile& profile) {
    return interpolate(profile, threshold);
  };
  return thinned(edge_points(grey, facing_cracks(boundary), offset));
}

}  // namespace contourmatch::detail
