#include "files/writers.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <string_view>
#include <utility>

#include "files/simple_polygons.hpp"
#include "files/svg_writer.hpp"
#include "shape/box.hpp"
#include "shape/rings.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail {
namespace {

/// WKT and GeoJSON have the same types and nesting, and differ only in spelling.
class GeometryWriter {
 public:
  enum Format { wkt, geojson };

  GeometryWriter(Format format, Winding winding) : json_(format == geojson), winding_(winding) {}

  std::string write(const Shape& shape) && {
    const std::vector<SimplePolygon> polygons = simple_polygons(shape);
    std::vector<const Path*> chains;
    for (const Path& chain : shape.chains) {
      if (!chain.empty()) {
        chains.push_back(&chain);
      }
    }
    const int kinds = int{!polygons.empty()} + int{!chains.empty()} + int{!shape.points.empty()};
    if (kinds == 0 && !json_) {
      return "GEOMETRYCOLLECTION EMPTY";
    }
    if (kinds != 1) {
      text_ += json_ ? R"({"type":"GeometryCollection","geometries":[)" : "GEOMETRYCOLLECTION (";
    }
    geometry("Polygon", polygons, [&](const SimplePolygon& rings) {
      list(rings.size(), [&](std::size_t i) {
        Path ring = *rings[i];
        if (winding_ == Winding::rfc_7946 && signed_area(ring) * (i == 0 ? 1 : -1) < 0) {
          std::reverse(ring.begin() + 1, ring.end());
        }
        path(ring, true);
      });
    });
    geometry("LineString", chains, [&](const Path* chain) { path(*chain, false); });
    geometry("Point", shape.points, [&](Point point) { lone_point(point); });
    if (kinds != 1) {
      text_ += json_ ? "]}" : ")";
    }
    return std::move(text_);
  }

 private:
  /// Nothing for no member, the type itself for one, and its Multi form for more.
  template <typename Members, typename WriteMember>
  void geometry(const std::string& type, const Members& members, WriteMember write_member) {
    if (members.empty()) {
      return;
    }
    if (std::exchange(has_geometry_, true)) {
      comma();
    }
    begin_geometry(members.size() == 1 ? type : "Multi" + type);
    if (members.size() == 1) {
      write_member(members.front());
    } else {
      list(members.size(), [&](std::size_t i) { write_member(members[i]); });
    }
    text_ += json_ ? "}" : "";
  }

  void begin_geometry(std::string type) {
    if (json_) {
      text_ += R"({"type":")" + type + R"(","coordinates":)";
    } else {
      std::transform(type.begin(), type.end(), type.begin(), [](char c) { return c & ~0x20; });
      text_ += type + ' ';
    }
  }

  /// Both formats ask for four positions in a ring and two in a line; a shorter path is padded with
  /// its first point, which does not change the shape.
  void path(const Path& points, bool closed) {
    const std::size_t count = closed ? std::max<std::size_t>(points.size() + 1, 4)
                                     : std::max<std::size_t>(points.size(), 2);
    list(count, [&](std::size_t i) { position(points[i < points.size() ? i : 0]); });
  }

  void lone_point(Point point) {
    text_ += json_ ? "" : "(";
    position(point);
    text_ += json_ ? "" : ")";
  }

  void position(Point point) {
    text_ += json_ ? "[" : "";
    text_ += to_text(point, json_ ? ',' : ' ');
    text_ += json_ ? "]" : "";
  }

  template <typename WriteItem>
  void list(std::size_t count, WriteItem write_item) {
    text_ += json_ ? '[' : '(';
    for (std::size_t i = 0; i < count; ++i) {
      if (i > 0) {
        comma();
      }
      write_item(i);
    }
    text_ += json_ ? ']' : ')';
  }

  void comma() { text_ += json_ ? "," : ", "; }

  bool json_;
  Winding winding_;
  bool has_geometry_ = false;
  std::string text_;
};

}  // namespace

