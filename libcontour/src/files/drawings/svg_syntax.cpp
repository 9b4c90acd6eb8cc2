#include "files/drawings/svg_syntax.hpp"

#include <algorithm>
#include <map>
#include <numbers>

#include "files/drawings/splines.hpp"
#include "files/outlines/text.hpp"

namespace contourmatch::detail {
namespace {

class SvgScanner {
 public:
  explicit SvgScanner(std::string_view text) : rest_(text) {}

  /// The next character after spaces and commas, or 0 at the end.
  char peek() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" ,\t\n\r"), rest_.size()));
    return rest_.empty() ? '\0' : rest_.front();
  }
  char take() {
    const char next = peek();
    rest_.remove_prefix(rest_.empty() ? 0 : 1);
    return next;
  }
  std::string word() {
    std::string letters;
    while (is_letter(peek()) || peek() == '%') {
      letters += take();
    }
    return letters;
  }

  /// Numbers need nothing between them: "1-2.5.5" is three.
  double number() {
    peek();
    std::size_t end = 0;
    const auto skip = [&](std::string_view signs) {
      const bool is_there = end < rest_.size() && signs.find(rest_[end]) != std::string_view::npos;
      end += is_there ? 1 : 0;
      return is_there;
    };
    const auto skip_digits = [&] {
      const std::size_t start =
          std::exchange(end, std::min(rest_.find_first_not_of("0123456789", end), rest_.size()));
      return end > start;
    };
    skip("+-");
    skip_digits();
    if (skip(".")) {
      skip_digits();
    }
    if (const std::size_t mantissa = end; skip("eE")) {
      skip("+-");
      end = skip_digits() ? end : mantissa;
    }
    const std::optional<double> value = parse_number(rest_.substr(0, end));
    if (!value) {
      fail();
    }
    rest_.remove_prefix(end);
    return *value;
  }
  Point point() {
    const double x = number();
    return {x, number()};
  }
  bool flag() {
    if (peek() != '0' && peek() != '1') {
      fail();
    }
    return take() == '1';
  }

  [[noreturn]] void fail() const {
    throw InputError("has a path, a length or a transform that is damaged " +
                     (rest_.empty() ? "at its end" : "at " + excerpt(rest_)) + "; save it again");
  }

 private:
  std::string_view rest_;
};

std::optional<Pose> transform_named(const std::string& name, const std::vector<double>& values) {
  const std::size_t count = values.size();
  const auto value = [&](std::size_t i, double otherwise = 0) {
    return i < count ? values[i] : otherwise;
  };
  const double slope = std::tan(value(0) * std::numbers::pi / 180);
  if (name == "matrix" && count == 6) {
    return Pose{value(0), value(2), value(4), value(1), value(3), value(5)};
  }
  if (name == "translate" && count <= 2) {
    return Pose{.tx = value(0), .ty = value(1)};
  }
  if (name == "scale" && count <= 2) {
    return Pose{.xx = value(0), .yy = value(1, value(0))};
  }
  if (name == "rotate" && count <= 3) {
    return Pose::from_degrees(value(0), {value(1), value(2)}) *
           Pose{.tx = -value(1), .ty = -value(2)};
  }
  if (name == "skewX" || name == "skewY") {
    return name == "skewX" ? Pose{.xy = slope} : Pose{.yx = slope};
  }
  return std::nullopt;
}

/// From the ends and the radii to the centre (SVG 1.1, appendix F.6).
void draw_arc(SvgScanner& scanner, Point start, Point origin, Point& end, Sheet& sheet) {
  const Point radii = scanner.point();
  Pose from_circle =
      Pose::from_degrees(scanner.number()) * Pose{.xx = std::abs(radii.x), .yy = std::abs(radii.y)};
  const bool is_large = scanner.flag();
  const bool is_positive = scanner.flag();
  end = origin + scanner.point();
  Point half = from_circle.inverse() * ((end - start) / 2);
  if (!(norm(half) > 1e-9 && std::isfinite(norm(half)))) {
    sheet.line_to(end);
    return;
  }
  const double growth = std::max(norm(half), 1.0);  // Radii that are too small grow to fit.
  from_circle = from_circle * Pose{.xx = growth, .yy = growth};
  half = half / growth;
  const double sine = std::min(norm(half), 1.0);
  const Point to_centre =
      (is_large == is_positive ? -1 : 1) * std::sqrt(1 - sine * sine) / sine * perpendicular(half);
  const Point arm = -half - to_centre;
  const double sweep = is_large ? 2 * (std::numbers::pi - std::asin(sine)) : 2 * std::asin(sine);
  sheet.curve_to(elliptic_arc((start + end) / 2 + from_circle * to_centre, from_circle * arm,
                              from_circle * perpendicular(arm), 0, is_positive ? sweep : -sweep),
                 end);
}

}  // namespace

