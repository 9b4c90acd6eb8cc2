#include "files/json_outline.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "files/json/readers.hpp"
#include "files/outlines/text.hpp"

namespace contourmatch::detail {
namespace {

/// A count of the vertices that takes no memory: of the innermost arrays and objects that hold a
/// number, as pairs and records do, or of the numbers in the longest, as in a column.
std::size_t count_positions(std::string_view text) {
  std::array<std::size_t, 3> counts{};
  auto& [arrays, objects, longest] = counts;
  std::size_t numbers = 0;
  bool is_innermost = false;
  char previous = ' ';
  for (const char c : text) {
    if (c == '[' || c == '{') {
      numbers = 0;
      is_innermost = true;
    } else if (c == ']' || c == '}') {
      (c == ']' ? arrays : objects) += std::exchange(is_innermost, false) && numbers > 0 ? 1 : 0;
    } else if ((is_digit(c) || c == '-') &&
               (previous == '[' || previous == ',' || previous == ':')) {
      longest = std::max(longest, ++numbers);
    }
    previous = is_space(c) ? previous : c;
  }
  return std::ranges::max(counts);
}

bool is_geojson(Json value) {
  return value.find("type") && (value.find("coordinates") || value.find("geometry") ||
                                value.find("features") || value.find("geometries"));
}

/// The one member of an object that is named as an outline is.
std::optional<Json> find_outline(Json object) {
  std::optional<Json> found;
  for (const std::string_view key : {"geometry", "points", "contour", "contours", "coordinates",
                                     "outline", "polygon", "polygons", "rings", "vertices"}) {
    const std::optional<Json> value = object.find(key);
    if (!value || !(value->is(JsonKind::array) || value->is(JsonKind::object))) {
      continue;
    }
    if (found) {
      fail_at(value->line(), excerpt(key) + " is a second outline in one object; keep one");
    }
    found = value;
  }
  if (found && object.find("holes").value_or(object).is(JsonKind::array)) {
    fail_at(object.line(), "the \"holes\" would be lost; write the outline as a GeoJSON Polygon");
  }
  return found;
}

void read_value(Json value, OutlineBuilder& builder) {
  if (is_geojson(value)) {
    read_geojson(value, builder);
  } else if (const std::optional<Json> shapes = value.find("shapes")) {
    for (const Json shape : expect_array(*shapes, "shapes")) {
      read_labelme_shape(shape, builder);
    }
  } else if (value.find("shape_type") || (value.find("type") && value.find("points"))) {
    read_labelme_shape(value, builder);
  } else if (const std::optional<Json> outline = find_outline(value)) {
    read_value(*outline, builder);
  } else if (value.is(JsonKind::array) && !value.empty() &&
             (is_geojson(value.begin()) || find_outline(value.begin()))) {
    for (const Json member : value) {
      read_value(member, builder);
    }
  } else {
    read_point_lists(value, builder);
  }
}

}  // namespace

bool looks_like_json(std::string_view text) {
  text = trim(text);
  while (text.starts_with("//")) {
    text = trim(text.substr(std::min(text.size(), text.find('\n'))));
  }
  if (text.starts_with('[')) {
    const std::string_view inside = trim(text.substr(1));
    return inside.empty() || !is_letter(inside.front());
  }
  return text.starts_with('{') || text.starts_with('\x1E') || text.starts_with("/*");
}

Contents parse_json_outline(std::string_view text, const OutlineOptions& options) {
  check_vertex_count(count_positions(text));
  const JsonDocument document = parse_json(text);
  const Json values(document);
  OutlineBuilder builder(options);
  // With a value on each line, the lines are the members of one array.
  read_value(values.size() == 1 ? values.begin() : values, builder);
  return std::move(builder).finish();
}

}  // namespace contourmatch::detail
