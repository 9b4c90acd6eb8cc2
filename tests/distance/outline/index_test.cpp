// The index and the directed figures, against brute force.
#include <hwy/targets.h>

#include <numeric>
#include "catch.hpp"

#include "distance/outline/oracle.hpp"
#include "outline/band.hpp"
#include "outline/directed.hpp"
#include "outline/profile.hpp"

using namespace contourmatch;
using namespace contourmatch::detail;
using namespace contourmatch::testing;

namespace {

constexpr double index_rounding = 1e-12;

SegmentId any_segment(const OutlineIndex& index, RandomShapes& random) {
  return random.whole(0, static_cast<int>(index.segments().size()) - 1);
}

/// Teeth of length 20 that lie `gap` apart, at a slant that defeats axis-aligned boxes.
Shape comb(int teeth, double gap, Point shift) {
  Path path;
  for (int i = 0; i < teeth; ++i) {
    const double x = i % 2 == 0 ? -10 : 10;
    path.insert(path.end(), {{x, i * gap}, {-x, i * gap}});
  }
  return Pose::from_degrees(40) * (Pose::from_degrees(0, shift) * Shape::from_chain(path));
}

/// The outline as a camera might trace it: at uneven steps, with noise, either way round.
Shape traced(Shape shape, double step, double noise, RandomShapes& random) {
  for_each_path(shape, [&](Path& path, bool closed) {
    Path dense{path.front()};
    for_each_edge(path, closed, [&](Point start, Point end) {
      const double length = norm(end - start);
      for (double at = 0; at < length;) {
        dense.push_back(start + (at / length) * (end - start) + random.point(noise));
        at += step * random.real(0.02, 2);
      }
    });
    if (random.whole(0, 1) == 1) {
      std::ranges::reverse(dense);
    }
    path = dense;
  });
  return shape;
}

struct Exact {
  double mean_square = 0;
  double farthest = 0;
};

/// The envelope of all segments along every edge: no tree, no pruning and no walk.
Exact without_index(const Shape& from, const OutlineIndex& to) {
  std::vector<SegmentId> all(to.segments().size());
  std::iota(all.begin(), all.end(), 0);
  Envelope envelope(to);
  Exact exact;
  for_each_segment(from, [&](Point start, Point end) {
    const Edge edge(start, end);
    if (edge.is_point()) {
      return;
    }
    envelope.merge(edge, {0, 1}, all);
    for (const Piece& piece : envelope.pieces()) {
      if (piece.begin < piece.end) {
        exact.mean_square +=
            edge.length * (piece.end - piece.begin) * piece.mean_square(piece.begin, piece.end);
        exact.farthest =
            std::max({exact.farthest, piece.distance(piece.begin), piece.distance(piece.end)});
      }
    }
  });
  exact.mean_square /= from.perimeter();
  return exact;
}

/// How many spans the profiler looks at, for each edge.
double spans_per_edge(const Shape& from, const Shape& to) {
  const OutlineIndex index(to);
  Profiler profiler(index, relative_resolution * index.box().magnitude());
  double spans = 0;
  for_each_segment(from, [&](Point start, Point end) {
    profiler.trace(
        Edge(start, end), {0, start, index.nearest(start)}, {1, end, index.nearest(end)},
        [&](const Station&, const Station&) { return ++spans > 0; }, [](const Piece&) {});
  });
  return spans / static_cast<double>(from.vertex_count());
}

}  // namespace

TEST_CASE("nearest equals brute force from any hint, with the same bits on every instruction set") {
  std::vector<std::vector<double>> answers;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    RandomShapes random(1);
    double worst = 0;
    answers.emplace_back();
    for (int trial = 0; trial < 150; ++trial) {
      const Shape shape = trial % 30 == 0 ? Shape::from_ring(random.star(700, 8, 9)) : random.any();
      const OutlineIndex index(shape);
      for (int query = 0; query < 30; ++query) {
        const Point point = random.point(query % 3 == 0 ? 100 : 10);
        const Nearest nearest = index.nearest(point, any_segment(index, random));
        const double truth = to_shape(point, shape);
        worst = std::max({worst, std::abs(std::sqrt(nearest.squared_distance) - truth),
                          std::abs(norm(point - nearest.point) - truth),
                          to_shape(nearest.point, shape)});
        answers.back().push_back(nearest.squared_distance);
      }
      const OutlineIndex other(random.outline());
      answers.back().push_back(mean_square(other, {}, index, false));
    }
    hwy::SetSupportedTargetsForTest(0);
    INFO(hwy::TargetName(target));
    CHECK(worst < index_rounding);
    CHECK((answers.back() == answers.front()));
  }
}

