#include "propose/tilted_edge_candidates.hpp"

#include "propose/gradient_search.hpp"
#include "refine/tilted_icp.hpp"
#include "support/parallel.hpp"

namespace contourmatch::detail {
namespace {

/// Starts are followed in their order, until so many have led to nothing new and promising. It is
/// more than for a rigid search, as a part has a peak in several views.
constexpr std::size_t tilt_patience = 384;
constexpr std::size_t tilts_at_once = 64;
/// So many of the best get a local search.
constexpr std::size_t most_searched = 6;

struct ViewStart {
  Homography homography;
  std::size_t level = 0;
  double response = 0;
};

std::vector<ViewStart> starts_in_all_views(const EdgePair& pair, const Freedom& freedom,
                                           double least_coverage, const Context& context) {
  const std::vector<Pose>& views = simulated_views();
  std::vector<ViewStart> starts;
  for (const Pose& view : views) {
    const Freedom in_view = freedom_in_view(freedom, view);
    const std::size_t top = searched_level(pair, in_view);
    for (const Candidate& peak : search_gradients(pair, in_view, least_coverage, context, view)) {
      starts.push_back({Homography::from(peak.placement.pose() * view), top, peak.support});
    }
  }
  std::ranges::stable_sort(starts, std::greater(), &ViewStart::response);
  return starts;
}

/// None if too few of the probes are seen on some level.
std::optional<TiltCandidate> follow_tilt(const EdgePair& pair, const TiltFreedom& freedom,
                                         const ViewStart& start, double least_support) {
  const std::size_t last = pair.coverage_level(area_scale(start.homography));
  TiltCandidate found{start.homography};
  double gain = EdgeFit::unknown_gain;
  const auto fit_on = [&](std::size_t level, Motion motion) {
    const TiltedEdges edges(pair, level, pair.model.levels()[level].probes, found.homography,
                            level == 0 ? top_reach : probing_reach, gain);
    found.homography = edges.fitted(found.homography, freedom.with(motion), probing_cutoff);
    found.support = edges.agreement(found.homography);
    gain = edges.gain();
    return edges.support(found.homography) >= least_support;
  };
  // The coarse levels are too blurred to show perspective.
  for (std::size_t level = std::min(start.level, last); level <= last; ++level) {
    if (!fit_on(level, Motion::affine)) {
      return std::nullopt;
    }
  }
  // Edges that the affine map left out of reach come in, round by round.
  constexpr int most_rounds = 4;
  constexpr double least_gain = 0.02;
  for (int round = 0; round < most_rounds; ++round) {
    const double before = found.support;
    if (!fit_on(last, freedom.motion)) {
      return std::nullopt;
    }
    if (found.support < before + least_gain) {
      break;
    }
  }
  return freedom.allows_scale(found.homography) ? std::optional(found) : std::nullopt;
}

/// Leaves a local optimum in which one side of the model fits, and the other has gone astray.
TiltCandidate search_nearby_tilts(const EdgePair& pair, const TiltFreedom& freedom,
                                  TiltCandidate best, double least_support) {
  constexpr double sure_support = 0.85;
  constexpr double least_gain = 0.03;  // Two probes.
  constexpr double step = 0.15;        // In radii: about as far as two views lie apart.
  for (double before = 0; best.support > before + least_gain && best.support < sure_support;) {
    before = best.support;
    const Homography from = Homography::from(best.homography.tangent_at({}));
    for (int unknown = 0; unknown < freedom.with(Motion::affine).unknowns(); ++unknown) {
      for (const double length : {-step * freedom.radius, step * freedom.radius}) {
        const Homography start = stepped(from, length * Vector8::Unit(unknown), freedom.radius);
        best = std::ranges::max(best,
                                follow_tilt(pair, freedom, {start}, least_support).value_or(best),
                                {}, &TiltCandidate::support);
      }
    }
  }
  return best;
}

}  // namespace

std::vector<TiltCandidate> tilted_edge_candidates(const EdgePair& pair, const TiltFreedom& freedom,
                                                  double least_coverage,
                                                  std::span<const Placement> guesses,
                                                  const Context& context) {
  std::vector<ViewStart> starts;
  for (const Placement& guess : guesses) {
    for (const Pose& view : simulated_views()) {
      const Placement placement = freedom_in_view(freedom.freedom, view).clamp(guess);
      starts.push_back({Homography::from(placement.pose() * view)});
    }
  }
  std::size_t end = starts.size() + tilt_patience;
  std::ranges::copy(starts_in_all_views(pair, freedom.freedom, least_coverage, context.stage(0.6)),
                    std::back_inserter(starts));
  const double least_support = least_probed_share * least_coverage;
  // With so many unknowns, clutter often reaches the least coverage itself.
  const double promising = std::lerp(least_coverage, 1, 0.3);
  std::vector<TiltCandidate> candidates;
  for (std::size_t next = 0; next < std::min(end, starts.size()) && !context.is_out_of_time();
       next += tilts_at_once) {
    context.report(next, starts.size());
    std::vector<std::optional<TiltCandidate>> found(std::min(tilts_at_once, starts.size() - next));
    parallel_for(found.size(), context.threads(), [&](std::size_t i) {
      found[i] = follow_tilt(pair, freedom, starts[next + i], least_support);
    });
    for (std::size_t i = 0; i < found.size(); ++i) {
      if (!found[i]) {
        continue;
      }
      const auto is_near = [&](const TiltCandidate& other) {
        return share_a_place(found[i]->homography, other.homography, freedom.radius);
      };
      if (found[i]->support > promising && std::ranges::none_of(candidates, is_near)) {
        end = std::max(end, next + i + tilt_patience);
      }
      candidates.push_back(*found[i]);
    }
  }
  const auto tolerance = [&](double scale) { return pair.tolerance(scale); };
  candidates = distinct_tilts(std::move(candidates), freedom.radius, tolerance);
  parallel_for(std::min(candidates.size(), most_searched), context.threads(), [&](std::size_t i) {
    candidates[i] = search_nearby_tilts(pair, freedom, candidates[i], least_support);
  });
  return distinct_tilts(std::move(candidates), freedom.radius, tolerance);
}

}  // namespace contourmatch::detail
