// WKT and JSON, read and written.
#include <cmath>
#include <numbers>
#include <random>
#include <string>
#include <vector>
#include "catch.hpp"

#include "contour/files/reading.hpp"
#include "files/limits.hpp"

namespace contourmatch::testing {
namespace {

const std::string triangle = "POLYGON ((0 0, 4 0, 0 3.5, 0 0))";

void check_read(const std::vector<Case>& cases) {
  for (const Case& each : cases) {
    CAPTURE(each.content);
    CHECK(outcome(each.content) == each.expected);
  }
}

void check_refused(const std::vector<Case>& cases) {
  for (const Case& each : cases) {
    CAPTURE(each.content.substr(0, 100));
    CHECK_THAT(outcome(each.content), ContainsSubstring(each.expected));
  }
}

std::string repeat(const std::string& text, std::size_t count) {
  std::string repeated;
  for (std::size_t i = 0; i < count; ++i) {
    repeated += text;
  }
  return repeated;
}

Path square(double low, double high) {
  return {{low, low}, {high, low}, {high, high}, {low, high}};
}

TEST_CASE("every type of WKT is read") {
  check_read({
      {"polygon((0 0,4 0,0 3.5))", triangle},
      {"SRID=4326;POLYGON ZM ((0 0 1 2, 4 0 1 2, 0 3.5 nan 2, 0 0 1 2));", triangle},
      {"# a part\n\"TRIANGLEM((0 0 1, 4 0 1, 0 3.5 1, 0 0 1))\"", triangle},
      {"LINEARRING (0 0, 4 0, 0 3.5, 0 0)", triangle},
      {"TIN (((0 0, 4 0, 0 3.5, 0 0)))", triangle},
      {"MULTIPOLYGON (EMPTY, ((0 0, 4 0, 0 3.5, 0 0), EMPTY))", triangle},
      {"MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE ((0 0, 4 0), (4 0, 0 3.5, 0 0))))", triangle},
      {"MULTIPOINT (1 2, (3 4), EMPTY)", "MULTIPOINT ((1 2), (3 4))"},
      {"POINT (1 2)\nPOINT Z (3 4 5)\n", "MULTIPOINT ((1 2), (3 4))"},
      {"MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))", "MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))"},
      {"CIRCULARSTRING (0 0, 1 1, 3 3)", "LINESTRING (0 0, 1 1, 3 3)"},
      {"GEOMETRYCOLLECTION (POINT EMPTY, GEOMETRYCOLLECTION (POINT (1 2)), LINESTRING (0 0, 1 1))",
       "GEOMETRYCOLLECTION (LINESTRING (0 0, 1 1), POINT (1 2))"},
      {"Polygon (mm)\n0,0\n4,0\n0,3.5\n", triangle},
  });
}

TEST_CASE("arcs become chords on their circle") {
  const auto shape = [](const char* text) { return read_bytes(text).outline; };
  const double pi = std::numbers::pi;
  CHECK(shape("CURVEPOLYGON (CIRCULARSTRING (0 0, 4 0, 0 0))").area() == Approx(4 * pi));
  CHECK(shape(R"({"shapes":[{"shape_type":"circle","points":[[9,9],[9,12]]}]})").area() ==
        Approx(9 * pi));
  for (const char* text :
       {"CIRCULARSTRING (5 0, -3 4, 0 -5)", "CIRCULARSTRING (0 -5, -3 4, 5 0)"}) {
    const Shape arc = shape(text);
    double worst = 0;
    for (const Point point : arc.chains.at(0)) {
      worst = std::max(worst, std::abs(norm(point) - 5));
    }
    CHECK(worst < 1e-12);
    CHECK(arc.perimeter() == Approx(7.5 * pi));
  }
}

TEST_CASE("damaged WKT is refused with its line") {
  check_refused({
      {"POLYGON EMPTY", "empty shape"},
      {"POLYGON ((0 0,\n1 0,\n1 1\n\n", "line 3: the WKT is cut off"},
      {"POLYGON ((0 0,\n1 O, 1 1))", "line 2: the WKT has \"O\""},
      {"LINESTRING (0 0, 1 0 1 1, 0 1)", "check the commas"},
      {"LINESTRING (0,5 1,5)", "needs a number"},
      {"LINESTRING (0 0, nan 1)", "NaN"},
      {"POINT (1 2, 3 4)", "one position"},
      {"POINT (1 2) 3", "geometry type"},
      {"CIRCULARSTRING (0 0, 1 1)", "odd number"},
      {"MULTIPOLYGON (POINT (1 2))", "only a polygon"},
  });
}

TEST_CASE("GeoJSON, LabelMe and point lists are read") {
  const std::string polygon = R"({"type":"Polygon","coordinates":[[[0,0,9],[4,0,9],[0,3.5,9]]]})";
  const std::string feature = R"({"geometry":)" + polygon + R"(,"type":"Feature"})";
  const std::string two = "MULTIPOLYGON (((0 0, 4 0, 0 3.5, 0 0)), ((0 0, 4 0, 0 3.5, 0 0)))";
  const std::string holed = "POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1))";
  check_read({
      {"// part\n" + polygon, triangle},
      {R"({"type":"FeatureCollection","features":[{"type":"Feature","geometry":null},)" + feature +
           "]}",
       triangle},
      {feature + "\n\x1E" + feature + "\n", two},
      {R"({"type":"MultiPoint","coordinates":[[1,2],[]]})", "POINT (1 2)"},
      {"[[0,0],[4,0],[0,3.5]]", triangle},
      {"[[[0,0]],[[4,0]],[[0,3.5]]]", triangle},
      {"[[0,0,1],[4,0,1],[0,3.5,1]]", triangle},
      {"[0,0]\n[4,0]\n[0,3.5]\n", triangle},
      {R"([{"y":0,"x":0},{"x":4,"y":0},{"X":"0","Y":"3.5"}])", triangle},
      {R"({"x":{"0":0,"1":4,"2":0},"y":{"0":0,"1":0,"2":3.5}})", triangle},
      {R"({"lat":[0,0,3.5],"lon":[0,4,0],"name":"a"})", triangle},
      {"{\"name\":\"\x95\x5C\",\"points\":[[0,0],[4,0],[0,3.5]]}", triangle},
      {"[[[[0,0]],[[9,0]],[[0,9]]],[[[1,1]],[[2,1]],[[1,2]]]]", holed},
      {R"({"ring":[0,0,0,1,1,1],"x":[0,9,0,1,2,1],"y":[0,0,9,1,1,2]})", holed},
      {R"({"shapes":[{"points":[[0,0],[4,0],[0,3.5]]}]})", triangle},
      {R"({"shapes":[{"shape_type":"rectangle","points":[[1,2],[5,4]]},
                     {"shape_type":"linestrip","points":[[0,0],[1,1],[2,0]]},
                     {"shape_type":"point","points":[[7,8]]}]})",
       "GEOMETRYCOLLECTION (POLYGON ((1 2, 5 2, 5 4, 1 4, 1 2)), LINESTRING (0 0, 1 1, 2 0), "
       "POINT (7 8))"},
  });
  CHECK(outcome(polygon, {.points_as = PointsAs::points}) == triangle);
  CHECK(outcome("[[[7,8]],[[0,1],[2,3]]]", {PointsAs::points}) ==
        "MULTIPOINT ((7 8), (0 1), (2 3))");
  CHECK(outcome("[[0,1],[2,3]]", {PointsAs::chain, true}) == "LINESTRING (0 -1, 2 -3)");
}

