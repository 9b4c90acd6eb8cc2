#include "segment/evidence.hpp"

#include <algorithm>
#include <numbers>

#include "image/statistics.hpp"
#include "opencv_geometry.hpp"
#include "segment/components.hpp"

namespace contourmatch::detail {
namespace {

using Samples = std::vector<cv::Vec4f>;

/// GrabCut has five for each. The background also has to hold the part's shadow.
constexpr int part_components = 5;
constexpr int background_components = 7;
/// A just noticeable difference.
constexpr double variance_floor = 1;
/// In pixels: how far from an edge its blur, its calm and its nearest shadow reach.
constexpr int edge_reach = 6;

/// The features of some of the mask's pixels, evenly spread.
Samples samples_of(const FeaturePlanes& planes, const cv::Mat1b& mask) {
  constexpr double wanted = 2500;  // Some hundreds for each Gaussian.
  // An irrational step falls in with no pattern.
  const double step = std::max(cv::countNonZero(mask) / wanted * (std::numbers::pi / 3), 1.0);
  Samples samples;
  double wait = 1;
  const std::uint8_t* const is_set = mask[0];
  for (std::size_t i = 0, count = mask.total(); i < count; ++i) {
    if (is_set[i] != 0 && (wait -= 1) <= 0) {
      samples.emplace_back(planes[0][0][i], planes[1][0][i], planes[2][0][i], planes[3][0][i]);
      wait += step;
    }
  }
  return samples;
}

/// Darkens every `step`th sample, by seven factors from `darkest` to 1 in turn.
Samples with_shadows(Samples samples, std::size_t step, double darkest) {
  for (std::size_t i = 0; i < samples.size(); i += step) {
    const auto light = static_cast<float>(std::lerp(darkest, 1, static_cast<double>(i % 7) / 6));
    samples[i] = samples[i].mul({light, light, light, 1});
  }
  return samples;
}

/// What a prior lacks lies in its notches, or just beyond it. So it is not taken for background.
cv::Mat1b surely_outside(const cv::Mat1b& mask) {
  constexpr double least_left = 0.3;  // A part that fills the picture leaves no such choice.
  std::vector<std::vector<cv::Point>> rings;
  cv::findContours(mask, rings, cv::RETR_EXTERNAL, cv::CHAIN_APPROX_SIMPLE);
  std::vector<cv::Point> corners;
  for (const std::vector<cv::Point>& ring : rings) {
    corners.insert(corners.end(), ring.begin(), ring.end());
  }
  std::vector<cv::Point> hull;
  cv::convexHull(corners, hull);
  cv::Mat1b enclosed = mask.clone();
  cv::fillConvexPoly(enclosed, hull, 255);
  const cv::Mat1b outside = ~dilated(enclosed, edge_reach);
  return cv::countNonZero(outside) < least_left * cv::countNonZero(~mask) ? ~mask : outside;
}

/// A hole or a gap lies beside edges and in shadow, so it looks like the background just outside
/// the part. That is too narrow a band to count by its area.
Samples background_samples(const FeaturePlanes& planes, const cv::Mat1b& mask, Stage stage,
                           const EnergyWeights& weights) {
  if (stage == Stage::prior) {
    return samples_of(planes, surely_outside(mask));
  }
  Samples samples = samples_of(planes, ~mask);
  const Samples nearby = samples_of(planes, dilated(mask, edge_reach) & ~dilated(mask, 1));
  const double count = weights.nearby * static_cast<double>(samples.size());
  for (std::size_t i = 0; static_cast<double>(i) < count && !nearby.empty(); ++i) {
    const double index = static_cast<double>(i * nearby.size()) / (count + 1);
    samples.push_back(nearby[static_cast<std::size_t>(index)]);
  }
  return samples;
}

/// The mask, less the patches that could well be background and the blur round them. The part's
/// mixture would otherwise learn the colour of its holes, and keep them.
cv::Mat1b without_likely_holes(const FeaturePlanes& planes, const cv::Mat1b& mask,
                               const Samples& outside, const EnergyWeights& weights) {
  constexpr double light_shadow = 0.75;  // Any deeper, and a grey part's own shades are lost.
  constexpr double rarest_share = 0.2;
  constexpr double slack = 2;  // In nats: two deviations.
  constexpr double least_left = 0.1;
  const Samples shaded = with_shadows(outside, 3, light_shadow);
  const Mixture background(shaded, background_components, weights.hole_variance);
  std::vector<float> densities(shaded.size());
  std::ranges::transform(shaded, densities.begin(),
                         [&](const cv::Vec4f& sample) { return background.log_density(sample); });
  const double usual = quantile(std::move(densities), rarest_share) - slack;
  cv::Mat1b holes = mask & (background.log_density(planes) > usual);
  cv::morphologyEx(holes, holes, cv::MORPH_OPEN, cv::Mat());
  const cv::Mat1b rest = mask & ~dilated(holes, edge_reach / 2);
  return cv::countNonZero(rest) > least_left * cv::countNonZero(mask) ? rest : mask;
}

/// Gaussians' tails are too thin, and neighbouring pixels are not independent.
cv::Mat1f compressed(const cv::Mat1f& ratio, const EnergyWeights& weights) {
  cv::Mat1f evidence = cv::max(cv::min(ratio, weights.most_evidence), -weights.most_evidence);
  if (weights.compression > 0) {
    cv::Mat1f excess;
    cv::log(cv::max(cv::abs(ratio) / weights.most_evidence, 1), excess);
    evidence = evidence.mul(1 + weights.compression * excess);
  }
  return evidence;
}

}  // namespace

FeaturePlanes feature_planes(const cv::Mat3f& colour, const EnergyWeights& weights) {
  constexpr int closing_side = 5;
  constexpr double sobel_gain = 8;
  FeaturePlanes planes;
  cv::split(colour, planes.data());
  planes[1] *= weights.chroma;
  planes[2] *= weights.chroma;
  cv::Mat1f squares = cv::Mat1f::zeros(colour.size());
  cv::Mat1f slope;
  for (const cv::Mat1f& plane : std::span(planes).first(3)) {
    for (const int along_x : {0, 1}) {
      cv::Sobel(plane, slope, CV_32F, along_x, 1 - along_x, 3, 1 / sobel_gain);
      cv::accumulateSquare(slope, squares);
    }
  }
  cv::sqrt(squares, slope);
  cv::morphologyEx(slope, slope, cv::MORPH_CLOSE, cv::Mat1b::ones(closing_side, closing_side));
  cv::log(slope + weights.calm_floor, planes[3]);
  planes[3] *= weights.calm;
  return planes;
}

cv::Mat1f evidence_of(const FeaturePlanes& planes, const cv::Mat1b& mask, Stage stage,
                      const EnergyWeights& weights) {
  const Samples outside = background_samples(planes, mask, stage, weights);
  const cv::Mat1b inside = stage != Stage::holes && weights.hole_variance > 0
                               ? without_likely_holes(planes, mask, outside, weights)
                               : mask;
  const Mixture background(with_shadows(outside, 5, weights.shadow), background_components,
                           variance_floor);
  const Mixture part(samples_of(planes, inside), part_components, variance_floor);
  return compressed(part.log_density(planes) - background.log_density(planes), weights);
}

}  // namespace contourmatch::detail
