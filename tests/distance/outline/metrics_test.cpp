// Each metric against known values, brute force, and samples that bracket the true value.
#include "catch.hpp"

#include "distance/outline/oracle.hpp"

using namespace contourmatch;
using namespace contourmatch::testing;

namespace {

constexpr double rounding = 1e-11;

double value(const Shape& a, const Shape& b, Metric metric, bool filled = false) {
  return distance(a, b, {.metric = metric, .filled = filled}).value;
}

double a_to_b(const Shape& a, const Shape& b, Metric metric, bool filled = false) {
  return distance(a, b, {.metric = metric, .filled = filled}).a_to_b;
}

double sampled_percentile(const std::vector<Sample>& samples, double share) {
  for (const Sample& each : samples) {
    share -= each.weight;
    if (share <= 0) {
      return each.distance;
    }
  }
  return samples.back().distance;
}

/// The greatest distance to the filled `to`, on a grid over the polygons of `from`.
double farthest_on_grid(const Shape& from, const Shape& to, double step) {
  double farthest = 0;
  const int half = static_cast<int>(13 / step);
  for (int row = -half; row <= half; ++row) {
    for (int column = -half; column <= half; ++column) {
      const Point point{column * step + 1e-3, row * step + 2e-3};
      if (inside(from, point)) {
        farthest = std::max(farthest, to_shape(point, to, true));
      }
    }
  }
  return farthest;
}

Shape frame_round(Path hole) {
  return {.polygons = {{{rectangle({-20, -20}, {20, 20}), std::move(hole)}}}};
}

}  // namespace

TEST_CASE("the farthest point may lie inside an edge") {
  const Shape line = Shape::from_chain({{0, 0}, {8, 0}});
  const Shape gate = Shape::from_chain({{0, 0}, {0, 9}, {8, 9}, {8, 0}});
  CHECK(a_to_b(line, gate, Metric::hausdorff) == 4);
  CHECK(a_to_b(line, gate, Metric::cmmr) == 0);
  CHECK_THAT(a_to_b(line, gate, Metric::mean), WithinAbs(2, rounding));
  CHECK_THAT(a_to_b(line, gate, Metric::rms), WithinAbs(4 / std::sqrt(3.0), rounding));
  CHECK_THAT(a_to_b(line, gate, Metric::hd95), WithinAbs(3.8, rounding));
}

TEST_CASE("the mean distance from an edge to a point has its closed form") {
  const Shape point = Shape::from_points({{0, 1}});
  const double expected = (std::sqrt(2.0) + std::asinh(1.0)) / 2;
  Path fine;
  for (int i = 0; i <= 1000; ++i) {
    fine.push_back({i / 1000.0, 0});
  }
  for (const Path& chain : {Path{{0, 0}, {1, 0}}, fine}) {
    CHECK_THAT(a_to_b(Shape::from_chain(chain), point, Metric::mean),
               WithinAbs(expected, rounding));
  }
}

TEST_CASE("the metrics of an outline lie in the bracket that sampling gives") {
  constexpr double step = 0.02;
  RandomShapes random(11);
  for (int trial = 0; trial < 120; ++trial) {
    const Shape a = random.outline();
    const Shape b = trial % 8 == 0 ? Shape::from_points(random.scribble(30)) : random.outline();
    const bool filled = trial % 2 == 1;
    const std::vector<Sample> samples = sample(a, b, step, filled);
    double mean = 0;
    double mean_square = 0;
    for (const Sample& each : samples) {
      mean += each.weight * each.distance;
      mean_square += each.weight * each.distance * each.distance;
    }
    INFO("trial " << trial);
    CHECK_THAT(a_to_b(a, b, Metric::mean, filled), WithinAbs(mean, step * step));
    CHECK_THAT(std::pow(a_to_b(a, b, Metric::rms, filled), 2),
               WithinAbs(mean_square, 4 * step * step));
    const double hd95 = a_to_b(a, b, Metric::hd95, filled);
    CHECK(hd95 >= sampled_percentile(samples, 0.95 - 1e-9) - step / 2 - rounding);
    CHECK(hd95 <= sampled_percentile(samples, 0.95 + 1e-9) + step / 2 + rounding);
    if (!filled) {
      CHECK_THAT(a_to_b(a, b, Metric::hausdorff) - samples.back().distance,
                 WithinAbs(step / 4, step / 4 + rounding));
      CHECK_THAT(samples.front().distance - value(a, b, Metric::min),
                 WithinAbs(step / 4, step / 4 + rounding));
    }
  }
}

