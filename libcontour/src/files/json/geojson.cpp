#include <string>
#include <utility>

#include "files/json/readers.hpp"
#include "files/outlines/text.hpp"

namespace contourmatch::detail {
namespace {

Json member(Json object, std::string_view key) {
  const std::optional<Json> value = object.find(key);
  if (!value) {
    fail_at(object.line(), "the GeoJSON object lacks its " + excerpt(key) + "; add it");
  }
  return *value;
}

/// Adds one point, line, ring or polygon.
void add_single(std::string_view type, Json coordinates, OutlineBuilder& builder) {
  if (type == "point") {
    if (!expect_array(coordinates, "numbers").empty()) {
      builder.add_points({read_position(coordinates, builder)});
    }
  } else if (type == "linestring") {
    builder.add_chain(read_positions(coordinates, builder));
  } else if (type == "linearring") {  // Not in the standard, but Shapely writes it.
    builder.add_ring(read_positions(coordinates, builder));
  } else {
    std::vector<Path> rings;
    for (const Json ring : expect_array(coordinates, "rings")) {
      rings.push_back(read_positions(ring, builder));
    }
    builder.add_polygon(std::move(rings));
  }
}

}  // namespace

Json expect_array(Json value, const char* what) {
  if (!value.is(JsonKind::array)) {
    fail_at(value.line(),
            std::string("an array of ") + what + " is needed here; check the nesting");
  }
  return value;
}

Point read_vertex(Json x, Json y, OutlineBuilder& builder) {
  const auto coordinate = [](Json value) {
    const std::optional<double> number = value.number();
    if (!number) {
      fail_at(value.line(), "a coordinate is not a number; check it, and the nesting");
    }
    return *number;
  };
  return builder.vertex(coordinate(x), coordinate(y), x.line());
}

Point read_position(Json position, OutlineBuilder& builder) {
  const std::size_t size = expect_array(position, "x and y").size();
  if (size < 2 || size > 4) {
    fail_at(position.line(), "a point needs two numbers, x and y; check it, and the nesting");
  }
  return read_vertex(position.begin(), position.begin().end(), builder);
}

Path read_positions(Json positions, OutlineBuilder& builder) {
  Path path;
  for (const Json position : expect_array(positions, "points")) {
    path.push_back(read_position(position, builder));
  }
  return path;
}

void read_geojson(Json object, OutlineBuilder& builder) {
  if (object.is(JsonKind::null)) {
    return;
  }
  const Json name = member(object, "type");
  const std::string type = lower_case(trim(name.text()));
  if (type == "feature") {
    read_geojson(member(object, "geometry"), builder);
  } else if (type == "featurecollection" || type == "geometrycollection") {
    const Json members = member(object, type == "featurecollection" ? "features" : "geometries");
    for (const Json each : expect_array(members, "objects")) {
      read_geojson(each, builder);
    }
  } else if (is_one_of(type, "point linestring linearring polygon")) {
    add_single(type, member(object, "coordinates"), builder);
  } else if (is_one_of(type, "multipoint multilinestring multipolygon")) {
    for (const Json each : expect_array(member(object, "coordinates"), "members")) {
      add_single(type.substr(std::string_view("multi").size()), each, builder);
    }
  } else {
    fail_at(name.line(), excerpt(name.text()) + " is no GeoJSON type; use one such as \"Polygon\"");
  }
}

}  // namespace contourmatch::detail