std::string to_text(double value) {
  // Whole numbers are written out, as some programs take "1e+06" for text.
  constexpr double max_written_out = 1e15;
  std::array<char, 32> digits;
  char* const last = digits.data() + digits.size();
  const bool whole = std::abs(value) < max_written_out && value == std::trunc(value);
  const auto written = whole ? std::to_chars(digits.data(), last, value, std::chars_format::fixed)
                             : std::to_chars(digits.data(), last, value);
  return {digits.data(), written.ptr};
}

std::string to_text(Point point, char separator) {
  return to_text(point.x) + separator + to_text(point.y);
}

std::string to_wkt(const Shape& shape) {
  return GeometryWriter(GeometryWriter::wkt, Winding::as_given).write(shape);
}

std::string to_geojson(const Shape& shape, Winding winding) {
  return GeometryWriter(GeometryWriter::geojson, winding).write(shape);
}

std::string to_csv(const Shape& shape) {
  std::size_t lists = shape.points.empty() ? 0 : 1;
  for_each_path(shape, [&](const Path& path, bool /*closed*/) { lists += path.empty() ? 0 : 1; });
  if (lists > 1) {
    throw OptionError("CSV holds one list of points, and this shape has " + std::to_string(lists) +
                      " with its holes and parts; write .wkt or .geojson to keep them all");
  }
  std::string text = "x,y\n";
  for_each_vertex(shape, [&](Point vertex) { text += to_text(vertex, ',') + '\n'; });
  return text;
}

std::string to_svg(const Shape& shape, bool in_millimetres) {
  constexpr double margin_share = 0.02;
  constexpr double stroke_share = 0.002;  // About two pixels when the drawing fills a screen.
  const Box box = Box::around(shape);
  const double size = box.low == box.high ? 1 : box.longer_side();
  const Point margin = margin_share * Point{size, size};
  const Point page = box.high - box.low + 2 * margin;
  SvgWriter::Attributes attributes{
      {"fill", "lightgrey"}, {"stroke", "black"}, {"stroke-width", to_text(stroke_share * size)}};
  if (in_millimetres) {
    attributes.insert(attributes.begin(), {{"width", to_text(page.x) + "mm"},
                                           {"height", to_text(page.y) + "mm"},
                                           {svg_origin_mark, "true"}});
  }
  SvgWriter svg(box.low - margin, page, attributes);
  for (const Polygon& polygon : shape.polygons) {
    std::string data;
    for (const Path& ring : polygon.rings) {
      data += svg_path_data(ring, true);
    }
    svg.add("path", {{"d", data}});
  }
  std::string lines;
  for (const Path& chain : shape.chains) {
    lines += svg_path_data(chain, false);
  }
  for (const Point point : shape.points) {
    lines += svg_path_data({point}, false);
  }
  if (!lines.empty()) {
    svg.add("path", {{"fill", "none"}, {"d", lines}});
  }
  return std::move(svg).finish();
}

std::string to_dxf(const Shape& shape, bool in_millimetres) {
  const auto place = [](Point point) {
    return "10\n" + to_text(point.x + 0.0) + "\n20\n" + to_text(point.y + 0.0) + "\n30\n0\n";
  };
  const Box box = Box::around(shape);
  std::string text = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n";
  text += in_millimetres ? "4\n9\n$MEASUREMENT\n70\n1\n" : "0\n";
  text += "9\n$EXTMIN\n" + place(box.low) + "9\n$EXTMAX\n" + place(box.high);
  text += "0\nENDSEC\n0\nSECTION\n2\nENTITIES\n";
  for_each_path(shape, [&](const Path& path, bool closed) {
    text += "0\nPOLYLINE\n8\n0\n66\n1\n" + place({}) + (closed ? "70\n1\n" : "70\n0\n");
    for (const Point vertex : path) {
      text += "0\nVERTEX\n8\n0\n" + place(vertex);
    }
    text += "0\nSEQEND\n8\n0\n";
  });
  for (const Point point : shape.points) {
    text += "0\nPOINT\n8\n0\n" + place(point);
  }
  return text + "0\nENDSEC\n0\nEOF\n";
}

}  // namespace contourmatch::detail
