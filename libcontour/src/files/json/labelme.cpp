#include <numbers>
#include <string>
#include <utility>

#include "files/json/readers.hpp"
#include "files/outlines/text.hpp"

namespace contourmatch::detail {
namespace {

void add_shape(const std::string& type, Path points, std::size_t line, OutlineBuilder& builder) {
  if (type == "rectangle" && points.size() == 2) {
    const Point first = points[0];
    const Point opposite = points[1];
    builder.add_ring({first, {opposite.x, first.y}, opposite, {first.x, opposite.y}});
  } else if (type == "circle" && points.size() == 2) {
    Path ring{points[1]};  // The centre comes first, then a point of the rim.
    builder.extend_by_arc(ring, points[0], 2 * std::numbers::pi, line);
    builder.add_ring(std::move(ring));
  } else if (type.empty() || type == "polygon" ||
             (is_one_of(type, "rectangle oriented_rectangle rotation") && points.size() == 4)) {
    builder.add_ring(std::move(points));
  } else if (is_one_of(type, "line linestrip")) {
    builder.add_chain(std::move(points));
  } else if (is_one_of(type, "point points")) {
    builder.add_points(points);
  } else {
    // The points of a "mask" are only its bounding box.
    fail_at(line, "a LabelMe " + excerpt(type) + " with " + std::to_string(points.size()) +
                      " points gives no outline; export it as a polygon or a PNG mask");
  }
}

}  // namespace

void read_labelme_shape(Json shape, OutlineBuilder& builder) {
  const std::optional<Json> points = shape.find("points");
  if (!points) {
    fail_at(shape.line(), "the LabelMe shape lacks its \"points\"; add them or remove it");
  }
  // Early versions drew only polygons, and name no type. Other annotation tools say "type".
  std::optional<Json> type = shape.find("shape_type");
  type = type ? type : shape.find("type");
  add_shape(type ? lower_case(trim(type->text())) : "", read_positions(*points, builder),
            shape.line(), builder);
}

}  // namespace contourmatch::detail
