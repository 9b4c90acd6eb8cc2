#include "verify/appearance.hpp"

#include "contour/raster.hpp"

namespace contourmatch::detail {
namespace {

/// Shares are of the model's edges, by weight.
struct Appearance {
  double missing = 0;       ///< Not seen, and not merely displaced either.
  double contradicted = 0;  ///< Not seen, where the scene has a strong edge of its own.
  double correlation = 0;   ///< Of the intensities all over the model, normalised.
  double residual = 0;      ///< Of those beside the seen edges, over the model's range.
  double exchanged = 0;     ///< The lesser of the areas that turned from dark to light, and back.
};

/// The least-squares line from the model's intensities to the scene's.
class Regression {
 public:
  void add(double model, double scene) {
    count_ += 1;
    sum_ = sum_ + Point{model, scene};
    squares_ = squares_ + Point{model * model, scene * scene};
    product_ += model * scene;
  }
  double correlation() const {
    return (product_ - sum_.x * sum_.y / count_) / (spread().x * spread().y * count_);
  }
  /// The standard deviations of both.
  Point spread() const {
    const auto of = [&](double sum, double squares) {
      return std::sqrt(std::max(squares - sum * sum / count_, 1.0) / count_);
    };
    return {of(sum_.x, squares_.x), of(sum_.y, squares_.y)};
  }
  Point mean() const { return sum_ / count_; }

 private:
  double count_ = 1e-9;
  Point sum_;
  Point squares_;
  double product_ = 0;
};

void weigh_unseen_edges(const EdgePair& pair, std::size_t level, const EdgeFit& fit,
                        const EdgeInliers& inliers, Appearance& appearance) {
  const Raster& raster = pair.raster(level, fit.placement().scale);
  const Pose pose = fit.placement().pose();
  const double strong = fit.gain() * pair.model.levels()[level].contrast;
  double total = 0;
  auto seen = inliers.seen.begin();
  for (SegmentId i = 0; i < fit.edgels().size(); ++i) {
    const ModelEdgel& edgel = fit.edgels()[i];
    total += edgel.weight;
    if (seen != inliers.seen.end() && seen->segment == i) {
      ++seen;
      continue;
    }
    const Point place = raster.to_pixels(pose * edgel.point);
    const Point normal = linear(pose, edgel.normal) / fit.placement().scale;
    double steepest = 0;
    double alike = 0;
    // Within two pixels and 40 degrees, a gradient may be the same edge.
    for (const double step : {-3.0, -1.5, 0.0, 1.5, 3.0}) {
      if (is_within(raster, place + step * normal)) {
        const Point gradient = gradient_at(raster, place + step * normal);
        const double along =
            pair.is_polar ? dot(gradient, normal) : std::abs(dot(gradient, normal));
        steepest = std::max(steepest, squared_norm(gradient));
        if (std::abs(step) < 2 && along * along > 0.6 * squared_norm(gradient)) {
          alike = std::max(alike, along);
        }
      }
    }
    appearance.contradicted += edgel.weight * std::min(steepest / (strong * strong), 1.0);
    appearance.missing +=
        edgel.weight * std::pow(std::max(1 - 2 * alike / (fit.gain() * edgel.contrast), 0.0), 2);
  }
  appearance.contradicted /= total;
  appearance.missing /= total;
}

void compare_shades(const EdgePair& pair, std::size_t level, const EdgeFit& fit,
                    const EdgeInliers& inliers, Appearance& appearance) {
  const Shading& shading = pair.model.levels()[level].shading;
  const Raster& raster = pair.raster(level, fit.placement().scale);
  const Pose pose = fit.placement().pose();
  const auto scene_at = [&](Point point) {
    const Point place = raster.to_pixels(pose * point);
    return is_within(raster, place) ? std::optional(intensity_at(raster, place)) : std::nullopt;
  };
  constexpr std::size_t most_compared = 96;
  Regression beside;
  for (const Sample& sample : scattered<Sample>(inliers.seen, most_compared)) {
    for (const Shade& shade : shading.beside[sample.segment]) {
      if (const std::optional<double> intensity = scene_at(shade.point)) {
        beside.add(shade.intensity, *intensity);
      }
    }
  }
  const double range = shading.light - shading.dark;
  const double sign = pair.is_polar || beside.correlation() > 0 ? 1 : -1;
  appearance.residual =
      beside.spread().x / range * std::sqrt(std::max(2 - 2 * sign * beside.correlation(), 0.0));
  const double gain = sign * beside.spread().x / beside.spread().y;
  const Point mean = beside.mean();
  Regression all;
  double lighter = 0;
  double darker = 0;
  for (const Shade& shade : shading.within) {
    if (const std::optional<double> intensity = scene_at(shade.point)) {
      all.add(shade.intensity, *intensity);
      const double own = mean.x + gain * (*intensity - mean.y);
      // What hides a part is seldom of its own tones. A change counts from a third of their range.
      if (own > shading.dark - 0.3 * range && own < shading.light + 0.3 * range) {
        const double change = (own - shade.intensity) / range;
        (change > 0 ? lighter : darker) += std::clamp((std::abs(change) - 0.35) / 0.3, 0.0, 1.0);
      }
    }
  }
  appearance.correlation = sign * all.correlation();
  appearance.exchanged = std::min(lighter, darker) / shading.edge_area;
}

}  // namespace

// The weights are from a logistic regression; docs/robot-vision.md says on what.
Likeness likeness_of(const EdgePair& pair, std::size_t level, const EdgeFit& fit) {
  const EdgeInliers inliers = find_inliers(fit, fit.pitch());
  Appearance seen;
  weigh_unseen_edges(pair, level, fit, inliers, seen);
  // Where intensities mean nothing: chance and look-alikes fit loosely, and among other edges.
  const Likeness by_edges{inliers.coverage - seen.contradicted - 0.85,
                          inliers.agreement - 1.2 * seen.contradicted - 0.42};
  if (pair.model.is_drawing()) {
    return by_edges;
  }
  compare_shades(pair, level, fit, inliers, seen);
  // Print has no glare and no parallax. What is unseen of it lies on calm ground, or is other
  // print.
  const double misprint = std::pow(pair.model.levels()[level].shading.two_tone, 4) *
                          seen.contradicted / (1.05 - inliers.coverage);
  // All of it may look much like the model. The more exact its edges, the more so it must.
  const double as_whole =
      seen.correlation - 1.15 * seen.missing - 0.55 * misprint - 0.45 * inliers.agreement - 0.18;
  // Or part of it is hidden, and the rest is exact, with no stroke moved elsewhere.
  const double moved = std::min(seen.exchanged / (8 * seen.residual * seen.residual + 0.016), 1.0);
  const double as_hidden = inliers.agreement - 1.4 * seen.residual - 0.35 * moved -
                           0.65 * misprint - 2 * (1 - inliers.in_view) - 0.3;
  // Where edges swap sides one by one, the intensities fit neither way.
  if (pair.is_polar || seen.residual < 0.2) {
    return {as_whole, as_hidden};
  }
  return {std::max(as_whole, by_edges.as_whole), by_edges.as_hidden};
}

}  // namespace contourmatch::detail
