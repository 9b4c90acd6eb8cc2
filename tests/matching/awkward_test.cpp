// Certificates and the fast search on nearly degenerate pairs, and on round parts.
#include "distance/awkward.hpp"

#include "catch.hpp"

#include "certify/radial_bound.hpp"
#include "contourmatch/match.hpp"
#include "refine/residual_peaks.hpp"

namespace contourmatch::testing {
namespace {

Shape rounded(Shape shape, double unit) {
  detail::for_each_vertex(shape, [&](Point& p) {
    p = unit * Point{std::round(p.x / unit), std::round(p.y / unit)};
  });
  return shape;
}

Path rough(Path ring, double amount, RandomShapes& random) {
  for (Point& vertex : ring) {
    vertex += random.point(amount);
  }
  return ring;
}

TEST_CASE("On nearly degenerate pairs a proof ends certified, and is true") {
  constexpr std::array metrics{Metric::rms, Metric::cmmr, Metric::hausdorff};
  AwkwardPairs pairs(1);
  const int count = scaled_count(360);
  int fast_misses = 0;
  for (int trial = 0; trial < count; ++trial) {
    MatchOptions options{.metric = metrics[trial % 3],
                         .hull = trial % 4 == 3,
                         .motion = trial % 5 < 2 ? Motion::translation : Motion::rigid};
    const auto [a, b] = pairs.next(options.metric != Metric::rms);
    const Match fast = match(a, b, options);
    options.search = Search::certified;
    options.gap = options.metric == Metric::hausdorff ? 0.05 : 0.01;  // Grids give it flat optima.
    const Match proven = match(a, b, options);
    CAPTURE(trial, fast.value, proven.value);
    REQUIRE(proven.certified);
    REQUIRE(proven.lower_bound.value() <= fast.value);
    fast_misses +=
        fast.value > 1.011 * proven.value + 1e-4 && options.metric == Metric::cmmr ? 1 : 0;

    // Moving a shape rounds it anew, which may merge vertices; so the one that has none to lose
    // moves.
    const auto count_of = [](const Shape& shape) {
      return detail::OutlineIndex(shape).vertex_count();
    };
    const Shape moved = proven.pose * a;
    if (!options.hull && count_of(moved) == count_of(a) &&
        a.perimeter() != Approx(0).margin(1e-6)) {
      REQUIRE_THAT(distance(moved, b, {.metric = options.metric}).value,
                   WithinAbs(proven.value, 1e-6));
    }
  }
  CHECK(fast_misses <= count / 300);
}

TEST_CASE("Points one rounding apart count as two in every frame") {
  const Shape twins = Shape::from_points({{0.3, 0}, {0.30000000000000004, 0}, {11, 0}});
  const Match result = match(Shape::from_points({{0, 0}}), twins,
                             {.motion = Motion::translation, .search = Search::certified});
  CHECK_THAT(result.value, WithinAbs(3.988, 1e-3));
  CHECK(result.lower_bound.value() <= 3.988);
}

TEST_CASE("Lone points far from a line, or at its ends, do not stall a proof") {
  const auto mixture = [](double y) {
    return Shape{.chains = {{{0, 0}, {0.01, 0}}}, .points = {{10, y}, {0, 7 + y}, {-6, -3}}};
  };
  CHECK(match(mixture(0), mixture(1), {.metric = Metric::cmmr, .search = Search::certified})
            .certified);
  const Path ends{{0, 0}, {10, 0}};
  const Match bridged = match(Shape::from_points(ends), Shape::from_chain(ends),
                              {.metric = Metric::hausdorff, .search = Search::certified});
  CHECK(bridged.certified);
  CHECK(bridged.lower_bound.value() <= 5);
}

TEST_CASE("Copies of evenly spaced points are matched exactly") {
  RandomShapes random(2);
  for (int trial = 0; trial < 60; ++trial) {
    const double squash = random.real(0.3, 0.95);
    const double wave = random.real(0, 0.2);
    Path points = circle(100, 300);
    for (Point& p : points) {
      p = (1 + wave * std::sin(3 * std::atan2(p.y, p.x) + trial)) * Point{p.x, squash * p.y};
    }
    const Shape shape = Shape::from_points(points);
    const Pose pose = Pose::from_degrees(random.real(-180, 180), random.point(50));
    CAPTURE(trial);
    CHECK(match(shape, pose * shape, {.metric = trial % 2 == 0 ? Metric::cmmr : Metric::rms}).rms <
          1e-6);
  }
}

TEST_CASE("A regular polygon in few decimals ends certified under cmmr") {
  RandomShapes random(3);
  const auto hexagon = [&] {
    return rounded(
        Pose::from_degrees(random.real(0, 60), random.point()) * Shape::from_ring(circle(10, 6)),
        1e-4);
  };
  for (int trial = 0; trial < 150; ++trial) {
    const Shape a = hexagon();
    const Shape b = rounded(Pose::from_degrees(0, {}, 1 + 1e-4 * (trial % 10)) * hexagon(), 1e-4);
    CAPTURE(trial);
    REQUIRE(match(a, b, {.metric = Metric::cmmr, .search = Search::certified}).certified);
  }
}

TEST_CASE("Washers, rounded circles and noisy circles are certified") {
  RandomShapes random(4);
  const auto washer = [](double bore) {
    return Shape{.polygons = {{{circle(50, 97), circle(bore, 41)}}}};
  };
  const auto drawn = [&](double radius) {
    return rounded(random.pose() * Shape::from_ring(circle(radius, 360)), 0.01);
  };
  const auto noisy = [&] { return Shape::from_ring(rough(circle(100, 350), 0.08, random)); };
  for (const auto& [a, b] :
       {std::pair(washer(20), washer(20.5)), {drawn(50), drawn(50.3)}, {noisy(), noisy()}}) {
    CHECK(match(a, random.pose() * b,
                {.mirror = true, .search = Search::certified, .time_limit = 600})
              .certified);
  }
}

TEST_CASE("No placement in a box scores under the radial bound") {
  using namespace detail;
  RandomShapes random(5);
  int tight = 0;
  for (int trial = 0; trial < 16; ++trial) {
    const bool hulls = trial % 4 == 3;
    const auto part = [&] {
      Shape shape =
          Shape::from_ring(rough(circle(random.real(49, 51), random.whole(12, 90)), 0.2, random));
      if (trial % 2 == 0) {
        shape.polygons[0].rings.push_back(
            rough(circle(20, random.whole(16, 40), random.point(0.4)), 0.1, random));
      }
      return Contour(hulls ? Shape::from_ring(ConvexPolygon(shape).vertices()) : shape);
    };
    const Contour moving = part();
    const Contour fixed = part();
    const Pair pair{moving, fixed, Metric::rms, hulls};
    const RadialBound bound = RadialBound::of(pair, {.mirror = true}).value();
    double excess = -infinity;
    for (int i = 0; i < 100; ++i) {
      const Placement inside{random.real(-9, 9), random.point(std::exp(random.real(-4, 2))), 1,
                             i % 2 == 0};
      const double half = std::exp(random.real(-6, 0));
      PoseBox box{inside, half / 5, {Point{half, 0}, Point{0, half}}};
      box.centre.angle += random.real(-half, half) / 5;
      box.centre.shift += random.point(half);
      const double value = value_at(pair, inside);
      excess = std::max(excess, bound.lower(box) - value);
      tight += bound.lower(box) > 0.9 * value ? 1 : 0;
    }
    CAPTURE(trial);
    CHECK(excess <= 0);
  }
  CHECK(tight > 400);
}

}  // namespace
}  // namespace contourmatch::testing
