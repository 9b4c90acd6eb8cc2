#include "files/outlines/wkt.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>
#include <tuple>
#include <utility>

#include "files/limits.hpp"
#include "files/outlines/wkt_scanner.hpp"

namespace contourmatch::detail {
namespace {

/// The types of ISO 13249-3, by what they add to a shape.
enum class Type {
  point,
  line,
  arcs,
  compound,
  ring,
  polygon,
  points,
  curves,
  polygons,
  collection
};

constexpr std::array<std::pair<std::string_view, Type>, 17> type_names{{
    {"point", Type::point},
    {"linestring", Type::line},
    {"circularstring", Type::arcs},
    {"compoundcurve", Type::compound},
    {"linearring", Type::ring},
    {"polygon", Type::polygon},
    {"curvepolygon", Type::polygon},
    {"triangle", Type::polygon},
    {"multipoint", Type::points},
    {"multilinestring", Type::curves},
    {"multicurve", Type::curves},
    {"multipolygon", Type::polygons},
    {"multisurface", Type::polygons},
    {"polyhedralsurface", Type::polygons},
    {"tin", Type::polygons},
    {"geometrycollection", Type::collection},
    {"geomcollection", Type::collection},
}};

/// Passes the name of a type with its Z, M or ZM, which EWKT joins to the name.
std::optional<Type> accept_type(WktScanner& scanner) {
  const std::string word = lower_case(scanner.token());
  for (const auto& [name, type] : type_names) {
    const std::string_view suffix = word.starts_with(name) ? word.c_str() + name.size() : "?";
    if (suffix.empty() || suffix == "z" || suffix == "m" || suffix == "zm") {
      scanner.advance();
      std::ignore = scanner.accept("z") || scanner.accept("m") || scanner.accept("zm");
      return type;
    }
  }
  return std::nullopt;
}

/// Passes the quotes and separators that geometries copied from a database come with.
void skip_separators(WktScanner& scanner) {
  while (scanner.accept(";") || scanner.accept(",") || scanner.accept("\"") ||
         scanner.accept("'")) {
  }
}

class WktParser {
 public:
  WktParser(WktScanner scanner, OutlineBuilder& builder) : scanner_(scanner), builder_(builder) {}

  void geometries() {
    for (skip_separators(scanner_); !scanner_.token().empty(); skip_separators(scanner_)) {
      if (scanner_.accept("srid")) {
        expect("=");
        number();
        expect(";");
      }
      geometry();
    }
  }

 private:
  void geometry() {
    const std::optional<Type> type = accept_type(scanner_);
    if (!type) {
      scanner_.fail_expecting("a geometry type, such as POLYGON");
    }
    switch (*type) {
      case Type::point:
        return point();
      case Type::line:
      case Type::arcs:
      case Type::compound:
        return builder_.add_chain(curve(*type));
      case Type::ring:
        return builder_.add_ring(positions());
      case Type::polygon:
        return polygon();
      case Type::points:
        return list([&] { member_point(); });
      case Type::curves:
        return list([&] { builder_.add_chain(member_curve()); });
      case Type::polygons:
        return list([&] { member_polygon(); });
      case Type::collection:
        return list([&] { geometry(); });
    }
  }

  /// EMPTY, or members between brackets.
  template <typename Member>
  void list(Member member) {
    if (scanner_.accept("empty")) {
      return;
    }
    expect("(");
    if (++depth_ > max_nesting) {
      fail_at(scanner_.line(), "the WKT is nested over the limit of 64 levels; flatten it");
    }
    do {
      member();
    } while (scanner_.accept(","));
    if (!scanner_.accept(")")) {
      scanner_.fail_expecting("a comma or a closing bracket");
    }
    --depth_;
  }

  void point() {
    const std::size_t line = scanner_.line();
    const Path points = positions();
    if (points.size() > 1) {
      fail_at(line, "a POINT has one position; use MULTIPOINT for more");
    }
    builder_.add_points(points);
  }

  /// The brackets about each member of a MULTIPOINT are often left out.
  void member_point() {
    if (parse_number(scanner_.token())) {
      builder_.add_points({position().first});
    } else {
      point();
    }
  }

  void polygon() {
    std::vector<Path> rings;
    list([&] { rings.push_back(member_curve()); });
    builder_.add_polygon(std::move(rings));
  }

