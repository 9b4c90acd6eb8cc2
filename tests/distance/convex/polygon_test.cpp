// Predicates, hulls, intersections and closest vertices.
#include <utility>
#include "catch.hpp"

#include "convex/closest_pair.hpp"
#include "pairs.hpp"
#include "shape/rings.hpp"
#include "targets.hpp"

using namespace contourmatch;
using namespace contourmatch::testing;
using detail::orientation;

namespace {

/// Whether `hull` is strictly convex, is made of the points, and holds them all: only the hull is.
bool is_hull_of(const Path& hull, const Path& points) {
  bool right = hull.front() == *std::min_element(points.begin(), points.end(), detail::precedes);
  for (std::size_t i = 0; i < hull.size(); ++i) {
    const Point next = hull[(i + 1) % hull.size()];
    right = right && std::count(hull.begin(), hull.end(), hull[i]) == 1 &&
            std::count(points.begin(), points.end(), hull[i]) > 0 &&
            (hull.size() < 3 || orientation(hull[i], next, hull[(i + 2) % hull.size()]) > 0);
  }
  return right && std::all_of(points.begin(), points.end(),
                              [&](Point point) { return is_within(hull, point); });
}

/// The area of the common part by Sutherland and Hodgman's clipping, in O(nm).
double clipped_area(const Path& a, const Path& b) {
  const Pose centre = Pose::from_degrees(0, -a.front());
  Path kept = moved(centre, a);
  const Path window = moved(centre, b);
  for (std::size_t edge = 0; edge < window.size(); ++edge) {
    const Point step = b[(edge + 1) % b.size()] - b[edge];
    const Path before = std::exchange(kept, {});
    for (std::size_t i = 0; i < before.size(); ++i) {
      const Point next = before[(i + 1) % before.size()];
      const double side = cross(step, before[i] - window[edge]);
      const double next_side = cross(step, next - window[edge]);
      if (side >= 0) {
        kept.push_back(before[i]);
      }
      if ((side < 0) != (next_side < 0)) {
        kept.push_back(before[i] + side / (side - next_side) * (next - before[i]));
      }
    }
  }
  return b.size() < 3 || kept.empty() ? 0 : detail::signed_area(kept);
}

/// Exact: a corner of one lies in the other, or two edges cross.
bool touch(const Path& a, const Path& b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) {
      const Point p = a[(i + 1) % a.size()];
      const Point q = b[(j + 1) % b.size()];
      if ((j == 0 && is_within(b, p)) || (i == 0 && is_within(a, q)) ||
          (orientation(a[i], p, b[j]) * orientation(a[i], p, q) < 0 &&
           orientation(b[j], q, a[i]) * orientation(b[j], q, p) < 0)) {
        return true;
      }
    }
  }
  return false;
}

bool intersects_rightly(const PolygonPair& pair) {
  const std::optional<ConvexPolygon> common = intersection(pair.a, pair.b);
  if (!common) {
    return !touch(pair.a.vertices(), pair.b.vertices());
  }
  const double room = 1e-14 * (pair.size() + norm(pair.a.vertices().front()));
  const auto is_in_both = [&](Point corner) {
    return norm(true_offset(pair.a.vertices(), corner)) <= room &&
           norm(true_offset(pair.b.vertices(), corner)) <= room;
  };
  return touch(pair.a.vertices(), pair.b.vertices()) &&
         std::all_of(common->vertices().begin(), common->vertices().end(), is_in_both) &&
         std::abs(common->area() - clipped_area(pair.a.vertices(), pair.b.vertices())) <=
             room * pair.size();
}

bool finds_closest_vertices(const PolygonPair& pair) {
  const Path& a = pair.a.vertices();
  const Path& b = pair.b.vertices();
  const double truth = std::sqrt(detail::convex::closest_of_all_pairs(a, b).squared);
  const detail::convex::ClosestPair found = detail::convex::closest_vertices(a, b);
  detail::convex::ClosestPair by_octants;
  detail::convex::offer_closest_by_octants(a, b, by_octants);
  return std::sqrt(std::max(found.squared, by_octants.squared)) - truth <= 1e-14 * pair.size() &&
         squared_norm(found.first - found.second) == found.squared &&
         std::count(a.begin(), a.end(), found.first) == 1 &&
         std::count(b.begin(), b.end(), found.second) == 1;
}

/// The first of `count` pairs that lacks the property, as text; empty if there is none.
std::string counterexample(PairMaker maker, int count, bool (*holds)(const PolygonPair&)) {
  for (int number = 0; number < count; ++number) {
    if (const PolygonPair pair = maker.next(); !holds(pair)) {
      return pair.text();
    }
  }
  return {};
}

}  // namespace

TEST_CASE("Orientation is exact where doubles are not") {
  // Near the line y = x, the sign is that of j - i, at any scale.
  const double scale = GENERATE(1.0, 0x1p-1000, 0x1p+490);
  int wrong = 0;
  int wrong_in_doubles = 0;
  for (int i = 0; i < 64; ++i) {
    for (int j = 0; j < 64; ++j) {
      const Point a = scale * Point{0.5 + i * 0x1p-53, 0.5 + j * 0x1p-53};
      const Point b = scale * Point{12, 12};
      const Point c = scale * Point{24, 24};
      const int truth = (j > i ? 1 : 0) - (j < i ? 1 : 0);
      wrong += orientation(a, b, c) != truth || orientation(c, b, a) != -truth ? 1 : 0;
      wrong_in_doubles += (cross(b - a, c - a) > 0) != (truth > 0) ? 1 : 0;
    }
  }
  CHECK(wrong == 0);
  CHECK(wrong_in_doubles > 0);
}

