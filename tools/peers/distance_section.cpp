// The Hausdorff distance, against GEOS and Boost.Geometry.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "bench/random_polygon.hpp"
#include "peers/contest.hpp"
#include "peers/rivals.hpp"
#include "peers/sections.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::tools::peers {
namespace {

using RingPair = std::pair<Path, Path>;

struct Entrant {
  const char* name;
  PreparedDistance (*prepare)(const Path&, const Path&);
};

PreparedDistance our_hausdorff(const Path& a, const Path& b) {
  return [first = Shape::from_ring(a), second = Shape::from_ring(b)] {
    return distance(first, second, {.threads = 1}).value;
  };
}

PreparedDistance our_hull_hausdorff(const Path& a, const Path& b) {
  return [first = Shape::from_ring(a), second = Shape::from_ring(b)] {
    return distance(first, second, {.hull = true, .threads = 1}).value;
  };
}

PreparedDistance our_convex_hausdorff(const Path& a, const Path& b) {
  return [first = ConvexPolygon(a), second = ConvexPolygon(b)] {
    return distance(first, second, {.threads = 1}).value;
  };
}

/// The first entrant is exact, and the others are judged by it.
void compare(const std::string& title, const std::vector<RingPair>& pairs,
             std::vector<Entrant> entrants, bool with_quadratic = true) {
  const std::size_t indexed = entrants.size();
  entrants.push_back({"Boost.Geometry, R-tree", boost_indexed_hausdorff});
  if (with_quadratic) {
    entrants.insert(entrants.end(),
                    {{"GEOS", geos_hausdorff}, {"Boost.Geometry", boost_hausdorff}});
  }
  std::vector values(entrants.size(), std::vector(pairs.size(), 0.0));
  std::vector<Work> rivals;
  for (const Entrant& entrant : entrants) {
    std::vector<PreparedDistance> prepared(pairs.size());
    std::ranges::transform(pairs, prepared.begin(), [&](const RingPair& pair) {
      return entrant.prepare(pair.first, pair.second);
    });
    rivals.emplace_back(
        [prepared, &found = values[rivals.size()]](std::size_t i) { found[i] = prepared[i](); });
  }
  const std::vector<double> times = median_times(rivals, pairs.size());

  std::vector<Cells> rows{{"method", "ms", "speed over the R-tree", "exact", "worst error"}};
  for (std::size_t rival = 0; rival < entrants.size(); ++rival) {
    std::size_t exact = 0;
    double worst = 0;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const double error = values[rival][i] / values[0][i] - 1;
      exact += std::abs(error) < 1e-9 ? 1 : 0;
      worst = std::abs(error) > std::max(1e-9, std::abs(worst)) ? error : worst;
    }
    rows.push_back({entrants[rival].name, figure(times[rival]),
                    figure(times[indexed] / times[rival]), percent(exact, pairs.size()),
                    fmt::format("{:.2g}%", 100 * worst)});
  }
  print_table(fmt::format("{}, {} pair{}", title, pairs.size(), pairs.size() == 1 ? "" : "s"),
              rows);
}

/// `count` points at equal steps along the outer ring of the next part, turned at random.
Path resampled_part(Samples& samples, std::size_t count) {
  const Pose turn = Pose::from_degrees(samples.random().uniform(0.0, 360.0));
  const Path ring = (turn * samples.part(100)).polygons.front().rings.front();
  const double step = Shape::from_ring(ring).perimeter() / static_cast<double>(count);
  Path points;
  double ahead = 0;
  detail::for_each_edge(ring, true, [&](Point start, Point end) {
    const double length = norm(end - start);
    for (; ahead < length && points.size() < count; ahead += step) {
      points.push_back(start + (ahead / length) * (end - start));
    }
    ahead -= length;
  });
  return points;
}

std::vector<RingPair> outline_pairs(Samples& samples, std::size_t vertices, std::size_t count) {
  std::vector<RingPair> pairs(count);
  for (auto& [a, b] : pairs) {
    a = resampled_part(samples, vertices);
    b = resampled_part(samples, vertices);
  }
  return pairs;
}

std::vector<RingPair> convex_pairs(Samples& samples, std::size_t vertices, std::size_t count) {
  bench::Random random(samples.random().next());
  std::vector<RingPair> pairs(count);
  for (auto& [a, b] : pairs) {
    a = bench::random_polygon(vertices, random).vertices();
    b = bench::random_polygon(vertices, random, Pose::from_degrees(0, {0.5, 0.5})).vertices();
  }
  return pairs;
}

}  // namespace

void run_distance(Samples& samples) {
  const std::vector<Entrant> general{{"contourmatch", our_hausdorff}};
  compare("Hausdorff distance, outlines of 12 vertices",
          outline_pairs(samples, 12, 8 * samples.count()), general);
  // GEOS and plain Boost would take seconds for each of these.
  compare("Hausdorff distance, outlines of 10,000 vertices",
          outline_pairs(samples, 10'000, samples.count()), general, false);
}

void run_convex(Samples& samples) {
  compare("Hausdorff distance, overlapping convex polygons of 1,000 vertices",
          convex_pairs(samples, 1000, samples.count()),
          {{"contourmatch, ConvexPolygon", our_convex_hausdorff},
           {"contourmatch, hulls and their overlap", our_hull_hausdorff}});
}

}  // namespace contourmatch::tools::peers