  void member_polygon() {
    if (accept_type(scanner_).value_or(Type::polygon) != Type::polygon) {
      fail_at(scanner_.line(), "only a polygon can stand here; use GEOMETRYCOLLECTION for a mix");
    }
    polygon();
  }

  Path member_curve() { return curve(accept_type(scanner_).value_or(Type::line)); }

  Path curve(Type type) {
    if (type == Type::line) {
      return positions();
    }
    if (type == Type::arcs) {
      return arcs();
    }
    if (type != Type::compound) {
      fail_at(scanner_.line(), "only a curve can stand here; use GEOMETRYCOLLECTION for a mix");
    }
    Path path;
    list([&] {
      const Path piece = member_curve();
      const bool joined = !path.empty() && !piece.empty() && path.back() == piece.front();
      path.insert(path.end(), piece.begin() + (joined ? 1 : 0), piece.end());
    });
    return path;
  }

  Path arcs() {
    const std::size_t line = scanner_.line();
    const Path controls = positions();
    if (controls.empty()) {
      return {};
    }
    if (controls.size() < 3 || controls.size() % 2 == 0) {
      fail_at(line, "a CIRCULARSTRING needs an odd number of points, three or more");
    }
    Path path{controls.front()};
    for (std::size_t i = 2; i < controls.size(); i += 2) {
      extend_through(path, controls[i - 1], controls[i], line);
    }
    return path;
  }

  /// Continues the path by the arc through `middle` to `end`. One that ends where it began is a
  /// whole circle, with `middle` opposite.
  void extend_through(Path& path, Point middle, Point end, std::size_t line) {
    const Point start = path.back();
    const Point first = middle - start;
    const Point chord = end - start;
    const double turn = cross(first, chord);
    if (start == end) {
      builder_.extend_by_arc(path, start + first / 2, 2 * std::numbers::pi, line);
    } else if (turn == 0) {
      path.push_back(middle);
    } else {
      // An arc sweeps twice the angle by which the way through any of its points bends.
      const double bend = std::atan2(turn, dot(first, end - middle));
      const Point centre = start + chord / 2 + perpendicular(chord) / (2 * std::tan(bend));
      builder_.extend_by_arc(path, centre, 2 * bend, line);
    }
    path.push_back(end);
  }

  /// A position with more numbers than its neighbours is two that have lost their comma.
  Path positions() {
    Path path;
    int dimensions = 0;
    list([&] {
      const std::size_t line = scanner_.line();
      const auto [vertex, count] = position();
      if (!path.empty() && count != dimensions) {
        fail_at(line, "a point has " + std::to_string(count) + " numbers and the one before it " +
                          std::to_string(dimensions) + "; check the commas");
      }
      dimensions = count;
      path.push_back(vertex);
    });
    return path;
  }

  /// The point, and how many numbers it had.
  std::pair<Point, int> position() {
    const std::size_t line = scanner_.line();
    const double x = number();
    const double y = number();
    int count = 2;
    for (; count < 4 && parse_number(scanner_.token()); ++count) {
      scanner_.advance();
    }
    return {builder_.vertex(x, y, line), count};
  }

  double number() {
    const std::optional<double> value = parse_number(scanner_.token());
    if (!value) {
      scanner_.fail_expecting("a number");
    }
    scanner_.advance();
    return *value;
  }

  void expect(std::string_view token) {
    if (!scanner_.accept(token)) {
      scanner_.fail_expecting(excerpt(token));
    }
  }

  WktScanner scanner_;
  OutlineBuilder& builder_;
  std::size_t depth_ = 0;
};

}  // namespace

bool looks_like_wkt(std::string_view text) {
  WktScanner scanner(text, 1);
  skip_separators(scanner);
  if (scanner.accept("srid")) {
    return scanner.accept("=");
  }
  if (!accept_type(scanner)) {
    return false;
  }
  if (!scanner.accept("(")) {
    return scanner.token().empty() || scanner.accept("empty");
  }
  // A table may have the title "Polygon (mm)".
  const std::string_view inside = scanner.token();
  return inside.empty() || !is_letter(inside.front()) || parse_number(inside) ||
         scanner.accept("empty") || accept_type(scanner);
}

void read_wkt(std::string_view text, OutlineBuilder& builder, std::size_t first_line) {
  check_vertex_count(std::count(text.begin(), text.end(), ','));
  WktParser(WktScanner(text, first_line), builder).geometries();
}

}  // namespace contourmatch::detail
