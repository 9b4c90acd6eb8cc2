#include "verify/edge_inliers.hpp"

namespace contourmatch::detail {

EdgeInliers find_inliers(const EdgeFit& fit, double tolerance, bool in_runs) {
  const std::span<const ModelEdgel> edgels = fit.edgels();
  const std::span<const Edgel> found = fit.found();
  const std::vector<double> distances = fit.distances();
  const auto runs_on = [&](std::size_t i, std::size_t beside) {
    return beside < edgels.size() && edgels[beside].chain == edgels[i].chain &&
           distances[beside] <= tolerance &&
           dot(found[i].normal, found[beside].normal) *
                   dot(edgels[i].normal, edgels[beside].normal) >=
               0;
  };
  const auto is_alone = [&](std::size_t i) {
    return (i == 0 || edgels[i - 1].chain != edgels[i].chain) &&
           (i + 1 == edgels.size() || edgels[i + 1].chain != edgels[i].chain);
  };
  EdgeInliers inliers;
  inliers.seen.reserve(edgels.size());
  inliers.correspondences.reserve(edgels.size());
  double total = 0;
  double outside = 0;
  double squares = 0;
  for (std::size_t i = 0; i < edgels.size(); ++i) {
    const ModelEdgel& edgel = edgels[i];
    total += edgel.weight;
    outside += found[i].contrast == out_of_view ? edgel.weight : 0;
    if (distances[i] > tolerance ||
        (in_runs && !runs_on(i, i - 1) && !runs_on(i, i + 1) && !is_alone(i))) {
      continue;
    }
    inliers.seen.push_back({edgel.point, edgel.normal, static_cast<SegmentId>(i), edgel.chain});
    inliers.correspondences.push_back({inliers.seen.back(), found[i].point, found[i].normal});
    if (!runs_on(i, i + 1)) {
      inliers.run_ends.push_back(inliers.seen.size());
    }
    const double room = 1 - std::pow(distances[i] / tolerance, 2);
    inliers.coverage += edgel.weight;
    inliers.agreement += edgel.weight * room * room * room;
    squares += distances[i] * distances[i];
  }
  inliers.coverage /= total;
  inliers.agreement /= total;
  inliers.in_view = 1 - outside / total;
  inliers.rms =
      std::sqrt(squares / static_cast<double>(std::max<std::size_t>(inliers.seen.size(), 1)));
  return inliers;
}

}  // namespace contourmatch::detail
