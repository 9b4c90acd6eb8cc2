// The parts that a certificate and a refinement rest on, each against its plain twin.
#include "catch.hpp"

#include "certify/hausdorff_bound.hpp"
#include "certify/period.hpp"
#include "certify/squares_bound.hpp"
#include "convex/kernel.hpp"
#include "propose/starts.hpp"
#include "refine/costs.hpp"
#include "refine/residual_peaks.hpp"
#include "refine/solvers.hpp"
#include "shapes.hpp"
#include "support/fixed_size_targets.hpp"

// After the choice of targets above.
#include <hwy/targets.h>

namespace contourmatch::test {
namespace {

using namespace detail;

/// Rings, chains, points, slivers and hulls, by turns.
Shape varied_shape(cv::RNG& random, int kind, bool convex) {
  const Shape ring = star(random, 6 + kind % 9);
  const Path& vertices = ring.polygons[0].rings[0];
  if (convex) {
    return Shape::from_ring(ConvexPolygon(ring).vertices());
  }
  const std::array kinds{ring, Shape::from_chain(vertices), Shape::from_points(vertices),
                         Pose{.yy = 1e-7} * ring, synthetic::bracket(90)};
  return kinds[kind % kinds.size()];
}

Placement any_placement(cv::RNG& random, double reach) {
  return {uniform(random, -pi, pi),
          {uniform(random, -reach, reach), uniform(random, -reach, reach)},
          1,
          random.uniform(0, 2) == 1};
}

/// A box of any proportions that holds `inside`, often on its border.
PoseBox box_round(const Placement& inside, cv::RNG& random) {
  const auto half = [&] { return std::exp(uniform(random, -4, 4)); };
  const auto share = [&] { return std::clamp(uniform(random, -2, 2), -1.0, 1.0); };
  PoseBox box{inside, half() / 50, {Point{half(), 0}, Point{0, half()}}};
  box.centre.angle += share() * box.half_turn;
  box.centre.shift += share() * box.half_sides[0] + share() * box.half_sides[1];
  return box;
}

TEST_CASE("No placement in a box scores under the Hausdorff bound") {
  cv::RNG random(1);
  int useful = 0;
  for (int trial = 0; trial < 30; ++trial) {
    const bool hulls = trial % 3 == 0;
    const Contour moving(varied_shape(random, trial, hulls));
    const Contour fixed(varied_shape(random, trial / 2, hulls));
    const Pair pair{moving, fixed, Metric::hausdorff, hulls};
    HausdorffBound bound(pair);
    double excess = -infinity;
    for (int i = 0; i < 60; ++i) {
      const Placement placement = any_placement(random, 80);
      const double value = value_at(pair, placement);
      const double lower = bound.estimate(box_round(placement, random), 2 * value, 3 * value).lower;
      excess = std::max(excess, lower - value);
      useful += lower > value / 2 ? 1 : 0;
    }
    CAPTURE(trial);
    CHECK(excess <= 1e-9);
  }
  CHECK(useful > 900);
}

TEST_CASE("No local minimum in a box scores under the bound on sums of squares") {
  cv::RNG random(2);
  int useful = 0;
  for (int trial = 0; trial < 24; ++trial) {
    const bool hulls = trial % 3 == 0;
    const Contour moving(varied_shape(random, trial, hulls));
    const Contour fixed(varied_shape(random, trial / 2, hulls));
    const Pair pair{moving, fixed, trial % 2 == 0 ? Metric::rms : Metric::cmmr, hulls};
    const Cost cost = icp_cost(pair, 2000, {});
    const Placement rough =
        levenberg_marquardt(cost, any_placement(random, 30), {}, 100, {30, 1e-4}).placement;
    const Placement minimum = polish(cost, rough, {}, 100).placement;
    const double value = length_of(pair, value_at(pair, minimum));
    SquaresBound bound(pair);
    double excess = -infinity;
    for (int i = 0; i < 60; ++i) {
      const double lower = bound.estimate(box_round(minimum, random), 0.999 * value, value).lower;
      excess = std::max(excess, lower - value);
      useful += lower > value / 2 ? 1 : 0;
    }
    CAPTURE(trial, value);
    CHECK(excess <= 1e-4 * value);  // The minimum is stationary only to the solver's tolerance.
  }
  CHECK(useful > 200);
}

TEST_CASE("Repeated points weigh once in the bound on sums of squares") {
  Path points(10);
  points.insert(points.end(), {{12, 0}, {0, 6}});
  const Contour outline(Shape::from_points(points));
  CHECK(outline.origin() == Point{4, 2});
  // The box holds the identity, which scores 0.
  CHECK(SquaresBound({outline, outline}).estimate({{.angle = 0.2}, 0.2}, 0.99, 1).lower == 0);
}

TEST_CASE("A hull encloses the points under a nearly flat corner, and none beyond a sharp one") {
  const Contour hull(Shape::from_ring({{-1, 0}, {0, -1e-12}, {9, 0}, {-1, 2}}), {});
  const auto encloses = [&](Point p) { return hull.encloses(p, hull.index().nearest(p)); };
  CHECK(encloses({0, 0.5}));
  CHECK_FALSE(encloses({0, -0.5}));
  CHECK_FALSE(encloses({10, 1}));
  CHECK_FALSE(encloses({10, -1}));
}

TEST_CASE("The lattices never overstate a mean square, and lose only to second order") {
  cv::RNG random(3);
  for (int trial = 0; trial < 30; ++trial) {
    const bool filled = trial % 3 == 0;
    const bool by_vertex = trial % 2 == 0;
    const Contour from(varied_shape(random, trial, false));
    const Contour to(varied_shape(random, trial / 2, filled));
    const double spacing = std::exp(uniform(random, 0, 3));
    const Masses masses = spread_on_lattice(from, by_vertex, spacing);
    DistanceTable table(to, filled, spacing, 150);
    double excess = -infinity;
    double loss = 0;
    for (int i = 0; i < 20; ++i) {
      const bool is_near = i < 15;  // Else it leaves the table.
      const Pose pose = any_placement(random, is_near ? 20 : 1e4).pose();
      const double exact = by_vertex ? sum_of_squares(from.index(), pose, to.index(), filled) /
                                           static_cast<double>(from.vertex_count())
                                     : mean_square(from.index(), pose, to.index(), filled);
      double least = infinity;
      for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        const double lower = table.mean_square(masses, pose, infinity);
        excess = std::max(excess, lower - exact);
        least = std::min(least, lower);
      }
      hwy::SetSupportedTargetsForTest(0);
      loss += is_near ? (exact - least) / 15 : 0;
    }
    CAPTURE(trial, spacing);
    CHECK(excess <= 0);
    CHECK(loss < 4 * spacing * spacing + 4);
  }
}

TEST_CASE("A turn by a period changes no metric by more than its error") {
  cv::RNG random(4);
  Shape circle = disc(80, 48);
  for (Point& vertex : circle.polygons[0].rings[0]) {
    vertex += {uniform(random, -0.01, 0.01), uniform(random, -0.01, 0.01)};
  }
  const Contour moving(circle);
  const Contour fixed(star(random, 9));
  for (const Metric metric : {Metric::rms, Metric::cmmr, Metric::hausdorff}) {
    const Pair pair{moving, fixed, metric};
    Placement placement = any_placement(random, 30);
    const double score = length_of(pair, value_at(pair, placement));
    const Period period = period_of(moving, score).value();
    CHECK(period.error < 0.2);
    double lowest = infinity;
    for (int turn = 1; turn < 48; ++turn) {
      placement.angle += period.angle;
      lowest = std::min(lowest, length_of(pair, value_at(pair, placement)));
    }
    CHECK(lowest >= score - period.error);
  }
}

/// A step along one unknown of a Gradient.
Placement nudged(Placement placement, std::size_t unknown, double step) {
  placement.angle += unknown == 0 ? step : 0;
  placement.shift += {unknown == 1 ? step : 0, unknown == 2 ? step : 0};
  placement.scale *= unknown == 3 ? std::exp(step) : 1;
  return placement;
}

template <typename Value>
void check_gradient(Value value, const Gradient& gradient, const Placement& at) {
  for (std::size_t unknown = 0; unknown < 4; ++unknown) {
    constexpr double step = 1e-6;
    const double slope =
        (value(nudged(at, unknown, step)) - value(nudged(at, unknown, -step))) / (2 * step);
    CAPTURE(unknown);
    CHECK_THAT(gradient[unknown], WithinRel(slope, 1e-4) || WithinAbs(slope, 1e-4));
  }
}

TEST_CASE("Every analytic gradient agrees with finite differences") {
  cv::RNG random(5);
  for (int trial = 0; trial < 6; ++trial) {
    const Contour moving(star(random, 9));
    const Contour fixed(star(random, 12));
    Placement at = any_placement(random, 20);
    at.scale = uniform(random, 0.7, 1.4);
    const Pair pair{moving, fixed};
    const std::vector<Sample> samples = sample_with_normals(moving.index(), 100);
    for (const Cost& cost :
         {hull_cost(pair), icp_cost(pair, 100, {}), icp_cost(pair, 100, {.exponent = 16}),
          icp_cost({moving, fixed, Metric::cmmr}, 100, {}),
          robust_icp_cost(samples, moving, fixed, false, 10)}) {
      check_gradient([&](const Placement& p) { return cost(p).value; }, cost(at).gradient, at);
    }
    const auto squares = [](const ConvexPolygon& from, const Pose& pose, const ConvexPolygon& to) {
      double sum = 0;
      for (const Point corner : from.vertices()) {
        sum += std::pow(distance_to(to, pose * corner), 2);
      }
      return sum;
    };
    const ConvexPolygon& hull = moving.hull();
    const ConvexPolygon& other = fixed.hull();
    const double both = squares(hull, at.pose(), other) / at.scale +
                        squares(other, at.pose().inverse(), hull) * at.scale;
    const auto corners = static_cast<double>(hull.vertices().size() + other.vertices().size());
    CHECK_THAT(hull_cost(pair)(at).value, WithinRel(both / corners, 1e-10));

    const Pair minimax_pair{moving, fixed, Metric::hausdorff};
    check_gradient([&](const Placement& p) { return value_at(minimax_pair, p); },
                   residual_peaks(minimax_pair, at, 0).front().gradient, at);
  }
}

TEST_CASE("The distance fields agree with the outlines to their resolution") {
  cv::RNG random(6);
  for (int trial = 0; trial < 20; ++trial) {
    const Contour moving(synthetic::blob(100, random));
    const Contour fixed(synthetic::blob(130, random));
    const Pair pair{moving, fixed};
    Placement at = any_placement(random, 15);
    at.scale = uniform(random, 1, 1.4);
    const Quadratic rough = field_cost(pair, {})(at);
    const Quadratic exact = icp_cost(pair, 512, {})(at);
    CAPTURE(trial);
    CHECK_THAT(std::sqrt(rough.value), WithinAbs(std::sqrt(exact.value), 1.5));
    for (std::size_t unknown = 0; unknown < 4; ++unknown) {
      const double typical = std::sqrt(exact.value * exact.hessian[unknown][unknown]);
      CHECK_THAT(rough.gradient[unknown], WithinAbs(exact.gradient[unknown], 0.2 * typical));
    }
    const Fit valley = sweep_starts(pair, {.mirror = true}, 1, 1).front();
    CHECK_THAT(valley.score, WithinAbs(value_at(pair, valley.placement), 2.5));
  }
}

}  // namespace
}  // namespace contourmatch::test
