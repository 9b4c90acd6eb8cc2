// What must hold for every metric, whatever the shapes.
#include "catch.hpp"

#include "contourmatch/convex_polygon.hpp"
#include "distance/outline/oracle.hpp"

using namespace contourmatch;
using namespace contourmatch::testing;

namespace {

constexpr double moved_rounding = 1e-10;

/// Calls check(a, b, options) on random pairs, for each metric, filled and not.
template <typename Check>
void for_random_cases(unsigned seed, int pairs, Check check) {
  RandomShapes random(seed);
  for (int pair = 0; pair < pairs; ++pair) {
    const Shape a = random.outline();
    const Shape b = pair % 8 == 0 ? Shape::from_points(random.scribble(20)) : random.outline();
    for (const Metric metric : all_metrics) {
      INFO("pair " << pair << ", metric " << static_cast<int>(metric));
      const bool filled = pair % 2 == 1 && metric != Metric::min_vertex;
      check(a, b, DistanceOptions{.metric = metric, .filled = filled});
    }
  }
}

double difference(const Distance& a, const Distance& b) {
  return std::max({std::abs(a.value - b.value), std::abs(a.a_to_b - b.a_to_b),
                   std::abs(a.b_to_a - b.b_to_a)}) /
         std::max(1.0, a.value);
}

/// Reverses each path, starts each ring elsewhere, and repeats vertices.
Shape retraced(Shape shape) {
  detail::for_each_path(shape, [](Path& path, bool closed) {
    std::ranges::reverse(path);
    if (closed) {
      std::rotate(path.begin(), path.begin() + std::ssize(path) / 2, path.end());
      path.push_back(path.front());
    }
    path.insert(path.begin(), path.front());
  });
  std::ranges::reverse(shape.polygons);
  return shape;
}

Shape subdivided(Shape shape) {
  detail::for_each_path(shape, [](Path& path, bool closed) {
    Path finer{path.front()};
    detail::for_each_edge(path, closed, [&](Point start, Point end) {
      finer.insert(finer.end(), {start + 0.25 * (end - start), start + 0.3 * (end - start), end});
    });
    path = finer;
  });
  return shape;
}

}  // namespace

TEST_CASE("swapping the shapes swaps the directed values") {
  for_random_cases(21, 100, [](const Shape& a, const Shape& b, const DistanceOptions& options) {
    const Distance back = distance(b, a, options);
    REQUIRE(difference(distance(a, b, options), {back.value, back.b_to_a, back.a_to_b}) <
            moved_rounding);
  });
}

TEST_CASE("a shape lies at exactly 0 from itself") {
  for_random_cases(22, 60, [](const Shape& a, const Shape&, const DistanceOptions& options) {
    REQUIRE(distance(a, retraced(a), options).value == 0);
  });
}

TEST_CASE("the Hausdorff distance obeys the triangle inequality") {
  RandomShapes random(23);
  for (int trial = 0; trial < 400; ++trial) {
    const Shape a = random.any();
    const Shape b = trial % 3 == 0 ? Pose::from_degrees(1, random.point(0.1)) * a : random.any();
    const Shape c = random.any();
    const DistanceOptions options{.filled = trial % 2 == 0};
    REQUIRE(distance(a, c, options).value <=
            distance(a, b, options).value + distance(b, c, options).value + moved_rounding);
  }
}

TEST_CASE("a rigid motion of both shapes changes nothing") {
  RandomShapes random(24);
  for_random_cases(25, 100, [&](const Shape& a, const Shape& b, const DistanceOptions& options) {
    const Pose pose = random.pose();
    REQUIRE(difference(distance(a, b, options), distance(pose * a, pose * b, options)) <
            moved_rounding);
  });
}

TEST_CASE("direction, start vertex and repeated points change nothing") {
  for_random_cases(26, 100, [](const Shape& a, const Shape& b, const DistanceOptions& options) {
    REQUIRE(difference(distance(a, b, options), distance(retraced(a), retraced(b), options)) <
            moved_rounding);
  });
}

TEST_CASE("collinear vertices change only the vertex metrics") {
  for_random_cases(27, 60, [](const Shape& a, const Shape& b, const DistanceOptions& options) {
    if (options.metric != Metric::cmmr && options.metric != Metric::min_vertex) {
      REQUIRE(difference(distance(a, b, options), distance(subdivided(a), subdivided(b), options)) <
              moved_rounding);
    }
  });
}