TEST_CASE("descend walks either way round to the nearest point of a valley") {
  const OutlineIndex index(Shape::from_ring(circle(10, 100)));
  for (const SegmentId hint : {0U, 10U, 80U, 99U}) {
    CHECK(index.descend({12, 0.9}, hint).segment == index.nearest({12, 0.9}).segment);
  }
  CHECK(index.descend({12, 0.9}, 10, 3).segment == 7);
}

TEST_CASE("contains is even-odd in a polygon, unites polygons, and includes the boundary") {
  RandomShapes random(2);
  int wrong = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const Shape shape = trial % 20 == 0 ? Shape::from_ring(random.star(700, 3, 9)) : random.any();
    const Shape rings{.polygons = shape.polygons};
    const Target target(shape);
    for (int query = 0; query < 40; ++query) {
      const Point point = query % 2 == 0
                              ? random.point()
                              : Point{2.0 * random.whole(-5, 5), 2.0 * random.whole(-5, 5)};
      if (to_shape(point, rings) > index_rounding) {
        wrong += target.contains(point) != inside(shape, point) ? 1 : 0;
      }
    }
    for_each_vertex(rings, [&](Point vertex) { wrong += target.contains(vertex) ? 0 : 1; });
  }
  CHECK(wrong == 0);

  const Target triangle(Shape::from_ring({{0, 0}, {3, 1}, {0, 1}}));
  CHECK(triangle.contains({1.5, 0.5}));
  CHECK(triangle.contains({2, 1}));
  CHECK_FALSE(triangle.contains({1.5, std::nextafter(0.5, 0.0)}));
  CHECK_FALSE(triangle.contains({-1, 1}));
}

TEST_CASE("the directed figures equal those of the whole envelope, at any pose") {
  RandomShapes random(3);
  for (int trial = 0; trial < 600; ++trial) {
    const Shape from = random.outline();
    const bool nearly_the_same = trial % 4 == 0;
    Shape to = nearly_the_same ? from : random.any();
    if (trial % 8 == 0) {
      to = traced(to, to.perimeter() / 100, 0.01, random);
    }
    const double nudge = std::pow(10, -random.real(0, 15));
    const Pose similarity = Pose::from_degrees(0, {}, random.real(0.5, 2)) * random.pose();
    const Pose pose = nearly_the_same ? Pose::from_degrees(nudge, random.point(nudge))
                                      : (trial % 4 == 1 ? similarity : Pose{});
    const OutlineIndex from_index(from);
    const OutlineIndex to_index(to);
    const Exact exact = without_index(pose * from, to_index);
    const Deviation all = deviation(from_index, pose, to_index);
    const double rms = std::sqrt(exact.mean_square);
    const double error = std::max(
        {std::abs(std::sqrt(mean_square(from_index, pose, to_index, false)) - rms),
         std::abs(std::sqrt(all.mean_square) - rms),
         std::abs(farthest(from_index, pose, to_index).distance - exact.farthest),
         std::abs(all.farthest.distance - exact.farthest),
         std::abs(to_shape(all.farthest.point, to) - exact.farthest),
         std::abs(all.sum_of_squares - sum_of_squares(from_index, pose, to_index, false))});
    INFO("trial " << trial);
    REQUIRE(error < 2 * index_rounding);
  }
}

