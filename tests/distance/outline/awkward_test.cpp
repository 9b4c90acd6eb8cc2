// Every metric on nearly degenerate pairs, against plain sampling; and the exact point location.
#include "distance/awkward.hpp"

#include <set>
#include "catch.hpp"

#include "contourmatch/convex_polygon.hpp"
#include "convex/stable_hull.hpp"
#include "outline/nesting.hpp"
#include "outline/point_location.hpp"

using namespace contourmatch;
using namespace contourmatch::testing;

namespace {

constexpr double sample_step =
    0.04;  // No point of an outline lies over half of this from a sample.
constexpr double grid_step = 0.25;

/// The vertices that count: one at the start of each edge that has a length, and at each loose end.
Path counted_vertices(const Shape& shape) {
  Path vertices;
  std::set<std::pair<double, double>> lone;
  for (const Point point : shape.points) {
    lone.emplace(point.x, point.y);
  }
  detail::for_each_path(shape, [&](const Path& path, bool closed) {
    const std::size_t before = vertices.size();
    detail::for_each_edge(path, closed, [&](Point start, Point end) {
      if (start != end) {
        vertices.push_back(start);
      }
    });
    if (vertices.size() == before) {
      lone.emplace(path[0].x, path[0].y);
    } else if (!closed && path.front() != path.back()) {
      vertices.push_back(path.back());
    }
  });
  for (const auto& [x, y] : lone) {
    vertices.push_back({x, y});
  }
  return vertices;
}

/// One direction of each metric, by sampling.
struct Sampled {
  Sampled(const Shape& from, const Shape& to, bool filled) {
    const Path vertices = counted_vertices(from);
    const bool has_length = from.perimeter() > 0;
    std::vector<Sample> samples =
        has_length ? sample(from, to, sample_step, filled) : std::vector<Sample>();
    for (const Point vertex : vertices) {
      const double distance = to_shape(vertex, to, filled);
      cmmr += distance * distance;
      samples.push_back({distance, has_length ? 0 : 1 / static_cast<double>(vertices.size())});
    }
    std::ranges::sort(samples, {}, &Sample::distance);
    least = samples.front().distance;
    greatest = samples.back().distance;
    double within = 0;
    for (const auto [distance, weight] : samples) {
      mean += weight * distance;
      rms = std::hypot(rms, std::sqrt(weight) * distance);
      hd95[0] = within < 0.95 - 1e-9 ? distance : hd95[0];
      hd95[1] = within < 0.95 + 1e-9 ? distance : hd95[1];
      within += weight;
    }
    const detail::Box box = detail::Box::around(from);
    for (int row = 0; filled && row * grid_step < box.size().y; ++row) {
      for (int column = 0; column * grid_step < box.size().x; ++column) {
        const Point point = box.low + grid_step * Point{column + 0.37, row + 0.41};
        greatest = std::max(greatest, inside(from, point) ? to_shape(point, to, true) : 0);
      }
    }
  }

  double cmmr = 0;
  double mean = 0;
  double rms = 0;
  std::array<double, 2> hd95{};  ///< A share of exactly 95% may go either way.
  double least = 0;
  double greatest = 0;
};

bool is_near(double value, double low, double high) {
  return value >= low - 1e-7 && value <= high + 1e-7;
}

bool agrees(Metric metric, double value, const Sampled& sampled, bool filled) {
  constexpr double half = sample_step / 2;
  switch (metric) {
    case Metric::hausdorff:
      return is_near(value, sampled.greatest, sampled.greatest + (filled ? 2 * grid_step : half));
    case Metric::cmmr:
      return is_near(value, sampled.cmmr, sampled.cmmr);
    case Metric::rms:
      return is_near(value, sampled.rms - half, sampled.rms + half);
    case Metric::mean:
      return is_near(value, sampled.mean - half, sampled.mean + half);
    default:
      return is_near(value, sampled.hd95[0] - half, sampled.hd95[1] + half);
  }
}

double least_vertex_distance(const Shape& a, const Shape& b) {
  double least = HUGE_VAL;
  detail::for_each_vertex(a, [&](Point p) {
    detail::for_each_vertex(b, [&](Point q) { least = std::min(least, norm(p - q)); });
  });
  return least;
}

/// `a` and `b` are what the options make of the given shapes.
void check_metrics(const std::array<Shape, 2>& given, const Shape& a, const Shape& b,
                   DistanceOptions options) {
  const bool filled = options.filled || options.hull;
  const Sampled forth(a, b, filled);
  const Sampled back(b, a, filled);
  const auto is_mixed = [](const Shape& shape) {
    return !shape.points.empty() && shape.perimeter() > 0;
  };
  for (const Metric metric : all_metrics) {
    const bool by_length =
        metric == Metric::rms || metric == Metric::mean || metric == Metric::hd95;
    const bool has_kernels = options.hull && !by_length && metric != Metric::min;
    if ((by_length && (is_mixed(a) || is_mixed(b))) ||
        (metric == Metric::min_vertex && options.filled)) {
      continue;
    }
    for (const Kernel kernel : {Kernel::tuned, Kernel::pieces, Kernel::quadratic}) {
      options.metric = metric;
      options.kernel = has_kernels ? kernel : Kernel::tuned;
      const Distance result = distance(given[0], given[1], options);
      const double least =
          metric == Metric::min ? std::min(forth.least, back.least) : least_vertex_distance(a, b);
      const bool is_right =
          metric == Metric::min          ? is_near(result.value, least - sample_step / 2, least)
          : metric == Metric::min_vertex ? is_near(result.value, least, least)
                                         : agrees(metric, result.a_to_b, forth, filled) &&
                                               agrees(metric, result.b_to_a, back, filled);
      const auto [on_a, on_b] =
          result.witness.value_or(std::array{Point{}, Point{result.value, 0}});
      if (!is_right || !is_near(norm(on_a - on_b), result.value, result.value)) {
        FAIL("metric " << static_cast<int>(metric) << ", kernel " << static_cast<int>(kernel)
                       << ": " << result.a_to_b << ", " << result.b_to_a);
      }
      if (!has_kernels) {
        break;
      }
    }
  }
}

}  // namespace

