#include <algorithm>

#include "certify/certify.hpp"
#include "certify/hausdorff_bound.hpp"
#include "fast_search.hpp"
#include "options.hpp"
#include "solution.hpp"

namespace contourmatch::detail {
namespace {

constexpr double corner_factor = 1 + std::numbers::sqrt2;
constexpr double centroid_factor = 4 * pi + 4;  // Lemma 8.
/// How near to the best of all turns about the centroids the chosen one is proven to be.
constexpr double turn_gap = 1e-3;

Point lower_left_corner(const Contour& outline, bool mirrored) {
  Point corner{infinity, infinity};
  for (const Point vertex : outline.hull().vertices()) {
    corner = {std::min(corner.x, mirrored ? -vertex.x : vertex.x), std::min(corner.y, vertex.y)};
  }
  return corner;
}

/// Problem P2.
Proof align_corners(const Request& request) {
  const Pair& pair = request.pair;
  Proof proof;
  for (const bool mirrored : request.freedom.handedness()) {
    const Point shift =
        lower_left_corner(pair.fixed, false) - lower_left_corner(pair.moving, mirrored);
    const Placement placement{.shift = shift, .mirrored = mirrored};
    if (const double value = value_at(pair, placement); value < proof.best.score) {
      proof.best = {placement, value};
    }
  }
  const double rounding = rounding_allowance(pair, norm(proof.best.placement.shift));
  proof.lower_bound = std::max(proof.best.score - rounding, 0.0) / corner_factor;
  return proof;
}

/// Problem P3. The paper finds the best turn on an upper envelope of algebraic curves of degree up
/// to 32; here branch and bound over the angle finds it.
Proof align_centroids(const Request& request) {
  const Pair& given = request.pair;
  const Contour moving(given.moving.shape(), given.moving.hull_centroid());
  const Contour fixed(given.fixed.shape(), given.fixed.hull_centroid());
  const Pair pair{moving, fixed, Metric::hausdorff, given.hulls, given.kernel};

  Refiner refiner(given, request.freedom);
  Placement start = fast_search(refiner, request.guess, Breadth::narrow).front().placement;
  start.shift = {};
  const Fit incumbent{start, value_at(pair, start)};

  HausdorffBound bound(pair);
  double allowance = rounding_allowance(pair, 0);
  const double spare = (incumbent.score - certifying_bound(pair, 0, incumbent.score)) / 4;
  std::vector<PoseBox> roots =
      root_boxes(pair, request.freedom, {}, incumbent.score, spare, allowance);
  const auto goal = [&](double score) { return certifying_bound(pair, turn_gap, score); };
  Context context = context_of(request.options);
  Proof proof = branch_and_bound({pair, std::move(roots), bound, goal, std::identity(), allowance},
                                 incumbent, context);

  proof.best.placement = proof.best.placement.pinned(moving.origin(), fixed.origin());
  proof.lower_bound /= centroid_factor;
  return proof;
}

}  // namespace

Solution match_pseudo(const Request& request) {
  const bool turns = request.options.motion == Motion::rigid;
  const Proof proof = turns ? align_centroids(request) : align_corners(request);
  return {.placement = proof.best.placement,
          .measures = measure(request.pair, proof.best.placement),
          .lower_bound = proof.lower_bound,
          .stop = proof.stop};
}

}  // namespace contourmatch::detail
