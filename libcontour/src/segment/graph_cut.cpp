#include "segment/graph_cut.hpp"

#include <algorithm>
#include <cmath>

#include "opencv_geometry.hpp"
#include "segment/components.hpp"
#include "segment/evidence.hpp"
#include "segment/minimum_cut.hpp"

namespace contourmatch::detail {
namespace {

/// The weights are for a part about 200 pixels across, so a small one is enlarged.
Viewport close_up_of(cv::Rect bounds, cv::Size photograph, double share) {
  constexpr double usual_pixels = 110'000;
  constexpr double margin_share = 0.4;  // Room for the cut to outgrow a prior that lacks much.
  constexpr double most_zoom = 2;
  constexpr double least_zoom = 1.1;
  const double size = (std::sqrt(bounds.area()) + std::max(bounds.width, bounds.height)) / 2;
  const int margin = Viewport::least_side / 2 + cvRound(margin_share * size);
  const cv::Point around(margin, margin);
  Viewport viewport =
      Viewport::of(cv::Rect(bounds.tl() - around, bounds.br() + around) & cv::Rect({}, photograph),
                   share * usual_pixels);
  if (const double zoom = std::sqrt(share * usual_pixels / viewport.size.area());
      zoom > least_zoom) {
    viewport.size = cv::Size2d(viewport.size) * std::min(zoom, most_zoom);
  }
  return viewport;
}

/// Contrast-sensitive smoothness: parting two neighbours costs the less, the more they differ.
Links links_of(std::span<const cv::Mat1f> colours, const EnergyWeights& weights) {
  constexpr double negligible = -20;  // Smaller exponents would give slow, subnormal numbers.
  const cv::Rect frame({}, colours[0].size());
  Links links;
  double mean_square = 1e-6;
  for (std::size_t i = 0; i < links.size(); ++i) {
    const cv::Rect here = frame & (frame - neighbour_steps[i]);
    links[i] = cv::Mat1f::zeros(frame.size());
    for (const cv::Mat1f& plane : colours) {
      cv::accumulateSquare(plane(here) - plane(here + neighbour_steps[i]), links[i](here));
    }
    mean_square += cv::mean(links[i])[0] / static_cast<double>(links.size());
  }
  for (std::size_t i = 0; i < links.size(); ++i) {
    cv::exp(cv::max(links[i] * (-weights.contrast / mean_square), negligible), links[i]);
    links[i] =
        (weights.smoothness * links[i] + weights.least_smoothness) / cv::norm(neighbour_steps[i]);
  }
  return links;
}

/// No link is cut where the part runs out of the close-up, so the outermost pixels pay instead.
void charge_border(cv::Mat1f& log_odds) {
  constexpr float cost = 10;  // As for a weak edge.
  cv::Mat1f charges(log_odds.size(), cost);
  charges(cv::Rect(1, 1, charges.cols - 2, charges.rows - 2)) = 0;
  log_odds -= charges;
}

/// The pixels that a round may relabel: those near the outline, or near one whose odds are against
/// its label (Sinop and Grady, 2006).
cv::Mat1b unsettled(const cv::Mat1b& mask, const cv::Mat1f& log_odds) {
  constexpr int band = 4;
  cv::Mat1b outline;
  cv::morphologyEx(mask, outline, cv::MORPH_GRADIENT, cv::Mat());
  return dilated(outline | (mask ^ (log_odds > 0)), band);
}

}  // namespace

Foreground Cut::polarity() const {
  constexpr int band = 4;
  const double inside = cv::mean(colour, mask & dilated(~mask, band))[0];
  return inside > cv::mean(colour, dilated(mask, band) & ~mask)[0] ? Foreground::light
                                                                   : Foreground::dark;
}

Cut graph_cut(const cv::Mat& photograph, std::span<const Prior> priors,
              const EnergyWeights& weights, double share) {
  constexpr double smoothing = 0.5;  // In pixels, against noise.
  constexpr double least_change = 0.01;

  Cut cut{close_up_of(priors.front().bounds, photograph.size(), share)};
  cv::transform(reduced(photograph, cut.viewport), cut.colour, opponent_from_bgr);
  cv::GaussianBlur(cut.colour, cut.colour, {}, smoothing);
  const FeaturePlanes planes = feature_planes(cut.colour, weights);
  const Links links = links_of(std::span(planes).first(3), weights);

  cv::Mat1f belief = cv::Mat1f::zeros(cut.viewport.size);
  for (const Prior& prior : priors) {
    belief += prior.log_odds(cut.viewport);
  }
  cut.seed = belief > 0;
  charge_border(belief);
  cut.mask = cut.seed.clone();
  cv::rectangle(cut.mask, cv::Rect({}, cut.mask.size()), 0);
  for (int round = 0; round < weights.rounds; ++round) {
    const Stage stage = round == 0 ? Stage::prior : round == 1 ? Stage::outline : Stage::holes;
    const int area = cv::countNonZero(cut.mask);
    if (area == 0 || area == cut.viewport.size.area()) {
      break;
    }
    const cv::Mat1b last = cut.mask.clone();
    cut.evidence = evidence_of(planes, cut.mask, stage, weights);
    const cv::Mat1f log_odds = cut.evidence + belief;
    minimum_cut(log_odds, links, unsettled(cut.mask, log_odds), cut.mask);
    if (stage != Stage::prior && cv::countNonZero(last ^ cut.mask) < least_change * area) {
      break;
    }
  }
  return cut;
}

}  // namespace contourmatch::detail