TEST_CASE("the vertex metrics equal brute force") {
  RandomShapes random(12);
  for (int trial = 0; trial < 300; ++trial) {
    const Shape a = trial % 2 == 0 ? Shape::from_ring(random.star(random.whole(3, 90), 2, 9))
                                   : Shape{{}, {random.scribble(20)}, random.scribble(3)};
    const Shape b = random.any();
    const bool filled = trial % 3 == 0;
    double sum = 0;
    double least = std::numeric_limits<double>::infinity();
    detail::for_each_vertex(a, [&](Point vertex) {
      sum += std::pow(to_shape(vertex, b, filled), 2);
      detail::for_each_vertex(b, [&](Point to) { least = std::min(least, norm(to - vertex)); });
    });
    INFO("trial " << trial);
    REQUIRE_THAT(a_to_b(a, b, Metric::cmmr, filled), WithinAbs(sum, 100 * rounding));
    REQUIRE(value(a, b, Metric::min_vertex) == least);
  }
}

TEST_CASE("witnesses lie on their shapes, as far apart as the value") {
  RandomShapes random(13);
  for (int trial = 0; trial < 600; ++trial) {
    const Shape a = random.any();
    const Shape b = Pose::from_degrees(0, {trial % 5 == 0 ? 20.0 : 0, 0}) * random.any();
    const Metric metric = std::array{Metric::hausdorff, Metric::min, Metric::min_vertex}[trial % 3];
    const bool filled = trial % 2 == 0 && metric != Metric::min_vertex;
    const Distance result = distance(a, b, {.metric = metric, .filled = filled});
    const auto [on_a, on_b] = result.witness.value_or(std::array{Point{99, 99}, Point{}});
    const double reached = metric == Metric::hausdorff
                               ? std::max(to_shape(on_a, b, filled), to_shape(on_b, a, filled))
                               : result.value;
    INFO("trial " << trial);
    REQUIRE(std::max({to_shape(on_a, a, filled), to_shape(on_b, b, filled),
                      std::abs(norm(on_a - on_b) - result.value),
                      std::abs(reached - result.value)}) < rounding);
  }
}

TEST_CASE("between regions, the farthest point may lie in the interior") {
  const Shape plate = Shape::from_ring(rectangle({-9, -9}, {9, 9}));
  const auto farthest = [&](const Shape& to) { return a_to_b(plate, to, Metric::hausdorff, true); };
  CHECK_THAT(farthest(frame_round({{0, 0}, {4, 0}, {0, 3}})), WithinAbs(1, rounding));
  CHECK_THAT(farthest(frame_round(rectangle({-7, 1}, {8, 2}))), WithinAbs(0.5, rounding));
  CHECK_THAT(farthest(frame_round(circle(5, 1000, {1, 2}))),
             WithinAbs(5 * std::cos(std::numbers::pi / 1000), rounding));
  CHECK_THAT(farthest(Shape::from_points(rectangle({-9, -8}, {9, 10}))),
             WithinAbs(9 * std::numbers::sqrt2, rounding));
  CHECK_THAT(farthest(Shape::from_chain({{-9, -9}, {9, -9}, {9, 9}, {-9, 9}, {-9, -9}})),
             WithinAbs(9, rounding));
}

TEST_CASE("a ridge that runs just outside the region does not count, and ends the search") {
  const Pose slant = Pose::from_degrees(31);
  const Shape channel = slant * frame_round(rectangle({-15, -1}, {15, 1}));
  for (const double short_of : {0.0, 1e-10, 1e-7, 0.1}) {
    const Shape plate = slant * Shape::from_ring(rectangle({-9, -5}, {9, -short_of}));
    CHECK_THAT(a_to_b(plate, channel, Metric::hausdorff, true), WithinAbs(1 - short_of, rounding));
  }
}

TEST_CASE("among thousands of long slots, the widest holds the farthest point") {
  constexpr int slots = 2000;
  constexpr double pitch = 1e-3;
  Shape grille = Shape::from_ring(rectangle({-20, -20}, {20, 20}));
  for (int i = 0; i < slots; ++i) {
    const double width = (i == 1234 ? 0.6 : 0.5) * pitch;
    grille.polygons[0].rings.push_back(rectangle({-9, i * pitch}, {9, i * pitch + width}));
  }
  const Pose slant = Pose::from_degrees(31);
  const Shape plate = Shape::from_ring(rectangle({-10, -10}, {10, 10}));
  CHECK_THAT(a_to_b(slant * plate, slant * grille, Metric::hausdorff, true),
             WithinAbs(0.3 * pitch, rounding));
}

