// What the kernels sum for an optimiser, against plain sums of the oracle's offsets.
#include "catch.hpp"

#include "convex/kernel.hpp"
#include "pairs.hpp"
#include "targets.hpp"

using namespace contourmatch;
using namespace contourmatch::detail;
using namespace contourmatch::testing;

namespace {

NormalEquations plain_equations(const Path& points, const Path& onto, const Levers& levers) {
  NormalEquations sums;
  for (const Point point : points) {
    const Point offset = true_offset(onto, point);
    const Point lever = point - levers.pivot - (levers.to_projections ? offset : Point{});
    const std::array motion{cross(lever, offset), offset.x, offset.y, dot(lever, offset)};
    sums.squares += squared_norm(offset);
    for (std::size_t i = 0; i < 4 && offset != Point{}; ++i) {
      sums.motions[i] += motion[i];
      for (std::size_t k = 0; k <= i; ++k) {
        sums.products[i][k] += motion[i] * motion[k] / squared_norm(offset);
      }
    }
  }
  return sums;
}

/// By the midpoint rule.
double sampled_mean_square(const Path& ring, const Path& onto) {
  constexpr int steps = 400;
  double sum = 0;
  double length = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point edge = ring[(i + 1) % ring.size()] - ring[i];
    for (int step = 0; step < steps; ++step) {
      const Point point = ring[i] + (step + 0.5) / steps * edge;
      sum += norm(edge) / steps * squared_norm(true_offset(onto, point));
    }
    length += norm(edge);
  }
  return sum / length;
}

}  // namespace

TEST_CASE("Every kernel sums the normal equations as a plain loop does") {
  on_every_target([](unsigned seed) {
    PairMaker maker(seed, 60);
    for (int trial = 0; trial < 220; ++trial) {
      const PolygonPair pair = maker.next();
      const Point corner = pair.b.vertices()[0];
      const Pose pose = Pose::from_degrees(0, corner) * maker.motion(0.3) *
                        Pose::from_degrees(0, -pair.a.vertices()[0]);
      const Levers levers{corner, trial % 2 == 0};
      const Path points = moved(pose, pair.a.vertices());
      const NormalEquations truth = plain_equations(points, pair.b.vertices(), levers);
      const double room = 1e-6 * static_cast<double>(points.size()) * std::pow(1 + pair.size(), 2);
      for (const Kernel kernel : {Kernel::tuned, Kernel::pieces, Kernel::quadratic}) {
        const NormalEquations sums = sum_projections(pair.a, pose, pair.b, kernel, levers);
        double error = std::abs(sums.squares - truth.squares);
        for (std::size_t i = 0; i < 4; ++i) {
          error = std::max(error, std::abs(sums.motions[i] - truth.motions[i]));
          for (std::size_t k = 0; k <= i; ++k) {
            error = std::max(error, std::abs(sums.products[i][k] - truth.products[i][k]));
          }
        }
        INFO(pair.text());
        REQUIRE(error <= room);
      }
    }
  });
}

TEST_CASE("The walk along a boundary gives the mean square that sampling gives") {
  PairMaker maker(3, 16);
  int walked = 0;
  for (int trial = 0; trial < 2200; ++trial) {
    const PolygonPair pair = maker.next();
    Offsets offsets;
    project(pair.a, {}, pair.b, Kernel::tuned, offsets);
    if (const auto mean = boundary_mean_square(pair.a, {}, pair.b, offsets)) {
      ++walked;
      const double sampled = sampled_mean_square(pair.a.vertices(), pair.b.vertices());
      INFO(pair.text());
      REQUIRE(std::abs(*mean - sampled) <= 2e-6 * std::pow(pair.size(), 2) + 1e-8 * pair.size());
    }
  }
  CHECK(walked > 1000);
}

TEST_CASE("The walk along a boundary may touch the edge that parts the cells") {
  const ConvexPolygon from(Path{{-4.9144182242948169, -0.92113707813711154},
                                {-2.6783832393541287, -0.90899022170036792},
                                {-4.4720699698813773, -0.024293712873487472}});
  const ConvexPolygon onto(Path{{-3.5873734610544967, 1.7693930176537609},
                                {-2.666236382917385, -3.1450252066410567},
                                {-1.7693930176537609, -3.5873734610544967}});
  Offsets offsets;
  project(from, {}, onto, Kernel::tuned, offsets);
  CHECK(boundary_mean_square(from, {}, onto, offsets).value_or(-1) ==
        Approx(sampled_mean_square(from.vertices(), onto.vertices())).margin(1e-4));
}
