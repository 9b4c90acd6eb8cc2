// The paths for few edges and for hulls, against the general ones.
#include <random>

#include "catch.hpp"
#include "contourmatch/convex_polygon.hpp"
#include "outline/measures.hpp"
#include "outline/small_hausdorff.hpp"

namespace contourmatch::detail {
namespace {

TEST_CASE("Few edges, and the overlap of hulls, give what the index and the intersection do") {
  std::mt19937 random(1);
  int answered = 0;
  constexpr int trials = 6000;
  for (int trial = 0; trial < trials; ++trial) {
    // On a coarse grid edges coincide and touch, and with a nudge they nearly do.
    const double nudge = std::array{0.0, 1e-13, 1e-7, 1.0}[trial % 4];
    const auto any_shape = [&] {
      Path path(1 + random() % 12);
      for (Point& point : path) {
        for (double* value : {&point.x, &point.y}) {
          *value = static_cast<double>(random() % 5);
          *value += nudge * std::generate_canonical<double, 30>(random);
        }
      }
      return random() % 3 == 0 ? Shape::from_chain(path) : Shape::from_ring(path);
    };
    const Shape a = any_shape();
    const Shape b = any_shape();
    CAPTURE(trial);
    if (const std::optional<Distance> quick =
            small_hausdorff(a, b, Box::around(a).joined(Box::around(b)))) {
      ++answered;
      REQUIRE_THAT(quick->a_to_b,
                   WithinAbs(farthest(OutlineIndex(a), {}, OutlineIndex(b)).distance, 1e-11));
      REQUIRE_THAT(quick->b_to_a,
                   WithinAbs(farthest(OutlineIndex(b), {}, OutlineIndex(a)).distance, 1e-11));
    }
    const std::optional<ConvexPolygon> common = intersection(ConvexPolygon(a), ConvexPolygon(b));
    REQUIRE_THAT(distance(a, b, {.hull = true}).overlap_area.value_or(-1),
                 WithinAbs(common ? common->area() : 0, 1e-11));
  }
  CHECK(answered > 0.99 * trials);
}

}  // namespace
}  // namespace contourmatch::detail
