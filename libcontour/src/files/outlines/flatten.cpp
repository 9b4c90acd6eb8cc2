#include "files/outlines/flatten.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace contourmatch::detail {
namespace {

struct Knot {
  double parameter;
  Point point;
};

void bisect(const Curve& curve, Knot from, Knot to, double tolerance, int halvings,
            const std::function<void(Point)>& visit) {
  const Point chord = to.point - from.point;
  const auto strays = [&](double share) {
    const Point offset = curve.at(std::lerp(from.parameter, to.parameter, share)) - from.point;
    const double along =
        chord == Point{} ? 0 : std::clamp(dot(offset, chord) / squared_norm(chord), 0.0, 1.0);
    return squared_norm(offset - along * chord) > tolerance * tolerance;
  };
  if (halvings > 0 && (strays(0.5) || strays(0.25) || strays(0.75))) {
    const double parameter = std::midpoint(from.parameter, to.parameter);
    const Knot middle{parameter, curve.at(parameter)};
    bisect(curve, from, middle, tolerance, halvings - 1, visit);
    visit(middle.point);
    bisect(curve, middle, to, tolerance, halvings - 1, visit);
  }
}

}  // namespace

Curve elliptic_arc(Point centre, Point first, Point second, double start, double sweep) {
  constexpr double spans_per_turn = 32;  // The least of circles is then short by 0.2%.
  const double turns = std::abs(sweep) / (2 * std::numbers::pi);
  return {[=](double share) {
            const double angle = start + share * sweep;
            return centre + std::cos(angle) * first + std::sin(angle) * second;
          },
          turns > 0 ? static_cast<int>(std::ceil(spans_per_turn * std::min(turns, 1.0))) : 1};
}

void flatten(const Curve& curve, double tolerance, const std::function<void(Point)>& visit) {
  constexpr int most_halvings = 10;  // Each quarters the error, which leaves a millionth of it.
  Knot from{0, curve.at(0)};
  for (int span = 1; span <= curve.spans; ++span) {
    const double parameter = static_cast<double>(span) / curve.spans;
    const Knot to{parameter, curve.at(parameter)};
    bisect(curve, from, to, tolerance, most_halvings, visit);
    if (span < curve.spans) {
      visit(to.point);
    }
    from = to;
  }
}

}  // namespace contourmatch::detail
