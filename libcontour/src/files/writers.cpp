#include "files/writers.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <string_view>
#include <utility>

#include "files/simple_polygons.hpp"
#include "shape/box.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail {
namespace {

/// Whole numbers are written out, as some programs take "1e+06" for text.
void append_number(std::string& text, double value) {
  constexpr double max_written_out = 1e15;
  std::array<char, 32> digits;
  char* const last = digits.data() + digits.size();
  const bool whole = std::abs(value) < max_written_out && value == std::trunc(value);
  const auto written = whole ? std::to_chars(digits.data(), last, value, std::chars_format::fixed)
                             : std::to_chars(digits.data(), last, value);
  text.append(digits.data(), written.ptr);
}

void append_pair(std::string& text, Point point, char separator) {
  append_number(text, point.x);
  text += separator;
  append_number(text, point.y);
}

/// WKT and GeoJSON have the same types and nesting, and differ only in spelling.
class GeometryWriter {
 public:
  enum Format { wkt, geojson };

  explicit GeometryWriter(Format format) : json_(format == geojson) {}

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
      list(rings.size(), [&](std::size_t i) { path(*rings[i], true); });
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
    append_pair(text_, point, json_ ? ',' : ' ');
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
  bool has_geometry_ = false;
  std::string text_;
};

void append_svg_path(std::string& text, const Path& path, bool closed) {
  for (std::size_t i = 0; i < path.size(); ++i) {
    text += i == 0 ? 'M' : 'L';
    append_pair(text, path[i], ' ');
  }
  text += closed && !path.empty() ? "Z" : "";
}

/// Opens the drawing, in the shape's own coordinates, and a group that sets the pen.
std::string begin_svg(const Shape& shape) {
  constexpr double margin_share = 0.02;
  constexpr double stroke_share = 0.002;  // About two pixels when the drawing fills a screen.
  const auto [low, high] = Box::around(shape);
  const double size = low == high ? 1 : std::max(high.x - low.x, high.y - low.y);
  const Point margin = margin_share * Point{size, size};
  std::string text = R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox=")";
  append_pair(text, low - margin, ' ');
  text += ' ';
  append_pair(text, high - low + 2 * margin, ' ');
  text += "\">\n";
  text += R"(<g fill="lightgrey" fill-rule="evenodd" stroke="black" stroke-linecap="round" )";
  text += R"(stroke-linejoin="round" stroke-width=")";
  append_number(text, stroke_share * size);
  return text + "\">\n";
}

}  // namespace

std::string to_wkt(const Shape& shape) {
  return GeometryWriter(GeometryWriter::wkt).write(shape);
}

std::string to_geojson(const Shape& shape) {
  return GeometryWriter(GeometryWriter::geojson).write(shape);
}

std::string to_csv(const Shape& shape) {
  std::size_t lists = shape.points.empty() ? 0 : 1;
  for_each_path(shape, [&](const Path& path, bool /*closed*/) { lists += path.empty() ? 0 : 1; });
  if (lists > 1) {
    throw OptionError("CSV holds one list of points, and this shape has " + std::to_string(lists) +
                      " with its holes and parts; write .wkt or .geojson to keep them all");
  }
  std::string text = "x,y\n";
  for_each_vertex(shape, [&](Point vertex) {
    append_pair(text, vertex, ',');
    text += '\n';
  });
  return text;
}

std::string to_svg(const Shape& shape) {
  std::string text = begin_svg(shape);
  for (const Polygon& polygon : shape.polygons) {
    text += R"(<path d=")";
    for (const Path& ring : polygon.rings) {
      append_svg_path(text, ring, true);
    }
    text += "\"/>\n";
  }
  if (!shape.chains.empty() || !shape.points.empty()) {
    text += R"(<path fill="none" d=")";
    for (const Path& chain : shape.chains) {
      append_svg_path(text, chain, chain.size() == 1);
    }
    // With round caps, a closed path of one point is drawn as a dot.
    for (const Point point : shape.points) {
      append_svg_path(text, {point}, true);
    }
    text += "\"/>\n";
  }
  return text + "</g>\n</svg>\n";
}

}  // namespace contourmatch::detail