std::vector<double> parse_svg_numbers(std::string_view text) {
  std::vector<double> numbers;
  for (SvgScanner scanner(text); scanner.peek() != '\0';) {
    numbers.push_back(scanner.number());
  }
  return numbers;
}

SvgLength parse_svg_length(std::string_view text, double whole) {
  static const std::map<std::string, double> units{
      {"", 1},           {"px", 1},        {"in", 96},        {"cm", 96 / 2.54},
      {"mm", 96 / 25.4}, {"q", 24 / 25.4}, {"pt", 96.0 / 72}, {"pc", 16},
      {"em", 16},        {"rem", 16},      {"ex", 8}};
  SvgScanner scanner(text);
  if (scanner.peek() == '\0' || trim(text) == "auto") {
    return {};
  }
  const double value = scanner.number();
  const std::string unit = lower_case(scanner.word());
  if (unit != "%" && !units.contains(unit)) {
    SvgScanner(text).fail();
  }
  return {value * (unit == "%" ? whole / 100 : units.at(unit)), unit};
}

Pose parse_svg_transform(std::string_view text) {
  Pose all;
  for (SvgScanner scanner(trim(text) == "none" ? "" : text); scanner.peek() != '\0';) {
    const std::string name = scanner.word();
    std::vector<double> values;
    const bool is_opened = scanner.take() == '(';
    while (is_opened && scanner.peek() != ')') {
      values.push_back(scanner.number());
    }
    const std::optional<Pose> next = transform_named(name, values);
    if (!next || values.empty()) {
      SvgScanner(text).fail();
    }
    scanner.take();
    all = all * *next;
  }
  return all;
}

void draw_svg_path(std::string_view data, bool is_filled, Sheet& sheet) {
  SvgScanner scanner(data);
  Point start;
  Point at;
  Point control;  // The last one, which S and T mirror.
  char previous = 'z';
  bool is_relative = false;
  const auto end_subpath = [&] {
    if (is_filled && previous != 'z') {
      sheet.close(true);
    }
  };
  while (scanner.peek() != '\0') {
    char command = previous == 'm' ? 'l' : previous;
    if (is_letter(scanner.peek())) {
      is_relative = scanner.peek() >= 'a';
      command = static_cast<char>(scanner.take() | ' ');
    } else if (previous == 'z') {
      scanner.fail();
    }
    if (previous == 'z' && command != 'm' && command != 'z') {
      sheet.move_to(at);
    }
    const Point origin = is_relative ? at : Point{};
    const Point from = at;
    const auto mirrored = [&](char one, char other) {
      return previous == one || previous == other ? 2 * at - control : at;
    };
    if (command == 'm') {
      end_subpath();
      sheet.move_to(start = at = origin + scanner.point());
    } else if (command == 'z') {
      if (previous != 'z') {
        sheet.close();
      }
      at = start;
    } else if (command == 'l' || command == 'h' || command == 'v') {
      at.x = command == 'v' ? at.x : origin.x + scanner.number();
      at.y = command == 'h' ? at.y : origin.y + scanner.number();
      sheet.line_to(at);
    } else if (command == 'c' || command == 's') {
      const Point first = command == 'c' ? origin + scanner.point() : mirrored('c', 's');
      control = origin + scanner.point();
      at = origin + scanner.point();
      sheet.curve_to(cubic_bezier(from, first, control, at), at);
    } else if (command == 'q' || command == 't') {
      control = command == 'q' ? origin + scanner.point() : mirrored('q', 't');
      at = origin + scanner.point();
      sheet.curve_to(cubic_bezier(from, (from + 2 * control) / 3, (at + 2 * control) / 3, at), at);
    } else if (command == 'a') {
      draw_arc(scanner, from, origin, at, sheet);
    } else {
      scanner.fail();
    }
    previous = command;
  }
  end_subpath();
}

}  // namespace contourmatch::detail
