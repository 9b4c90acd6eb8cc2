#include "contourmatch/match.hpp"

#include "catch.hpp"

#include "kernel_use.hpp"
#include "shapes.hpp"

namespace contourmatch::test {
namespace {

constexpr std::array match_metrics{Metric::rms, Metric::cmmr, Metric::hausdorff};

TEST_CASE("A planted pose is found by every metric, on outlines and on hulls") {
  cv::RNG random(1);
  for (int trial = 0; trial < 36; ++trial) {
    const Shape shape = star(random, 7 + trial);
    const bool mirrored = trial % 4 == 3;
    const bool scaled = trial % 5 == 4;
    const Pose truth = any_pose(random, scaled ? uniform(random, 0.2, 5) : 1, mirrored);
    const Match result = match(shape, truth * shape,
                               {.metric = match_metrics[trial % 3],
                                .hull = trial % 2 == 1,
                                .mirror = mirrored,
                                .motion = scaled ? Motion::similarity : Motion::rigid});
    CAPTURE(trial);
    CHECK(stray(shape, result.pose, truth) < 1e-5);
    CHECK(result.ties.empty());
    CHECK_FALSE(result.lower_bound);
  }
}

TEST_CASE("The reported figures are the distances at the returned pose") {
  cv::RNG random(2);
  for (int trial = 0; trial < 12; ++trial) {
    const Shape a = any_pose(random) * star(random, 9);
    const Shape b = any_pose(random) * star(random, 14);
    const bool hull = trial % 2 == 1;
    const Match result = match(a, b,
                               {.metric = match_metrics[trial % 3],
                                .hull = hull,
                                .mirror = true,
                                .motion = trial < 6 ? Motion::rigid : Motion::similarity});
    const auto truth = [&](Metric metric) {
      return distance(result.pose * a, b, {.metric = metric, .hull = hull}).value;
    };
    CAPTURE(trial);
    CHECK_THAT(result.rms, WithinRel(truth(Metric::rms), 1e-6));
    CHECK_THAT(result.cmmr, WithinRel(truth(Metric::cmmr), 1e-9));
    CHECK_THAT(result.hausdorff, WithinRel(truth(Metric::hausdorff), 1e-9));
    CHECK_THAT(result.value, WithinRel(truth(result.metric), 1e-6));
    CHECK_THAT(norm(result.witness[0] - result.witness[1]), WithinRel(result.hausdorff, 1e-9));
    const Model measured(hull ? Shape::from_ring(ConvexPolygon(a).vertices()) : a);
    CHECK(norm(result.position - result.pose * measured.centre()) < 1e-9);
  }
}

TEST_CASE("Every kernel leads to the same hull match") {
  cv::RNG random(3);
  const Shape a = synthetic::blob(100, random);
  const Shape b = any_pose(random) * synthetic::blob(100, random);
  const double tuned = match(a, b, {.metric = Metric::cmmr, .hull = true}).value;
  for (const Kernel kernel : {Kernel::pieces, Kernel::quadratic}) {
    CHECK_THAT(match(a, b, {.metric = Metric::cmmr, .hull = true, .kernel = kernel}).value,
               WithinRel(tuned, 1e-4));
  }
  const auto use_of = [&](Kernel kernel) {
    return detail::count_kernel_use(Model(a), Model(b),
                                    {.metric = Metric::cmmr, .hull = true, .kernel = kernel});
  };
  CHECK(use_of(Kernel::quadratic).calls > 0);
  CHECK(use_of(Kernel::quadratic).steps == 0);
  CHECK(use_of(Kernel::pieces).steps > 0);
  CHECK(use_of(Kernel::tuned).steps > 0);
  CHECK(use_of(Kernel::pieces).steps != use_of(Kernel::tuned).steps);
}

TEST_CASE("Map coordinates, ring direction and start vertex change nothing") {
  cv::RNG random(4);
  const Shape a = star(random, 12);
  const Shape b = star(random, 9);
  const Match plain = match(a, b);

  Shape relisted = a;
  Path& ring = relisted.polygons[0].rings[0];
  std::reverse(ring.begin(), ring.end());
  std::rotate(ring.begin(), ring.begin() + 5, ring.end());
  ring.push_back(ring.back());
  CHECK(stray(a, match(relisted, b).pose, plain.pose) < 1e-6);

  const Pose far = Pose::from_degrees(0, {5e5, 6e6});
  CHECK_THAT(match(far * a, far * b).value, WithinRel(plain.value, 1e-5));
}

TEST_CASE("Each motion keeps to its limits") {
  cv::RNG random(5);
  const Shape shape = star(random, 11);

  const Match shifted =
      match(shape, Pose::from_degrees(0, {30, -70}) * shape, {.motion = Motion::translation});
  CHECK(stray(shape, shifted.pose, Pose::from_degrees(0, {30, -70})) < 1e-6);

  const Match slid = match(shape, Pose::from_degrees(0, {304, 397}) * shape,
                           {.motion = Motion::line, .direction = Point{3, 4}});
  CHECK_THAT(cross(slid.pose.translation(), Point{0.6, 0.8}), WithinAbs(0, 1e-9));
  CHECK_THAT(norm(slid.pose.translation()), WithinAbs(500, 3));
  CHECK(slid.pose.angle_deg() == 0);

  const Shape turned = Pose::from_degrees(-175) * shape;
  CHECK_THAT(match(shape, turned, {.angle_range = Range{170, 190}}).pose.angle_deg(),
             WithinAbs(-175, 1e-6));
  for (const Metric metric : match_metrics) {
    CHECK_THAT(
        match(shape, turned, {.metric = metric, .angle_range = Range{170, 181}}).pose.angle_deg(),
        WithinAbs(-179, 1e-6));
  }
  CHECK_FALSE(match(shape, any_pose(random, 1, true) * shape).pose.mirrored());
}

TEST_CASE("A similarity gains nothing by shrinking: each way round gives the inverse scale") {
  cv::RNG random(6);
  const Shape a = star(random, 10);
  const Shape b = Pose::from_degrees(0, {}, 3) * star(random, 10);
  const double there = match(a, b, {.motion = Motion::similarity}).pose.scale();
  const double back = match(b, a, {.motion = Motion::similarity}).pose.scale();
  CHECK_THAT(there * back, WithinAbs(1, 0.01));
  CHECK_THAT(there, WithinAbs(3, 0.8));
}

TEST_CASE("Points, chains and degenerate shapes are matched") {
  cv::RNG random(7);
  const Shape ring = star(random, 15);
  const Path& vertices = ring.polygons[0].rings[0];
  const Pose truth = any_pose(random);
  for (const Shape& shape : {Shape::from_points(vertices), Shape::from_chain(vertices),
                             Shape::from_chain({{0, 0}, {5, 1}}), Shape::from_points({{3, 4}}),
                             Shape::from_ring({{1, 1}, {1, 1}})}) {
    for (const Metric metric : match_metrics) {
      for (const bool hull : {false, true}) {
        CAPTURE(shape.vertex_count(), metric, hull);
        const Match result = match(shape, truth * shape,
                                   {.metric = metric, .hull = hull, .search = Search::certified});
        // A segment that slides a little along itself hardly raises a mean square.
        CHECK(result.value < (metric == Metric::rms ? 2e-4 : 1e-5));
        CHECK(result.certified);
        CHECK(std::isfinite(result.covariance[0][0] + result.covariance[1][1]));
      }
    }
  }
}

TEST_CASE("A keyway, an offset hole or a fine notch settles the turn") {
  cv::RNG random(8);
  for (const Shape& part : {synthetic::gear(100, 23), synthetic::flange(100, 7)}) {
    const Pose first = synthetic::random_pose(frame, 110, random);
    const Pose second = synthetic::random_pose(frame, 110, random);
    const Match result = match(photographed(first * part, frame, random),
                               photographed(second * part, frame, random));
    CHECK(stray(part, result.pose * first, second) < 0.1);
    CHECK(result.ties.empty());
    CHECK_FALSE(result.angle_free);
  }
  Shape notched = disc(100, 720);
  notched.polygons[0].rings[0][100] = 0.99 * notched.polygons[0].rings[0][100];
  const Pose truth = any_pose(random);
  const Match result = match(notched, truth * notched);
  CHECK(stray(notched, result.pose, truth) < 1e-3);
  CHECK_FALSE(result.angle_free);
}

TEST_CASE("A star whose thin arms differ a little is matched arm to arm") {
  cv::RNG random(13);
  for (int trial = 0; trial < 60; ++trial) {
    const int arms = 5 + trial % 8;
    Path ring;
    for (int i = 0; i < 2 * arms; ++i) {
      const double radius = (i % 2 == 0 ? 150 : 30) + uniform(random, -2, 2);
      ring.push_back(Pose::from_degrees(180.0 * i / arms) * Point{radius, 0});
    }
    const Shape part = Shape::from_ring(ring);
    const Pose truth = any_pose(random);
    CAPTURE(trial);
    CHECK(stray(part, match(part, truth * part).pose, truth) < 1e-3);
  }
}

TEST_CASE("One small hole settles a gear whose teeth are finer than the sweep") {
  cv::RNG random(12);
  for (const int teeth : {70, 100, 150}) {
    Path rim;
    for (int i = 0; i < 8 * teeth; ++i) {
      rim.push_back(Pose::from_degrees(45.0 * i / teeth) *
                    Point{100 + 3 * std::sin(i * std::numbers::pi / 4), 0});
    }
    const Shape gear{.polygons = {{{rim, synthetic::circle({40, 0}, 2, 12)}}}};
    for (int trial = 0; trial < 3; ++trial) {
      const Pose truth = any_pose(random);
      CAPTURE(teeth, trial);
      CHECK(stray(gear, match(gear, truth * gear).pose, truth) < 1e-6);
    }
  }
}

TEST_CASE("A plain gear in a mask keeps the turn of its guess") {
  cv::RNG random(14);
  const Shape gear = Shape::from_ring(synthetic::gear(100, 30).polygons[0].rings[0]);
  const auto masked = [&](double degrees) {
    const Shape placed = Pose::from_degrees(degrees, {128.3, 127.6}) * gear;
    return extract(synthetic::render(placed, frame, synthetic::Look::mask, random)).shape;
  };
  const Shape taught = masked(3);
  for (const double degrees : {6.5, 41.0, -77.0}) {
    const Match result = match(taught, masked(3 + degrees), {.guess = Guess{degrees, {128, 128}}});
    CHECK_THAT(result.pose.angle_deg(), WithinAbs(degrees, 0.1));
    CHECK(result.ties.size() == 29);
  }
}

TEST_CASE("A photographed polygon of twenty sides has twenty poses, and no free angle") {
  cv::RNG random(15);
  const Shape a = photographed(Pose::from_degrees(4, {128, 128}) * disc(60, 20), frame, random);
  const Shape b = photographed(Pose::from_degrees(51, {121, 131}) * disc(60, 20), frame, random);
  CHECK(match(a, b).ties.size() == 19);
}

TEST_CASE("A square has four poses, and the guess or else the smallest turn picks one") {
  cv::RNG random(9);
  const Shape square = Pose::from_degrees(0, {-60, -60}) * rectangle(120, 120);
  const Shape a = photographed(Pose::from_degrees(10, {128, 128}) * square, frame, random);
  const Shape b = photographed(Pose::from_degrees(130, {120, 131}) * square, frame, random);
  for (const Metric metric : match_metrics) {
    const Match result = match(a, b, {.metric = metric});
    CHECK(result.ties.size() == 3);
    CHECK_THAT(result.pose.angle_deg(), WithinAbs(30, 0.2));
  }
  CHECK_THAT(match(a, b, {.guess = Guess{-140, {120, 131}}}).pose.angle_deg(),
             WithinAbs(-150, 0.05));

  const Match mirrored = match(square, Pose::from_degrees(100) * square, {.mirror = true});
  CHECK(mirrored.ties.size() == 7);
  CHECK_FALSE(mirrored.pose.mirrored());
  CHECK(match(rectangle(120, 119), rectangle(119, 120)).ties.size() == 1);
  CHECK(match(square, star(random, 9)).ties.size() == 3);
}

TEST_CASE("A circle's angle is free") {
  cv::RNG random(10);
  const Shape a = photographed(Pose::from_degrees(0, {128, 128}) * disc(90, 720), frame, random);
  const Shape b =
      photographed(Pose::from_degrees(0, {120.3, 131.6}) * disc(90, 720), frame, random);
  const Match result = match(a, b);
  CHECK(result.angle_free);
  CHECK(result.pose.angle_deg() == 0);
  CHECK(norm(result.pose.translation() - Point{-7.7, 3.6}) < 0.03);
  CHECK(result.covariance[0][0] > 1);
  CHECK(result.covariance[1][1] < 1e-3);
  CHECK_THAT(match(a, b, {.guess = Guess{50, {120, 131}}}).pose.angle_deg(), WithinAbs(50, 1e-9));
  CHECK(match(disc(50, 64), disc(40, 90)).angle_free);
  CHECK_FALSE(match(disc(50, 12), disc(50, 12)).angle_free);
}

TEST_CASE("The predicted spread is within a factor of two of the real one") {
  cv::RNG random(11);
  const bool is_rod = GENERATE(false, true);
  const Shape part = is_rod ? synthetic::rod(100) : synthetic::bracket(100);
  const Point pick{60, 20};
  constexpr int pictures = 40;
  std::array<double, 3> real{};
  std::array<double, 3> predicted{};
  for (int i = 0; i < pictures; ++i) {
    const Pose first =
        Pose::from_degrees(20, {uniform(random, 127, 129), uniform(random, 127, 129)});
    const Pose second =
        Pose::from_degrees(7, {uniform(random, 127, 129), uniform(random, 127, 129)});
    const Match result = match(photographed(first * part, frame, random),
                               photographed(second * part, frame, random), {.pick = first * pick});
    const Point off = result.position - second * pick;
    const std::array errors{(result.pose.angle_deg() + 13) * std::numbers::pi / 180, off.x, off.y};
    for (std::size_t k = 0; k < 3; ++k) {
      real[k] += errors[k] * errors[k];
      predicted[k] += result.covariance[k][k];
    }
  }
  for (std::size_t k = 0; k < 3; ++k) {
    CAPTURE(is_rod, k, std::sqrt(predicted[k] / real[k]));
    CHECK(predicted[k] < 4 * real[k]);
    CHECK(real[k] < 4 * predicted[k]);
  }
}

TEST_CASE("Options without a meaning, and shapes that cannot be matched, are refused") {
  const Shape shape = rectangle(3, 2);
  const auto refusal = [&](const MatchOptions& options) -> std::string {
    try {
      match(shape, shape, options);
    } catch (const OptionError& error) {
      return error.what();
    }
    return "";
  };
  CHECK_THAT(refusal({.metric = Metric::mean}), ContainsSubstring("`metric`"));
  CHECK_THAT(refusal({.motion = Motion::line}), ContainsSubstring("`direction`"));
  CHECK_THAT(refusal({.mirror = true, .motion = Motion::line, .direction = Point{1, 0}}),
             ContainsSubstring("`mirror`"));
  CHECK_THAT(refusal({.motion = Motion::translation, .angle_range = Range{0, 1}}),
             ContainsSubstring("`angle_range`"));
  CHECK_THAT(refusal({.angle_range = Range{10, -10}}), ContainsSubstring("lower first"));
  CHECK_THAT(refusal({.motion = Motion::similarity, .search = Search::certified}),
             ContainsSubstring("no proof"));
  CHECK_THAT(refusal({.partial = true, .search = Search::certified}),
             ContainsSubstring("no proof"));
  CHECK_THAT(refusal({.search = Search::pseudo}), ContainsSubstring("hausdorff"));
  CHECK_THAT(refusal({.gap = 0.1}), ContainsSubstring("`gap`"));
  CHECK_THAT(refusal({.tolerance = -1}), ContainsSubstring("`tolerance`"));
  CHECK_THROWS_AS(match(Shape{}, shape), InputError);
  CHECK_THROWS_AS(match(shape, Shape::from_points({{0, std::nan("")}})), InputError);
  CHECK_THROWS_AS(match(shape, Shape::from_points({{1, 1}}), {.motion = Motion::similarity}),
                  InputError);
}

}  // namespace
}  // namespace contourmatch::test
