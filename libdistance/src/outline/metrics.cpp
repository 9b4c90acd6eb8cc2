#include "outline/metrics.hpp"

#include <algorithm>

#include "outline/measures.hpp"

namespace contourmatch::detail {
namespace {

constexpr double hd95_share = 0.95;

/// In the frame's units. Only `value` has a meaning if it lies outside the window.
class Measurement {
 public:
  Measurement(const IndexedPair& pair, Window window)
      : forth_{pair.a, {}, pair.b, pair.options.filled, pair.options.threads},
        back_{pair.b, {}, pair.a, pair.options.filled, pair.options.threads},
        window_(window),
        resolution_(std::max(forth_.resolution(), back_.resolution())) {}

  double resolution() const { return resolution_; }

  Distance of(Metric metric) const {
    switch (metric) {
      case Metric::hausdorff:
        return hausdorff();
      case Metric::cmmr:
        return cmmr();
      case Metric::rms:
        return rms();
      case Metric::mean:
        return mean();
      case Metric::assd:
        return assd();
      case Metric::hd95:
        return hd95();
      case Metric::min:
      case Metric::min_vertex:
        return least();
    }
    throw OptionError("`metric` is none of the values of Metric");
  }

  double surface_dice(double limit) const {
    return pooled(share_within(forth_, limit), share_within(back_, limit));
  }

 private:
  /// The mean over both outlines together. Lone points count one each, or a half against a curve.
  double pooled(double a, double b) const {
    const auto weight = [](const Direction& own) {
      return own.has_length() ? own.length() : static_cast<double>(own.from.vertex_count());
    };
    return std::lerp(a, b,
                     forth_.has_length() == back_.has_length()
                         ? weight(back_) / (weight(forth_) + weight(back_))
                         : 0.5);
  }

  Distance assd() const {
    const double a = mean_distance(forth_);
    const double b = mean_distance(back_);
    return {cleaned(pooled(a, b)), cleaned(a), cleaned(b)};
  }

  /// What rounding leaves of a distance of 0 is 0, so that a shape lies on itself.
  double cleaned(double length) const { return length <= resolution_ ? 0 : length; }

  Peak farthest(const Direction& direction) const {
    const Peak on_outline = farthest_on_outline(direction, window_);
    return direction.filled && direction.from.has_rings()
               ? farthest_in_interior(direction, on_outline, window_)
               : on_outline;
  }

  Distance hausdorff() const {
    const Peak a = farthest(forth_);
    const Peak b = a.distance > window_.high ? a : farthest(back_);
    const auto witness =
        a.distance >= b.distance ? std::array{a.point, a.nearest} : std::array{b.nearest, b.point};
    return {cleaned(std::max(a.distance, b.distance)), cleaned(a.distance), cleaned(b.distance),
            witness};
  }

  Distance cmmr() const {
    const auto clean = [&](double sum) { return cleaned(std::sqrt(sum)) > 0 ? sum : 0; };
    const double a = clean(sum_of_squares(forth_, window_.high));
    const double b = clean(sum_of_squares(back_, window_.high - a));
    return {a + b, a, b};
  }

  Distance rms() const {
    const double limit = 2 * window_.high * window_.high;
    const double a = mean_square(forth_, limit);
    const double b = mean_square(back_, limit - a);
    return {cleaned(std::sqrt((a + b) / 2)), cleaned(std::sqrt(a)), cleaned(std::sqrt(b))};
  }

  Distance mean() const {
    const double a = mean_distance(forth_, 2 * window_.high);
    const double b = mean_distance(back_, 2 * window_.high - a);
    return {cleaned((a + b) / 2), cleaned(a), cleaned(b)};
  }

  Distance hd95() const {
    const double a = cleaned(percentile(forth_, hd95_share));
    const double b = a > window_.high ? a : cleaned(percentile(back_, hd95_share));
    return {std::max(a, b), a, b};
  }

  Distance least() const {
    const Peak a = closest(forth_, window_);
    double value = cleaned(a.distance);
    std::array witness{a.point, a.nearest};
    // The outlines may keep apart while all of a path of B lies inside A.
    if (back_.filled && back_.to.has_rings() && value > 0) {
      PointLocator locator(back_.to);
      const std::span<const Segment> segments = back_.from.segments();
      for (SegmentId id = 0; id < segments.size() && value > 0; ++id) {
        if (segments[id].previous >= id && locator.is_inside(segments[id].start)) {
          value = 0;
          witness = {segments[id].start, segments[id].start};
        }
      }
    }
    return {value, value, value, witness};
  }

  Direction forth_;
  Direction back_;
  Window window_;
  double resolution_;
};

/// Every metric is a length, but for `cmmr`, which is a squared one.
double to_world(const Frame& frame, Metric metric, double value) {
  return frame.to_world(metric == Metric::cmmr ? frame.to_world(value) : value);
}

double to_local(const Frame& frame, Metric metric, double value) {
  return frame.to_local(metric == Metric::cmmr ? frame.to_local(value) : value);
}

void refuse_mixture(const OutlineIndex& index, const std::string& name,
                    const DistanceOptions& options) {
  const Metric metric = options.metric;
  const bool by_length = metric == Metric::rms || metric == Metric::mean ||
                         metric == Metric::hd95 || metric == Metric::assd || options.within;
  if (by_length && index.has_lone_points() && index.segments().front().along != Point{}) {
    throw InputError(name +
                     " mixes lone points with rings or chains, and points have no length to weigh;"
                     " drop the points, or choose hausdorff or cmmr as the `metric`");
  }
}

void validate(const IndexedPair& pair) {
  refuse_mixture(pair.a, "the first shape", pair.options);
  refuse_mixture(pair.b, "the second shape", pair.options);
}

}  // namespace

OutlineIndex index_in(const Frame& frame, const Shape& shape) {
  return frame.changes_nothing() ? OutlineIndex(shape) : OutlineIndex(frame.to_local(shape));
}

Distance IndexedPair::distance() const {
  validate(*this);
  Distance result = Measurement(*this, {}).of(options.metric);
  for (double* value : {&result.value, &result.a_to_b, &result.b_to_a}) {
    *value = to_world(frame, options.metric, *value);
  }
  if (options.within) {
    result.surface_dice = Measurement(*this, {}).surface_dice(frame.to_local(*options.within));
  }
  if (result.witness) {
    for (Point& point : *result.witness) {
      point = frame.to_world(point);
    }
  }
  return result;
}

bool IndexedPair::within(double tolerance) const {
  validate(*this);
  // A search that skips work may round otherwise. This near the tolerance, the full one decides.
  constexpr double relative_margin = 1e-9;
  const double resolution = Measurement(*this, {}).resolution();
  const double noise = options.metric == Metric::cmmr ? resolution * resolution : resolution;
  const double limit = to_local(frame, options.metric, tolerance);
  const Window window{limit * (1 - relative_margin) - 4 * noise,
                      limit * (1 + relative_margin) + 4 * noise};
  const double value = Measurement(*this, window).of(options.metric).value;
  if (value <= window.low || value > window.high) {
    return value <= window.low;
  }
  return distance().value <= tolerance;
}

}  // namespace contourmatch::detail
