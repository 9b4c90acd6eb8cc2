#include "certify/squares_bound.hpp"

#include <algorithm>

#include "refine/residual_peaks.hpp"

namespace contourmatch::detail {
namespace {

/// Level k has a spacing of the larger radius over 2^k. The finest table has under 600² nodes.
constexpr int coarsest_level = 2;
constexpr int finest_level = 7;
/// The lattices lose about a third of their squared spacing. Spacings of up to this many times the
/// root of the allowance gave the quickest proofs on pairs of silhouettes.
constexpr double spacing_ratio = 1.4;

double spacing_of(double size, int level) {
  return std::ldexp(size, -level);
}

}  // namespace

SquaresBound::Side::Side(const Contour& outline, const Pair& pair)
    : Moments(moments_of(outline.index(), pair.metric == Metric::cmmr)),
      weight(pair.metric == Metric::cmmr
                 ? static_cast<double>(outline.vertex_count()) / vertex_count(pair)
                 : 0.5) {}

SquaresBound::Level::Level(const Pair& pair, double spacing, double margin)
    : moving_masses(spread_on_lattice(pair.moving, pair.metric == Metric::cmmr, spacing)),
      fixed_masses(spread_on_lattice(pair.fixed, pair.metric == Metric::cmmr, spacing)),
      to_moving(pair.moving, pair.hulls, spacing, margin),
      to_fixed(pair.fixed, pair.hulls, spacing, margin) {}

SquaresBound::SquaresBound(const Pair& pair, std::optional<RadialBound> radial)
    : pair_(pair),
      radial_(std::move(radial)),
      moving_(pair.moving, pair),
      fixed_(pair.fixed, pair),
      size_(std::max(pair.size(), pair.moving.radius())),
      moment_error_(rounding_error(pair, 0)) {}

double SquaresBound::turn_arm() const {
  return paired_spread(norm(fixed_.mean), 0);
}

// Bounds the root mean square of the paired points of the moving shape. Those paired with the fixed
// outline lie, on the whole, within the residual of it.
double SquaresBound::paired_spread(double off_centre, double incumbent) const {
  const double fixed_variance =
      std::max(fixed_.mean_square - squared_norm(fixed_.mean), 0.0) + 4 * moment_error_ * size_;
  const double paired = std::min(
      std::sqrt(fixed_variance + off_centre * off_centre) + incumbent / std::sqrt(fixed_.weight),
      pair_.moving.radius());
  return std::sqrt(moving_.weight * moving_.mean_square + fixed_.weight * paired * paired) +
         moment_error_;
}

double SquaresBound::allowance(const PoseBox& box, double incumbent) const {
  const double shift = box.half_diagonal();
  const double turn = box.half_turn;
  const double off_centre = norm(box.centre.shift - fixed_.mean) + shift + moment_error_;
  const double spread = paired_spread(off_centre, incumbent);
  // Bounds the mean of those points. The centroid is rounded, so even their own is not quite 0.
  const double mean =
      std::min(moving_.weight * (norm(moving_.mean) + moment_error_) + fixed_.weight * off_centre +
                   std::sqrt(moving_.weight * fixed_.weight) * incumbent,
               spread);
  return shift * shift + 2 * shift * turn * mean + turn * turn * spread * (spread + incumbent);
}

double SquaresBound::on_lattice(int level, const Placement& placement, double enough,
                                double incumbent) {
  const double margin = std::min(4 * incumbent, size_) + spacing_of(size_, level);
  Level& lattice =
      levels_.try_emplace(level, pair_, spacing_of(size_, level), margin).first->second;
  const Pose pose = placement.pose();
  const double forward = moving_.weight * lattice.to_fixed.mean_square(lattice.moving_masses, pose,
                                                                       enough / moving_.weight);
  if (forward >= enough) {
    return forward;
  }
  return forward +
         fixed_.weight * lattice.to_moving.mean_square(lattice.fixed_masses, pose.inverse(),
                                                       (enough - forward) / fixed_.weight);
}

Estimate SquaresBound::estimate(const PoseBox& box, double enough, double incumbent) {
  const double rise = allowance(box, incumbent);
  const double by_radii = radial_ ? radial_->lower(box) : 0;
  if (by_radii >= enough) {
    return {by_radii};
  }
  const auto lower_from = [&](double mean_square) {
    return std::max(std::sqrt(std::max(mean_square - rise, 0.0)), by_radii);
  };

  const double wanted_spacing = spacing_ratio * std::sqrt(rise);
  int level = coarsest_level;
  while (level < finest_level && spacing_of(size_, level) > wanted_spacing) {
    ++level;
  }
  const double spacing = spacing_of(size_, level);
  // A hair over, so that a sum which stops there does discard the box after rounding.
  const double discarding = (enough * enough + rise) * (1 + 1e-9);
  const double mean_square = on_lattice(level, box.centre, discarding, incumbent);

  const bool is_too_coarse = spacing > 2 * wanted_spacing;
  const bool is_promising = mean_square + spacing * spacing / 2 < enough * enough;
  const bool is_smallest = rise <= (incumbent * incumbent - enough * enough) / 16;
  if (mean_square >= discarding || !(is_too_coarse || is_promising || is_smallest)) {
    return {lower_from(mean_square)};
  }
  const double exact = length_of(pair_, value_at(pair_, box.centre));
  // The root of a difference would magnify an error, so that comes off first.
  const double least = std::max(exact - rounding_error(pair_, norm(box.centre.shift)), 0.0);
  return {lower_from(least * least), exact};
}

}  // namespace contourmatch::detail
