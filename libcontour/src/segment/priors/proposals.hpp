// Object proposals: every level line of every plane of a reduced photograph, scored by how well it
// follows edges and parts an object from the background. The best ones vote.
#pragma once

#include <limits>
#include <vector>

#include "contourmatch/extract.hpp"
#include "segment/priors/features.hpp"
#include "segment/priors/level_lines.hpp"
#include "segment/settings.hpp"

namespace contourmatch::detail {

/// Both scores are logarithms: twice the contrast on the weakest stretch adds up to 0.7.
struct Proposal {
  LevelLine line;
  ProposalTerms terms;
  double full_edge = 0;  ///< The mean logarithm of the edge's strength, with no limit.
  double score = 0;      ///< Says which object is the one meant.
  double fit = 0;        ///< Says which of one object's outlines is the truest.
};

/// The pixels that the proposals like one leader mostly enclose. An object of several colours has a
/// fault on each plane, but seldom the same one.
struct Consensus {
  cv::Mat1b mask;
  double contested = 1;  ///< The area on which the vote was split, over the mask's.
  double lead = 0;       ///< The leader's score, less the best of another object.
  /// Another object lies apart, has half of the area or more, and scores nearly as well.
  bool has_rival = false;
};

class Proposals {
 public:
  /// `photograph` is 8-bit grey, BGR or BGRA. `polarity` may ask for dark or for light objects.
  Proposals(const cv::Mat& photograph, const Viewport& viewport, Foreground polarity);

  /// Scores them, which must come before the rest.
  void rank(const ProposalTerms& weights);

  /// The highest score first.
  const std::vector<Proposal>& ranked() const { return proposals_; }

  struct Likeliest {
    const Proposal* proposal = nullptr;  ///< Null if none overlaps by half.
    double merit = -std::numeric_limits<double>::infinity();
  };
  /// The best for its score and for its overlap with a mask, or with that one's bounds.
  Likeliest best_like(const cv::Mat1b& given, bool by_bounds) const;

  Consensus consensus(const Proposal& leader) const;

  /// The objects that lie apart from all better ones, and are about as clear as the best.
  cv::Mat1b all_objects() const;

 private:
  Features features_;
  std::vector<Proposal> proposals_;
  double area_weight_ = 0;
};

}  // namespace contourmatch::detail