TEST_CASE("damaged or ambiguous JSON is refused with its line") {
  check_refused({
      {"[[0,0],\n[1,null],\n[1,1]]", "line 2: a coordinate is not a number"},
      {"[[0,0],\n[1,NaN],\n[1,1]]", "line 2: the JSON is not valid"},
      {"[[0,0],\n[1,1e999]]", "line 2: \"1e999\" is too large"},
      {"[[0,0],\n[1,0],\n[1", "line 3: the JSON is cut off"},
      {"[[0,0],[1,0],]", "not valid"},
      {"[0,0,4,0,0,3]", "flat array"},
      {"[[0,4,0],[0,0,3]]", "3 values"},
      {"[[0,5,5],[1,9,5],[2,5,8]]", "3 values"},
      {R"({"x":[0,1],"y":[0]})", "of one length"},
      {R"([{"x":0,"y":0},{"x":1}])", "lacks its \"y\""},
      {R"({"type":"Polygon","coordinates":[[0,0],[1,0],[1,1]]})", "nesting"},
      {R"({"type":"Circle","coordinates":[0,0]})", "no GeoJSON type"},
      {R"({"points":[[0,0]],"points":[[1,1]]})", "twice"},
      {R"({"outline":[[0,0],[9,0],[0,9]],"holes":[[[1,1],[2,1],[1,2]]]})", "would be lost"},
      {R"({"shapes":[{"shape_type":"mask","points":[[0,0],[9,9]]}]})", "gives no outline"},
      {R"({"shapes":[]})", "empty shape"},
      {R"({"images":[]})", "not GeoJSON or LabelMe"},
  });
}

