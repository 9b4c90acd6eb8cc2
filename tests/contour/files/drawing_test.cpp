// DXF and SVG drawings whose measures are known.
#include <numbers>
#include <opencv2/core.hpp>
#include "catch.hpp"

#include "contour/files/drawings.hpp"
#include "contourmatch/distance.hpp"
#include "shape/box.hpp"

namespace contourmatch::testing {
namespace {

constexpr double half_turn = std::numbers::pi;

struct Measured {
  std::string file;
  double area;
  Point low;
  Point high;
};

TEST_CASE("Drawings have the area and the bounds that they should") {
  const std::string disc =
      "0 SECTION 2 BLOCKS 0 BLOCK 2 B 10 1 20 0 0 CIRCLE 10 2 20 0 40 1 0 ENDBLK 0 ENDSEC ";
  const std::string inches = "0 SECTION 2 HEADER 9 $INSUNITS 70 1 0 ENDSEC ";
  const std::string layers =
      "0 SECTION 2 TABLES 0 LAYER 2 off 62 -7 0 LAYER 2 axes 6 CENTER2 0 ENDSEC ";
  const std::vector<Measured> drawings{
      {dxf_of("0 CIRCLE 10 0 20 0 40 1", inches),
       half_turn * 25.4 * 25.4,
       {-25.4, -25.4},
       {25.4, 25.4}},
      {dxf_of("0 LINE 10 -7 11 -3.000001 230 -1 0 ARC 10 5 40 2 50 0 51 180 230 -1"),
       2 * half_turn,
       {-7, 0},
       {-3, 2}},
      {dxf_of("0 LWPOLYLINE 70 1 10 0 20 0 42 1 10 2 20 0"), half_turn / 2, {0, -1}, {2, 0}},
      {dxf_of("0 ELLIPSE 11 0 21 3 40 0.5 41 0 42 6.283185"),
       4.5 * half_turn,
       {-1.5, -3},
       {1.5, 3}},
      {dxf_of("0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 1 20 0 41 1 10 1 20 1 41 0.70710678 "
              "10 0 20 1 41 1 "
              "0 POLYLINE 0 VERTEX 20 1 0 VERTEX 0 VERTEX 10 1 0 SEQEND"),
       half_turn / 4,
       {0, 0},
       {1, 1}},
      {dxf_of("0 SPLINE 70 1 11 1 21 0 11 0 21 1 11 -1 21 0 11 0 21 -1"), 3.05, {-1, -1}, {1, 1}},
      {dxf_of("0 INSERT 2 b 41 -2 50 90 70 2 44 10", disc), 4 * half_turn, {-1, -4}, {1, 10}},
      {dxf_of(
           "0 CIRCLE 40 1 0 CIRCLE 8 off 40 2 0 CIRCLE 8 axes 40 3 0 CIRCLE 67 1 40 4 0 TEXT 10 9",
           layers),
       half_turn,
       {-1, -1},
       {1, 1}},
      {svg_of("<rect x='10' y='10' width='4' height='2' rx='1'/>",
              "width='2cm' height='2cm' viewBox='10 10 10 10'"),
       4 * (4 + half_turn),
       {0, 0},
       {8, 4}},
      {svg_of("<path d='M2 0a2 2 0 11-2-2V0z'/>"), 3 * half_turn, {-2, -2}, {2, 2}},
      {svg_of(
           "<path d='M0 0q1 2 2 0t2 0V-2H0' transform='translate(1)scale(1,-3)'/><path d='M0 0'/>"),
       24,
       {1, -3},
       {5, 6}},
      {svg_of("<style>g .h{display:none}</style><symbol id='s' viewBox='0 0 1 1'><path d='M0 "
              "0H1V1'/></symbol>"
              "<g><circle class='h' r='9'/><use href='#s' x='1' width='4' height='4'/></g>"),
       8,
       {1, 0},
       {5, 4}},
      {svg_of("<g fill='none' stroke='red'><path d='M0 0H3'/><line x2='0' y2='4'/><path d='M3 0L0 "
              "4'/></g>"),
       6,
       {0, 0},
       {3, 4}},
  };
  for (const auto& [file, area, low, high] : drawings) {
    CAPTURE(file);
    const Shape shape = read_bytes(file).outline;
    const detail::Box box = detail::Box::around(shape);
    CHECK(shape.chains.empty());
    CHECK_THAT(shape.area(), WithinRel(area, 1e-4));
    CHECK(norm(box.low - low) + norm(box.high - high) < 3e-5 * box.longer_side());
  }
}

TEST_CASE("Loose lines in any order chain into rings, and a stray stays open") {
  cv::RNG random(1);
  std::vector<std::string> lines{"0 LINE 10 100 20 0 11 150 21 5 "};
  const auto corner = [](int i) { return Pose::from_degrees(i % 360) * Point{100, 0}; };
  for (int i = 0; i < 370; ++i) {  // Ten are drawn twice.
    const Point from = corner(i + i % 2);
    const Point to = corner(i + 1 - i % 2);
    lines.insert(lines.begin() + random.uniform(0, i + 1),
                 "0 LINE 10 " + std::to_string(from.x) + " 20 " + std::to_string(from.y) + " 11 " +
                     std::to_string(to.x) + " 21 " + std::to_string(to.y) + " ");
  }
  std::string all;
  for (const std::string& line : lines) {
    all += line;
  }
  const Contents contents = read_bytes(dxf_of(all + "0 3DSOLID"));
  CHECK(contents.outline.polygons.at(0).rings.at(0).size() == 360);
  CHECK(contents.outline.chains.size() == 1);
  CHECK_THAT(contents.warnings.at(0), ContainsSubstring("open chain"));
  CHECK_THAT(contents.warnings.at(1), ContainsSubstring("3DSOLID"));
}

TEST_CASE("Layers and units can be chosen, and our own SVG reads back") {
  const std::string views = dxf_of("0 CIRCLE 8 Top 40 1 0 CIRCLE 8 Side 10 5 40 2");
  CHECK_THAT(read_bytes(views).warnings.at(0), ContainsSubstring("`layer`"));
  const Contents top = read_bytes(views, {.layers = {"top"}, .drawing_unit = Unit::cm});
  CHECK(top.drawing.value_or(DrawingInfo()).layers == std::vector<std::string>{"Side", "Top"});
  CHECK_THAT(top.outline.area(), WithinRel(100 * half_turn, 1e-4));
  CHECK_THROWS_AS(read_bytes(views, {.layers = {"front"}}), OptionError);

  const Shape shape{
      {{{{{3, 4}, {9, 4}, {9, 8.5}}, {{7, 5}, {8, 5}, {8, 6}}}}}, {{{0, 0}, {1, 2}}}, {{5, 1}}};
  CHECK(read_bytes(detail::to_svg(shape)).outline == shape);
}

TEST_CASE("Drawings that hold themselves, multiply or are cut off are refused") {
  const std::string loop =
      "0 SECTION 2 BLOCKS 0 BLOCK 2 B 0 INSERT 2 B 0 ENDBLK 0 BLOCK 2 C 0 CIRCLE 40 1 0 ENDBLK 0 "
      "ENDSEC ";
  const std::string whole = dxf_of("0 CIRCLE 40 1");
  for (const auto& [file, cause] :
       std::vector<Case>{{dxf_of("0 INSERT 2 B", loop), "holds itself"},
                         {dxf_of("0 INSERT 2 C 70 30000 71 30000", loop), "limit"},
                         {svg_of("<g id='a'><use href='#a'/></g>"), "holds itself"},
                         {svg_of("<use href='other.svg#a'/>"), "another file"},
                         {whole.substr(0, whole.size() - 6), "cut off"},
                         {"<svg><circle r='1'/>", "cut off"},
                         {std::string("AC1027\0\0\0\0\0\1\2\3\0\0", 16), "DWG"}}) {
    CHECK_THAT(outcome(file), ContainsSubstring(cause));
  }
}

}  // namespace
}  // namespace contourmatch::testing
