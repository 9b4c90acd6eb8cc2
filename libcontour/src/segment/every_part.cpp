// With `all_parts`: clean parts stay as they were thresholded, and each other object is cut out.
#include <algorithm>

#include "segment/components.hpp"
#include "segment/doubt.hpp"
#include "segment/patches.hpp"
#include "segment/segmentation.hpp"
#include "segment/trace_cut.hpp"

namespace contourmatch::detail {

Segmentation Segmenter::every_part(const cv::Mat1b& objects, std::span<const TracedPart> parts,
                                   const SegmentSettings& settings) {
  // Many objects share the time of a few, down to a close-up of 100 by 100 pixels.
  constexpr double whole_close_ups = 4;
  constexpr double least_share = 0.1;
  constexpr std::ptrdiff_t most_cuts = 200;
  constexpr double clear_lead = 1;  // Every object is wanted, so none is a rival.
  auto [labels, groups] = group(objects, parts, overview_);
  const auto settled = std::stable_partition(groups.begin(), groups.end(),
                                             [](const Group& one) { return !one.is_settled; });
  const auto uncut = groups.begin() + std::min(settled - groups.begin(), most_cuts);
  std::vector<TracedPart> kept;
  const auto keep = [&](const Group& one) {
    for (const std::size_t index : one.parts) {
      kept.push_back(parts[index]);
    }
  };
  std::for_each(uncut, groups.end(), keep);
  Segmentation found = thresholded(std::move(kept));
  if (uncut != groups.begin()) {
    cv::Mat1b claimed = cv::Mat1b::zeros(picture_.size());
    claim(found.parts, claimed);
    const EnergyWeights& weights =
        guides_ && !guides_->is_only_a_box() ? settings.masked : settings.unguided;
    const double share =
        std::clamp(whole_close_ups / static_cast<double>(uncut - groups.begin()), least_share, 1.0);
    bool is_doubtful = uncut != settled;
    for (const Group& one : std::span(groups.begin(), uncut)) {
      const cv::Mat1b seed = labels == one.label;
      std::vector priors{outline_prior(seed, overview_, weights.outline)};
      if (guides_) {
        std::ranges::copy(guides_->priors(seed, weights.guide), std::back_inserter(priors));
      }
      Cut cut = graph_cut(photograph(), priors, weights, share);
      cut.mask = components_meeting(cut.mask, cut.seed);
      std::vector<TracedPart> traced = trace_cut(photograph(), cut, options_, claimed);
      is_doubtful |= traced.empty()
                         ? !one.parts.empty()
                         : doubt_of(doubt_terms(cut, weights, {seed, 0, clear_lead}, overview_),
                                    settings.doubt) > settings.doubtful_odds;
      found.foreground = found.parts.empty() ? cut.polarity() : found.foreground;
      claim(traced, claimed);
      std::ranges::move(traced, std::back_inserter(found.parts));
    }
    if (is_doubtful) {
      found.doubt_outline();
    }
  }
  std::ranges::stable_sort(found.parts, std::greater(),
                           [](const TracedPart& part) { return area_of(part.region); });
  return found;
}

}  // namespace contourmatch::detail
