// Which pixels are parts: the outline's topology, before its points are moved onto the edge. A
// clean picture is thresholded. In any other, one graph cut decides, and all else is its prior.
#pragma once

#include <optional>
#include <vector>

#include "contourmatch/extract.hpp"
#include "segment/priors/guides.hpp"
#include "segment/priors/proposals.hpp"
#include "segment/priors/threshold.hpp"

namespace contourmatch::detail {

struct Segmentation {
  std::vector<TracedPart> parts;  ///< The largest first.
  Foreground foreground = Foreground::automatic;
  Warnings warnings;
  bool is_clear = true;             ///< See Silhouette.
  std::optional<DoubtTerms> doubt;  ///< Of a part that was cut out alone.
  bool is_doubtful = false;

  void doubt_outline();
  /// Warns if a part that was passed over has a large `share` of the area of the one taken.
  void note_rival(double share);
};

/// One picture, and what has been derived from it.
class Segmenter {
 public:
  /// `plane`, and the options' box, hint and least area, are in the picture's pixels.
  Segmenter(cv::Mat picture, Plane plane, ExtractOptions options);

  Segmentation segment(const SegmentSettings& settings);

  /// Quick, and enough for a scene, whose outlines a model will vet.
  Segmentation segment_by_threshold();

  /// The object proposals that the last `segment` ranked; none if it cut nothing.
  std::span<const Proposal> proposals() const;
  const RingCount& thresholded_rings() const { return thresholding_.rings; }
  const Viewport& overview() const { return overview_; }
  /// The cut that starts from one of them.
  Segmentation segment_like(const Proposal& proposal, const SegmentSettings& settings);

 private:
  bool is_binding() const { return plane_.threshold || plane_.source == Foreground::alpha; }
  void threshold();
  /// Moves the parts out, as a sieve's are too large to copy. They are found again if need be.
  Segmentation take_thresholded();
  const cv::Mat& photograph();
  Proposals& ranked_proposals(const SegmentSettings& settings);

  Segmentation thresholded(std::vector<TracedPart> parts) const;
  Segmentation unguided_parts(const SegmentSettings& settings);
  Segmentation guided_parts(const SegmentSettings& settings);
  Segmentation guided_part(const cv::Mat1b& given, const SegmentSettings& settings);
  Segmentation part_from_box(const cv::Mat1b& given, const Consensus& agreed,
                             const SegmentSettings& settings);
  Segmentation likeliest_part(const SegmentSettings& settings);
  Segmentation every_part(const cv::Mat1b& objects, std::span<const TracedPart> parts,
                          const SegmentSettings& settings);
  Segmentation cut_out(std::span<const Prior> priors, const EnergyWeights& weights,
                       const Consensus& agreed, const SegmentSettings& settings);
  Segmentation with_advice(Segmentation found);

  cv::Mat picture_;
  Plane plane_;
  ExtractOptions options_;
  Viewport overview_;
  Thresholding thresholding_;
  bool is_thresholded_ = false;
  cv::Mat photograph_;
  std::optional<Proposals> proposals_;
  std::optional<Guides> guides_;
};

}  // namespace contourmatch::detail
