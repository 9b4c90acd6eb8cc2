#include "inspect/alignment.hpp"

#include <Eigen/Eigenvalues>

#include "model/weak_direction.hpp"
#include "refine/chart.hpp"
#include "refine/coarse_to_fine.hpp"
#include "refine/costs.hpp"
#include "refine/covariance.hpp"
#include "scene/outline_locator.hpp"
#include "support/figure.hpp"

namespace contourmatch::detail {
namespace {

/// Unlike parts share up to about the first of their outlines, by a straight side or an arc, and
/// seldom the second.
constexpr double least_found_coverage = 0.35;
constexpr double least_sure_coverage = 0.6;
/// With more of the reference seen, another pose could hardly fit better.
constexpr double least_settled_coverage = 0.98;

/// Whether two placements differ by a symmetry of the model, so that either gives the same defects.
bool are_equivalent(const Placement& a, const Placement& b, const Contour& model, double within) {
  const Pose difference = a.pose().inverse() * b.pose();
  return std::ranges::all_of(model.samples(), [&](const Sample& sample) {
    return model.index().nearest(difference * sample.point).squared_distance <= within * within;
  });
}

/// Starts along the direction that the seen edges hold least. The few edges across it may have been
/// taken for damage.
std::vector<Placement> slid_starts(const Located& located, double reach) {
  constexpr double weak_hold = 0.2;  // A square has 0.5, and a bar of 1:4 this much.
  std::vector<Placement> starts;
  if (located.inliers.seen.empty()) {
    return starts;
  }
  const Placement& from = located.candidate.placement;
  const WeakDirection weak = weak_direction(located.inliers.seen, std::mem_fn(&Sample::normal));
  for (const double reaches : {-3.0, -1.5, 1.5, 3.0}) {
    if (weak.hold < weak_hold) {
      starts.emplace_back(from).shift += reaches * reach * linear(from.pose(), weak.along);
    }
  }
  return starts;
}

void doubt_pose(std::span<const Located> finalists, const Contour& model, double within,
                Warnings& doubts) {
  constexpr double nearly = 0.01;  // Of the coverage: a few samples.
  const Located& best = finalists.front();
  std::vector<Placement> rivals = best.ties;
  for (const Located& other : finalists.subspan(1)) {
    if (other.inliers.coverage > best.inliers.coverage - nearly &&
        other.inliers.median < 2 * best.inliers.median + nearly * within) {
      rivals.push_back(other.candidate.placement);
    }
  }
  if (best.inliers.coverage < least_sure_coverage) {
    doubts.push_back({"pose-in-doubt",
                      "only {}% of the reference was seen, so it may be misplaced, or this may be "
                      "another part; check the unit, and give `mirror` if parts may lie face down",
                      {figure(std::floor(100 * best.inliers.coverage))}});
  } else if (!std::ranges::all_of(rivals, [&](const Placement& rival) {
               return are_equivalent(best.candidate.placement, rival, model, within);
             })) {
    doubts.emplace_back("pose-in-doubt",
                        "another pose fits about as well, and would put the defects elsewhere; "
                        "look at the `overlay`");
  } else if (leaves_shift_free(best.inliers.seen, std::mem_fn(&Sample::normal))) {
    doubts.emplace_back("free-direction",
                        "the part shows only parallel edges, so it may lie anywhere along them; "
                        "bring one of its ends into view");
  }
}

/// One step of Gauss and Newton's on the datum's cost. What that leaves free, as a single hole does
/// the turn, is fitted on the whole outline's.
Placement step_on_datum(const Quadratic& datum, const Quadratic& whole, const Placement& from,
                        Point centre, double spread) {
  constexpr double least_hold = 0.03;  // Of the stiffest direction. Noisy normals give a third.
  // Turning about the datum's centre, and counted at its spread, all three unknowns weigh alike.
  Chart chart({}, spread);
  const Point arm = perpendicular(linear(from.pose(), centre)) / spread;
  chart.axes(1, 0) = -arm.x;
  chart.axes(2, 0) = -arm.y;
  const Eigen::SelfAdjointEigenSolver<Matrix4> modes(chart.hessian(datum.hessian));
  Vector4 step = Vector4::Zero();
  Matrix4 loose = Matrix4::Zero();
  for (int i = 0; i < 4; ++i) {
    const Vector4 mode = modes.eigenvectors().col(i);
    if (modes.eigenvalues()[i] > least_hold * modes.eigenvalues()[3]) {
      step -= mode * mode.dot(chart.gradient(datum.gradient)) / modes.eigenvalues()[i];
    } else {
      loose.col(i) = mode;
    }
  }
  const Matrix4 stiffness = chart.hessian(whole.hessian);
  // The damping holds still what the whole outline leaves free too.
  const Matrix4 damping = (1e-3 * stiffness.trace() + 1e-300) * Matrix4::Identity();
  step -=
      loose * (loose.transpose() * stiffness * loose + damping)
                  .ldlt()
                  .solve(loose.transpose() * (chart.gradient(whole.gradient) + stiffness * step));
  return chart.step(from, step);
}

/// The placement that the edges within the datum's regions give, or none if too few were seen.
std::optional<Placement> fit_datum(const Contour& model, const Contour& scene, const Shape& regions,
                                   Placement placement, double reach) {
  constexpr std::size_t sample_count = 8192;
  constexpr int steps = 12;
  const OutlineIndex inside(regions, model.origin());
  std::vector<Sample> samples = sample_with_normals(model.index(), sample_count);
  std::erase_if(samples, [&](const Sample& sample) { return !inside.contains(sample.point); });
  if (samples.size() < 3) {
    throw OptionError("`datum` holds no edge of the reference; draw its regions round the edges");
  }
  Path points(samples.size());
  std::ranges::transform(samples, points.begin(), &Sample::point);
  const Contour cloud(Shape::from_points(std::move(points)));
  const auto gaps = [&] {
    std::vector<double> all(samples.size());
    std::ranges::transform(samples, all.begin(), [&](const Sample& sample) {
      return std::sqrt(scene.index().nearest(placement.pose() * sample.point).squared_distance);
    });
    return all;
  };
  const Cost whole = robust_icp_cost(model.samples(), model, scene, false, reach);
  for (int step = 0; step < steps; ++step) {
    const double cutoff = std::clamp(noise_cutoff(gaps()), 1e-6 * reach, reach);
    placement = step_on_datum(robust_icp_cost(samples, model, scene, false, cutoff)(placement),
                              whole(placement), placement, cloud.origin(), cloud.spread());
  }
  const auto seen = std::ranges::count_if(gaps(), [&](double gap) { return gap < reach / 2; });
  return 2 * seen > std::ssize(samples) ? std::optional(placement) : std::nullopt;
}

}  // namespace

std::optional<Instance> align(const Model& model, const Shape& edges, const InspectOptions& options,
                              const PixelSearch& search, Warnings& doubts) {
  const Contour& own = Internals::of(model).regular();
  const auto [regular, noise] = regularise(edges);
  const Contour scene(regular.value_or(edges), centroid_of(edges), noise, true);
  const Freedom freedom{.mirror = options.mirror};
  // An edge that would pass must count as seen.
  const double allowed =
      std::max(-options.tolerance.low, options.tolerance.high) + std::abs(options.edge_offset);
  const double reach = std::max(outline_tolerance(own, scene, 1), allowed + options.elastic);
  const OutlineLocator locator(model, scene, freedom, reach, false);
  const std::array guesses{Placement{.shift = own.origin() - scene.origin()}};
  std::vector<Located> finalists = locator.finalists(guesses, Context(1, options.monitor));
  const auto is_open = [&] {
    return finalists.empty() || finalists[0].inliers.coverage < least_settled_coverage;
  };
  const auto try_start = [&](const Placement& start) {
    finalists.push_back(locator.refine({start}, {}));
    if (locator.fits_better(finalists.back(), finalists.front())) {
      std::swap(finalists.back(), finalists.front());
    }
  };
  for (const Pose& pose : search&& is_open() ? search() : std::vector<Pose>()) {
    try_start(
        {radians(pose.angle_deg()), pose * own.origin() - scene.origin(), 1, pose.mirrored()});
  }
  if (is_open() && !finalists.empty()) {
    std::ranges::for_each(slid_starts(finalists[0], reach), try_start);
  }
  if (finalists.empty() || finalists[0].inliers.coverage < least_found_coverage) {
    return std::nullopt;
  }
  Located& best = finalists[0];
  locator.resolve_ties(best, std::nullopt);
  doubt_pose(finalists, own, reach, doubts);

  Placement& placement = best.candidate.placement;
  const Covariance covariance =
      covariance_of(locator.correspondences(best), placement, freedom, own.radius(),
                    model.centre() - own.origin(), best.free_pivot);
  if (!options.datum.empty()) {
    const std::optional<Placement> on_datum =
        fit_datum(own, scene, options.datum, placement, 2 * reach);
    placement = on_datum.value_or(placement);
    if (!on_datum) {
      doubts.emplace_back("datum-unseen",
                          "most edges of the `datum` are missing, so the pose is that of the whole "
                          "outline");
    }
  }
  const Pose pose = world_pose(placement, own.origin(), scene.origin());
  return Instance{pose, pose * model.centre(), covariance, best.inliers.coverage, best.inliers.rms};
}

}  // namespace contourmatch::detail
