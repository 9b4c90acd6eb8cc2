// What the curves and the fills of a drawing mean as a region.
#include <libdeflate.h>
#include <numbers>
#include "catch.hpp"

#include "contour/files/drawings.hpp"

namespace contourmatch::testing {
namespace {

struct Meant {
  std::string what;
  std::string file;
  double area;
  std::string codes;  ///< Of its warnings.
  OutlineOptions options;
};

void check_all(const std::vector<Meant>& cases) {
  for (const auto& [what, file, area, codes, options] : cases) {
    CAPTURE(what);
    const Contents contents = read_bytes(file, options);
    std::string drawn;
    for (const Warning& doubt : contents.doubts) {
      drawn += (drawn.empty() ? "" : " ") + doubt.code();
    }
    CHECK_THAT(contents.outline.area(), WithinRel(area, 1e-4));
    CHECK(drawn == codes);
  }
}

std::string line(double x1, double y1, double x2, double y2, const std::string& more = "") {
  return "0 LINE 10 " + std::to_string(x1) + " 20 " + std::to_string(y1) + " 11 " +
         std::to_string(x2) + " 21 " + std::to_string(y2) + " " + more;
}

TEST_CASE("A DXF's curves give the region that they enclose") {
  constexpr double disc = std::numbers::pi;
  const std::string plate = "0 LWPOLYLINE 70 1 10 0 20 0 10 8 20 0 10 8 20 5 10 0 20 5 ";
  const std::string three_sides = line(8, 0, 8, 5) + line(8, 5, 0, 5) + line(0, 5, 0, 0);
  const std::string sides = three_sides + line(0, 0, 8, 0);
  const std::string hole = "0 CIRCLE 10 3 20 2 40 1 ";
  const std::string hatch =
      "0 HATCH 92 1 72 1 10 0 20 0 11 4 21 0 72 2 10 2 20 0 40 2 50 180 51 360 73 0 75 0 ";
  const auto header = [](const std::string& variable) {
    return "0 SECTION 2 HEADER 9 " + variable + " 0 ENDSEC ";
  };
  const std::string dashed_layer = "0 SECTION 2 TABLES 0 LAYER 2 inner 6 HIDDEN 0 ENDSEC ";
  const std::string clipped =
      "0 SECTION 2 BLOCKS 0 BLOCK 2 B " + plate +
      "0 ENDBLK 0 ENDSEC 0 DICTIONARY 5 A 360 B 0 DICTIONARY 5 B 360 C 0 SPATIAL_FILTER 5 C ";
  check_all({
      {"drawn twice",
       dxf_of(plate + hole + plate + sides +
              "0 ARC 10 3 20 2 40 1 51 180 0 ARC 10 3 20 2 40 1 50 180 51 360"),
       40 - disc},
      {"lines that overlap", dxf_of(three_sides + line(0, 0, 5, 0) + line(3, 0, 8, 0) + hole),
       40 - disc},
      {"a line along the outline", dxf_of(plate + line(1, 0, 5, 0)), 40},
      {"a bend line", dxf_of(line(0, 0, 3, 0) + line(3, 0, 3, 5) + line(3, 0, 8, 0) + three_sides),
       40, "several-views open-chains"},
      {"a bow tie", dxf_of("0 LWPOLYLINE 70 1 10 0 20 0 10 8 20 4 10 8 20 0 10 0 20 4"), 16,
       "several-views"},
      {"hidden lines", dxf_of(plate + hole + "8 inner ", dashed_layer), 40, "hidden-lines"},
      {"the same, asked for",
       dxf_of(plate + hole + "8 inner ", dashed_layer),
       40 - disc,
       "",
       {.layers = {"0", "inner"}}},
      {"only centre lines", dxf_of(plate + "6 DASHDOT"), 40},
      {"only a hatch", dxf_of(hatch), 2 * disc},
      {"a hatch within its curves", dxf_of(hatch + line(0, 0, 4, 0) + "0 ARC 10 2 40 2 51 180"),
       2 * disc},
      {"a hatch without them", dxf_of(hatch + hole), disc, "unread-geometry"},
      {"a slope", dxf_of(three_sides + line(0, 0, 8, 0, "31 3")), 40, "off-plane"},
      {"a clipped block", dxf_of("0 INSERT 360 A 2 B", clipped), 40, "unread-geometry"},
      {"survey inches", dxf_of(plate, header("$INSUNITS 70 22")), 40 * std::pow(1e5 / 3937, 2)},
      {"metres by default", dxf_of(plate, header("$INSUNITS 70 6")), 40e6, "unit-in-doubt"},
      {"a code page",
       dxf_of(hole + plate + "8 \xD0\xE5\xE7", header("$DWGCODEPAGE 3 ANSI_1251")),
       40,
       "",
       {.layers = {"Рез"}}},
      {"an escape", dxf_of(hole + plate + "8 Ma\\U+00DF"), 40, "", {.layers = {"Maß"}}},
  });
}

std::string zipped(const std::string& text) {
  libdeflate_compressor* const zipper = libdeflate_alloc_compressor(6);
  std::string bytes(text.size() + 64, '\0');
  bytes.resize(
      libdeflate_gzip_compress(zipper, text.data(), text.size(), bytes.data(), bytes.size()));
  libdeflate_free_compressor(zipper);
  return bytes;
}

TEST_CASE("An SVG's fills are painted in order") {
  const auto page = [](const std::string& body) { return svg_of(body, "viewBox='0 0 20 10'"); };
  const auto box = [](int x, int y, int width, int height, const std::string& more = "") {
    return "<rect x='" + std::to_string(x) + "' y='" + std::to_string(y) + "' width='" +
           std::to_string(width) + "' height='" + std::to_string(height) + "' " + more + "/>";
  };
  const std::string plate = box(1, 1, 10, 6);
  const std::string two_rings = "d='M1 1H11V7H1ZM2 2H4V4H2Z'/>";
  const std::string clip = "<clipPath id='c'>" + box(0, 0, 12, 8) + "</clipPath>";
  check_all({
      {"a white page", page(box(0, 0, 20, 10, "fill='#FFF'") + plate), 60},
      {"a light page that cuts",
       page(box(0, 0, 20, 10, "fill='#eee'") + plate + box(0, 0, 3, 3, "fill='rgb(238,238,238)'")),
       56},
      {"a white part alone", page(box(1, 1, 10, 6, "fill='white'")), 60},
      {"one paint unites", page(plate + box(9, 2, 5, 2, "fill='black'") + box(2, 2, 2, 2)), 66},
      {"white cuts only what is under it",
       page(box(2, 0, 2, 3, "fill='white'") + plate + box(6, 0, 2, 3, "fill='white'")), 56},
      {"another colour is a hole", page(plate + box(2, 2, 4, 4, "fill='red'") + box(3, 3, 1, 1)),
       45, "several-views"},
      {"a stroke is its centre line",
       page(plate + box(2, 2, 2, 2, "stroke='red'") + box(1, 1, 10, 6, "fill='none' stroke='red'")),
       56},
      {"nonzero", page("<path " + two_rings), 60},
      {"even-odd", page("<path fill-rule='evenodd' " + two_rings), 56},
      {"off the page", page(plate + box(30, 1, 1, 1)), 61, "off-page"},
      {"a clip that does not cut", page(clip + box(1, 1, 10, 6, "clip-path='url(#c)'")), 60},
      {"one that does", page(clip + "<g clip-path='url(#c)'>" + box(1, 1, 15, 6) + "</g>"), 90,
       "unread-geometry"},
      {"a viewport that does", page("<svg width='5' height='5'>" + plate + "</svg>"), 60,
       "unread-geometry"},
      {"the size of a reference",
       page("<defs><svg id='s' viewBox='0 0 1 1'>" + box(0, 0, 1, 1) +
            "</svg></defs><use href='#s' width='3' height='3'/>"),
       9},
      {"one radius", page("<ellipse cx='5' cy='5' ry='2'/>"), 4 * std::numbers::pi},
      {"rules for print, and important ones",
       page("<style>@media print{a{fill:red} .h{display:none}} @media "
            "screen{.g{display:none!important}}</style>" +
            plate + box(2, 2, 2, 2, "class='h' fill='white'") +
            box(6, 2, 2, 2, "class='g' style='display:inline' fill='white'")),
       56},
      {"svgz", zipped(page(plate + std::string(5000, ' '))), 60},
  });
  CHECK_THAT(outcome(zipped(page(plate)).substr(0, 30)), ContainsSubstring("cut off"));
}

TEST_CASE("A title with a lone X is no header") {
  for (const std::string title : {"WING X", "Y section"}) {
    CHECK(read_bytes(title + "\n0 0\n4 0\n0 3\n").outline.area() == 6);
  }
}

}  // namespace
}  // namespace contourmatch::testing
