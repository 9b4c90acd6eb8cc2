#include "segment/priors/proposals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "opencv_geometry.hpp"
#include "segment/components.hpp"

#include "image/statistics.hpp"
#include "segment/priors/rim.hpp"

namespace contourmatch::detail {
namespace {

/// Outlines that overlap by less than this are of different things.
constexpr double least_overlap = 0.5;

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

/// An outline is no better than its weakest stretch. A whole object lies free, with calm background
/// outside it and none inside.
ProposalTerms terms_of(const LevelLine& line, const Rim& rim, const Features& features) {
  // Past this gradient an edge is beyond doubt. Without a limit, print would outdo the object.
  constexpr float saturation = 8;
  constexpr double weakest_share = 0.1;
  std::vector<float> strengths = rim.strengths();
  for (float& strength : strengths) {
    strength /= 1 + strength / saturation;
  }
  return {.weakest_edge = std::log(quantile(strengths, weakest_share) + gradient_floor),
          .mean_edge = mean_log(strengths, gradient_floor),
          .area = std::log(line.area),
          .border_share = rim.border_share(),
          .touches_border = rim.border_share() > 0 ? 1.0 : 0.0,
          .departure_outside = mean_log(rim.beside(features.departure, outside), distance_floor),
          .gradient_outside = mean_log(rim.beside(features.gradient, outside), gradient_floor),
          .barrier_inside = mean_log(rim.beside(features.barrier, inside), distance_floor)};
}

/// A texture's edges are no stronger than the gradient beside them. Objects have 3 to 20 times it.
bool is_object(const LevelLine& line, const Features& features) {
  constexpr double least_prominence = 3;
  constexpr float clear_of_edge = 6;
  const Rim rim(line, features);
  return median(rim.strengths()) >=
         least_prominence * (median(rim.beside(features.gradient, clear_of_edge)) + gradient_floor);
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

Proposals::Proposals(const cv::Mat& photograph, const Viewport& viewport, Foreground polarity)
    : features_(features_of(photograph, viewport)) {
  constexpr int least_area = 48;             // Of a square whose middle the smoothing leaves clear.
  constexpr double max_border_share = 0.75;  // Beyond it, the line is the picture's own.
  const auto propose = [&](const LevelLine& line) {
    const Rim rim(line, features_);
    if (rim.border_share() <= max_border_share &&
        (polarity == Foreground::automatic ||
         rim.is_lighter_inside(features_) == (polarity == Foreground::light))) {
      proposals_.push_back(
          {line, terms_of(line, rim, features_), mean_log(rim.strengths(), gradient_floor)});
    }
  };
  for (const cv::Mat1b& plane : features_.signed_planes) {
    trace_level_lines(plane, least_area, propose);
    trace_level_lines(top_level - plane, least_area, propose);
  }
  for (const cv::Mat1b& plane : features_.distance_planes) {
    trace_level_lines(plane, least_area, propose);
  }
}

void Proposals::rank(const ProposalTerms& weights) {
  // With all of the context, the vote would favour the outline that takes the shadow too, as the
  // background beyond that is plainer. Against that, a shadow's edge is the softer.
  constexpr double context_in_fit = 0.25;
  constexpr double full_edge_in_fit = 0.3;
  for (Proposal& proposal : proposals_) {
    const auto weighted = [&](double ProposalTerms::*term) {
      return weights.*term * proposal.terms.*term;
    };
    const double own = weighted(&ProposalTerms::weakest_edge) +
                       weighted(&ProposalTerms::mean_edge) + weighted(&ProposalTerms::area) +
                       weighted(&ProposalTerms::border_share);
    const double context =
        weighted(&ProposalTerms::touches_border) + weighted(&ProposalTerms::departure_outside) +
        weighted(&ProposalTerms::gradient_outside) + weighted(&ProposalTerms::barrier_inside);
    proposal.score = own + context;
    proposal.fit = own + context_in_fit * context + full_edge_in_fit * proposal.full_edge;
  }
  std::ranges::stable_sort(proposals_, std::greater(), &Proposal::score);
  area_weight_ = weights.area;
}

Consensus Proposals::consensus(const Proposal& leader) const {
  // A proposal that fits worse by this has 1/e of the vote; 0.08 and 0.25 do nearly as well.
  constexpr double temperature = 0.15;
  constexpr double max_lag = 5 * temperature;
  constexpr double near_behind = 0.45;  // Two thirds of the contrast.
  constexpr double far_ahead = 2;       // A greater lead says no more.
  const cv::Size size = features_.size();
  const Footprint footprint(leader.line, size);
  cv::Mat1d votes = cv::Mat1d::zeros(size.height, size.width + 1);
  double total = 0;
  Consensus agreed{cv::Mat1b::zeros(size), 1, far_ahead};
  for (const Proposal& proposal : proposals_) {
    const bool may_vote = leader.fit - proposal.fit < max_lag;
    if (!may_vote && leader.score - proposal.score >= std::max(agreed.lead, near_behind)) {
      continue;
    }
    if (footprint.overlap(proposal.line) < least_overlap) {
      agreed.lead = std::min(agreed.lead, leader.score - proposal.score);
      agreed.has_rival |= leader.score - proposal.score < near_behind &&
                          2 * proposal.line.area >= leader.line.area &&
                          footprint.shared_area(proposal.line) == 0;
    } else if (may_vote) {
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
  fill(line.corners.empty() ? leader.line : line, 255, agreed.mask);
  if (!line.corners.empty()) {
    agreed.contested = 1.0 * contested_area(shares, leader.line) / line.area;
  }
  return agreed;
}

Proposals::Likeliest Proposals::best_like(const cv::Mat1b& given, bool by_bounds) const {
  constexpr double likeness_weight = 4;  // A tenth less overlap costs a third of the contrast.
  const Footprint footprint(given);
  const cv::Rect box = cv::boundingRect(given);
  Likeliest best;
  for (const Proposal& proposal : proposals_) {
    if (proposal.score < best.merit) {
      break;
    }
    const double likeness =
        by_bounds ? overlap(proposal.line.bounds(), box) : footprint.overlap(proposal.line);
    const double merit = proposal.score + likeness_weight * std::log(likeness);
    if (likeness >= least_overlap && merit > best.merit) {
      best = {&proposal, merit};
    }
  }
  return best;
}

cv::Mat1b Proposals::all_objects() const {
  constexpr double margin = 1;  // Of the clarity: about a third of the contrast.
  constexpr double max_shared = 0.1;
  const auto clarity = [&](const Proposal& one) {
    return one.score - area_weight_ * one.terms.area;
  };
  cv::Mat1b objects = cv::Mat1b::zeros(features_.size());
  Footprint taken(objects);
  for (const Proposal& leader : proposals_) {
    if (clarity(leader) >= clarity(proposals_.front()) - margin &&
        taken.shared_area(leader.line) <= max_shared * leader.line.area &&
        is_object(leader.line, features_)) {
      objects |= consensus(leader).mask;
      taken.add(leader.line);
    }
  }
  return objects;
}

}  // namespace contourmatch::detail
