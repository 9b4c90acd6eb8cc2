#include "refine/residual_peaks.hpp"

#include <algorithm>

#include "convex/kernel.hpp"

namespace contourmatch::detail {
namespace {

/// One of the two directions of a placed pair.
struct Way {
  const Contour& from;
  const Contour& to;
  Pose pose;      ///< From the frame of `from` to that of `to`.
  Pose to_fixed;  ///< From the frame of `to` to the fixed one.
  double scale;   ///< Of `to_fixed`.
  bool is_forward;
};

std::array<Way, 2> directions(const Pair& pair, const Placement& placement) {
  const Pose pose = placement.pose();
  return {{{pair.moving_seen, pair.fixed, pose, {}, 1, true},
           {pair.fixed_seen, pair.moving, pose.inverse(), pose, placement.scale, false}}};
}

/// Inside an edge a peak lies between two sites, and slides so as to stay equally far from both.
/// This is the weight of the first in its gradient.
double weight_of_nearest(const Peak& peak, const Way& way) {
  if (peak.rival == peak.nearest) {
    return 1;
  }
  const Point edge = linear(way.pose, way.from.index().segments()[peak.segment].along);
  const double to_nearest = dot(peak.point - peak.nearest, edge);
  const double to_rival = dot(peak.point - peak.rival, edge);
  return to_nearest * to_rival < 0 ? to_rival / (to_rival - to_nearest) : 1;
}

ResidualPeak to_residual_peak(const Peak& peak, const Way& way, Point moving_origin) {
  const auto toward = [&](Point site) {
    ResidualPeak extreme{way.scale * peak.distance, way.to_fixed * peak.point, way.to_fixed * site};
    if (!way.is_forward) {
      std::swap(extreme.on_moving, extreme.on_fixed);
    }
    if (extreme.distance > 0) {
      extreme.gradient = motion_along((extreme.on_moving - extreme.on_fixed) / extreme.distance,
                                      extreme.on_moving - moving_origin);
    }
    return extreme;
  };
  ResidualPeak extreme = toward(peak.nearest);
  if (const double weight = weight_of_nearest(peak, way); weight < 1) {
    const Gradient rival = toward(peak.rival).gradient;
    for (std::size_t i = 0; i < rival.size(); ++i) {
      extreme.gradient[i] = std::lerp(rival[i], extreme.gradient[i], weight);
    }
  }
  return extreme;
}

/// The vertices of one hull, projected on the other. Between filled convex polygons the distance
/// peaks at vertices only (Atallah 1983, Lemma 2).
class HullProjection {
 public:
  HullProjection(const Way& way, Kernel kernel)
      : way_(way),
        from_(way.from.hull(way.pose.mirrored())),
        pose_(way.pose.mirrored() ? way.pose * Pose{.xx = -1} : way.pose) {
    project(from_, pose_, way.to.hull(), kernel, offsets_);
  }

  std::vector<Peak> peaks() const {
    std::vector<Peak> all(from_.vertices().size());
    for (std::size_t i = 0; i < all.size(); ++i) {
      all[i] = peak(i);
    }
    return all;
  }

  /// But for the mean square.
  Deviation deviation() const {
    double sum = 0;
    double largest = 0;
    std::size_t farthest = 0;
    for (std::size_t i = 0; i < from_.vertices().size(); ++i) {
      const double squared = squared_norm(Point{offsets_.x[i], offsets_.y[i]});
      sum += squared;
      farthest = squared > largest ? i : farthest;
      largest = std::max(largest, squared);
    }
    return {.sum_of_squares = sum, .farthest = peak(farthest)};
  }

  double mean_square() const {
    const std::optional<double> walked =
        boundary_mean_square(from_, pose_, way_.to.hull(), offsets_);
    return walked ? *walked
                  : detail::mean_square(way_.from.index(), way_.pose, way_.to.index(), true);
  }

 private:
  Peak peak(std::size_t i) const {
    const Point offset{offsets_.x[i], offsets_.y[i]};
    const Point moved = pose_ * from_.vertices()[i];
    return {moved, norm(offset), moved - offset, moved - offset, 0};
  }

  const Way& way_;
  const ConvexPolygon& from_;
  Pose pose_;
  Offsets offsets_;
};

Deviation deviation_of(const Way& way, const Pair& pair) {
  if (!pair.hulls) {
    return deviation(way.from.index(), way.pose, way.to.index());
  }
  const HullProjection projection(way, pair.kernel);
  Deviation found = projection.deviation();
  found.mean_square = projection.mean_square();
  return found;
}

}  // namespace

std::vector<ResidualPeak> residual_peaks(const Pair& pair, const Placement& placement,
                                         double floor) {
  std::vector<ResidualPeak> all;
  for (const Way& way : directions(pair, placement)) {
    const double own_floor = floor / way.scale;
    for (const Peak& peak : pair.hulls
                                ? HullProjection(way, pair.kernel).peaks()
                                : peaks(way.from.index(), way.pose, way.to.index(), own_floor)) {
      if (peak.distance > own_floor) {
        all.push_back(to_residual_peak(peak, way, placement.shift));
      }
    }
  }
  std::ranges::sort(all, std::greater(), &ResidualPeak::distance);
  return all;
}

std::array<ResidualPeak, 2> farthest_points(const Pair& pair, const Placement& placement) {
  const auto farthest_of = [&](const Way& way) {
    const Peak peak = pair.hulls ? HullProjection(way, pair.kernel).deviation().farthest
                                 : farthest(way.from.index(), way.pose, way.to.index());
    return to_residual_peak(peak, way, placement.shift);
  };
  const auto [forward, backward] = directions(pair, placement);
  return {farthest_of(forward), farthest_of(backward)};
}

Measures measure(const Pair& pair, const Placement& placement) {
  Measures measures{.worst = {.distance = -1}};
  double mean_square_sum = 0;
  for (const Way& way : directions(pair, placement)) {
    const Deviation found = deviation_of(way, pair);
    mean_square_sum += way.scale * way.scale * found.mean_square;
    measures.cmmr += way.scale * way.scale * found.sum_of_squares;
    if (way.scale * found.farthest.distance > measures.worst.distance) {
      measures.worst = to_residual_peak(found.farthest, way, placement.shift);
    }
  }
  measures.rms = std::sqrt(mean_square_sum / 2);
  return measures;
}

double value_at(const Pair& pair, const Placement& placement) {
  if (pair.metric == Metric::hausdorff) {
    const auto [forward, backward] = farthest_points(pair, placement);
    return std::max(forward.distance, backward.distance);
  }
  double sum = 0;
  for (const Way& way : directions(pair, placement)) {
    const OutlineIndex& from = way.from.index();
    const OutlineIndex& to = way.to.index();
    const double directed = pair.metric == Metric::rms ? mean_square(from, way.pose, to, pair.hulls)
                            : pair.hulls
                                ? HullProjection(way, pair.kernel).deviation().sum_of_squares
                                : sum_of_squares(from, way.pose, to, false);
    sum += way.scale * way.scale * directed;
  }
  return pair.metric == Metric::rms ? std::sqrt(sum / 2) : sum;
}

}  // namespace contourmatch::detail
