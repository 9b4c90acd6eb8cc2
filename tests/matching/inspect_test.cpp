// Faults of known size, on outlines and in pictures.
#include "catch.hpp"

#include "contourmatch/inspect.hpp"
#include "inspection.hpp"
#include "shape/box.hpp"
#include "shapes.hpp"

namespace contourmatch::test {
namespace {

constexpr Range half_a_unit{-0.5, 0.5};
constexpr double pi_value = std::numbers::pi;

/// 100 by 60, less a corner. `side` stands in the middle of the side along y = 0.
Shape plate(const Path& side = {},
            std::vector<Path> holes = {synthetic::circle({25, 30}, 8, 360),
                                       synthetic::circle({70, 25}, 5, 360)}) {
  Path outer{{0, 0}};
  outer.insert(outer.end(), side.begin(), side.end());
  outer.insert(outer.end(), {{100, 0}, {100, 45}, {85, 60}, {0, 60}});
  holes.insert(holes.begin(), outer);
  return {{{holes}}};
}

Path notch(double depth) {
  return {{40, 0}, {40, depth}, {48, depth}, {48, 0}};
}

Path block(Point low, Point high) {
  return {low, {high.x, low.y}, high, {low.x, high.y}};
}

Shape with_ring(Shape shape, Path ring) {
  shape.polygons[0].rings.push_back(std::move(ring));
  return shape;
}

/// Two tracks, 4 wide and 12 apart, with pads of unlike sizes.
Shape tracks(const Path& upper_side = {}, const Path& lower_side = {}) {
  Path upper{{0, -10}, {12, -10}, {12, 0}, {90, 0}, {90, 4}};
  upper.insert(upper.end(), upper_side.begin(), upper_side.end());
  Path lower = lower_side;
  lower.insert(lower.end(), {{100, 16}, {100, 35}, {80, 35}, {80, 20}, {5, 20}, {5, 16}});
  if (upper_side.empty()) {
    upper.push_back({0, 4});
    return {{{{upper}}, {{lower}}}};
  }
  upper.insert(upper.end(), lower.begin(), lower.end());
  upper.insert(upper.end(), {{50, 16}, {50, 4}, {0, 4}});
  return Shape::from_ring(upper);
}

detail::FieldOfView view_of(cv::Size size) {
  return {1, [=](Point p) {
            return 0.5 + std::min({p.x, p.y, size.width - 1 - p.x, size.height - 1 - p.y});
          }};
}

TEST_CASE("Each kind of defect is named and measured, and does not move the pose") {
  struct Fault {
    Shape reference;
    Shape part;
    DefectKind kind;
    double depth;
    double area;
    Point place;
  };
  Shape broken = tracks();
  broken.polygons[0] = {{{{0, -10}, {12, -10}, {12, 0}, {50, 0}, {50, 4}, {0, 4}}}};
  broken.polygons.push_back({{block({53, 0}, {90, 4})}});
  const std::vector<Fault> faults{
      {plate(), plate(notch(3)), DefectKind::bite, -3, 24, {44, 1.5}},
      {plate(), plate(notch(-3)), DefectKind::burr, 3, 24, {44, -1.5}},
      {plate(),
       plate({}, {synthetic::circle({25, 30}, 8, 360)}),
       DefectKind::missing_hole,
       10,
       25 * pi_value,
       {70, 25}},
      {plate(),
       with_ring(plate(), synthetic::circle({50, 45}, 2)),
       DefectKind::hole,
       -4,
       4 * pi_value,
       {50, 45}},
      {plate(),
       together({plate(), Shape::from_ring(synthetic::circle({120, 9}, 2))}),
       DefectKind::island,
       4,
       4 * pi_value,
       {120, 9}},
      {tracks(), tracks({{53, 4}}, {{53, 16}}), DefectKind::bridge, 6, 36, {51.5, 10}},
      {tracks(), broken, DefectKind::breakage, -2, 12, {51.5, 2}}};
  cv::RNG random(5);
  for (const Fault& fault : faults) {
    const Pose pose = any_pose(random);
    const Inspection found = inspect(Model(fault.reference), pose * fault.part, {half_a_unit});
    CAPTURE(fault.kind);
    CHECK(found.verdict == PartVerdict::fail);
    CHECK(stray(fault.reference, found.pose, pose) < 1e-3);
    REQUIRE(found.defects.size() == 1);
    const Defect& defect = found.defects[0];
    CHECK(defect.kind == fault.kind);
    CHECK(std::abs(defect.depth - fault.depth) < 0.02);
    CHECK(std::abs(defect.area / fault.area - 1) < 0.05);
    CHECK(norm(defect.reference_position - fault.place) < 0.2);
    CHECK(detail::Box{defect.box[0], defect.box[1]}.contains(pose * fault.place));
  }
}

TEST_CASE("The tolerance has two sides, and a defect a least length") {
  const Model reference(plate());
  const Path ramp{{30, 0}, {40, -0.8}, {50, 0}};
  const Inspection wide = inspect(reference, plate(ramp), {.tolerance = {-0.1, 0.9}});
  CHECK(wide.verdict == PartVerdict::pass);
  const ProfilePoint peak = std::ranges::max(wide.profile, {}, &ProfilePoint::deviation);
  CHECK(std::abs(peak.deviation - 0.8) < 1e-3);
  CHECK(norm(peak.point - ramp[1]) < 1e-3);
  const Inspection narrow = inspect(reference, plate(ramp), {.tolerance = {-0.9, 0.4}});
  REQUIRE(narrow.defects.size() == 1);
  CHECK(std::abs(narrow.defects[0].length - 10) < 0.3);
  CHECK(inspect(reference, plate(ramp), {.tolerance = {-0.9, 0.4}, .min_length = 11}).verdict ==
        PartVerdict::pass);
}

TEST_CASE("A circle is measured through its dust, and fails by its diameter alone") {
  Path dusty = synthetic::circle({25.1, 30}, 8.3, 360);
  for (std::size_t i = 100; i < 130; ++i) {
    dusty[i] = dusty[i] + 0.05 * (Point{25.1, 30} - dusty[i]);
  }
  const Shape part = plate({}, {dusty, synthetic::circle({70, 25}, 5, 360)});
  const Inspection found = inspect(Model(plate()), part, {half_a_unit});
  REQUIRE(found.circles.size() == 2);
  CHECK(found.defects.empty());
  CHECK(found.verdict == PartVerdict::fail);
  CHECK(std::abs(found.circles[0].diameter - 16.6) < 2e-3);
  CHECK(std::abs(found.circles[0].offset - 0.1) < 2e-3);
  CHECK(found.circles[1].passes());

  const Inspection offset =
      inspect(Model(plate()), part, {.tolerance = half_a_unit, .edge_offset = 0.1});
  CHECK(std::abs(offset.circles[0].diameter - 16.4) < 2e-3);
  CHECK(offset.verdict == PartVerdict::pass);
}

TEST_CASE("A datum fixes what it can of the pose, and the outline the rest") {
  const Shape part =
      plate({}, {synthetic::circle({25.8, 30}, 8, 360), synthetic::circle({70.8, 25}, 5, 360)});
  const Model reference(plate());
  CHECK(std::abs(inspect(reference, part, {{-1, 1}}).circles.at(1).offset - 0.8) < 0.01);
  const Pose pose = Pose::from_degrees(70, {5, 9});
  for (const double right : {40.0, 80.0}) {  // One hole, and both.
    const Inspection found =
        inspect(reference, pose * part,
                {.tolerance = {-1, 1}, .datum = Shape::from_ring(block({10, 15}, {right, 40}))});
    CHECK(found.circles.at(0).offset < 0.01);
    CHECK(found.circles.at(1).offset < 0.1);
    CHECK(std::abs(found.deviation.high - 0.8) < 0.1);
  }
  CHECK_THROWS_AS(
      inspect(reference, part,
              {.tolerance = {-1, 1}, .datum = Shape::from_ring(block({40, 40}, {45, 45}))}),
      OptionError);
}

TEST_CASE("An ignored region is not judged") {
  InspectOptions options{.tolerance = half_a_unit,
                         .ignore = Shape::from_ring(block({38, -2}, {50, 5}))};
  CHECK(inspect(Model(plate()), plate(notch(3)), options).verdict == PartVerdict::pass);
  options.ignore = Pose{.tx = 30} * options.ignore;
  CHECK(inspect(Model(plate()), plate(notch(3)), options).verdict == PartVerdict::fail);
}

TEST_CASE("Elastic correction takes out a bow, and leaves a dent") {
  const auto bowed = [](Shape shape) {
    for (Path& ring : shape.polygons[0].rings) {
      Path bent;
      detail::for_each_edge(ring, true, [&](Point start, Point end) {
        for (int step = 0; step < 20; ++step) {
          const Point point = start + step / 20.0 * (end - start);
          bent.push_back(point + Point{0, 2 * std::pow(point.x / 50 - 1, 2)});
        }
      });
      ring = bent;
    }
    return shape;
  };
  const Model reference(plate());
  CHECK(inspect(reference, bowed(plate()), {half_a_unit}).verdict == PartVerdict::fail);
  const InspectOptions elastic{.tolerance = half_a_unit, .elastic = 2.5};
  CHECK(inspect(reference, bowed(plate()), elastic).verdict == PartVerdict::pass);
  const Inspection dented = inspect(reference, bowed(plate(notch(1.5))), elastic);
  REQUIRE(dented.defects.size() == 1);
  CHECK(std::abs(dented.defects[0].depth + 1.5) < 0.25);
}

TEST_CASE("Half a part is placed and failed, and another part is not found") {
  const Shape half = with_ring(Shape::from_ring({{0, 0}, {55, 0}, {47, 33}, {58, 60}, {0, 60}}),
                               synthetic::circle({25, 30}, 8, 360));
  const Pose pose = Pose::from_degrees(-130, {40, 7});
  const Inspection found = inspect(Model(plate()), pose * half, {half_a_unit});
  CHECK(found.verdict == PartVerdict::fail);
  CHECK(stray(plate(), found.pose, pose) < 1e-3);
  CHECK(!found.circles.at(1).is_measured);
  CHECK(inspect(Model(plate()), disc(20, 90), {half_a_unit}).verdict == PartVerdict::not_found);
  CHECK(inspect(Model(plate()), {}, {half_a_unit}).verdict == PartVerdict::not_found);
}

TEST_CASE("A corner that blur has rounded is no defect, but a chipped one is") {
  const Shape spike = Shape::from_ring({{0, 0}, {200, 20}, {60, 50}, {70, 110}, {0, 90}});
  Shape chipped = spike;
  Path& ring = chipped.polygons[0].rings[0];
  ring[1] = {165, 27.5};
  ring.insert(ring.begin() + 1, {165, 16.5});
  cv::RNG random(8);
  const cv::Size size(480, 480);
  for (int trial = 0; trial < 6; ++trial) {
    const Pose pose = synthetic::random_pose(size, 220, random);
    const auto defects_of = [&](const Shape& part, const detail::FieldOfView& view) {
      const Shape seen = photographed(pose * part, size, random);
      return detail::inspect_viewed({spike}, Model(spike), {seen, view}, {half_a_unit})
          .defects.size();
    };
    CHECK(defects_of(spike, {}) > 0);
    CHECK(defects_of(spike, view_of(size)) == 0);
    CHECK(defects_of(chipped, view_of(size)) == 1);
  }
}

TEST_CASE("Inspection refuses what has no meaning") {
  const Model reference(plate());
  for (const Range tolerance : {Range{}, Range{1, 2}, Range{1, -1}, Range{-1, NAN}}) {
    CHECK_THROWS_AS(inspect(reference, plate(), {tolerance}), OptionError);
  }
  CHECK_THROWS_AS(
      inspect(reference, plate(),
              {.tolerance = half_a_unit, .ignore = Shape::from_ring(block({-9, -9}, {200, 200}))}),
      OptionError);
  CHECK_THROWS_AS(inspect(Model(Shape::from_chain(notch(3))), plate(), {half_a_unit}), InputError);
}

}  // namespace
}  // namespace contourmatch::test