TEST_CASE("every metric agrees with sampling on nearly degenerate pairs") {
  AwkwardPairs pairs(41);
  const auto hull_of = [](const Shape& shape) {
    return Shape::from_ring(detail::stable_hull(shape).vertices());
  };
  const int count = scaled_count(3000);
  for (int trial = 0; trial < count; ++trial) {
    CAPTURE(trial);
    const std::array<Shape, 2> pair = pairs.next(true);
    if (trial % 3 == 0) {
      check_metrics(pair, hull_of(pair[0]), hull_of(pair[1]), {.hull = true});
    } else {
      check_metrics(pair, pair[0], pair[1], {.filled = trial % 9 != 1});
    }
  }
  SUCCEED();
}

TEST_CASE("an edge that passes a hair from a vertex carries no side across the boundary") {
  const Shape a = Shape::from_ring(
      {{0, 0}, {0.866025404, 0.5}, {0.366025404, 1.366025404}, {-0.5, 0.866025404}});
  const Shape b = Shape::from_ring({{-0.866025404, -0.5},
                                    {2.598076211, 1.5},
                                    {0.098076211, 5.830127019},
                                    {-3.366025404, 3.830127019}});
  CHECK_THAT(distance(a, b, {.metric = Metric::rms, .filled = true}).value,
             WithinAbs(1.9555, 1e-4));
  CHECK_THAT(distance(a, b, {.metric = Metric::rms, .hull = true}).value, WithinAbs(1.9555, 1e-4));
}

TEST_CASE("a piece names the segment that it is abreast of, where two lie on one line") {
  const Shape box = Shape::from_ring({{1.6194843, -3.2213771},
                                      {1.2538762, -6.1990156},
                                      {5.2240608, -6.686493},
                                      {5.5896689, -3.7088545}});
  const Shape doubled_back = Shape::from_chain({{1.7413536, -2.228831},
                                                {2.8557691, -1.3581542},
                                                {0.6269381, -3.0995078},
                                                {0.9925462, -0.1218693},
                                                {0.6269381, -3.0995078}});
  CHECK_THAT(distance(box, doubled_back, {.metric = Metric::min}).value,
             WithinAbs(std::sqrt(0.5), 1e-6));
}

TEST_CASE("a crossing is not passed over for a vertex that lies a hair from it") {
  const Shape box = Shape::from_ring({{-2.47257, -3.726446},
                                      {-9.054785, 0.104278},
                                      {-9.420393, -6.338476},
                                      {-2.838178, -6.704084}});
  const Shape hook = Shape::from_chain({{-2.594439, -4.718992},
                                        {-2.228831, -1.741354},
                                        {-0.609347, -4.962731},
                                        {-4.579531, -4.475253}});
  CHECK(distance(box, hook, {.metric = Metric::min}).value == 0);
}

TEST_CASE("a walk locates each point as a ray does, on boundaries too") {
  RandomShapes random(42);
  for (int trial = 0; trial < 300; ++trial) {
    const Pose frame = Pose::from_degrees(trial % 2 == 0 ? 0 : random.real(0, 90));
    const detail::OutlineIndex index(
        frame *
        Shape{.polygons = {{{random.on_grid(30), random.on_grid(4)}}, {{random.on_grid(5)}}}});
    detail::PointLocator walker(index);
    int wrong = 0;
    for (const Point node : random.on_grid(40)) {
      const Point point = frame * (0.5 * random.whole(1, 2) * node);
      wrong += walker.polygons_at(point) != detail::PointLocator(index).polygons_at(point) ? 1 : 0;
    }
    REQUIRE(wrong == 0);
  }
}

TEST_CASE("many rings nest as they do pair by pair") {
  RandomShapes random(43);
  for (int trial = 0; trial < 50; ++trial) {
    Polygon polygon{{{}, {{1, 1}}}};
    for (int cell = 0; cell < 20; ++cell) {
      const Point centre{10.0 * (cell % 5), 10.0 * (cell - cell % 5) / 5};
      for (int size = random.whole(1, 5); size > 0; size -= random.whole(1, 2)) {
        const Point half{1.0 * size, 1.0 * size};
        polygon.rings.push_back(rectangle(centre - half, centre + half));
      }
    }
    polygon = (Pose::from_degrees(trial * 7) * Shape{{polygon}}).polygons[0];
    const auto is_same = [](const detail::RingNesting& a, const detail::RingNesting& b) {
      return a.is_hole == b.is_hole && a.parent == b.parent;
    };
    REQUIRE(std::ranges::equal(detail::nest_rings(polygon), detail::nest_rings_by_pairs(polygon),
                               is_same));
  }
}
