#include "convex/kernel.hpp"

#include "catch.hpp"

#include "convex/methods.hpp"
#include "pairs.hpp"
#include "targets.hpp"

using namespace contourmatch;
using namespace contourmatch::detail::convex;
using namespace contourmatch::testing;

namespace {

/// Of the pair's size. The documented accuracy is 1e-9.
constexpr double tolerance = 1e-13;

struct Truth {
  double sum = 0;
  double largest = 0;

  Truth(const ConvexPolygon& from, const ConvexPolygon& onto) {
    for (const Point vertex : from.vertices()) {
      const Point offset = true_offset(onto.vertices(), vertex);
      sum += squared_norm(offset);
      largest = std::max(largest, norm(offset));
    }
  }
};

/// The number of pairs on which all the methods agree with the oracle, up to the first that fails.
int agreeing_pairs(PairMaker maker, int count, std::initializer_list<Method> methods) {
  for (int number = 0; number < count; ++number) {
    const PolygonPair pair = maker.next();
    const Truth forth(pair.a, pair.b);
    const Truth back(pair.b, pair.a);
    const double room = tolerance * pair.size();
    for (const Method& method : methods) {
      const Distance cmmr = distance_by(method, pair.a, pair.b, Metric::cmmr);
      const Distance hausdorff = distance_by(method, pair.a, pair.b, Metric::hausdorff);
      const auto [on_a, on_b] = hausdorff.witness.value();
      // The witnesses are rounded to the precision of their coordinates.
      const double witness_room = room + 1e-15 * norm(on_a);
      const bool right = std::abs(std::sqrt(cmmr.a_to_b) - std::sqrt(forth.sum)) <= room &&
                         std::abs(std::sqrt(cmmr.b_to_a) - std::sqrt(back.sum)) <= room &&
                         std::abs(hausdorff.a_to_b - forth.largest) <= room &&
                         std::abs(hausdorff.b_to_a - back.largest) <= room &&
                         std::abs(norm(on_a - on_b) - hausdorff.value) <= witness_room &&
                         norm(true_offset(pair.a.vertices(), on_a)) <= witness_room &&
                         norm(true_offset(pair.b.vertices(), on_b)) <= witness_room;
      if (!right) {
        UNSCOPED_INFO("method " << &method - methods.begin() << " fails on\n" << pair.text());
        return number;
      }
    }
  }
  return count;
}

double steps_a_vertex(Method method, const ConvexPolygon& a, const ConvexPolygon& b) {
  const auto steps = [&](const ConvexPolygon& from, const ConvexPolygon& onto) {
    return method(
               {Internals::of(from), Internals::of(onto), 0, from.vertices().size(), Answer::sum})
        .steps;
  };
  return static_cast<double>(steps(a, b) + steps(b, a)) /
         static_cast<double>(a.vertices().size() + b.vertices().size());
}

}  // namespace

TEST_CASE("Distances between two boxes are those worked out by hand") {
  const Kernel kernel = GENERATE(Kernel::tuned, Kernel::pieces, Kernel::quadratic);
  const ConvexPolygon small(Path{{0, 0}, {2, 0}, {2, 2}, {0, 2}});
  const ConvexPolygon large(Path{{1, 1}, {5, 1}, {5, 6}, {1, 6}});

  const Distance hausdorff = distance(small, large, {.kernel = kernel});
  CHECK(hausdorff.value == 5);
  CHECK(hausdorff.a_to_b == std::sqrt(2));
  CHECK(hausdorff.witness == std::array{Point{2, 2}, Point{5, 6}});

  const Distance cmmr = distance(small, large, {.metric = Metric::cmmr, .kernel = kernel});
  CHECK(cmmr.a_to_b == 2 + 1 + 0 + 1);
  CHECK(cmmr.b_to_a == 0 + 9 + 25 + 16);
  CHECK(cmmr.value == 54);
  CHECK_FALSE(cmmr.witness);

  CHECK(projections(large, small, kernel) == Path{{1, 1}, {2, 1}, {2, 2}, {1, 2}});
}