TEST_CASE("the distance between regions lies in the bracket that a grid gives") {
  constexpr double step = 0.25;
  RandomShapes random(14);
  for (int trial = 0; trial < 200; ++trial) {
    const Shape a = random.outline();
    Shape b = random.any();
    if (trial % 2 == 0) {
      b.polygons.push_back(frame_round(random.star(random.whole(3, 30), 4, 9)).polygons[0]);
    }
    const double sampled =
        std::max(farthest_on_grid(a, b, step), sample(a, b, step, true).back().distance);
    const double found = a_to_b(a, b, Metric::hausdorff, true);
    INFO("trial " << trial);
    REQUIRE(found >= sampled - rounding);
    REQUIRE(found <= sampled + 1.25 * step);
  }
}

TEST_CASE("separate polygons unite, and rings of one polygon fill even-odd") {
  const Path left = rectangle({0, 0}, {6, 4});
  const Path right = rectangle({4, 0}, {10, 4});
  const Shape whole = Shape::from_ring(rectangle({0, 0}, {10, 4}));
  CHECK(value(whole, {.polygons = {{{left}}, {{right}}}}, Metric::hausdorff, true) == 0);
  CHECK_THAT(value(whole, {.polygons = {{{left, right}}}}, Metric::hausdorff, true),
             WithinAbs(1, rounding));

  const Shape stacked{.polygons = std::vector<Polygon>(100, whole.polygons[0])};
  CHECK(value(whole, stacked, Metric::hausdorff, true) == 0);
}

TEST_CASE("the least distance is 0 from a region to what it holds, but not between the outlines") {
  const Shape outer = Shape::from_ring(rectangle({0, 0}, {10, 10}));
  const Shape inner = Shape::from_chain({{4, 4}, {5, 7}});
  CHECK(value(outer, inner, Metric::min) == 3);
  CHECK(value(outer, inner, Metric::min, true) == 0);
  CHECK(value(inner, outer, Metric::min, true) == 0);
}

TEST_CASE("lone points weigh the same, count once, and do not mix with lengths") {
  const Shape origin = Shape::from_points({{0, 0}});
  Shape row;
  for (int i = 1; i <= 20; ++i) {
    row.points.insert(row.points.end(), i % 3 + 1, {1.0 * i, 0});
  }
  CHECK_THAT(a_to_b(row, origin, Metric::mean), WithinAbs(10.5, rounding));
  CHECK_THAT(a_to_b(row, origin, Metric::hd95), WithinAbs(19, rounding));
  CHECK(a_to_b(row, origin, Metric::cmmr) == 2870);
  CHECK(value(Shape::from_ring({{3, 4}, {3, 4}}), origin, Metric::rms) == 5);

  row.chains.push_back({{0, 0}, {1, 1}});
  CHECK(value(row, origin, Metric::hausdorff) == 20);
  for (const Metric metric : {Metric::rms, Metric::mean, Metric::hd95}) {
    CHECK_THROWS_WITH(value(origin, row, metric),
                      ContainsSubstring("second shape mixes lone points"));
  }
}

TEST_CASE("hulls report their overlap") {
  const Shape notched = Shape::from_ring({{0, 0}, {2, 0}, {1, 1}, {2, 2}, {0, 2}});
  const Distance result =
      distance(notched, Pose::from_degrees(0, {1, 0}) * notched, {.hull = true});
  CHECK(result.value == 1);
  CHECK(result.overlap_area == 2);
  CHECK(result.iou == 1.0 / 3);
  const Shape stick = Shape::from_chain({{0, 0}, {1, 1}});
  CHECK(distance(stick, stick, {.hull = true}).iou == 1);
  CHECK(distance(stick, notched, {.hull = true}).iou == 0);
  CHECK_FALSE(distance(notched, notched).iou);
}

TEST_CASE("bad shapes and meaningless options are refused") {
  const Shape good = Shape::from_ring(circle(1, 5));
  const double nan = std::numeric_limits<double>::quiet_NaN();
  CHECK_THROWS_AS(distance({}, good), InputError);
  CHECK_THROWS_AS(distance(good, Shape::from_ring({})), InputError);
  CHECK_THROWS_AS(distance(good, Shape::from_points({{nan, 0}})), InputError);
  CHECK_THROWS_AS(Target(Shape::from_points({{0, 1e151}})), InputError);
  CHECK_THROWS_AS(Target(good).nearest({nan, 0}), InputError);
  CHECK_THROWS_AS(Target(good).contains({nan, 0}), InputError);
  CHECK_THROWS_AS(distance(good, good, {.kernel = Kernel::pieces}), OptionError);
  CHECK_THROWS_AS(
      distance(good, good, {.metric = Metric::rms, .hull = true, .kernel = Kernel::quadratic}),
      OptionError);
  CHECK_THROWS_AS(value(good, good, Metric::min_vertex, true), OptionError);
  CHECK_THROWS_AS(distance(good, good, {.threads = -1}), OptionError);
  CHECK_THROWS_AS(within(good, good, -1), OptionError);
  CHECK_THROWS_AS(within(good, good, nan), OptionError);
}
