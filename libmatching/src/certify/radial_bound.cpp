#include "certify/radial_bound.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "shape/predicates.hpp"

namespace contourmatch::detail {
namespace {

/// Steps of 0.09 degrees lose under 1e-8 of the radius squared on a ring whose edges are tilted by
/// 0.1. The correlation then takes a few milliseconds.
constexpr int steps = 4096;
constexpr double step = 2 * pi / steps;

/// Rings that are less round gain nothing over the other bounds.
constexpr double widest_annulus = 1.1;
constexpr double steepest_tilt = 1;

/// A ring that each ray from the origin meets once.
struct Ring {
  Range radii{infinity, 0};
  double steepest = 0;
  double roughness = 0;       ///< Bounds the root mean square of the radius's derivative.
  std::vector<double> means;  ///< Of the radius, over each step of the angle.
};

/// Adds the integral of the radius along an edge, which turns forward, to the steps that it spans.
void integrate_radius(Point start, Point end, std::vector<double>& means) {
  const Point tangent = (end - start) / norm(end - start);
  const double height = cross(start, tangent);
  const double first = std::atan2(start.y, start.x) + 2 * pi;
  const double last = first + std::atan2(cross(start, end), dot(start, end));
  const double foot = first - std::atan2(dot(start, tangent), height);
  const auto integral = [&](double angle) { return height * std::asinh(std::tan(angle - foot)); };
  for (auto i = static_cast<int>(first / step); i * step < last; ++i) {
    means[i % steps] +=
        (integral(std::min((i + 1) * step, last)) - integral(std::max(i * step, first))) / step;
  }
}

std::optional<Ring> ring_of(const OutlineIndex& index, Run run) {
  const int sense = orientation({}, index.segments()[run.first].start, index.end_of(run.first));
  const auto forward = [&](SegmentId id) {
    const Point start = index.segments()[id].start;
    return sense > 0 ? std::pair(start, index.end_of(id)) : std::pair(index.end_of(id), start);
  };
  Ring ring;
  double swept = 0;
  for (SegmentId id = run.first; id < run.end; ++id) {
    const auto [start, end] = forward(id);
    const Point along = end - start;
    const double tilt =
        std::max(std::abs(dot(start, along)), std::abs(dot(end, along))) / cross(start, along);
    if (orientation({}, start, end) <= 0 || !(tilt >= 0 && tilt < steepest_tilt)) {
      return std::nullopt;
    }
    const double farthest = std::max(norm(start), norm(end));
    const double angle = std::atan2(cross(start, end), dot(start, end));
    ring.radii = {std::min(ring.radii.low, std::sqrt(index.segments()[id].squared_distance({}))),
                  std::max(ring.radii.high, farthest)};
    ring.steepest = std::max(ring.steepest, tilt * farthest);
    ring.roughness += std::pow(tilt * farthest, 2) * angle / (2 * pi);
    swept += angle;
  }
  if (swept > 3 * pi || ring.radii.high > widest_annulus * ring.radii.low) {
    return std::nullopt;
  }
  ring.roughness = std::sqrt(ring.roughness);
  ring.means.resize(steps);
  for (SegmentId id = run.first; id < run.end; ++id) {
    const auto [start, end] = forward(id);
    integrate_radius(start, end, ring.means);
  }
  return ring;
}

/// The innermost first; none, unless the whole outline is such rings.
std::vector<Ring> rings_of(const Contour& outline) {
  const std::span<const Segment> segments = outline.index().segments();
  std::vector<Ring> rings;
  for (SegmentId first = 0; first < segments.size(); first = segments[first].previous + 1) {
    const Run run{first, segments[first].previous + 1};
    std::optional<Ring> ring = run.end > first + 2 ? ring_of(outline.index(), run) : std::nullopt;
    if (!ring) {
      return {};
    }
    rings.push_back(std::move(*ring));
  }
  std::ranges::sort(rings, {}, [](const Ring& ring) { return ring.radii.low; });
  return rings;
}

/// The mean of the radius times its direction, from the steps.
Point first_harmonic(std::span<const double> means) {
  Point sum;
  for (int i = 0; i < steps; ++i) {
    sum += turned({means[i], 0}, (i + 0.5) * step);
  }
  return sum / steps;
}

/// Adds the weighted mean squared difference at each turn of `moving`.
void add_squares(std::span<const double> moving, std::span<const double> fixed, double weight,
                 std::vector<double>& squares) {
  std::vector<double> twice(fixed.begin(), fixed.end());
  twice.insert(twice.end(), fixed.begin(), fixed.end());
  std::vector<double> sums(steps);
  for (int i = 0; i < steps; ++i) {
    const double radius = moving[i];
    const double* const others = &twice[i];
    for (int turn = 0; turn < steps; ++turn) {
      sums[turn] += (radius - others[turn]) * (radius - others[turn]);
    }
  }
  for (int turn = 0; turn < steps; ++turn) {
    squares[turn] += weight * sums[turn] / steps;
  }
}

}  // namespace

std::optional<RadialBound> RadialBound::of(const Pair& pair, const Freedom& freedom) {
  if (pair.metric != Metric::rms || !freedom.turns()) {
    return std::nullopt;
  }
  const std::vector<Ring> moving = rings_of(pair.moving);
  const std::vector<Ring> fixed = rings_of(pair.fixed);
  if (moving.empty() || moving.size() != fixed.size()) {
    return std::nullopt;
  }
  RadialBound bound;
  double smoothing = 0;
  for (std::size_t i = 0; i < moving.size(); ++i) {
    const Ring& a = moving[i];
    const Ring& b = fixed[i];
    const double share_a = 2 * pi * a.radii.low / pair.moving.length();
    const double share_b = 2 * pi * b.radii.low / pair.fixed.length();
    // Between filled hulls, each difference counts in one direction only.
    const double weight = (pair.hulls ? std::min(share_a, share_b) : share_a + share_b) / 2;
    bound.rings_.push_back(
        {{std::min(a.radii.low, b.radii.low), std::max(a.radii.high, b.radii.high)},
         std::max(a.steepest, b.steepest),
         weight});
    bound.error_ += weight * step * step / 4 * a.roughness * b.roughness;
    smoothing += weight * step * step * (a.roughness + b.roughness);
  }
  for (const bool mirrored : freedom.handedness()) {
    Mismatch& mismatch = bound.by_handedness_.emplace_back(Mismatch{std::vector<double>(steps)});
    std::array<Point, 2> harmonics{};
    for (std::size_t i = 0; i < moving.size(); ++i) {
      std::vector<double> means = moving[i].means;
      if (mirrored) {  // Negating x takes an angle to its supplement.
        std::reverse(means.begin(), means.begin() + steps / 2);
        std::reverse(means.begin() + steps / 2, means.end());
      }
      const double weight = bound.rings_[i].weight;
      add_squares(means, fixed[i].means, weight, mismatch.squares);
      harmonics[0] += weight * first_harmonic(means);
      harmonics[1] += weight * first_harmonic(fixed[i].means);
    }
    mismatch.harmonic = norm(harmonics[0]) + norm(harmonics[1]) + smoothing;
  }
  return bound;
}

Placement RadialBound::best_placement() const {
  Fit best;
  for (std::size_t hand = 0; hand < by_handedness_.size(); ++hand) {
    const std::vector<double>& squares = by_handedness_[hand].squares;
    if (const auto least = std::ranges::min_element(squares); *least < best.score) {
      best = {{.angle = static_cast<double>(least - squares.begin()) * step, .mirrored = hand == 1},
              *least};
    }
  }
  return best.placement;
}

double RadialBound::least_mismatch(const PoseBox& box) const {
  const std::vector<double>& squares = by_handedness_[box.centre.mirrored ? 1 : 0].squares;
  const double middle = wrapped(box.centre.angle) + 4 * pi;
  double least = infinity;
  for (auto turn = static_cast<int>((middle - box.half_turn) / step);
       (turn - 1) * step <= middle + box.half_turn; ++turn) {
    least = std::min(least, squares[turn % steps]);
  }
  return least - error_;
}

double RadialBound::lower(const PoseBox& box) const {
  constexpr double rounding = 1e-9;  // Of the radius: far more than the means of the steps lose.
  const double farthest = norm(box.centre.shift) + box.half_diagonal();
  const double nearest = std::max(norm(box.centre.shift) - box.half_diagonal(), 0.0);
  double weight = 0;
  double slip = 0;  // How much of a shift's length the differences of the radii may lose to it.
  double tilt = 0;
  for (std::size_t i = 0; i < rings_.size(); ++i) {
    const auto& [radii, steepest, ring_weight] = rings_[i];
    const double gap = radii.high - radii.low + farthest;  // No point lies farther from its ring.
    const double inner = radii.low - farthest;
    const bool is_apart =
        (i == 0 || inner - rings_[i - 1].radii.high >= gap) &&
        (i + 1 == rings_.size() || rings_[i + 1].radii.low - radii.high - farthest >= gap);
    if (!is_apart || gap > inner / 2) {
      return 0;
    }
    // An arc is at most this much longer than its chord, if that is at most `gap`.
    const double arc = std::asin(gap / inner) / (gap / inner);
    weight += ring_weight;
    slip += ring_weight * std::pow(arc * steepest / radii.low + farthest / (2 * inner), 2);
    tilt = std::max(tilt, arc * steepest / inner);
  }
  // With a shift of length t, the differences are at least sqrt(floor + weight / 2 (t - t0)²) -
  // slip t, which is convex in t.
  slip = std::sqrt(slip);
  const double curvature = weight / 2;
  const double lowest = by_handedness_[box.centre.mirrored ? 1 : 0].harmonic / curvature;
  const double floor = least_mismatch(box) - curvature * lowest * lowest;
  if (floor <= 0 || slip * slip >= curvature) {
    return 0;
  }
  const double shift = std::clamp(
      lowest + slip * std::sqrt(floor / curvature / (curvature - slip * slip)), nearest, farthest);
  const double differences =
      std::sqrt(floor + curvature * std::pow(shift - lowest, 2)) - slip * shift;
  return std::max(differences / std::hypot(1, tilt) - rounding * rings_.back().radii.high, 0.0);
}

}  // namespace contourmatch::detail
