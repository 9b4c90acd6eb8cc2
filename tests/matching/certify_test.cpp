#include "catch.hpp"

#include "contourmatch/match.hpp"
#include "shapes.hpp"

namespace contourmatch::test {
namespace {

constexpr std::array proven_metrics{Metric::rms, Metric::cmmr, Metric::hausdorff};

Shape jittered(Shape shape, double amount, cv::RNG& random) {
  for (Point& vertex : shape.polygons[0].rings[0]) {
    vertex += {uniform(random, -amount, amount), uniform(random, -amount, amount)};
  }
  return shape;
}

/// The options of one trial, and poses that they allow.
struct Setting {
  MatchOptions options;

  explicit Setting(int trial)
      : options{.metric = proven_metrics[trial % 3],
                .hull = trial % 2 == 1,
                .search = Search::certified} {
    const int kind = trial / 6 % 5;
    options.motion = kind == 0 ? Motion::line : kind == 1 ? Motion::translation : Motion::rigid;
    options.direction = kind == 0 ? std::optional(Point{3, 4}) : std::nullopt;
    options.angle_range = kind == 3 ? std::optional(Range{20, 35}) : std::nullopt;
    options.mirror = kind == 4;
  }

  Pose allowed(double angle_deg, Point shift, bool mirrored) const {
    const Range angles = options.motion != Motion::rigid
                             ? Range{0, 0}
                             : options.angle_range.value_or(Range{-360, 360});
    const Point along{0.6, 0.8};
    return Pose::from_degrees(std::clamp(angle_deg, angles.low, angles.high),
                              options.direction ? dot(shift, along) * along : shift, 1,
                              mirrored && options.mirror);
  }
};

TEST_CASE("Neither a planted pose nor a random search gets under a certificate") {
  cv::RNG random(1);
  for (int trial = 0; trial < 30; ++trial) {
    const Setting setting(trial);
    const Shape a = star(random, 8);
    const Pose planted =
        setting.allowed(uniform(random, -180, 180), {uniform(random, -50, 50), 20}, true);
    const Shape b = (trial % 4 < 2 ? planted : any_pose(random)) * jittered(a, 25, random);
    const Match result = match(a, b, setting.options);
    const auto value = [&](const Pose& pose) {
      return distance(pose * a, b, {.metric = result.metric, .hull = setting.options.hull}).value;
    };

    Pose best = value(planted) < result.value ? planted : result.pose;
    double least = value(best);
    for (int step = 0; step < 120; ++step) {
      const double reach = std::exp(uniform(random, -3, 4));
      const Point shift = best.translation() +
                          Point{uniform(random, -reach, reach), uniform(random, -reach, reach)};
      const Pose tried = setting.allowed(best.angle_deg() + uniform(random, -reach, reach), shift,
                                         best.mirrored());
      if (const double reached = value(tried); reached < least) {
        best = tried;
        least = reached;
      }
    }
    CAPTURE(trial);
    CHECK(result.certified);
    CHECK(result.lower_bound.value() <= least);
    CHECK(result.lower_bound.value() >= 0.99 * result.value - 0.02);
    CHECK(stray(a, result.pose,
                setting.allowed(result.pose.angle_deg(), result.pose.translation(),
                                result.pose.mirrored())) < 1e-6);
  }
}

TEST_CASE("A smaller gap gives a tighter bound on the same optimum") {
  cv::RNG random(2);
  const Shape a = star(random, 7);
  const Shape b = star(random, 9);
  for (const Metric metric : proven_metrics) {
    const Match loose = match(a, b, {.metric = metric, .search = Search::certified, .gap = 0.3});
    const Match tight = match(a, b, {.metric = metric, .search = Search::certified, .gap = 0.002});
    CHECK(loose.lower_bound.value() <= tight.value);
    CHECK(tight.lower_bound.value() <= loose.value);
    CHECK(tight.lower_bound.value() >= 0.998 * tight.value);
  }
}

TEST_CASE("A point on a hull's slanted edge is no vertex, to whichever side it rounds") {
  const Shape origin = Shape::from_points({{0, 0}});
  for (int tenths = 1; tenths < 10; ++tenths) {
    const Shape triangle = Shape::from_ring({{0, 0}, {0.3 * tenths, 0.7 * tenths}, {3, 7}, {0, 7}});
    const Match result = match(triangle, origin,
                               {.metric = Metric::cmmr,
                                .hull = true,
                                .motion = Motion::translation,
                                .search = Search::certified});
    CAPTURE(tenths);
    CHECK_THAT(result.value, WithinAbs(116.0 / 3, 1e-3));  // About the three corners' mean.
    CHECK(result.lower_bound.value() <= 116.0 / 3);
    CHECK_THAT(distance(triangle, origin, {.metric = Metric::cmmr, .hull = true}).value,
               WithinAbs(58 + 49, 1e-9));
  }
}

TEST_CASE("Circles, with their continuum of optima, are certified") {
  for (const Metric metric : {Metric::rms, Metric::hausdorff}) {
    const Match result =
        match(disc(100, 360), disc(99, 360), {.metric = metric, .search = Search::certified});
    CHECK(result.certified);
    CHECK(result.angle_free);
    CHECK_THAT(result.value, WithinAbs(1, 0.01));
  }
}

TEST_CASE("A tolerance is passed by a pose, or failed with a proof") {
  // The best pose leaves each short side 2 away.
  MatchOptions options{.metric = Metric::hausdorff, .search = Search::certified, .tolerance = 2.01};
  const Shape a = rectangle(40, 20);
  const Shape b = Pose::from_degrees(70, {5, 5}) * rectangle(44, 20);
  CHECK(match(a, b, options).verdict == Verdict::pass);

  options.tolerance = 1.995;
  const Match failed = match(a, b, options);
  CHECK(failed.verdict == Verdict::impossible);
  CHECK(failed.stop == Stop::decided);
  CHECK(failed.lower_bound.value() > 1.995);
  CHECK(failed.lower_bound.value() <= 2);

  options.time_limit = 1e-9;
  CHECK(match(a, b, options).verdict == Verdict::undecided);
  CHECK(match(a, b, {.tolerance = 1}).verdict == Verdict::fail);
}

TEST_CASE("A search that is cut short gives its best pose and a true bound") {
  cv::RNG random(3);
  const Shape a = star(random, 11);
  const Shape b = star(random, 13);
  const double optimum = match(a, b, {.search = Search::certified}).value;

  const Match late = match(a, b, {.search = Search::certified, .time_limit = 1e-9});
  CHECK(late.stop == Stop::time_limit);
  const Match cancelled =
      match(a, b, {.search = Search::certified, .monitor = [](const Progress&) { return false; }});
  CHECK(cancelled.stop == Stop::cancelled);
  for (const Match& result : {late, cancelled}) {
    CHECK_FALSE(result.certified);
    CHECK(result.lower_bound.value() <= optimum);
    CHECK_THAT(distance(result.pose * a, b, {.metric = Metric::rms}).value,
               WithinAbs(result.value, 1e-6));
  }
}

TEST_CASE("Alt's reference points keep within their factors") {
  cv::RNG random(4);
  for (int trial = 0; trial < 12; ++trial) {
    const Shape a = star(random, 8);
    const Shape b = any_pose(random) * jittered(a, 10, random);
    const bool turns = trial % 2 == 0;
    MatchOptions options{.metric = Metric::hausdorff,
                         .mirror = trial % 3 == 0,
                         .motion = turns ? Motion::rigid : Motion::translation,
                         .search = Search::pseudo};
    const Match pseudo = match(a, b, options);
    options.search = Search::certified;
    const Match best = match(a, b, options);
    const double factor = turns ? 4 * std::numbers::pi + 4 : 1 + std::numbers::sqrt2;
    CAPTURE(trial);
    CHECK(pseudo.lower_bound.value() <= best.value);
    CHECK(pseudo.value >= best.lower_bound.value());
    CHECK(pseudo.value <= 1.005 * factor * pseudo.lower_bound.value());
  }
  const Match corner =
      match(rectangle(4, 2), Pose::from_degrees(0, {7, 9}) * rectangle(6, 3),
            {.metric = Metric::hausdorff, .motion = Motion::translation, .search = Search::pseudo});
  CHECK(norm(corner.pose.translation() - Point{7, 9}) < 1e-12);
}

}  // namespace
}  // namespace contourmatch::test
