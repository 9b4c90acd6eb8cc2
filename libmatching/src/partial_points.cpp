// A partial match of two sets of lone points.
#include <algorithm>

#include "options.hpp"
#include "propose/point_patterns.hpp"
#include "refine/correspondence.hpp"
#include "refine/residuals.hpp"
#include "refine/solvers.hpp"
#include "solution.hpp"

namespace contourmatch::detail {
namespace {

/// Of the points' spacing. One point in twenty has a partner so near by chance.
constexpr double partner_share = 0.25;
/// Tukey's cut-off for points in the plane, in medians of their distances.
constexpr double partner_medians = 5;

Path in_frame(const Contour& contour) {
  Path points;
  for (const Sample& vertex : sample_vertices(contour.index(), contour.vertex_count())) {
    points.push_back(vertex.point);
  }
  return points;
}

Fit fit_points(const Path& points, const Pair& pair, const Placement& start, const Freedom& freedom,
               double cutoff) {
  const Cost cost = [&](const Placement& placement) {
    const Pose pose = placement.pose();
    Residuals residuals({.cutoff = cutoff}, 1, cutoff);
    for (const Point point : points) {
      const Point moved = pose * point;
      residuals.add_pinned(linear(pose, point), moved - pair.fixed.index().nearest(moved).point,
                           1.0 / static_cast<double>(points.size()));
    }
    return residuals.finish(placement.scale);
  };
  return levenberg_marquardt(cost, start, freedom, pair.arm(start), {12, cutoff * 1e-6});
}

/// The points that are each other's nearest, within `cutoff`.
std::vector<Correspondence> partners_of(const Path& points, const Pair& pair,
                                        const Placement& placement, double cutoff) {
  const Pose pose = placement.pose();
  const Pose back = pose.inverse();
  std::vector<Correspondence> partners;
  for (const Point point : points) {
    const Nearest nearest = pair.fixed.index().nearest(pose * point);
    if (nearest.squared_distance <= cutoff * cutoff &&
        norm(pair.moving.index().nearest(back * nearest.point).point - point) <=
            1e-9 * pair.moving.radius()) {
      partners.push_back({{point, {}, 0, 0}, nearest.point, {}});
    }
  }
  return partners;
}

/// The cut-off follows the noise down, which sheds the partners that chance gave.
double narrowed(double cutoff, std::vector<Correspondence> partners, const Pose& pose) {
  const auto gap = [&](const Correspondence& one) {
    return norm(pose * one.sample.point - one.point);
  };
  std::ranges::sort(partners, {}, gap);
  return std::clamp(partner_medians * gap(partners[partners.size() / 2]), 1e-6 * cutoff, cutoff);
}

}  // namespace

double partner_cutoff(const Pair& pair) {
  const double cutoff = partner_share * spacing_of(in_frame(pair.fixed));
  if (cutoff == 0 || pair.moving.radius() == 0) {
    throw InputError("`partial` needs at least two points on each side");
  }
  return cutoff;
}

std::vector<Correspondence> partners_within_noise(const Pair& pair, double cutoff) {
  const Path points = in_frame(pair.moving);
  const std::vector<Correspondence> partners = partners_of(points, pair, {}, cutoff);
  return partners.empty() ? partners
                          : partners_of(points, pair, {}, narrowed(cutoff, partners, {}));
}

Solution match_partial_points(const Request& request, const Freedom& freedom) {
  const Pair& whole = request.pair;
  const Path moving = in_frame(whole.moving);
  const Path fixed = in_frame(whole.fixed);
  double cutoff = partner_cutoff(whole);
  std::vector<Placement> starts = align_points(moving, fixed, whole.fixed.index(), freedom,
                                               cutoff / 2, context_of(request.options));
  starts.insert(starts.begin(), freedom.clamp(request.guess.value_or(Placement{})));
  Placement best = starts.front();
  std::vector<Correspondence> partners;
  const Path some = scattered<Point>(moving, 256);
  for (const Placement& start : starts) {
    const Placement near = fit_points(some, whole, start, freedom, 4 * cutoff).placement;
    const Placement placement = fit_points(some, whole, near, freedom, cutoff).placement;
    if (auto found = partners_of(some, whole, placement, cutoff); found.size() > partners.size()) {
      best = placement;
      partners = std::move(found);
    }
  }
  for (int round = 0; round < 3 && !partners.empty(); ++round) {
    cutoff = narrowed(cutoff, std::move(partners), best.pose());
    best = fit_points(moving, whole, best, freedom, cutoff).placement;
    partners = partners_of(moving, whole, best, cutoff);
  }
  Solution solution{
      .placement = best,
      .coverage = static_cast<double>(partners.size()) / static_cast<double>(moving.size())};
  std::array<Shape, 2> seen;
  for (const Correspondence& partner : partners) {
    solution.seen.push_back(partner.sample);
    seen[0].points.push_back(partner.sample.point);
    seen[1].points.push_back(partner.point);
  }
  return measured_over(std::move(solution), std::move(seen), whole, freedom);
}

}  // namespace contourmatch::detail
