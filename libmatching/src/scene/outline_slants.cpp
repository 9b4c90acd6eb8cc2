// An outline locator's views of a scene at a slant.
#include "propose/tilted_starts.hpp"
#include "scene/outline_locator.hpp"
#include "scene/rectified_locator.hpp"

namespace contourmatch::detail {
namespace {

/// The polygons and chains that come near a place, in a view that `warp` leads from. Both are in
/// the scene's frame, and the view keeps that frame's origin.
std::shared_ptr<const Contour> rectified_outlines(const Contour& scene, const Homography& warp,
                                                  Point centre, double reach) {
  const Box window = Box::about(centre, {4 * reach, 4 * reach});  // A slant stretches under twice.
  const auto is_far = [&](const Path& path) {
    const Box box = Box::around(path);
    return box.low.x > window.high.x || box.low.y > window.high.y || box.high.x < window.low.x ||
           box.high.y < window.low.y;
  };
  Shape near;
  for (const Polygon& polygon : scene.shape().polygons) {
    if (!is_far(polygon.rings[0])) {
      near.polygons.push_back(polygon);
      std::erase_if(near.polygons.back().rings, is_far);
    }
  }
  std::ranges::remove_copy_if(scene.shape().chains, std::back_inserter(near.chains), is_far);
  near = near.empty() ? scene.shape() : near;
  // Depths are counted from the centre's, so that what lies beyond the horizon stays far off.
  Homography back = warp.inverse();
  const double depth = back.depth_at(centre);
  for (auto& row : back.rows) {
    std::ranges::for_each(row, [&](double& entry) { entry /= depth; });
  }
  for_each_vertex(near,
                  [&](Point& vertex) { vertex = bounded_image(back, vertex) + scene.origin(); });
  return std::make_shared<const Contour>(near, scene.origin(), scene.noise());
}

}  // namespace

Locators OutlineLocator::rectified(Motion motion, const Least& least,
                                   std::span<const Placement> guesses,
                                   const Context& context) const {
  const TiltFreedom freedom{motion, freedom_, radius(), one_view_ratio};
  const auto tolerance_at = [&model = model_, &scene = scene_, given = tolerance_](double scale) {
    return given.value_or(outline_tolerance(model, scene, scale));
  };
  const auto rectify = [&](const Homography& warp, const Placement& placement, bool /*is_rough*/) {
    const auto view = rectified_outlines(scene_, warp, placement.shift, placement.scale * radius());
    return Rectification{
        warp, view,
        std::make_unique<const OutlineLocator>(taught_, *view, freedom_.with_scale(placement.scale),
                                               tolerance_, may_invert_)};
  };
  const auto polish = [&model = model_, &scene = scene_, samples = all_samples_, freedom,
                       tolerance_at](const TiltCandidate& start) {
    return polish_in_outlines(samples, model, scene, start, freedom,
                              tolerance_at(area_scale(start.homography)));
  };
  return rectified_locators(vote_for_tilts(model_, scene_, freedom, may_invert_, guesses,
                                           tolerance_at, context.stage(0.7)),
                            {freedom, rectify, polish}, least, context);
}

}  // namespace contourmatch::detail