TEST_CASE("no cut-off WKT or JSON passes for a shape") {
  const Shape shape{{{{square(0, 10), square(3, 7)}}}, {{{1, 2}, {3, 4}}}, {{5, 6}}};
  for (const std::string& text : {detail::to_wkt(shape), detail::to_geojson(shape)}) {
    std::size_t accepted = 0;
    for (std::size_t length = 0; length < text.size(); ++length) {
      accepted += outcome(text.substr(0, length)).starts_with("error") ? 0 : 1;
    }
    CHECK(accepted == 0);
  }
}

TEST_CASE("nesting and vertices are limited") {
  const auto nested = [](std::size_t levels) {
    return repeat("GEOMETRYCOLLECTION (", levels - 1) + "POINT (1 2)" + repeat(")", levels - 1);
  };
  CHECK(outcome(nested(64)) == "POINT (1 2)");
  check_refused({
      {nested(65), "64 levels"},
      {repeat("[", 65), "64 levels"},
      {"LINESTRING (0 0" + std::string(detail::max_vertices + 1, ','), "10 million vertices"},
  });
}

TEST_CASE("WKT and GeoJSON read back exactly") {
  std::mt19937_64 random(5);
  const auto number = [&] {
    return std::ldexp(std::uniform_real_distribution(-1.0, 1.0)(random),
                      std::uniform_int_distribution(-1070, 490)(random));
  };
  Shape shape{.polygons = {{{square(0, 10), square(0.1, 1.0 / 3)}}, {{square(1e6, 1e22)}}}};
  for (int i = 0; i < 500; ++i) {
    shape.points.push_back({number(), number()});
    shape.chains.push_back({{number(), number()}, {number(), number()}});
  }
  CHECK((read_bytes(detail::to_wkt(shape)).outline == shape));
  CHECK((read_bytes(detail::to_geojson(shape, detail::Winding::as_given)).outline == shape));
}

TEST_CASE("each written polygon is an outer ring and then its own holes") {
  const Shape target{.polygons = {{{square(3, 4), square(1, 6), square(0, 7), square(2, 5)}}}};
  const std::vector<Polygon> expected{{{square(0, 7), square(1, 6)}},
                                      {{square(2, 5), square(3, 4)}}};
  CHECK((read_bytes(detail::to_wkt(target)).outline.polygons == expected));
  CHECK(detail::to_geojson(Shape::from_ring({{0, 0}, {1e6, 0}, {0, 0.5}})) ==
        R"({"type":"Polygon","coordinates":[[[0,0],[1000000,0],[0,0.5],[0,0]]]})");
}

}  // namespace
}  // namespace contourmatch::testing
