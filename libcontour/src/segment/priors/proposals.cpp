#include "segment/priors/proposals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <opencv2/core.hpp>

#include "image/statistics.hpp"
#include "segment/priors/rim.hpp"

namespace contourmatch::detail {
namespace {

/// The terms of the score are logarithms, so these are exponents. They are a conditional logit fit
/// to the proposals of 75 model-labelled photographs, rounded. Terms for roughness, compactness
/// and nearness to the middle gain nothing there.
namespace weight {
constexpr double weakest_edge = 0.8;
constexpr double mean_edge = 0.2;
constexpr double area = 0.3;
constexpr double border_share = -1.5;
constexpr double touches_border = -0.6;
constexpr double departure_outside = -0.5;
constexpr double gradient_outside = -0.6;
constexpr double barrier_inside = 0.6;
/// The share of the last four in `fit`. With all of them, the vote would favour the outline that
/// takes the shadow too, as the background beyond that is plainer.
constexpr double context_in_fit = 0.25;
/// Against that, `fit` also counts the edge's strength without a limit: a shadow's is the softer.
constexpr double full_edge_in_fit = 0.3;
}  // namespace weight

/// A distance from the background below this is noise.
constexpr float distance_floor = 2;

/// In pixels: where the two sides of a line are read, clear of the edge's blur.
constexpr float inside = -3;
constexpr float outside = 4.5;

/// The logarithm of the geometric mean.
double mean_log(const std::vector<float>& values, float floor) {
  constexpr std::size_t run =
      32;  // A product of so many stays far from overflow, and saves logarithms.
  double sum = 0;
  for (std::size_t first = 0; first < values.size(); first += run) {
    double product = 1;
    for (std::size_t i = first; i < std::min(first + run, values.size()); ++i) {
      product *= values[i] + floor;
    }
    sum += std::log(product);
  }
  return sum / static_cast<double>(values.size());
}

/// An outline is no better than its weakest stretch.
double edge_score(const Rim& rim) {
  // Past this gradient an edge is beyond doubt. Without a limit, print would outdo the object.
  constexpr float saturation = 8;
  constexpr double weakest_share = 0.1;
  std::vector<float> strengths = rim.strengths();
  for (float& strength : strengths) {
    strength /= 1 + strength / saturation;
  }
  return weight::mean_edge * mean_log(strengths, gradient_floor) +
         weight::weakest_edge * std::log(quantile(strengths, weakest_share) + gradient_floor);
}

/// A whole object lies free, with calm background outside it and none inside.
double context_score(const Rim& rim, const Features& features) {
  return (rim.border_share() > 0 ? weight::touches_border : 0) +
         weight::departure_outside *
             mean_log(rim.beside(features.departure, outside), distance_floor) +
         weight::gradient_outside *
             mean_log(rim.beside(features.gradient, outside), gradient_floor) +
         weight::barrier_inside * mean_log(rim.beside(features.barrier, inside), distance_floor);
}

constexpr double majority = 0.5;

/// The pixels on which the vote was split, or went against the leader.
int contested_area(const cv::Mat1d& shares, const LevelLine& leader) {
  constexpr double minority = 0.15;
  cv::Mat1b contested = cv::Mat1b::zeros(shares.size());
  fill(leader, 255, contested);
  contested = (contested ^ (shares > majority)) | ((shares > minority) & (shares < 1 - minority));
  return area_beyond_jitter(contested);
}

}  // namespace

double Proposal::clarity() const {
  return score - weight::area * std::log(line.area);
}

std::vector<Proposal> propose_outlines(const Features& features, Foreground polarity) {
  constexpr int least_area = 48;             // Of a square whose middle the smoothing leaves clear.
  constexpr double max_border_share = 0.75;  // Beyond it, the line is the picture's own.
  std::vector<Proposal> proposals;
  const auto propose = [&](const LevelLine& line) {
    const Rim rim(line, features);
    if (rim.border_share() > max_border_share ||
        (polarity != Foreground::automatic &&
         rim.is_lighter_inside(features) != (polarity == Foreground::light))) {
      return;
    }
    const double own = edge_score(rim) + weight::area * std::log(line.area) +
                       weight::border_share * rim.border_share();
    const double context = context_score(rim, features);
    const double full_edge = mean_log(rim.strengths(), gradient_floor);
    proposals.push_back(
        {line, own + context,
         own + weight::context_in_fit * context + weight::full_edge_in_fit * full_edge});
  };
  for (const cv::Mat1b& plane : features.signed_planes) {
    trace_level_lines(plane, least_area, {}, propose);
    trace_level_lines(top_level - plane, least_area, {}, propose);
  }
  for (const cv::Mat1b& plane : features.distance_planes) {
    trace_level_lines(plane, least_area, {}, propose);
  }
  std::ranges::stable_sort(proposals, std::greater(), &Proposal::score);
  return proposals;
}

Consensus consensus(const std::vector<Proposal>& proposals, const Proposal& leader, cv::Size size) {
  // A proposal that fits worse by this has 1/e of the vote; 0.08 and 0.25 do nearly as well.
  constexpr double temperature = 0.15;
  constexpr double max_lag = 5 * temperature;
  constexpr double least_overlap = 0.5;
  const Footprint footprint(leader.line, size);
  cv::Mat1d votes = cv::Mat1d::zeros(size.height, size.width + 1);
  double total = 0;
  for (const Proposal& proposal : proposals) {
    if (leader.fit - proposal.fit < max_lag && footprint.overlap(proposal.line) >= least_overlap) {
      const double vote = std::exp((proposal.fit - leader.fit) / temperature);
      proposal.line.for_each_run_end([&](int x, int y, int sign) { votes(y, x) -= sign * vote; });
      total += vote;
    }
  }
  for (int y = 0; y < votes.rows; ++y) {
    std::partial_sum(votes[y], votes[y] + votes.cols, votes[y]);
  }
  const cv::Mat1d shares = votes.colRange(0, size.width) / total;
  const LevelLine line = largest_line(shares > majority);
  if (line.corners.empty()) {
    return {leader.line, 1};
  }
  return {line, 1.0 * contested_area(shares, leader.line) / line.area};
}

}  // namespace contourmatch::detail
