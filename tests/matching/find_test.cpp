// Partial matches, finding in scenes, and searching galleries.
#include "contourmatch/find.hpp"

#include <span>
#include <thread>
#include "catch.hpp"

#include "contourmatch/match.hpp"
#include "contourmatch/search.hpp"
#include "shapes.hpp"

namespace contourmatch::test {
namespace {

const cv::Size wide_frame(640, 480);

/// How far from `truth` the nearest instance puts the part.
double miss(const Shape& part, const std::vector<Instance>& found, const Pose& truth) {
  double least = 1e9;
  for (const Instance& instance : found) {
    least = std::min(least, stray(part, instance.pose, truth));
  }
  return least;
}

TEST_CASE("A partial match finds a part of which a third is hidden") {
  cv::RNG random(1);
  for (int trial = 0; trial < 6; ++trial) {
    const Shape part = trial % 2 == 0 ? synthetic::bracket(70) : synthetic::blob(70, random);
    const Pose truth = synthetic::random_pose(frame, 120, random);
    const Shape fixed =
        photographed(truth * synthetic::partly_hidden(part, 0.33, random), frame, random);
    const Match result = match(
        part, fixed,
        {.metric = trial == 5 ? Metric::hausdorff : Metric::rms, .partial = true, .tolerance = 1});
    CAPTURE(trial);
    CHECK(stray(part, result.pose, truth) < 0.2);
    CHECK_THAT(result.coverage, WithinAbs(0.65, 0.08));
    CHECK(result.rms < 0.15);
    CHECK(result.verdict == Verdict::pass);
  }
}

TEST_CASE("A partial match takes a fragment, mirrored or scaled") {
  cv::RNG random(2);
  const Shape part = star(random, 24);
  const Path& ring = part.polygons[0].rings[0];
  const Shape fragment = Shape::from_chain({ring.begin(), ring.begin() + 14});

  const Pose mirrored = any_pose(random, 1, true);
  const Match result = match(part, mirrored * fragment, {.partial = true, .mirror = true});
  CHECK(stray(part, result.pose, mirrored) < 1e-4);
  CHECK_THAT(result.coverage, WithinAbs(fragment.perimeter() / part.perimeter(), 0.02));

  const Pose scaled = any_pose(random, 1.7);
  CHECK(stray(part,
              match(part, scaled * fragment, {.partial = true, .motion = Motion::similarity}).pose,
              scaled) < 1e-4);

  const Pose shifted = Pose::from_degrees(0, {30, 40});
  CHECK(
      stray(part,
            match(part, shifted * fragment, {.partial = true, .motion = Motion::translation}).pose,
            shifted) < 1e-4);
}

TEST_CASE("Every copy in a heap is found once, keyway and all") {
  cv::RNG random(3);
  const Shape part = GENERATE(synthetic::bracket(60), synthetic::gear(60));
  const Shape other = synthetic::blob(60, random);
  const synthetic::Heap heap =
      synthetic::heap({part, part, other, part, other}, wide_frame, random, 0.25);
  const Shape scene = photographed(heap.shape, wide_frame, random);
  const std::vector<Instance> found = find(Model(part), scene);
  REQUIRE(found.size() == 3);
  for (const std::size_t number : {0, 1, 3}) {
    CHECK(miss(part, found, heap.poses[number]) < 0.3);
  }
  CHECK(found[0].coverage >= found[2].coverage);
  CHECK(find(Model(part), scene, {.max_count = 1}).at(0).pose == found[0].pose);
  CHECK(find(Model(star(random, 14)), scene).empty());
  CHECK(find(Model(part), Shape{}).empty());
}

TEST_CASE("Copies are found as holes, at other scales, mirrored, and within a range of angles") {
  const Shape part = synthetic::bracket(50);
  const Model model(part);
  const Pose plain = Pose::from_degrees(20, {100, 100});
  const Pose grown = Pose::from_degrees(-100, {300, 100}, 1.15);
  const Pose flipped = Pose::from_degrees(150, {200, 250}, 1, true);
  const Shape scene = together({plain * part, grown * part, flipped * part});

  const auto only = [&](const FindOptions& options, const Pose& truth, std::size_t count) {
    const std::vector<Instance> found = find(model, scene, options);
    return found.size() == count && miss(part, found, truth) < 1e-4;
  };
  CHECK(only({.min_coverage = 0.9}, plain, 1));
  CHECK(only({.min_coverage = 0.9, .mirror = true}, flipped, 2));
  CHECK(only({.min_coverage = 0.9, .scale_range = Range{0.8, 1.25}}, grown, 2));
  CHECK(
      only({.min_coverage = 0.9, .angle_range = Range{-120, -80}, .scale_range = Range{0.8, 1.25}},
           grown, 1));

  Shape backlight = plain * part;
  backlight.polygons[0].rings.push_back(rectangle(400, 300).polygons[0].rings[0]);
  const std::vector<Instance> holes = find(model, backlight, {.pick = Point{10, 0}});
  REQUIRE(holes.size() == 1);
  CHECK(norm(holes[0].position - plain * Point{10, 0}) < 1e-4);
}

TEST_CASE("A symmetric part is found once, and keeps the turn of the last frame") {
  cv::RNG random(4);
  const Shape square = Pose::from_degrees(0, {-50, -50}) * rectangle(100, 100);
  const Shape scene = photographed(Pose::from_degrees(120, {128, 128}) * square, frame, random);
  const std::vector<Instance> found = find(Model(square), scene);
  REQUIRE(found.size() == 1);
  CHECK_THAT(found[0].pose.angle_deg(), WithinAbs(30, 0.1));
  CHECK_THAT(find(Model(square), scene, {.guesses = {{115, {125, 130}}}}).at(0).pose.angle_deg(),
             WithinAbs(120, 0.1));

  const Shape coin = disc(60, 200);
  const std::vector<Instance> coins =
      find(Model(coin), photographed(Pose::from_degrees(0, {128, 128}) * coin, frame, random));
  REQUIRE(coins.size() == 1);
  CHECK(coins[0].pose.angle_deg() == 0);
  CHECK(coins[0].covariance[0][0] > 1);
}

TEST_CASE("A gear is found whole and on the right tooth, whatever their number") {
  cv::RNG random(10);
  for (int teeth = 10; teeth <= 130; teeth += teeth < 70 ? 2 : 10) {
    Shape gear = synthetic::gear(150, teeth);
    if (teeth % 4 == 2) {
      gear.polygons[0].rings[1] = synthetic::circle({60, 0}, 5, 24);
    }
    const Pose truth = any_pose(random);
    const std::vector<Instance> found = find(Model(gear), truth * gear);
    CAPTURE(teeth);
    REQUIRE(found.size() == 1);
    CHECK(stray(gear, found[0].pose, truth) < 1e-3);
    CHECK(found[0].coverage > 0.99);
  }
}

TEST_CASE("Edges in common make no instance if the rest lies on bare ground") {
  const Model plate(rectangle(100, 80));
  const Shape angle = Shape::from_ring({{0, 0}, {100, 0}, {100, 15}, {15, 15}, {15, 80}, {0, 80}});
  CHECK(find(plate, angle).empty());
  const Shape covered =
      Shape::from_ring({{0, 0}, {100, 0}, {100, 15}, {150, 40}, {130, 140}, {15, 80}, {0, 80}});
  CHECK(find(plate, covered).size() == 1);
  const Shape chipped = Shape::from_ring({{0, 0}, {100, 0}, {100, 40}, {60, 80}, {0, 80}});
  CHECK(find(plate, chipped).size() == 1);
}

TEST_CASE("A rectangle is not found in the corners of a backlight") {
  CHECK(find(Model(rectangle(60, 40)), rectangle(400, 300), {.min_coverage = 0.45}).empty());
  CHECK(find(Model(rectangle(60, 40)), rectangle(120, 40)).size() == 2);
}

TEST_CASE("A drawing finds its small copies in a picture") {
  cv::RNG random(11);
  const Shape nut{.polygons = {{{synthetic::circle({}, 10, 6), synthetic::circle({}, 5, 48)}}}};
  std::vector<Shape> nuts(25);
  for (int i = 0; i < 25; ++i) {
    const auto [row, column] = std::div(i, 5);
    nuts[i] = Pose::from_degrees(7 * i, {40 + 40.3 * column, 40 + 40.3 * row}) * nut;
  }
  CHECK(find(Model(nut), photographed(together(nuts), frame, random)).size() == 25);
}

TEST_CASE("Arms that differ by a pixel are told apart, though the largest difference is hidden") {
  cv::RNG random(12);
  for (int trial = 0; trial < 12; ++trial) {
    Path ring;
    for (int i = 0; i < 12; ++i) {
      const double radius = (i % 2 == 0 ? 100 : 45) + uniform(random, -1, 1);
      ring.push_back(Pose::from_degrees(30 * i) * Point{radius, 0});
    }
    const Shape part = Shape::from_ring(ring);
    const Pose truth = any_pose(random);
    const Shape seen = truth * Shape::from_chain({ring.begin(), ring.begin() + 9});
    CAPTURE(trial);
    CHECK(stray(part, match(part, seen, {.partial = true}).pose, truth) < 1e-3);
  }
}

TEST_CASE("Poses tie where the one odd hole is hidden, and a guess chooses") {
  Shape plate = rectangle(150, 100);
  for (const Point centre : {Point{30, 25}, Point{120, 75}, Point{30, 75}}) {
    plate.polygons[0].rings.push_back(synthetic::circle(centre, 10, 32));
  }
  Shape seen = plate;
  seen.polygons[0].rings.pop_back();
  for (const double degrees : {5.0, 175.0}) {
    const Match result = match(plate, seen, {.partial = true, .guess = Guess{degrees, {75, 50}}});
    CHECK_THAT(std::abs(result.pose.angle_deg()), WithinAbs(degrees, 5.01));
    REQUIRE(result.ties.size() == 1);
    CHECK_THAT(std::abs(result.ties[0].angle_deg()), WithinAbs(180 - degrees, 5.01));
  }
}

TEST_CASE("A disc is found by its one notch") {
  cv::RNG random(8);
  Shape part = disc(100, 400);
  for (Point& vertex : std::span(part.polygons[0].rings[0]).first(3)) {
    vertex = 0.96 * vertex;
  }
  const Model model(part);
  for (int trial = 0; trial < 3; ++trial) {
    const Pose truth = any_pose(random);
    CHECK(miss(part, find(model, truth * part), truth) < 1e-3);
  }
}

TEST_CASE("A dense scan is seen whole, though its edges point every way") {
  cv::RNG random(9);
  Path scan;
  for (int i = 0; i < 8000; ++i) {
    const double radius = 100 + 20 * std::sin(i * std::numbers::pi / 2000) + random.gaussian(0.05);
    scan.push_back(Pose::from_degrees(0.045 * i) * Point{radius, 0});
  }
  const Shape part = Shape::from_ring(scan);
  CHECK(match(part, any_pose(random) * part, {.partial = true}).coverage > 0.97);
}

TEST_CASE("The covariance shows that a rod without its ends is not held along its axis") {
  cv::RNG random(5);
  const Shape rod = synthetic::rod(160);
  const Shape scene = photographed(Pose::from_degrees(5, {128, 128}) * rod, frame, random);
  Shape sides{.chains = {{}, {}}};
  for (const Point vertex : scene.polygons.at(0).rings.at(0)) {
    if (std::abs(vertex.x - 128) < 100) {
      sides.chains[vertex.y - 128 > 0.0875 * (vertex.x - 128) ? 0 : 1].push_back(vertex);
    }
  }
  for (Path& side : sides.chains) {
    std::ranges::sort(side, {}, &Point::x);
  }
  const Covariance covariance = match(rod, sides, {.partial = true}).covariance;
  const Point across = Pose::from_degrees(5) * Point{0, 1};
  const double variance_across = across.x * across.x * covariance[1][1] +
                                 2 * across.x * across.y * covariance[1][2] +
                                 across.y * across.y * covariance[2][2];
  CHECK(covariance[1][1] > 100);
  CHECK(variance_across < 1e-4 * covariance[1][1]);
}

TEST_CASE("Threads share one model, and get what one thread gets", "[threads]") {
  cv::RNG random(6);
  const Shape part = synthetic::bracket(60);
  const Shape scene = any_pose(random) * part;
  const auto work = [&](const Model& model) {
    return std::array{find(model, scene).at(0).pose, match(model, scene).pose,
                      match(model, scene, {.hull = true, .mirror = true}).pose};
  };
  const Model shared(part);
  std::array<std::array<Pose, 3>, 4> results;
  {
    std::vector<std::jthread> threads;
    threads.reserve(results.size());
    for (auto& result : results) {
      threads.emplace_back([&] { result = work(shared); });
    }
  }
  const std::array<Pose, 3> alone = work(Model(part));
  CHECK(std::ranges::all_of(results, [&](const auto& result) { return result == alone; }));
}

TEST_CASE("A search ranks as matching every shape does, on any number of threads", "[threads]") {
  cv::RNG random(7);
  const Shape query = synthetic::blob(100, random);
  const Pose planted = any_pose(random, 0.01, true);
  std::vector<Shape> shapes(60);
  std::ranges::generate(shapes, [&] {
    return any_pose(random, uniform(random, 0.1, 3)) * synthetic::blob(100, random);
  });
  shapes[17] = planted * query;
  const Gallery gallery(shapes);

  const SearchOptions options{.top = 5, .motion = Motion::similarity, .mirror = true};
  const std::vector<Hit> hits = search(query, gallery, options);
  REQUIRE(hits.size() == 5);
  CHECK(hits[0].index == 17);
  CHECK(stray(query, hits[0].pose, planted) < 1e-6);

  std::vector<double> plain;
  for (const Shape& shape : shapes) {
    const Match result = match(query, shape, {.mirror = true, .motion = Motion::similarity});
    plain.push_back(result.rms / result.pose.scale());
  }
  std::ranges::sort(plain);
  SearchOptions single = options;
  single.threads = 1;
  const std::vector<Hit> again = search(query, gallery, single);
  for (std::size_t i = 0; i < hits.size(); ++i) {
    const Hit& hit = hits[i];
    const double rms = distance(hit.pose * query, shapes[hit.index], {.metric = Metric::rms}).value;
    CHECK_THAT(hit.value, WithinAbs(rms / hit.pose.scale(), 1e-6));
    CHECK_THAT(hit.value, WithinRel(plain[i], 0.02) || WithinAbs(plain[i], 1e-6));
    CHECK((again.at(i).index == hit.index && again[i].pose == hit.pose));
  }
  CHECK(search(query, gallery, {.top = 1}).at(0).value ==
        search(query, gallery, {.top = 60}).at(0).value);
  CHECK(search(query, gallery, {.top = 100}).size() == 60);
  CHECK(search(query, gallery, {.monitor = [](const Progress&) { return false; }}).empty());
  CHECK(search(query, Gallery({})).empty());
}

TEST_CASE("Options of find and search that are out of range are refused") {
  const Model model(rectangle(3, 2));
  CHECK_THROWS_AS(find(model, {}, {.min_coverage = 0}), OptionError);
  CHECK_THROWS_AS(find(model, {}, {.edge_tolerance = -1}), OptionError);
  CHECK_THROWS_AS(find(model, {}, {.scale_range = Range{2, 1}}), OptionError);
  CHECK_THROWS_AS(find(Model(Shape::from_points({{0, 0}, {1, 1}})), model.shape()), InputError);
  CHECK_THROWS_AS(search(model.shape(), Gallery({}), {.motion = Motion::line}), OptionError);
  CHECK_THROWS_AS(Gallery({model.shape(), Shape{}}), InputError);
}

}  // namespace
}  // namespace contourmatch::test
