// Results follow from a shape and its noise, not from how densely it was written down.
#include "catch.hpp"

#include "contourmatch/find.hpp"
#include "contourmatch/match.hpp"
#include "shapes.hpp"

namespace contourmatch::test {
namespace {

/// The same shape, with up to `most` more vertices at random places on each edge.
Shape subdivided(Shape shape, int most, cv::RNG& random) {
  for (Path& ring : shape.polygons.at(0).rings) {
    Path dense;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point along = ring[(i + 1) % ring.size()] - ring[i];
      const int pieces = random.uniform(1, most + 2);
      dense.push_back(ring[i]);
      for (int piece = 1; piece < pieces; ++piece) {
        dense.push_back(ring[i] + (piece + uniform(random, -0.4, 0.4)) / pieces * along);
      }
    }
    ring = dense;
  }
  return shape;
}

/// A curve without symmetry, as a scanner would give it.
Shape scanned(int count, double noise, cv::RNG& random) {
  Path ring;
  for (int i = 0; i < count; ++i) {
    const double angle = 2 * std::numbers::pi * i / count;
    const double radius = 100 + 20 * std::sin(2 * angle) + 12 * std::cos(3 * angle + 1);
    ring.push_back({radius * std::cos(angle) + random.gaussian(noise),
                    radius * std::sin(angle) + random.gaussian(noise)});
  }
  return Shape::from_ring(ring);
}

TEST_CASE("Collinear vertices change no result of match or find") {
  cv::RNG random(21);
  for (int trial = 0; trial < 24; ++trial) {
    CAPTURE(trial);
    const Shape a = trial % 3 == 0 ? disc(100, 3 + trial) : star(random, 5 + 2 * trial);
    const Shape b = any_pose(random, trial % 2 == 0 ? 1 : 1.005) * a;
    const Shape dense_a = subdivided(a, trial, random);
    const Shape dense_b = subdivided(b, 40, random);
    for (const bool partial : {false, true}) {
      const Match plain = match(a, b, {.partial = partial});
      const Match dense = match(dense_a, dense_b, {.partial = partial});
      CAPTURE(partial, stray(a, plain.pose, dense.pose), plain.coverage);
      CHECK(stray(a, plain.pose, dense.pose) < 1e-2);
      CHECK(dense.rms == Approx(plain.rms).margin(1e-4));
      CHECK(dense.coverage == plain.coverage);
      CHECK(dense.ties.size() == plain.ties.size());
    }
    const std::vector<Instance> plain = find(Model(a), b);
    const std::vector<Instance> dense = find(Model(dense_a), dense_b);
    REQUIRE(plain.size() == 1);
    REQUIRE(dense.size() == 1);
    CHECK(stray(a, plain[0].pose, dense[0].pose) < 1e-2);
    CHECK(dense[0].coverage == plain[0].coverage);
  }
}

TEST_CASE("A drawing has no noise, however long its edges") {
  const Model model(disc(100, 24));
  CHECK(find(model, disc(105, 24)).empty());
  CHECK(match(model, disc(105, 24), {.partial = true}).coverage < 0.5);
  CHECK(find(model, disc(105, 24), {.min_coverage = 0.9, .edge_tolerance = 6}).size() == 1);
}

TEST_CASE("A denser scan is found and matched no worse") {
  cv::RNG random(22);
  const Shape drawing = scanned(400, 0, random);
  for (const int count : {1000, 3000, 5000, 10'000, 40'000}) {
    CAPTURE(count);
    const Pose truth = any_pose(random);
    const Shape scan = truth * scanned(count, 0.3, random);
    const std::vector<Instance> found = find(Model(drawing), scan);
    REQUIRE(found.size() == 1);
    CHECK(found[0].coverage > 0.9);
    CHECK(stray(drawing, found[0].pose, truth) < 0.2);
    CHECK(stray(drawing, match(drawing, scan).pose, truth) < 0.2);
    CHECK(stray(drawing, match(scanned(count, 0.3, random), scan).pose, truth) < 0.25);
  }
}

}  // namespace
}  // namespace contourmatch::test
