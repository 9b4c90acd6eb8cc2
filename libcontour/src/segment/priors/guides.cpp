#include "segment/priors/guides.hpp"

#include "image/mask.hpp"
#include "image/plane.hpp"
#include "opencv_geometry.hpp"
#include "segment/priors/network.hpp"

namespace contourmatch::detail {
namespace {

/// Programs write a cut-out, labels, or two levels that softness or compression may have blurred.
cv::Mat1b hinted_pixels(const cv::Mat& hint) {
  if (cv::Mat1b opaque = opaque_pixels(hint); !opaque.empty()) {
    return opaque;
  }
  if (has_several_labels(hint)) {
    return foreground_of(hint);
  }
  const cv::Mat1b levels = brightness_of(hint);
  double most = 0;
  cv::minMaxIdx(levels, nullptr, &most);
  return levels > most / 2;
}

cv::Mat1b reduced_hint(const cv::Mat& hint, const Viewport& overview) {
  cv::Mat1b shares;
  cv::resize(hinted_pixels(hint)(overview.window), shares, overview.size, 0, 0, cv::INTER_AREA);
  double most = 0;  // A scribble may cover no whole pixel here.
  cv::minMaxIdx(shares, nullptr, &most);
  return shares > most / 2;
}

/// A network is trained on objects with some background round them.
cv::Rect with_surroundings(cv::Rect box, cv::Size photograph) {
  const cv::Point margin(box.width / 4, box.height / 4);
  return cv::Rect(box.tl() - margin, box.br() + margin) & cv::Rect({}, photograph);
}

}  // namespace

Guides::Guides(const cv::Mat& photograph, const Viewport& overview, const ExtractOptions& options)
    : overview_(overview), box_(options.box), has_hint_(!options.hint.empty()) {
  mask_ = has_hint_ ? reduced_hint(options.hint, overview) : cv::Mat1b(overview.size, 255);
  if (box_) {
    cv::Mat1b inside = cv::Mat1b::zeros(overview.size);
    inside(overview.from_photograph(*box_)) = 255;
    mask_ &= inside;
  }
  if (has_hint_ && cv::countNonZero(mask_) == 0) {
    throw InputError(std::string("`hint` marks no pixel") + (box_ ? " in `box`" : "") +
                     "; it must be light or opaque where the part is");
  }
  if (!options.network || cv::countNonZero(mask_) == 0) {
    return;
  }
  const cv::Rect window =
      with_surroundings(overview.to_photograph(cv::boundingRect(mask_)), photograph.size());
  const cv::Mat1f saliency = saliency_of(*options.network, photograph(window));
  saliency_viewport_ = {window, saliency.size()};
  const cv::Mat1b salient = mask_ & (resampled(saliency, saliency_viewport_, overview) > 0.5);
  if (cv::countNonZero(salient) > 0 || !(box_ || has_hint_)) {
    saliency_ = saliency;
    mask_ = has_hint_ ? mask_ : salient;
  }
}

std::vector<Prior> Guides::priors(const cv::Mat1b& part, double strength) const {
  std::vector<Prior> priors;
  if (has_hint_) {
    priors.push_back(outline_prior(part, overview_, strength));
  }
  if (!saliency_.empty()) {
    priors.push_back(probability_prior(saliency_, saliency_viewport_,
                                       overview_.to_photograph(cv::boundingRect(part)), strength));
  }
  if (box_) {
    priors.push_back(box_prior(*box_, is_only_a_box() ? strength : 0));
  }
  return priors;
}

}  // namespace contourmatch::detail
