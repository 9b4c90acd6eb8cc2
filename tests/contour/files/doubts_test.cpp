// Files that are read with a warning, tables with notes, and what a shape's rings add up to.
#include <opencv2/imgproc.hpp>
#include "catch.hpp"

#include "contour/files/reading.hpp"
#include "outline/census.hpp"

namespace contourmatch::testing {
namespace {

std::string table_of(const Path& points) {
  return detail::to_csv(Shape::from_points(points));
}

std::string warning_on(const std::string& text, PointsAs points_as = PointsAs::ring) {
  const std::vector<std::string> warnings = read_bytes(text, {points_as}).warnings;
  return warnings.empty() ? "" : warnings[0];
}

TEST_CASE("A list that is plainly not what it is taken for draws a warning") {
  Path round;
  for (int i = 0; i < 100; ++i) {
    round.push_back(Pose::from_degrees(3.6 * i) * Point{50, 0});
  }
  CHECK(warning_on(table_of(round)).empty());
  const Path half(round.begin(), round.begin() + 50);
  CHECK_THAT(warning_on(table_of(half)), ContainsSubstring("`points_as` chain"));
  CHECK(warning_on(table_of(half), PointsAs::chain).empty());
  Path scan = round;
  scan.erase(scan.begin() + 20, scan.begin() + 50);
  CHECK_THAT(warning_on(table_of(scan), PointsAs::chain), ContainsSubstring("jumps"));
  cv::RNG random(1);
  cv::Mat rows(100, 1, CV_64FC2, round.data());
  cv::randShuffle(rows, 1, &random);
  CHECK_THAT(warning_on(table_of(round)), ContainsSubstring("no order"));
  CHECK(warning_on(table_of(round), PointsAs::points).empty());
  CHECK_THAT(warning_on("LINESTRING (10 60, 10.001 60.002)"), ContainsSubstring("degrees"));
  CHECK_THAT(warning_on("lon,lat\n1,2\n30,2\n30,40\n"), ContainsSubstring("degrees"));
  CHECK(warning_on("LINESTRING (10 60, 12 61)").empty());
}

TEST_CASE("Titles and notes are skipped, two sides are joined, and NaN ends a contour") {
  const std::string points = "1 0\n0.5 0.1\n0 0\n0.5 -0.1\n";
  const std::string foil = "POLYGON ((1 0, 0.5 0.1, 0 0, 0.5 -0.1, 1 0))";
  for (const std::string& text :
       {"AB 34\n" + points, "E182 (8.47%)\n" + points,
        points + "\nSmoothed on 3 May 2001\nt/c: 12 %\n",
        std::string("wing\n3. 3.\n\n0 0\n0.5 0.1\n1 0\n\n0 0\n0.5 -0.1\n1 0\n")}) {
    CAPTURE(text);
    CHECK(outcome(text) == foil);
  }
  CHECK(outcome(points + "a note\n0.7 -0.05\n").starts_with("error"));
  CHECK(outcome(points + "0.7\n").starts_with("error"));
  CHECK(outcome("0,0\n1,0\nNaN,NaN\n5,5\n6,6\n", {PointsAs::chain}) ==
        "MULTILINESTRING ((0 0, 1 0), (5 5, 6 6))");
  CHECK_THAT(outcome("LM=3\n0 0\n1 0\n1 1\nID=1\n"), ContainsSubstring("TPS"));
}

TEST_CASE("GeoJSON has its outer rings anticlockwise") {
  CHECK(detail::to_geojson(Shape::from_ring({{0, 0}, {0, 1}, {1, 0}})) ==
        R"({"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1],[0,0]]]})");
}

TEST_CASE("The census of overlapping boxes equals a count of their pixels") {
  cv::RNG random(2);
  for (int trial = 0; trial < 200; ++trial) {
    Shape shape;
    cv::Mat1b painted(40, 40, uchar{0});
    for (int i = 0; i < 8; ++i) {
      cv::Vec4i box;
      random.fill(box, cv::RNG::UNIFORM, 1, 18);
      painted(cv::Rect(box[0], box[1], box[2], 1 + box[3] / 4)) = 255;
      const Pose place{1.0 * box[2], 0, 1.0 * box[0], 0, std::floor(1 + box[3] / 4.0),
                       1.0 * box[1]};
      shape.polygons.push_back(
          (place * Shape::from_ring({{0, 0}, {1, 0}, {1, 1}, {0, 1}})).polygons[0]);
    }
    cv::Mat labels;
    const detail::Census census = detail::census_of(shape);
    CHECK(census.area == cv::countNonZero(painted));
    CHECK(census.parts + 1 ==
          static_cast<std::size_t>(cv::connectedComponents(painted, labels, 4)));
    CHECK(census.holes + 2 ==
          static_cast<std::size_t>(cv::connectedComponents(~painted, labels, 8)));
    CHECK(std::abs(detail::census_by_sweep(Pose::from_degrees(trial) * shape).area - census.area) <
          1e-8);
  }
}

}  // namespace
}  // namespace contourmatch::testing
