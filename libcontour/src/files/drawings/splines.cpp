#include "files/drawings/splines.hpp"

#include <algorithm>

namespace contourmatch::detail {
namespace {

constexpr int highest_degree = 25;  // That of Open CASCADE; AutoCAD ends at 11.

struct Weighted {
  Point point;  ///< Times the weight.
  double weight = 1;
};

/// De Boor's algorithm, on the 2p knots and p + 1 control points of one span.
Point de_boor(const std::vector<double>& knots, std::vector<Weighted> points, double share) {
  const std::size_t degree = points.size() - 1;
  const double at = std::lerp(knots[degree - 1], knots[degree], share);
  for (std::size_t round = 1; round <= degree; ++round) {
    for (std::size_t i = degree; i >= round; --i) {
      const double blend = (at - knots[i - 1]) / (knots[i + degree - round] - knots[i - 1]);
      points[i] = {(1 - blend) * points[i - 1].point + blend * points[i].point,
                   std::lerp(points[i - 1].weight, points[i].weight, blend)};
    }
  }
  return points[degree].point / points[degree].weight;
}

/// The derivative at each point, from the tridiagonal system for a continuous curvature.
Path spline_slopes(const Path& points, Point start_tangent, Point end_tangent) {
  const std::size_t last = points.size() - 1;
  std::vector<double> uppers(last + 1);
  Path slopes(last + 1);
  for (std::size_t i = 0; i <= last; ++i) {
    const Point before = i > 0 ? points[i] - points[i - 1] : Point{};
    const Point after = i < last ? points[i + 1] - points[i] : Point{};
    if (const Point given = i == 0      ? start_tangent
                            : i == last ? end_tangent
                                        : Point{};
        given != Point{}) {
      slopes[i] = given / norm(given);
      continue;
    }
    const double lower = i > 0 ? 1 / norm(before) : 0;
    const double upper = i < last ? 1 / norm(after) : 0;
    const double pivot = 2 * (lower + upper) - (i > 0 ? lower * uppers[i - 1] : 0);
    uppers[i] = upper / pivot;
    slopes[i] = (3 * (lower * lower * before + upper * upper * after) -
                 (i > 0 ? lower * slopes[i - 1] : Point{})) /
                pivot;
  }
  for (std::size_t i = last; i-- > 0;) {
    slopes[i] = slopes[i] - uppers[i] * slopes[i + 1];
  }
  return slopes;
}

}  // namespace

std::optional<std::vector<Curve>> nurbs_spans(int degree, const std::vector<double>& knots,
                                              const Path& controls,
                                              const std::vector<double>& weights) {
  const auto count = std::ssize(controls);
  if (degree < 1 || degree > highest_degree || count <= degree ||
      std::ssize(knots) != count + degree + 1 || !std::ranges::is_sorted(knots) ||
      (!weights.empty() && (std::ssize(weights) != count || std::ranges::min(weights) <= 0))) {
    return std::nullopt;
  }
  std::vector<Curve> spans;
  for (std::ptrdiff_t span = degree; span < count; ++span) {
    if (knots[span] < knots[span + 1]) {
      std::vector<Weighted> points;
      for (std::ptrdiff_t i = span - degree; i <= span; ++i) {
        const double weight = weights.empty() ? 1 : weights[i];
        points.push_back({weight * controls[i], weight});
      }
      const std::vector<double> own(knots.begin() + span - degree + 1,
                                    knots.begin() + span + degree + 1);
      spans.push_back({[own, points](double share) { return de_boor(own, points, share); },
                       degree == 1 ? 1 : degree + 1});
    }
  }
  return spans;
}

Curve cubic_bezier(Point start, Point first, Point second, Point end) {
  return {[=](double t) {
            const double s = 1 - t;
            return s * s * s * start + 3 * s * s * t * first + 3 * s * t * t * second +
                   t * t * t * end;
          },
          4};
}

std::vector<Curve> interpolating_spans(Path points, bool is_closed, Point start_tangent,
                                       Point end_tangent) {
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (is_closed && points.size() > 1 && points.front() == points.back()) {
    points.pop_back();
  }
  const std::size_t count = points.size();
  if (count < 2) {
    return {};
  }
  // An end's pull halves from each point to the next, at least, so a ring is an open spline that
  // runs on.
  const std::size_t lead = is_closed ? 32 : 0;
  Path run;
  for (std::size_t i = 0; i < count + 2 * lead; ++i) {
    run.push_back(points[(i + lead * (count - 1)) % count]);
  }
  const Path slopes = spline_slopes(run, start_tangent, end_tangent);
  std::vector<Curve> spans;
  for (std::size_t i = lead; i < lead + count - (is_closed ? 0 : 1); ++i) {
    const double third = norm(run[i + 1] - run[i]) / 3;
    spans.push_back(cubic_bezier(run[i], run[i] + third * slopes[i],
                                 run[i + 1] - third * slopes[i + 1], run[i + 1]));
  }
  return spans;
}

}  // namespace contourmatch::detail
