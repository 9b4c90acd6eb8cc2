#include "inspect/deviations.hpp"

#include "pose/placement.hpp"

namespace contourmatch::detail {
namespace {

/// How much wider the tolerance is at each sample of the reference, for a fillet of radius
/// `rounding` in each corner. At a turn of t, it falls short of the tip by 1 / cos(t / 2) - 1
/// radii, and leaves the edges tan(t / 2) radii before it. The two sides of an acute tip also
/// lie within each other's blur, which pushes them apart by up to a third of the radius.
std::vector<Range> corner_allowances(const SampledOutline& reference, double rounding) {
  // A turn of under 20 degrees, which has this tangent, is off by 1.5% of the radius.
  constexpr double least_slope = 0.364;
  constexpr double most_turn = radians(165);  // A sharper tip is a hairline, and must be there.
  std::vector<Range> allowances(reference.size());
  for (SegmentId id = 0; rounding > 0 && id < reference.size(); ++id) {
    const Point before = reference.point(id) - reference.along(id, -rounding / 2);
    const Point after = reference.along(id, rounding / 2) - reference.point(id);
    if (std::abs(cross(before, after)) < least_slope * dot(before, after)) {
      continue;
    }
    const double turn = std::atan2(cross(before, after), dot(before, after));
    const double half = std::min(std::abs(turn), most_turn) / 2;
    const double recession = rounding * (1 / std::cos(half) - 1);
    const double swelling = std::max(-std::cos(turn), 0.0) * rounding / 3;
    const Range widened = turn > 0 ? Range{-recession, swelling} : Range{-swelling, recession};
    for (const auto step : {&SampledOutline::next, &SampledOutline::previous}) {
      double left = rounding * std::tan(half);
      for (SegmentId at = id; left > 0; at = (reference.*step)(at)) {
        Range& allowance = allowances[at];
        allowance = {std::min(allowance.low, widened.low), std::max(allowance.high, widened.high)};
        left -= reference.length(at);
      }
    }
  }
  return allowances;
}

/// Finds the nearest point of an outline whose edge faces a given way.
class FacingSearch {
 public:
  explicit FacingSearch(const SampledOutline& outline) : outline_(outline) {}

  std::optional<Nearest> within(double radius, Point point, Point normal, SegmentId hint) {
    std::size_t count = 0;
    while ((count = outline_.index().gather({point, radius}, hint, found_)) > found_.size()) {
      found_.resize(2 * count);
    }
    std::optional<Nearest> best;
    for (const SegmentId id : std::span(found_).first(count)) {
      const Nearest one = outline_.index().project(point, id);
      if (one.squared_distance < (best ? best->squared_distance : radius * radius) &&
          face_alike(normal, outline_.normal(outline_.sample_at(one)))) {
        best = one;
      }
    }
    return best;
  }

 private:
  const SampledOutline& outline_;
  std::vector<SegmentId> found_ = std::vector<SegmentId>(64);
};

std::vector<SampleDeviation> deviations_of(const SampledOutline& own, const SampledOutline& other,
                                           bool is_reference, const std::vector<bool>& judged,
                                           Range tolerance, std::span<const Range> allowances) {
  std::vector<SampleDeviation> deviations(own.size());
  FacingSearch facing(other);
  const double squared_trusted = std::pow(std::min(-tolerance.low, tolerance.high) / 8, 2);
  SegmentId hint = 0;
  for (SegmentId id = 0; id < own.size(); ++id) {
    if (!judged[id]) {
      continue;
    }
    const Point point = own.point(id);
    Nearest nearest = other.index().descend(point, hint);
    // Only an edge that nearly touches this one could be nearer, and both would pass.
    if (nearest.squared_distance > squared_trusted) {
      nearest = other.index().nearest(point, nearest.segment);
    }
    hint = nearest.segment;
    const Range allowance = allowances[is_reference ? id : other.sample_at(nearest)];
    const Range limits{tolerance.low + allowance.low, tolerance.high + allowance.high};
    // A rounded corner faces every way between its two edges.
    bool faces_alike = allowance.low < allowance.high ||
                       face_alike(own.normal(id), other.normal(other.sample_at(nearest)));
    if (!faces_alike) {
      const std::optional<Nearest> further =
          facing.within(std::max(-limits.low, limits.high), point, own.normal(id), hint);
      faces_alike = further.has_value();
      nearest = further.value_or(nearest);
    }
    const SegmentId counterpart = other.sample_at(nearest);
    const bool is_outside = faces_alike ? dot(point - nearest.point, other.normal(counterpart)) > 0
                                        : !other.index().contains(point);
    const double distance = std::sqrt(nearest.squared_distance);
    const bool is_extra = is_outside != is_reference;
    const double limit = is_extra ? limits.high : -limits.low;
    deviations[id] = {(is_extra ? 1 : -1) * (faces_alike ? distance : std::max(distance, limit)),
                      counterpart, true, faces_alike, !faces_alike || distance > limit};
  }
  return deviations;
}

}  // namespace

Comparison compare(const SampledOutline& reference, const SampledOutline& part,
                   const std::array<std::vector<bool>, 2>& judged, Range tolerance,
                   double rounding) {
  const std::vector<Range> allowances = corner_allowances(reference, rounding);
  return {{reference, deviations_of(reference, part, true, judged[0], tolerance, allowances)},
          {part, deviations_of(part, reference, false, judged[1], tolerance, allowances)}};
}

}  // namespace contourmatch::detail