TEST_CASE("Every kernel agrees with brute force on 110,000 pairs") {
  CHECK(agreeing_pairs(PairMaker(1), 110'000,
                       {walk_cells, try_all_fences, walk_pieces, search_cells, try_all_edges}) ==
        110'000);
  CHECK(agreeing_pairs(PairMaker(2, 300), 330, {walk_pieces, search_cells, try_all_edges}) == 330);
}

TEST_CASE("The vector kernels agree with brute force on every instruction set") {
  on_every_target([](unsigned seed) {
    CHECK(agreeing_pairs(PairMaker(seed), 5500,
                         {walk_cells, try_all_fences, try_all_edges_in_vectors}) == 5500);
    CHECK(agreeing_pairs(PairMaker(seed, 300), 220,
                         {walk_cells, try_all_fences, try_all_edges_in_vectors}) == 220);
  });
}

TEST_CASE("Each moved vertex gets its own offset, and spare entries stay 0") {
  on_every_target([](unsigned seed) {
    PairMaker maker(seed, 60);
    std::array<detail::Offsets, 3> reused;
    double worst = 0;
    for (int number = 0; number < 1100; ++number) {
      const PolygonPair pair = maker.next();
      const Point pivot = pair.a.vertices().front();
      const Pose pose = Pose::from_degrees(0, pivot, number % 2 == 0 ? 1 : 1.5) *
                        maker.motion(0.1) * Pose::from_degrees(0, -pivot);
      const Path vertices = moved(pose, pair.a.vertices());
      for (const Kernel kernel : {Kernel::tuned, Kernel::pieces, Kernel::quadratic}) {
        detail::Offsets& offsets = reused[static_cast<int>(kernel)];
        detail::project(pair.a, pose, pair.b, kernel, offsets);
        for (std::size_t i = 0; i < offsets.x.size(); ++i) {
          const Point truth =
              i < vertices.size() ? true_offset(pair.b.vertices(), vertices[i]) : Point{};
          // Brute force tells two candidates apart by their distances, which fixes the direction
          // only to the square root of the rounding.
          const double room = 1e-7 * (pair.size() + 1);
          const double error = norm(Point{offsets.x[i], offsets.y[i]} - truth) / room;
          worst = error <= worst ? worst : std::min(1e9, error);
        }
      }
    }
    CHECK(worst < 1);
  });
}

TEST_CASE("A polygon that is thicker than rounding is at no distance at all from itself") {
  PairMaker maker(3);
  double total = 0;
  for (int number = 0; number < 1100; ++number) {
    const Path points = number % 2 == 0 ? maker.grid(9) : maker.oval(number / 10 + 1, 1e-6);
    const ConvexPolygon polygon(moved(maker.motion(10), points));
    for (const Kernel kernel : {Kernel::tuned, Kernel::pieces, Kernel::quadratic}) {
      total += distance(polygon, polygon, {.kernel = kernel}).value;
    }
  }
  CHECK(total == 0);
}

TEST_CASE("The kernels hold at the ends of the range of coordinates") {
  const double scale = GENERATE(0x1p-400, 0x1p+490);
  PairMaker maker(4);
  const Pose enlarge{.xx = scale, .yy = scale};
  double worst = 0;
  for (int number = 0; number < 1000; ++number) {
    const Path a = maker.oval(30, 0.5);
    const Path b = moved(maker.motion(2), maker.oval(30, 1));
    const double truth = distance(ConvexPolygon(a), ConvexPolygon(b)).value;
    for (const Kernel kernel : {Kernel::tuned, Kernel::pieces, Kernel::quadratic}) {
      const Distance scaled = distance(ConvexPolygon(moved(enlarge, a)),
                                       ConvexPolygon(moved(enlarge, b)), {.kernel = kernel});
      worst += std::abs(scaled.value / scale - truth);
    }
  }
  CHECK(worst < 1e-11);
}

TEST_CASE("The walks take a bounded number of steps a vertex, at any size") {
  const int most_vertices = GENERATE(100, 1000, 10'000);
  PairMaker maker(5, most_vertices);
  double cells = 0;
  double pieces = 0;
  for (int number = 0; number < 220'000 / most_vertices; ++number) {
    const auto [a, b] = maker.next();
    if (a.vertices().size() + b.vertices().size() > 50) {
      cells = std::max(cells, steps_a_vertex(walk_cells, a, b));
      pieces = std::max(pieces, steps_a_vertex(walk_pieces, a, b));
    }
  }
  CAPTURE(most_vertices);
  CHECK((cells > 0.5 && cells < 8));
  CHECK((pieces > 1 && pieces < 16));
}

TEST_CASE("Large polygons give the same bits on any number of threads") {
  const Metric metric = GENERATE(Metric::hausdorff, Metric::cmmr);
  const ConvexPolygon a(regular(70'001, 1));
  const ConvexPolygon b(moved({.xx = 1.2, .tx = 0.1, .yy = 0.7}, regular(40'000, 1)));
  const Distance alone = distance(a, b, {.metric = metric, .threads = 1});
  for (const int threads : {0, 2, 3}) {
    const Distance shared = distance(a, b, {.metric = metric, .threads = threads});
    CHECK(std::tie(shared.a_to_b, shared.b_to_a, shared.witness) ==
          std::tie(alone.a_to_b, alone.b_to_a, alone.witness));
  }
  const Distance published = distance(a, b, {.metric = metric, .kernel = Kernel::pieces});
  CHECK_THAT(alone.a_to_b, WithinRel(published.a_to_b, 1e-12));
  CHECK_THAT(alone.b_to_a, WithinRel(published.b_to_a, 1e-12));
}

TEST_CASE("Options without a meaning are refused") {
  const ConvexPolygon polygon(regular(5, 1));
  CHECK_THROWS_AS(distance(polygon, polygon, {.threads = -1}), OptionError);
  CHECK_THROWS_AS(distance(polygon, polygon, {.metric = Metric::rms, .kernel = Kernel::pieces}),
                  OptionError);
}
