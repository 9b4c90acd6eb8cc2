// With a box, a hint or a network: the part that they point at.
#include <algorithm>

#include "opencv_geometry.hpp"
#include "segment/components.hpp"
#include "segment/patches.hpp"
#include "segment/segmentation.hpp"

namespace contourmatch::detail {
namespace {

/// A part is the one that a guide points at from this intersection over union on.
constexpr double same_part = 0.7;
/// A mask that a guide gives has the part's outline, but for its holes, from this one on.
constexpr double same_outline = 0.85;
/// Two cuts differ only in their holes from this one on.
constexpr double same_outer_ring = 0.95;

/// 1 if the bounds are the box, and `same_part` if a side is off by an eighth of the longer one. An
/// overlap would ask too much of a thin part's box.
double tightness(cv::Rect bounds, cv::Rect box) {
  const cv::Point low = bounds.tl() - box.tl();
  const cv::Point high = bounds.br() - box.br();
  const double gap =
      std::max({std::abs(low.x), std::abs(low.y), std::abs(high.x), std::abs(high.y)});
  return std::pow(same_part, 8 * gap / std::max(box.width, box.height));
}

/// The part that a guide points at, if it is more like that than `least`.
std::vector<TracedPart> part_like(std::span<const TracedPart> parts, const cv::Mat1b& given,
                                  bool is_box, const Viewport& overview, double least) {
  const cv::Rect box = cv::boundingRect(given);
  const double area = cv::countNonZero(given);
  std::vector<TracedPart> best;
  for (const TracedPart& part : parts) {
    const Patch patch(part, overview);
    const double shared = patch.shared_area(given);
    // A part that runs out of the box is joined to something else, which counts doubly against it.
    const double likeness = is_box ? tightness(patch.box, box) * std::pow(shared / patch.area(), 2)
                                   : shared / (area + patch.area() - shared);
    if (likeness > least) {
      least = likeness;
      best = {part};
    }
  }
  return best;
}

/// A network marks whatever stands out, and may mark one thing in pieces. This is the component, or
/// the whole, that the level lines bear out best.
cv::Mat1b likeliest_object(const cv::Mat1b& marked, const Proposals& proposals) {
  constexpr std::size_t most_choices = 5;
  std::vector<cv::Mat1b> choices;
  for (cv::Mat1b rest = marked.clone();
       choices.size() + 1 < most_choices && cv::countNonZero(rest) > 0; rest ^= choices.back()) {
    choices.push_back(largest_component(rest));
  }
  choices.push_back(marked);
  return *std::ranges::max_element(
      choices, {}, [&](const cv::Mat1b& one) { return proposals.best_like(one, false).merit; });
}

}  // namespace

Segmentation Segmenter::guided_parts(const SegmentSettings& settings) {
  const cv::Mat1b& given = guides_->mask();
  if (options_.all_parts) {
    std::vector<TracedPart> within;
    std::ranges::copy_if(thresholding_.parts, std::back_inserter(within), [&](const auto& part) {
      const Patch patch(part, overview_);
      return 2 * patch.shared_area(given) >= patch.area();
    });
    if (is_binding()) {
      return thresholded(std::move(within));
    }
    return every_part(
        guides_->is_only_a_box() ? given & ranked_proposals(settings).all_objects() : given, within,
        settings);
  }
  if (!guides_->is_only_a_network()) {
    const cv::Mat1b largest = largest_component(given);
    Segmentation found = guided_part(largest, settings);
    found.note_rival(1.0 * cv::countNonZero(largest_component(given ^ largest)) /
                     cv::countNonZero(largest));
    return found;
  }
  const Proposals& proposals = ranked_proposals(settings);
  const cv::Mat1b object = likeliest_object(given, proposals);
  if (!proposals.ranked().empty()) {
    const Consensus best = proposals.consensus(proposals.ranked().front());
    if (overlap(best.mask, object) < 0.5 && best.lead > settings.lead_over_network) {
      Segmentation found = unguided_parts(settings);
      found.doubt_outline();
      return found;
    }
  }
  return guided_part(object, settings);
}

Segmentation Segmenter::guided_part(const cv::Mat1b& given, const SegmentSettings& settings) {
  const bool is_box = guides_->is_only_a_box();
  std::vector<TracedPart> pointed_at =
      part_like(thresholding_.parts, given, is_box, overview_, is_binding() ? 0 : same_part);
  if (is_binding() || (!pointed_at.empty() && is_clean(pointed_at[0], pointed_at[0]))) {
    return thresholded(std::move(pointed_at));
  }
  const Proposals& proposals = ranked_proposals(settings);
  const Proposal* const leader = proposals.best_like(given, is_box).proposal;
  const Consensus agreed = leader ? proposals.consensus(*leader) : Consensus{given};
  const auto cut_with = [&](const EnergyWeights& weights) {
    std::vector<Prior> priors = guides_->priors(given, weights.guide);
    if (leader && weights.outline > 0) {
      priors.push_back(outline_prior(agreed.mask, overview_, weights.outline));
    }
    return cut_out(priors, weights, agreed, settings);
  };
  // A guide is rough. If the picture alone gives its part beyond doubt, or gives its very
  // outline, that is the better one, as it has the holes.
  if (leader) {
    Segmentation found = cut_with(settings.unguided);
    const auto is_like_given = [&](double least) {
      return !part_like(found.parts, given, is_box, overview_, least).empty();
    };
    if ((!is_box && is_like_given(same_outer_ring)) ||
        (!found.is_doubtful && is_like_given(is_box ? same_part : same_outline))) {
      return found;
    }
  }
  return is_box ? part_from_box(given, agreed, settings) : cut_with(settings.masked);
}

Segmentation Segmenter::part_from_box(const cv::Mat1b& given, const Consensus& agreed,
                                      const SegmentSettings& settings) {
  // The box pushes harder until the part fills it: ballooning.
  Segmentation found;
  for (const double push : {0.0, 1.0, 2.0}) {
    found = cut_out(guides_->priors(given, settings.boxed.guide + push), settings.boxed, agreed,
                    settings);
    if (!part_like(found.parts, given, true, overview_, same_part).empty()) {
      break;
    }
  }
  // Now that the part's colours are apart from the box's, its holes can be told too.
  if (!found.parts.empty()) {
    const Patch patch(found.parts.front(), overview_);
    cv::Mat1b whole = cv::Mat1b::zeros(overview_.size);
    patch.mask.copyTo(whole(patch.box));
    std::vector<Prior> priors = guides_->priors(given, 0);
    priors.push_back(outline_prior(whole, overview_, settings.unguided.outline));
    Segmentation holed = cut_out(priors, settings.unguided, {whole, 0, agreed.lead}, settings);
    if (!holed.is_doubtful &&
        !part_like(holed.parts, whole, false, overview_, same_outer_ring).empty()) {
      return holed;
    }
  }
  return found;
}

}  // namespace contourmatch::detail