TEST_CASE("small shapes keep their digits at map coordinates") {
  const Pose away = Pose::from_degrees(0, {5e8, -6e9});
  for_random_cases(28, 40, [&](const Shape& a, const Shape& b, const DistanceOptions& options) {
    const Shape far_a = away * a;
    const Shape far_b = away * b;
    const Distance near = distance(away.inverse() * far_a, away.inverse() * far_b, options);
    REQUIRE(difference(near, distance(far_a, far_b, options)) < moved_rounding);
    REQUIRE(difference(near, distance(far_a, Target(far_b), options)) < moved_rounding);
  });
}

TEST_CASE("huge and tiny shapes scale exactly") {
  for_random_cases(29, 20, [](const Shape& a, const Shape& b, const DistanceOptions& options) {
    const double plain = distance(a, b, options).value;
    for (const double scale : {0x1p494, 0x1p-500}) {
      const Pose pose = Pose::from_degrees(0, {}, scale);
      const double unit = options.metric == Metric::cmmr ? scale * scale : scale;
      REQUIRE(distance(pose * a, pose * b, options).value / unit == plain);
    }
  });
}

TEST_CASE("a tiny target answers for points and shapes that are huge") {
  const Target speck(Shape::from_ring(rectangle({0, 0}, {1e-150, 1e-150})));
  CHECK(speck.nearest({3e-150, 5e-150}) == Point{1e-150, 1e-150});
  CHECK(norm(speck.nearest({1e150, 1e150})) < 2e-150);
  CHECK(speck.contains({5e-151, 5e-151}));
  CHECK_FALSE(speck.contains({1e150, 0}));
  for (const Metric metric : {Metric::hausdorff, Metric::rms, Metric::hd95, Metric::min}) {
    const double value = distance(Shape::from_points({{1e150, 0}}), speck, {metric}).value;
    CHECK_THAT(value / 1e150, WithinAbs(1, moved_rounding));
  }
}

TEST_CASE("a prepared target gives the same results") {
  for_random_cases(30, 40, [](const Shape& a, const Shape& b, const DistanceOptions& options) {
    REQUIRE(difference(distance(a, b, options), distance(a, Target(b), options)) == 0);
  });
}

TEST_CASE("within agrees with distance, up to the last bit") {
  for_random_cases(31, 40, [](const Shape& a, const Shape& b, const DistanceOptions& options) {
    const double value = distance(a, b, options).value;
    const Target target(b);
    int wrong = 0;
    for (const double tolerance : {0.0, 0.5 * value, 0.999 * value, std::nextafter(value, 0.0),
                                   value, 1.001 * value, 2 * value + 1, HUGE_VAL}) {
      wrong += within(a, b, tolerance, options) != (value <= tolerance) ? 1 : 0;
      wrong += within(a, target, tolerance, options) != (value <= tolerance) ? 1 : 0;
    }
    REQUIRE(wrong == 0);
  });
}

TEST_CASE("the general routines agree with the convex ones on hulls") {
  for_random_cases(32, 100, [](const Shape& a, const Shape& b, DistanceOptions options) {
    options.filled = options.metric != Metric::min_vertex;
    const Distance general = distance(Shape::from_ring(ConvexPolygon(a).vertices()),
                                      Shape::from_ring(ConvexPolygon(b).vertices()), options);
    options.hull = true;
    REQUIRE(difference(general, distance(a, b, options)) < moved_rounding);
  });
}

TEST_CASE("large shapes give the same bits on any number of threads") {
  RandomShapes random(33);
  const Shape a = Shape::from_ring(random.star(21'000, 9, 9.001));
  const Shape b{.polygons = {{{random.star(20'000, 8.999, 9.002), random.star(500, 5, 5.1)}}}};
  for (const Metric metric : all_metrics) {
    DistanceOptions options{.metric = metric, .filled = metric == Metric::hausdorff, .threads = 1};
    const Distance alone = distance(a, b, options);
    options.threads = 0;
    const Distance shared = distance(a, b, options);
    CHECK(difference(alone, shared) == 0);
    CHECK((alone.witness == shared.witness));
    CHECK(within(a, b, alone.value / 2, options) == (alone.value == 0));
  }
}
