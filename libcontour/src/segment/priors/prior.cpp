#include "segment/priors/prior.hpp"

#include "opencv_geometry.hpp"

namespace contourmatch::detail {

Prior outline_prior(const cv::Mat1b& mask, const Viewport& viewport, double strength) {
  constexpr double reach = 20;  // A tenth of the part's size in a close-up.
  return {viewport.to_photograph(cv::boundingRect(mask)), [=](const Viewport& to) -> cv::Mat1f {
            const cv::Mat1f depth = signed_distance(resampled(mask, viewport, to) > 127);
            return strength / reach * cv::max(cv::min(depth, reach), -reach);
          }};
}

Prior probability_prior(const cv::Mat1f& probabilities, const Viewport& viewport, cv::Rect bounds,
                        double strength) {
  return {bounds, [=](const Viewport& to) -> cv::Mat1f {
            return strength * (2 * resampled(probabilities, viewport, to) - 1);
          }};
}

Prior box_prior(cv::Rect box, double strength) {
  constexpr double even_at = 1.4;  // The squared radius; the sides' middles have 1, the corners 2.
  constexpr float impossible = -1000;  // More than a pixel's evidence and all its links.
  return {box, [=](const Viewport& to) {
            cv::Mat1f log_odds(to.size, impossible);
            const cv::Rect inside(to.from_photograph(box.tl()), to.from_photograph(box.br()));
            const cv::Rect seen = inside & cv::Rect({}, to.size);
            for (int y = seen.y; y < seen.br().y; ++y) {
              for (int x = seen.x; x < seen.br().x; ++x) {
                const cv::Point2d arm(2 * (x + 0.5 - inside.x) / inside.width - 1,
                                      2 * (y + 0.5 - inside.y) / inside.height - 1);
                log_odds(y, x) = static_cast<float>(strength * (1 - arm.dot(arm) / even_at));
              }
            }
            return log_odds;
          }};
}

}  // namespace contourmatch::detail
