#include "refine/refiner.hpp"

#include "refine/costs.hpp"
#include "refine/solvers.hpp"

namespace contourmatch::detail {
namespace {

constexpr std::size_t closer_samples = 96;
/// The full cost takes a sample for every two edges, within these. Noise is smooth on that scale,
/// so more gave no better poses.
constexpr std::size_t least_full_samples = 320;
constexpr std::size_t most_full_samples = std::size_t{1} << 16U;

bool uses_kernel(const Pair& pair) {
  return pair.hulls && pair.metric == Metric::cmmr;
}

std::size_t full_sample_count(const Pair& pair) {
  const std::size_t edges = std::max(pair.moving_seen.index().segments().size(),
                                     pair.fixed_seen.index().segments().size());
  return pair.metric == Metric::cmmr ? 2 * edges
                                     : std::clamp(edges / 2, least_full_samples, most_full_samples);
}

}  // namespace

Fit Refiner::rough(const Placement& start) const {
  const double arm = pair_.arm(start);
  if (pair_.hulls) {
    return levenberg_marquardt(hull_cost(pair_), start, freedom_, arm, {4, 0.002 * arm});
  }
  const Loss loss{.exponent = pair_.metric == Metric::hausdorff ? 8 : 2};
  return levenberg_marquardt(field_cost(pair_, loss), start, freedom_, arm, {8, 0.005 * arm});
}

Fit Refiner::closer(const Placement& start) {
  const bool is_minimax = pair_.metric == Metric::hausdorff;
  if (!closer_cost_) {
    const Loss loss{.exponent = is_minimax ? 16 : 2};
    closer_cost_ = uses_kernel(pair_) ? hull_cost(pair_) : icp_cost(pair_, closer_samples, loss);
  }
  const double arm = pair_.arm(start);
  return levenberg_marquardt(closer_cost_, start, freedom_, arm, {is_minimax ? 10 : 6, 1e-4 * arm});
}

Fit Refiner::finish(const Placement& start) {
  if (pair_.metric == Metric::hausdorff) {
    return minimax(pair_, start, freedom_);
  }
  if (!full_cost_) {
    full_cost_ =
        uses_kernel(pair_) ? hull_cost(pair_) : icp_cost(pair_, full_sample_count(pair_), {});
  }
  return polish(full_cost_, start, freedom_, pair_.arm(start));
}

}  // namespace contourmatch::detail
