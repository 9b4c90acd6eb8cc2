#include "segment/objects.hpp"

#include <algorithm>
#include <cmath>

#include "image/statistics.hpp"
#include "opencv_geometry.hpp"
#include "segment/holes.hpp"
#include "segment/priors/proposals.hpp"
#include "segment/priors/rim.hpp"

namespace contourmatch::detail {
namespace {

/// About 400 by 300. With 70,000 thin stalks break; 200,000 gain nothing, and take twice as long.
constexpr double working_pixels = 120'000;
constexpr double least_working_pixels = 10'000;

/// Outlines that overlap by less than this are of different things.
constexpr double least_overlap = 0.5;

// The three limits of doubt. With them, each of 6 wrong outlines in 70 photographs draws a warning,
// and so do 8 of the 64 right ones.
constexpr double rival_margin = 0.45;           ///< Of the score.
constexpr double max_contested = 0.14;          ///< Of the area.
constexpr double least_weak_prominence = 1.48;  ///< On the weakest tenth of the outline.

/// The usual edge across an outline, over the usual gradient beside it.
double prominence(const Rim& rim, const Features& features, double share) {
  constexpr float clear_of_edge = 6;
  return quantile(rim.strengths(), share) /
         (median(rim.beside(features.gradient, clear_of_edge)) + gradient_floor);
}

bool is_object(const LevelLine& line, const Features& features) {
  // A texture's edges are no stronger than the gradient beside them. Objects have 3 to 20.
  constexpr double least_prominence = 3;
  return prominence(Rim(line, features), features, 0.5) >= least_prominence;
}

bool has_rival(const std::vector<Proposal>& proposals, const LevelLine& chosen, cv::Size size) {
  const Footprint footprint(chosen, size);
  return std::ranges::any_of(proposals, [&](const Proposal& proposal) {
    return proposal.score > proposals.front().score - rival_margin &&
           footprint.overlap(proposal.line) < least_overlap;
  });
}

/// The outlines that lie apart from all better ones, and are about as clear as the best.
std::vector<LevelLine> all_outlines(const std::vector<Proposal>& proposals,
                                    const Features& features) {
  constexpr double margin = 1;  // Of the clarity: about a third of the contrast.
  constexpr double max_shared = 0.1;
  const double least_clarity = proposals.front().clarity() - margin;
  std::vector<LevelLine> outlines;
  Footprint taken(features.size());
  for (const Proposal& leader : proposals) {
    const auto is_free = [&](const LevelLine& line) {
      return taken.shared_area(line) <= max_shared * line.area;
    };
    if (leader.clarity() >= least_clarity && is_free(leader.line) &&
        is_object(leader.line, features)) {
      const LevelLine outline = consensus(proposals, leader, features.size()).line;
      outlines.push_back(is_free(outline) ? outline : leader.line);
      taken.add(outlines.back());
    }
  }
  return outlines;
}

/// The part of the photograph that shows an outline, with enough background to fit that anew.
cv::Rect close_up_of(const LevelLine& outline, const Features& features, cv::Size photograph) {
  constexpr double margin_share = 0.2;
  constexpr double least_margin = least_window_side / 2.0;
  const cv::Rect2d box =
      cv::boundingRect(std::vector<cv::Point>(outline.corners.begin(), outline.corners.end()));
  const double margin = least_margin + margin_share * std::max(box.width, box.height);
  const cv::Point2d around(margin, margin);
  return cv::Rect(features.to_photograph(box.tl() - around),
                  features.to_photograph(box.br() + around)) &
         cv::Rect({}, photograph);
}

/// The outline's pixels, as they lie in other features of the same photograph.
cv::Mat1b transferred(const LevelLine& outline, const Features& from, const Features& to) {
  std::vector<cv::Point> corners;
  corners.reserve(outline.corners.size());
  for (const Corner corner : outline.corners) {
    corners.emplace_back(to.from_photograph(from.to_photograph(corner)));
  }
  cv::Mat1b mask = cv::Mat1b::zeros(to.size());
  cv::fillPoly(mask, std::vector<std::vector<cv::Point>>{std::move(corners)}, 1);
  return mask;
}

bool strays_from_edges(const Rim& rim, const Features& features) {
  return prominence(rim, features, 0.1) < least_weak_prominence;
}

}  // namespace

Overview survey_objects(const cv::Mat& photograph, Foreground polarity, bool all_parts) {
  if (std::min(photograph.cols, photograph.rows) < least_window_side) {
    return {};
  }
  Overview overview{features_of(photograph, cv::Rect({}, photograph.size()), working_pixels)};
  const Features& features = overview.features;
  const std::vector<Proposal> proposals = propose_outlines(features, polarity);
  if (proposals.empty()) {
    return overview;
  }
  if (all_parts) {
    overview.outlines = all_outlines(proposals, features);
  } else {
    const Consensus vote = consensus(proposals, proposals.front(), features.size());
    overview.outlines = {vote.line};
    overview.has_rival = vote.contested > max_contested ||
                         has_rival(proposals, overview.outlines.front(), features.size());
  }
  return overview;
}

Object outline_object(const cv::Mat& photograph, const Overview& overview, const LevelLine& outline,
                      const ExtractOptions& options) {
  constexpr double max_close_up_share = 0.7;  // Of the picture; a wider one shows nothing new.
  constexpr double least_close_up_overlap = 0.3;
  // Many objects share the time of two.
  const double pixels =
      working_pixels * std::min(2.0 / static_cast<double>(overview.outlines.size()), 1.0);
  Object object{overview.features};
  LevelLine outer = outline;
  const cv::Rect window = close_up_of(outline, overview.features, photograph.size());
  if (std::min(window.width, window.height) >= least_window_side &&
      window.area() < max_close_up_share * static_cast<double>(photograph.total())) {
    const Features close = features_of(photograph, window, std::max(pixels, least_working_pixels));
    const Footprint expected(transferred(outline, overview.features, close));
    const std::vector<Proposal> proposals = propose_outlines(close, options.foreground);
    // A close-up may show more of the object, as it does a faint stalk, but never another one.
    const auto leader = std::ranges::find_if(proposals, [&](const Proposal& proposal) {
      return expected.overlap(proposal.line) >= least_close_up_overlap;
    });
    if (leader != proposals.end()) {
      object.features = close;
      Consensus vote = consensus(proposals, *leader, close.size());
      outer = std::move(vote.line);
      object.has_rival = vote.contested > max_contested;
    }
  }
  const Rim rim(outer, object.features);
  object.is_light = rim.is_lighter_inside(object.features);
  object.strays_from_edges = strays_from_edges(rim, object.features);
  object.mask = cv::Mat1b::zeros(object.features.size());
  fill(outer, 255, object.mask);
  if (!options.no_holes) {
    const Holes holes = find_holes(outer, object.features);
    for (const LevelLine& hole : holes.lines) {
      fill(hole, 0, object.mask);
    }
    object.has_holes = !holes.lines.empty();
    object.may_have_another_hole = holes.is_doubtful;
  }
  return object;
}

}  // namespace contourmatch::detail