TEST_CASE("a band's summaries are upper bounds, and exact where it says so") {
  RandomShapes random(5);
  int exact_count = 0;
  int inexact_count = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const Shape shape = random.outline();
    const double step = shape.perimeter() / random.whole(20, 200);
    const double noise = step * std::pow(10, -random.real(0.3, 3));
    const Pose pose = Pose::from_degrees(0, random.point(step * std::pow(10, -random.real(0, 2))));
    const Shape fixed = trial % 4 == 0 ? shape : traced(shape, step, noise, random);
    const OutlineIndex from(traced(shape, step, noise, random));
    const OutlineIndex to(fixed);
    const auto count = static_cast<SegmentId>(from.segments().size());
    Band band(from, pose, to);
    double worst = 0;
    for (SegmentId id = 0; id < count; ++id) {
      const auto summaries =
          band.follow({id, count}, to.nearest(pose * from.segments()[id].start).segment);
      band.certify();
      for (const Band::Summary& summary : summaries) {
        const Path edge{pose * from.segments()[id].start, pose * from.end_of(id)};
        const Exact exact = without_index(Shape::from_chain(edge), to);
        for (const double excess : {std::sqrt(summary.at_start) - to_shape(edge[0], fixed),
                                    std::sqrt(summary.greatest) - exact.farthest,
                                    std::sqrt(summary.integral / norm(edge[1] - edge[0])) -
                                        std::sqrt(exact.mean_square)}) {
          worst = std::max(worst, summary.exact ? std::abs(excess) : -excess);
        }
        ++(summary.exact ? exact_count : inexact_count);
        ++id;
      }
    }
    INFO("trial " << trial);
    REQUIRE(worst < index_rounding);
  }
  CHECK(exact_count > 3000);
  CHECK(inexact_count > 1000);
}

TEST_CASE("peaks are the vertices and the local maxima above the floor, with both sites") {
  const OutlineIndex line(Shape::from_chain({{0, 0}, {10, 0}}));
  const OutlineIndex posts(Shape::from_points({{0, 1}, {4, 1}, {10, 1}}));
  const std::vector<Peak> all = peaks(line, {}, posts, 0.5);
  REQUIRE(all.size() == 4);
  CHECK_THAT(all[1].distance, WithinAbs(std::sqrt(5.0), index_rounding));
  CHECK(all[3].point == Point{10, 0});

  const std::vector<Peak> high = peaks(line, {}, posts, 3);
  REQUIRE(high.size() == 1);
  CHECK_THAT(high[0].point.x, WithinAbs(7, index_rounding));
  CHECK(high[0].nearest == Point{4, 1});
  CHECK(high[0].rival == Point{10, 1});

  RandomShapes random(4);
  for (int trial = 0; trial < 200; ++trial) {
    const OutlineIndex from(random.any());
    const OutlineIndex to(random.any());
    const double top = farthest(from, {}, to).distance;
    const std::vector<Peak> found = peaks(from, {}, to, 0.9 * top - index_rounding);
    REQUIRE_FALSE(found.empty());
    REQUIRE_THAT(std::ranges::max(found, {}, &Peak::distance).distance,
                 WithinAbs(top, index_rounding));
  }
}

TEST_CASE("the work for each edge does not grow on concentric circles or long parallel edges") {
  for (const int count : {500, 5000}) {
    const double gap = 1.0 / count;
    CHECK(spans_per_edge(Shape::from_ring(circle(9, count + 7)),
                         Shape::from_ring(circle(10, count))) < 1.5);
    CHECK(spans_per_edge(comb(count, gap, {0, 0.3 * gap}), comb(count, gap, {})) < 3);
    CHECK(spans_per_edge(comb(count, gap, {0, 5}), comb(count, gap, {})) < 3);
  }
}

TEST_CASE("segments that lie on each other do not make the halving go on for ever") {
  Path to_and_fro;
  for (int i = 0; i < 300; ++i) {
    to_and_fro.push_back(i % 2 == 0 ? Point{0.1, 0.2} : Point{7.3, 3.1});
  }
  CHECK(spans_per_edge(Shape::from_ring(circle(4, 7, {3, 2})), Shape::from_chain(to_and_fro)) < 50);
}
