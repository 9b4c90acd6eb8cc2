#include "propose/starts.hpp"

#include <algorithm>
#include <numeric>

#include "refine/costs.hpp"
#include "refine/solvers.hpp"

namespace contourmatch::detail {
namespace {

/// The sweep's coarseness can make one of two equal valleys shallower: its score by this factor,
/// and by this many radii in quadrature.
constexpr double near_tie_ratio = 1.22;
constexpr double near_tie_resolution = 0.015;

/// Unturned, centroid on centroid, and of equal size if the scale is free.
Placement centred(const Pair& pair, const Freedom& freedom, bool mirrored) {
  const bool has_sizes = pair.moving.spread() > 0 && pair.fixed.spread() > 0;
  const double scale = has_sizes ? pair.fixed.spread() / pair.moving.spread() : 1;
  return {0, {}, std::clamp(scale, freedom.scale.low, freedom.scale.high), mirrored};
}

/// Up to `count` angles, evenly over the allowed ones, the ends of a range included.
std::vector<double> even_angles(const Freedom& freedom, int count) {
  const double low = freedom.turns_freely() ? 0 : freedom.angle.low;
  const double span = freedom.turns_freely() ? 2 * pi : freedom.angle.high - low;
  const int steps = static_cast<int>(std::ceil(count * span / (2 * pi)));
  std::vector<double> angles{low};
  for (int step = 1; step < steps + (freedom.turns_freely() ? 0 : 1); ++step) {
    angles.push_back(low + span * step / steps);
  }
  return angles;
}

/// Appends the local minima of a sequence of fits, which may be cyclic.
void add_valleys(const std::vector<Fit>& sweep, bool cyclic, std::vector<Fit>& valleys) {
  const std::size_t count = sweep.size();
  const std::size_t found = valleys.size();
  for (std::size_t i = 0; i < count; ++i) {
    const double before = i > 0 ? sweep[i - 1].score : cyclic ? sweep.back().score : infinity;
    const double after = i + 1 < count ? sweep[i + 1].score : cyclic ? sweep[0].score : infinity;
    if (sweep[i].score < before && sweep[i].score <= after) {
      valleys.push_back(sweep[i]);
    }
  }
  if (valleys.size() == found) {
    valleys.push_back(sweep.front());
  }
}

/// `placement` at each allowed one of `count` even turns, with the score of that turn's number.
template <typename Score>
std::vector<Fit> over_turns(const Freedom& freedom, int count, Placement placement,
                            Score score_of) {
  const double step = 2 * pi / count;
  const bool is_free = freedom.turns_freely();
  const int first = is_free ? 0 : static_cast<int>(std::lround(freedom.angle.low / step));
  const int last = is_free ? count - 1 : static_cast<int>(std::lround(freedom.angle.high / step));
  std::vector<Fit> sweep;
  sweep.reserve(last - first + 1);
  for (int number = first; number <= last; ++number) {
    placement.angle = number * step;
    sweep.push_back({placement, score_of(is_free ? number : (number + 2 * count) % count)});
  }
  return sweep;
}

std::vector<Fit> sweep_outlines(const Pair& pair, const Freedom& freedom, bool mirrored) {
  const DistanceField& moving = pair.moving.field();
  const DistanceField& fixed = pair.fixed.field();
  Placement placement = centred(pair, freedom, mirrored);
  const DistanceField::Sweep forward = fixed.sweep(moving, placement.scale, mirrored);
  const DistanceField::Sweep backward = moving.sweep(fixed, 1 / placement.scale, mirrored);
  const double backward_unit = std::pow(placement.scale * moving.extent() / fixed.extent(), 2);

  constexpr auto count = static_cast<int>(DistanceField::turn_count);
  return over_turns(freedom, count, placement, [&](int turn) {
    // The inverse of a turn is the opposite turn; a mirrored turn is its own inverse.
    return forward[turn] + backward_unit * backward[mirrored ? turn : (count - turn) % count];
  });
}

/// The same for two hulls, by their support functions. Its scores are in squared radii.
std::vector<Fit> sweep_hulls(const Pair& pair, const Freedom& freedom, bool mirrored) {
  const SupportFunction& moving = pair.moving.support();
  const SupportFunction& fixed = pair.fixed.support();
  Placement placement = centred(pair, freedom, mirrored);
  const SupportFunction::Sweep differences = fixed.sweep(moving, placement.scale, mirrored);
  return over_turns(freedom, SupportFunction::direction_count, placement,
                    [&](int turn) { return differences[turn]; });
}

/// Shifts to try at each angle, in `radius` about the fixed centroid.
std::vector<Point> spread_shifts(const Pair& pair, const Freedom& freedom, double radius) {
  std::vector<Point> shifts;
  if (freedom.line) {
    constexpr int steps = 24;
    for (int step = -steps; step <= steps; ++step) {
      const double reach = pair.moving.radius() + pair.fixed.radius();
      shifts.push_back((reach * step / steps) * freedom.line->direction);
    }
    return shifts;
  }
  shifts.push_back({});
  if (pair.hulls) {
    return shifts;  // At each angle, the distances between filled hulls are convex in the shift.
  }
  const int rings = freedom.turns() ? 1 : 3;
  for (int ring = 1; ring <= rings; ++ring) {
    const int count = freedom.turns() ? 3 : 6 * ring;
    for (int i = 0; i < count; ++i) {
      shifts.push_back(turned({radius * ring / 5, 0}, 2 * pi * i / count));
    }
  }
  return shifts;
}

}  // namespace

std::vector<Fit> sweep_starts(const Pair& pair, const Freedom& freedom, std::size_t least,
                              std::size_t most) {
  std::vector<Fit> valleys;
  for (const bool mirrored : freedom.handedness()) {
    add_valleys((pair.hulls ? sweep_hulls : sweep_outlines)(pair, freedom, mirrored),
                freedom.turns_freely(), valleys);
  }
  std::ranges::stable_sort(valleys, {}, &Fit::score);
  for (Fit& valley : valleys) {
    const double unit =
        pair.hulls ? pair.size() : pair.fixed.field().extent() / std::numbers::sqrt2;
    valley.score = unit * std::sqrt(valley.score / valley.placement.scale);
  }
  const double limit =
      std::hypot(near_tie_ratio * valleys[0].score,
                 near_tie_resolution * pair.size() / std::sqrt(valleys[0].placement.scale));
  const auto near_ties = static_cast<std::size_t>(
      std::ranges::count_if(valleys, [&](const Fit& fit) { return fit.score <= limit; }));
  valleys.resize(std::min(valleys.size(), std::clamp(near_ties, least, most)));
  for (Fit& valley : pair.hulls ? valleys : std::span<Fit>()) {
    valley.placement =
        valley.placement.pinned(pair.moving.support().centre(), pair.fixed.support().centre());
  }
  return valleys;
}

std::vector<Fit> fine_sweep(const Pair& pair, const Probes& probes, const Placement& like,
                            double ceiling, Point pivot) {
  constexpr int count = 720;
  constexpr double step = 2 * pi / count;
  std::vector<SegmentId> hints(probes.moving.size() + probes.fixed.size());
  std::vector<double> squares(hints.size());
  const auto score_at = [&](const Placement& placement) {
    std::size_t i = 0;
    const auto measure = [&](const Path& points, const Pose& pose, const Contour& to, double unit) {
      for (const Point point : points) {
        const Nearest nearest = to.index().nearest(pose * point, hints[i]);
        hints[i] = nearest.segment;
        squares[i++] = unit * unit * nearest.squared_distance;
      }
    };
    const Pose pose = placement.pose();
    measure(probes.moving, pose, pair.fixed, 1);
    measure(probes.fixed, pose.inverse(), pair.moving, like.scale);
    const auto end = squares.end() - static_cast<std::ptrdiff_t>(probes.outliers);
    std::ranges::nth_element(squares, end);
    return std::sqrt(std::accumulate(squares.begin(), end, 0.0) /
                     static_cast<double>(end - squares.begin()));
  };

  // No probe moves faster than this a step, so a high score rules out the next few turns.
  const double speed = step * (std::max(pair.arm(like), pair.size()) + norm(pivot));
  std::vector<Fit> sweep(count);
  double known_above = 0;
  for (int turn = 0; turn < count; ++turn, known_above -= speed) {
    if (known_above < ceiling) {
      const Placement placement =
          Placement{turn * step, {}, like.scale, like.mirrored}.pinned(pivot, pivot);
      sweep[turn] = {placement, known_above = score_at(placement)};
    }
  }
  std::vector<Fit> valleys;
  add_valleys(sweep, true, valleys);
  std::erase_if(valleys, [&](const Fit& valley) { return valley.score >= ceiling; });
  std::ranges::stable_sort(valleys, {}, &Fit::score);
  return valleys;
}

Placement hull_start(const Pair& pair, const Freedom& freedom) {
  const Pair hulls{pair.moving, pair.fixed, Metric::cmmr, true, pair.kernel};
  const Placement start = sweep_starts(hulls, freedom, 1, 1)[0].placement;
  return polish(hull_cost(hulls), start, freedom, pair.arm(start)).placement;
}

std::vector<Placement> spread_starts(const Pair& pair, const Freedom& freedom) {
  const int angle_count = pair.hulls ? 36 : 18;
  const std::vector<Point> shifts =
      spread_shifts(pair, freedom, std::max(pair.moving.radius(), pair.fixed.radius()));
  std::vector<Placement> starts;
  for (const bool mirrored : freedom.handedness()) {
    const Placement centre = centred(pair, freedom, mirrored);
    for (const double angle : even_angles(freedom, angle_count)) {
      for (const Point shift : shifts) {
        // The shifts turn against the shape, so that neighbouring angles try different ones.
        starts.push_back(
            {angle, freedom.line ? shift : turned(shift, -2 * angle), centre.scale, mirrored});
      }
    }
  }
  return starts;
}

}  // namespace contourmatch::detail
