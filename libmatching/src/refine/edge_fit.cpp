#include "refine/edge_fit.hpp"

#include "refine/residuals.hpp"
#include "refine/solvers.hpp"

namespace contourmatch::detail {

EdgeFit::EdgeFit(const EdgePair& pair, std::size_t level, std::span<const ModelEdgel> edgels,
                 const Placement& placement, double reach, double gain)
    : level_(level),
      edgels_(edgels),
      placement_(placement),
      radius_(pair.model.radius() * placement.scale),
      found_(edgels.size()) {
  const std::size_t scene_level = pair.scene_level(level, placement.scale);
  const double scene_pitch = pair.scene.levels()[scene_level].pitch;
  pitch_ = pair.pitch(level, placement.scale);
  const Pose pose = placement.pose();
  const Pose turn = scaling(1 / placement.scale) * pose;
  std::ranges::transform(edgels, found_.begin(), [&](const Edgel& edgel) {
    return Edgel{pose * edgel.point, linear(turn, edgel.normal), gain * edgel.contrast};
  });
  const Caliper caliper{std::min(reach * pitch_ / scene_pitch, Caliper::longest_reach),
                        pair.is_polar};
  pair.scene.measure(scene_level, caliper, found_);
  drop_faint_edges();
}

void EdgeFit::drop_faint_edges() {
  // Uneven light and glare dim an edge by less. The quantile is high, as what lies where the part
  // is hidden is mostly noise.
  constexpr double least_share = 0.25;
  constexpr double rank = 0.6;
  constexpr std::size_t most_ratios = 48;
  std::vector<double> ratios;
  ratios.reserve(most_ratios + 1);
  for (std::size_t i = 0; i < found_.size(); i += 1 + found_.size() / most_ratios) {
    if (found_[i].contrast > 0) {
      ratios.push_back(found_[i].contrast / edgels_[i].contrast);
    }
  }
  if (ratios.empty()) {
    return;
  }
  const auto typical = ratios.begin() + static_cast<int>(rank * static_cast<double>(ratios.size()));
  std::ranges::nth_element(ratios, typical);
  gain_ = *typical;
  for (std::size_t i = 0; i < found_.size(); ++i) {
    if (found_[i].contrast < least_share * gain_ * edgels_[i].contrast) {
      found_[i].contrast = std::min(found_[i].contrast, no_edge);
    }
  }
}

void EdgeFit::solve(const Freedom& freedom, double cutoff, const Effort& effort) {
  const Cost cost = [&](const Placement& placement) {
    const Pose pose = placement.pose();
    const Pose turn = scaling(1 / placement.scale) * pose;
    Residuals residuals({.cutoff = cutoff}, 1, cutoff);
    for (std::size_t i = 0; i < found_.size(); ++i) {
      if (const Edgel& edge = found_[i]; edge.contrast > 0) {
        // The mean of the two normals is exact on an arc (Rusinkiewicz, 2019).
        const Point arm = linear(pose, edgels_[i].point);
        const Point normal = mean_normal(linear(turn, edgels_[i].normal), edge.normal);
        const double gap = dot(arm + placement.shift - edge.point, normal);
        residuals.add(arm, gap * normal, normal, edgels_[i].weight);
      }
    }
    return residuals.finish(placement.scale);
  };
  placement_ = levenberg_marquardt(cost, placement_, freedom, radius_, effort).placement;
}

std::vector<double> EdgeFit::distances() const {
  const Pose pose = placement_.pose();
  const Pose turn = scaling(1 / placement_.scale) * pose;
  std::vector<double> distances(found_.size(), infinity);
  for (std::size_t i = 0; i < found_.size(); ++i) {
    if (const Edgel& edge = found_[i]; edge.contrast > 0) {
      distances[i] = std::abs(dot(pose * edgels_[i].point - edge.point,
                                  mean_normal(linear(turn, edgels_[i].normal), edge.normal)));
    }
  }
  return distances;
}

template <typename Worth>
double EdgeFit::weighted_mean(Worth worth_of_distance) const {
  const std::vector<double> gaps = distances();
  double sum = 0;
  double weights = 0;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    sum += edgels_[i].weight * worth_of_distance(gaps[i]);
    weights += edgels_[i].weight;
  }
  return sum / weights;
}

double EdgeFit::share_within(double tolerance) const {
  return weighted_mean([&](double gap) { return gap <= tolerance ? 1 : 0; });
}

double EdgeFit::agreement(double tolerance) const {
  return weighted_mean([&](double gap) {
    const double room = std::max(1 - gap * gap / (tolerance * tolerance), 0.0);
    return room * room * room;
  });
}

}  // namespace contourmatch::detail
