#include "symmetry/near_symmetries.hpp"

#include <algorithm>

#include "propose/starts.hpp"
#include "refine/costs.hpp"
#include "refine/refiner.hpp"
#include "refine/solvers.hpp"
#include "refine/tracker.hpp"
#include "shape/rings.hpp"
#include "symmetry/self_symmetry.hpp"

namespace contourmatch::detail {
namespace {

constexpr double largest_misfit = 0.04;  // In radii, as a root mean square.
constexpr std::size_t probe_count = 32;
constexpr std::size_t refining_count = 96;
constexpr std::size_t most_placements = 360;
constexpr std::size_t most_discriminative_points = 24;

/// The centroid of a single part without its holes, of which an odd one would pull it off the axis.
Point axis_of(const Contour& model) {
  const Shape& shape = model.shape();
  if (shape.polygons.size() != 1 || shape.polygons[0].rings.size() == 1) {
    return {};
  }
  const auto area = [](const Path& ring) { return signed_area(ring); };
  return centroid_of(
      Shape::from_ring(*std::ranges::max_element(shape.polygons[0].rings, {}, area)));
}

std::vector<Placement> self_placements(const Contour& model, std::span<const Sample> samples,
                                       bool mirrored) {
  const double limit = largest_misfit * model.radius();
  Probes probes{.outliers = probe_count / 8};
  for (const Sample& sample : scattered(samples, probe_count)) {
    probes.moving.push_back(sample.point);
  }
  // A robust loss, or the feature that does not fit would pull the rest off.
  const std::vector<Sample> some = scattered(samples, refining_count);
  std::vector<Placement> placements;
  for (const Fit& valley :
       fine_sweep({model, model}, probes, {.mirrored = mirrored}, limit, axis_of(model))) {
    if (placements.size() == most_placements) {
      break;
    }
    Placement placement = valley.placement;
    for (const double cutoff : {2 * limit, limit / 2}) {
      placement = levenberg_marquardt(robust_icp_cost(some, model, model, false, cutoff), placement,
                                      {.mirror = true}, model.radius(), {4, cutoff / 300})
                      .placement;
    }
    const double same = limit / 4;
    if (separation(placement, {}, model.radius()) > same &&
        !is_among(placement, placements, model.radius(), same)) {
      placements.push_back(placement);
    }
  }
  return placements;
}

/// A disc with one notch nearly fits itself at every turn, and so has no valleys to go by.
std::vector<Placement> turns_of_near_disc(const Contour& model) {
  constexpr int count = 360;
  const auto at_turn = [&](double angle) {
    return Refiner({model, model}, Freedom{}.with_angle(angle)).rough({});
  };
  std::vector<Placement> turns;
  if (at_turn(1).score < largest_misfit * model.radius() / 2) {
    for (int turn = 1; turn < count; ++turn) {
      turns.push_back(at_turn(2 * pi * turn / count).placement);
    }
  }
  return turns;
}

NearSymmetry examine(const Contour& model, std::span<const Sample> samples,
                     const Placement& placement) {
  const Pose pose = placement.pose();
  const double noise = noise_limit(model);
  Tracker track(model.index(), samples.size(), noise);
  std::vector<NearSymmetry::DiscriminativePoint> all;
  double worst = 0;
  for (const Sample& sample : samples) {
    all.push_back({sample.point, track(all.size(), pose * sample.point).squared_distance});
    worst = std::max(worst, all.back().squared_distance);
  }
  // All features that stand out of the noise count, as the largest may be hidden.
  const double least = std::min(worst / 16, 2 * noise * noise);
  std::erase_if(all, [&](const auto& point) { return point.squared_distance < least; });
  return {placement, scattered<NearSymmetry::DiscriminativePoint>(all, most_discriminative_points)};
}

}  // namespace

std::vector<NearSymmetry> near_symmetries_of(const Contour& model, bool mirrored) {
  if (is_round(model, 0)) {
    return {};
  }
  const std::vector<Sample> samples =
      sample_with_normals(model.index(), std::clamp<std::size_t>(model.vertex_count(), 512, 2048));
  std::vector<Placement> placements = self_placements(model, samples, mirrored);
  if (!mirrored && !is_round(model, noise_limit(model))) {
    std::ranges::copy(turns_of_near_disc(model), std::back_inserter(placements));
  }
  std::vector<NearSymmetry> found;
  found.reserve(placements.size());
  for (const Placement& placement : placements) {
    found.push_back(examine(model, samples, placement));
  }
  return found;
}

std::vector<Placement> better_twins(std::span<const NearSymmetry* const> symmetries,
                                    const Placement& placement, const Contour& scene,
                                    double cutoff) {
  constexpr double telling_share = 0.85;  // Noise alone seldom gains as much.
  std::vector<Fit> twins;
  for (const NearSymmetry* symmetry : symmetries) {
    const Placement twin = compose(placement, symmetry->placement);
    const Pose pose = twin.pose();
    double found = 0;
    double expected = 0;  // If the placement is right.
    SegmentId hint = 0;
    for (const auto& [point, squared_distance] : symmetry->discriminative_points) {
      const Nearest nearest = scene.index().nearest(pose * point, hint);
      hint = nearest.segment;
      // A point that is hidden says nothing either way.
      const double if_right = std::min(twin.scale * twin.scale * squared_distance, cutoff * cutoff);
      found += std::min(nearest.squared_distance, if_right);
      expected += if_right;
    }
    if (found < telling_share * expected) {
      twins.push_back({twin, found / expected});
    }
  }
  std::ranges::stable_sort(twins, {}, &Fit::score);
  std::vector<Placement> placements(twins.size());
  std::ranges::transform(twins, placements.begin(), &Fit::placement);
  return placements;
}

}  // namespace contourmatch::detail