TEST_CASE("Orientation is exact on products of 100 bits that differ by 1") {
  // Cassini's identity: consecutive Fibonacci vectors have cross products of 1 and -1 in turn.
  Point previous{1, 1};
  for (int sign = -1; previous.x < 0x1p+51; sign = -sign) {
    const Point next{previous.x + previous.y, previous.x};
    REQUIRE(orientation({0, 0}, previous, next) == sign);
    previous = next;
  }
}

TEST_CASE("A hull drops inner, repeated and collinear points, and may be a segment or a point") {
  const Path square{{0, 0}, {2, 0}, {2, 2}, {0, 2}};
  const ConvexPolygon hull(Path{{2, 2}, {1, 1}, {2, 0}, {1, 0}, {0, 0}, {0, 1}, {0, 2}, {2, 2}});
  CHECK(hull.vertices() == square);
  CHECK(hull.area() == 4);
  CHECK(ConvexPolygon(Path{{3, 3}, {1, 1}, {2, 2}}).vertices() == Path{{1, 1}, {3, 3}});
  CHECK(ConvexPolygon(Path{{3, 3}, {3, 3}}).vertices() == Path{{3, 3}});
  const Shape mixed{{{{{{0, 0}, {1, 0}, {1, 1}}}}}, {{{2, 0}, {2, 2}}}, {{0, 2}}};
  CHECK(ConvexPolygon(mixed).vertices() == square);
}

TEST_CASE("A hull of nothing or of a bad coordinate is an error") {
  CHECK_THROWS_AS(ConvexPolygon(Shape{}), InputError);
  CHECK_THROWS_AS(ConvexPolygon(Path{{0, 0}, {std::nan(""), 1}}), InputError);
  CHECK_THROWS_AS(ConvexPolygon(Path{{0, 0}, {1, 1e151}}), InputError);
}

TEST_CASE("The hull is right for outlines, clouds, grids and nearly collinear points") {
  on_every_target([](unsigned seed) {
    PairMaker maker(seed);
    int wrong = 0;
    for (int number = 0; number < 3000; ++number) {
      Path outline = regular(maker.whole(1, 100), 1);
      const double noise = std::pow(10, maker.between(-4, 0.5));
      for (Point& point : outline) {
        point += noise * Point{maker.between(-1, 1), maker.between(-1, 1)};
      }
      const Path sets[] = {outline,
                           {outline.rbegin(), outline.rend()},
                           maker.grid(maker.whole(1, 30)),
                           moved(maker.motion(1), maker.grid(12)),
                           moved(maker.motion(1), maker.oval(40, 1e-16))};
      const Path& points = sets[number % std::size(sets)];
      wrong += is_hull_of(ConvexPolygon(points).vertices(), points) ? 0 : 1;
    }
    CHECK(wrong == 0);
  });
}

TEST_CASE("Squares intersect in a square, an edge, a corner or not at all") {
  const Path square{{0, 0}, {2, 0}, {2, 2}, {0, 2}};
  const auto common = [&](Point shift) {
    const ConvexPolygon other(moved(Pose::from_degrees(0, shift), square));
    const std::optional<ConvexPolygon> both = intersection(ConvexPolygon(square), other);
    return both ? both->vertices() : Path{};
  };
  CHECK(common({0, 0}) == square);
  CHECK(common({1, 1}) == Path{{1, 1}, {2, 1}, {2, 2}, {1, 2}});
  CHECK(common({2, 1}) == Path{{2, 1}, {2, 2}});
  CHECK(common({-2, -2}) == Path{{0, 0}});
  CHECK(common({3, 0}).empty());
}

TEST_CASE("The intersection agrees with clipping") {
  CHECK_THAT(counterexample(PairMaker(7), 33'000, intersects_rightly), Equals(""));
  CHECK_THAT(counterexample(PairMaker(8, 200), 330, intersects_rightly), Equals(""));
}

TEST_CASE("The minimum vertex distance comes with its pair") {
  const Kernel kernel = GENERATE(Kernel::tuned, Kernel::pieces, Kernel::quadratic);
  const ConvexPolygon outer(Path{{0, 0}, {20, 0}, {20, 20}, {0, 20}});
  const ConvexPolygon inner(Path{{10, 1}, {17, 16}, {8, 9}});
  const Distance found = distance(outer, inner, {.metric = Metric::min_vertex, .kernel = kernel});
  CHECK(found.value == 5);
  CHECK(found.witness == std::array{Point{20, 20}, Point{17, 16}});
}

TEST_CASE("The minimum vertex distance agrees with brute force") {
  CHECK_THAT(counterexample(PairMaker(9), 44'000, finds_closest_vertices), Equals(""));
  CHECK_THAT(counterexample(PairMaker(10, 400), 1100, finds_closest_vertices), Equals(""));
}

TEST_CASE("The minimum vertex distance takes a bounded number of steps a vertex, at any size") {
  const int count = GENERATE(100, 1000, 10'000);
  PairMaker maker(11, count);
  std::vector<PolygonPair> pairs;
  for (const double radius : {1e-3, 0.9}) {  // Every pair of these is nearly as close as the best.
    pairs.push_back({ConvexPolygon(regular(count, 1)), ConvexPolygon(regular(count + 7, radius))});
  }
  for (int number = 0; number < 110'000 / count; ++number) {
    pairs.push_back(maker.next());
  }
  double worst = 0;
  for (const auto& [a, b] : pairs) {
    const std::size_t steps = detail::convex::closest_vertices(a.vertices(), b.vertices()).steps;
    const std::size_t vertices = a.vertices().size() + b.vertices().size();
    worst = std::max(worst, static_cast<double>(steps) / static_cast<double>(vertices));
  }
  CAPTURE(count);
  CHECK((worst > 1 && worst < 50));
}
