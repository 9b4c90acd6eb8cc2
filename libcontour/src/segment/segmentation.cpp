#include "segment/segmentation.hpp"

#include <algorithm>

#include "image/colour.hpp"
#include "segment/components.hpp"
#include "segment/doubt.hpp"
#include "segment/graph_cut.hpp"
#include "segment/sheet.hpp"
#include "segment/trace_cut.hpp"

namespace contourmatch::detail {
namespace {

/// About 400 by 300. With 70,000 thin stalks break; 200,000 gain nothing, and take twice as long.
constexpr double overview_pixels = 120'000;

/// Where the side that was asked for runs round the picture, as a desk does round a sheet, and
/// covers under half of it, the part that lies free is the one meant.
void drop_surroundings(std::vector<TracedPart>& parts, cv::Size picture) {
  if (!parts.empty() && parts.front().plane->intensities.part_surrounds &&
      may_be_surroundings(parts) && area_of(parts.front().region) < picture.area() / 2.0) {
    std::erase_if(parts, [&](const TracedPart& part) { return touches_border(part, picture); });
  }
}

/// Whether the threshold's parts can stand with no second opinion.
bool stands(const Thresholding& thresholding, bool all_parts) {
  const std::vector<TracedPart>& parts = thresholding.parts;
  if (parts.empty()) {
    return !thresholding.is_textured;
  }
  const auto clean = [&](const TracedPart& part) { return is_clean(part, parts.front()); };
  if (all_parts) {
    return std::ranges::all_of(parts, clean);
  }
  const Intensities& levels = parts.front().plane->intensities;
  return clean(parts.front()) &&
         (levels.is_drawing || levels.part_surrounds || !may_be_surroundings(parts));
}

/// A tight crop touches a part; one that cuts it runs along its outline.
bool is_cut_by_border(const TracedPart& part, cv::Size picture) {
  constexpr double most_touching = 0.15;
  const cv::Rect interior(cv::Point(1, 1) - part.plane->corner, picture - cv::Size(2, 2));
  const std::vector<Crack>& cracks = part.region.front().cracks;
  const auto touching = std::ranges::count_if(
      cracks, [&](const Crack& crack) { return !interior.contains(crack.pixel); });
  return static_cast<double>(touching) > most_touching * static_cast<double>(cracks.size());
}

}  // namespace

void Segmentation::doubt_outline() {
  is_clear = false;
  if (std::exchange(is_doubtful, true)) {
    return;
  }
  warnings.emplace_back(
      "outline-in-doubt",
      "the outline is in doubt, as the picture allows others: say where the part is with `box`, "
      "`hint` or `network`, set `foreground`, keep `all_parts`, use find, or give a cut-out with "
      "alpha");
}

void Segmentation::note_rival(double share) {
  constexpr double least_share = 0.5;  // A second part this large may be the one that was meant.
  if (share >= least_share) {
    is_clear = false;
    warnings.push_back(
        {"rival-part",
         "the largest part was taken, but another has {}% of its area: keep both with `all_parts`, "
         "choose one with `box`, or use find to locate a part in a scene",
         {std::to_string(std::lround(100 * share))}});
  }
}

Segmenter::Segmenter(cv::Mat picture, Plane plane, ExtractOptions options)
    : picture_(std::move(picture)),
      plane_(std::move(plane)),
      options_(std::move(options)),
      overview_(Viewport::of(cv::Rect({}, picture_.size()), overview_pixels)) {}

void Segmenter::threshold() {
  if (std::exchange(is_thresholded_, true)) {
    return;
  }
  thresholding_ = threshold_plane(plane_, *options_.min_area, options_.no_holes);
  if (!options_.all_parts) {
    drop_surroundings(thresholding_.parts, picture_.size());
  }
}

Segmentation Segmenter::take_thresholded() {
  is_thresholded_ = false;
  return thresholded(std::exchange(thresholding_.parts, {}));
}

Segmentation Segmenter::segment(const SegmentSettings& settings) {
  threshold();
  if (has_guides(options_) && !guides_) {
    guides_.emplace(photograph(), overview_, options_);
  }
  const bool is_guided = guides_ && cv::countNonZero(guides_->mask()) > 0;
  Segmentation found = is_guided ? guided_parts(settings) : unguided_parts(settings);
  if (options_.network && !is_guided) {
    found.warnings.emplace_back(
        "network-sees-nothing",
        "`network` sees no object, so the outline was found without it; try `box` or `hint`");
  }
  return with_advice(std::move(found));
}

Segmentation Segmenter::segment_by_threshold() {
  threshold();
  const bool is_clear = is_binding() || stands(thresholding_, options_.all_parts);
  Segmentation found = take_thresholded();
  found.is_clear = is_clear;
  return with_advice(std::move(found));
}

std::span<const Proposal> Segmenter::proposals() const {
  return proposals_ ? std::span(proposals_->ranked()) : std::span<const Proposal>();
}

Segmentation Segmenter::segment_like(const Proposal& proposal, const SegmentSettings& settings) {
  const Consensus agreed = proposals_->consensus(proposal);
  cv::Mat1b mask = cv::Mat1b::zeros(overview_.size);
  fill(proposal.line, 255, mask);
  const std::array priors{outline_prior(mask, overview_, settings.unguided.outline)};
  return with_advice(cut_out(priors, settings.unguided, agreed, settings));
}

const cv::Mat& Segmenter::photograph() {
  if (photograph_.empty()) {
    photograph_ = plane_.has_colour ? as_bytes(picture_) : cv::Mat(plane_.grey);
  }
  return photograph_;
}

Proposals& Segmenter::ranked_proposals(const SegmentSettings& settings) {
  if (!proposals_) {
    proposals_.emplace(photograph(), overview_, options_.foreground);
  }
  proposals_->rank(settings.proposals);
  return *proposals_;
}

Segmentation Segmenter::thresholded(std::vector<TracedPart> parts) const {
  if (parts.empty()) {
    return {};
  }
  const bool is_light = parts.front().plane->intensities.is_light;
  Segmentation found{std::move(parts), plane_.source != Foreground::automatic ? plane_.source
                                       : is_light                             ? Foreground::light
                                                                              : Foreground::dark};
  if (!thresholding_.filter.empty()) {
    found.warnings.push_back(
        {"filtered",
         "the picture {}, and fine detail may be lost; `threshold` traces it as it is",
         {thresholding_.filter}});
  }
  if (!options_.all_parts && found.parts.size() > 1) {
    found.note_rival(area_of(found.parts[1].region) / area_of(found.parts[0].region));
    found.parts.resize(1);
  }
  return found;
}

Segmentation Segmenter::unguided_parts(const SegmentSettings& settings) {
  if (is_binding() || stands(thresholding_, options_.all_parts)) {
    return take_thresholded();
  }
  return options_.all_parts
             ? every_part(ranked_proposals(settings).all_objects(), thresholding_.parts, settings)
             : likeliest_part(settings);
}

Segmentation Segmenter::likeliest_part(const SegmentSettings& settings) {
  if (const Proposals& proposals = ranked_proposals(settings); !proposals.ranked().empty()) {
    const Consensus agreed = proposals.consensus(proposals.ranked().front());
    const std::array priors{outline_prior(agreed.mask, overview_, settings.unguided.outline)};
    Segmentation found = cut_out(priors, settings.unguided, agreed, settings);
    if (agreed.has_rival) {
      found.doubt_outline();
    }
    // Where no threshold shows anything, what runs out of the picture is only shading.
    if (!found.parts.empty() &&
        !(thresholding_.parts.empty() && touches_border(found.parts.front(), picture_.size()))) {
      return found;
    }
  }
  Segmentation found = thresholded(thresholding_.parts);
  found.doubt_outline();
  return found;
}

Segmentation Segmenter::cut_out(std::span<const Prior> priors, const EnergyWeights& weights,
                                const Consensus& agreed, const SegmentSettings& settings) {
  Cut cut = graph_cut(photograph(), priors, weights);
  // A part that is all hair may not be worth its outline to the cut. The priors then stand.
  const bool is_lost = cv::countNonZero(cut.mask & cut.seed) == 0;
  cut.mask = main_component(is_lost ? cut.seed : cut.mask, cut.seed);
  Segmentation found{trace_cut(photograph(), cut, options_), cut.polarity()};
  found.parts.resize(std::min<std::size_t>(found.parts.size(), 1));
  if (!is_lost && !found.parts.empty()) {
    found.doubt = doubt_terms(cut, weights, agreed, overview_);
  }
  if (!found.doubt || doubt_of(*found.doubt, settings.doubt) > settings.doubtful_odds) {
    found.doubt_outline();
  }
  return found;
}

Segmentation Segmenter::with_advice(Segmentation found) {
  if (found.parts.empty()) {
    return {.foreground = options_.foreground};
  }
  const cv::Size size = picture_.size();
  if (!options_.all_parts && (!guides_ || guides_->is_only_a_network()) &&
      options_.foreground == Foreground::automatic && found.foreground != Foreground::dark &&
      may_be_sheet(found.parts.front(), photograph())) {
    found.warnings.emplace_back(
        "may-be-sheet",
        "the part may be only a sheet that a dark part lies on; if so, put `box` round that, or "
        "set "
        "`foreground` to dark");
  }
  if (std::ranges::any_of(found.parts,
                          [&](const TracedPart& part) { return touches_border(part, size); })) {
    found.warnings.push_back(
        {"cut-off",
         options_.roi ? "{} part touches the border of `roi`, so it may be cut off"
                      : "{} part touches the border of the picture, so it may be cut off",
         {found.parts.size() > 1 ? "a" : "the"}});
    found.is_clear &= options_.all_parts || !is_cut_by_border(found.parts.front(), size);
  }
  return found;
}

}  // namespace contourmatch::detail
