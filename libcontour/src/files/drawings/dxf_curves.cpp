#include "files/drawings/dxf_curves.hpp"

#include <algorithm>
#include <limits>
#include <numbers>
#include <opencv2/core/matx.hpp>

#include "files/drawings/dxf_hatch.hpp"
#include "files/drawings/splines.hpp"

namespace contourmatch::detail {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;
constexpr int closed_flag = 1;

struct BulgedVertex {
  Point point;
  double bulge = 0;  ///< The tangent of a quarter of the arc that follows.
};

cv::Vec3d extrusion_of(const DxfRecord& entity) {
  const cv::Vec3d normal(entity.number(210), entity.number(220), entity.number(230, 1));
  return normal == cv::Vec3d() ? cv::Vec3d(0, 0, 1) : normal / std::sqrt(normal.dot(normal));
}

/// Anticlockwise, and whole if the ends coincide.
double sweep_between(double start, double end) {
  const double sweep = std::fmod(std::fmod(end - start, full_turn) + full_turn, full_turn);
  return sweep > 1e-9 ? sweep : full_turn;
}

Path points_at(const DxfRecord& entity, int code) {
  Path points;
  for (const DxfGroup& group : entity.groups) {
    if (group.code == code) {
      points.push_back({group.number, 0});
    } else if (group.code == code + 10 && !points.empty()) {
      points.back().y = group.number;
    }
  }
  return points;
}

void draw_polyline(const std::vector<BulgedVertex>& vertices, bool is_closed, Sheet& sheet) {
  constexpr double least_bulge = 1e-7;  // A flatter arc is straight, and its centre imprecise.
  if (vertices.empty()) {
    return;
  }
  sheet.move_to(vertices[0].point);
  for (std::size_t i = 0; i + (is_closed ? 0 : 1) < vertices.size(); ++i) {
    const auto [start, bulge] = vertices[i];
    const Point end = vertices[(i + 1) % vertices.size()].point;
    if (std::abs(bulge) > least_bulge) {
      const Point centre = (start + end) / 2 + (1 / bulge - bulge) / 4 * perpendicular(end - start);
      sheet.curve_to(elliptic_arc(centre, start - centre, perpendicular(start - centre), 0,
                                  4 * std::atan(bulge)),
                     end);
    } else {
      sheet.line_to(end);
    }
  }
  if (is_closed) {
    sheet.close(true);
  }
}

std::vector<BulgedVertex> light_vertices(const DxfRecord& entity) {
  std::vector<BulgedVertex> vertices;
  for (const DxfGroup& group : entity.groups) {
    if (group.code == 10) {
      vertices.push_back({{group.number, 0}});
    } else if (!vertices.empty() && (group.code == 20 || group.code == 42)) {
      (group.code == 20 ? vertices.back().point.y : vertices.back().bulge) = group.number;
    }
  }
  return vertices;
}

std::vector<BulgedVertex> heavy_vertices(std::span<const DxfRecord> records) {
  constexpr int spline_frame_flag = 16;
  std::vector<BulgedVertex> vertices;
  for (auto record = records.begin(); record != records.end() && record->type == "VERTEX";
       ++record) {
    if (!record->has_flag(spline_frame_flag)) {
      vertices.push_back({record->point(10), record->number(42)});
    }
  }
  return vertices;
}

bool draw_spline(const DxfRecord& entity, Sheet& sheet) {
  const Path controls = points_at(entity, 10);
  const double degree = entity.number(71, 3);
  const std::optional<std::vector<Curve>> spans =
      controls.empty() ? interpolating_spans(points_at(entity, 11), entity.has_flag(closed_flag),
                                             entity.point(12), entity.point(13))
                       : nurbs_spans(std::abs(degree) < UINT8_MAX ? static_cast<int>(degree) : 0,
                                     entity.numbers(40), controls, entity.numbers(41));
  if (!spans || spans->empty()) {
    return false;
  }
  sheet.move_to(spans->front().at(0));
  for (const Curve& span : *spans) {
    sheet.curve_to(span, span.at(1));
  }
  return true;
}

/// How far an entity, with the vertices that follow it, reaches along z.
double depth_of(std::span<const DxfRecord> entities, bool is_in_world) {
  constexpr double least_cosine = 0.9999;
  const DxfRecord& entity = entities.front();
  // A line's extrusion gives only the direction of its thickness.
  if ((!is_in_world || entity.type == "ELLIPSE") &&
      std::abs(extrusion_of(entity)[2]) < least_cosine) {
    return std::numeric_limits<double>::infinity();
  }
  std::vector<double> heights;
  if (entity.type == "LINE") {
    heights = {entity.number(30), entity.number(31)};
  } else if (entity.type == "SPLINE") {
    heights = entity.numbers(entity.numbers(10).empty() ? 31 : 30);
  }
  for (std::size_t i = 1; is_in_world && entity.type == "POLYLINE" && i < entities.size() &&
                          entities[i].type == "VERTEX";
       ++i) {
    heights.push_back(entities[i].number(30));
  }
  return heights.empty() ? 0 : std::ranges::max(heights) - std::ranges::min(heights);
}

}  // namespace

Pose object_to_world(const DxfRecord& entity) {
  const cv::Vec3d z = extrusion_of(entity);
  const bool is_upright = std::abs(z[0]) < 1.0 / 64 && std::abs(z[1]) < 1.0 / 64;
  cv::Vec3d x = (is_upright ? cv::Vec3d(0, 1, 0) : cv::Vec3d(0, 0, 1)).cross(z);
  x /= std::sqrt(x.dot(x));
  const cv::Vec3d y = z.cross(x);
  const double elevation = entity.number(38, entity.number(30));
  return {x[0], y[0], elevation * z[0], x[1], y[1], elevation * z[1]};
}

bool draw_dxf_entity(std::span<const DxfRecord> entities, const Pose& transform, Sheet& sheet) {
  constexpr int spatial_flag = 8;
  constexpr int mesh_flags = 16 | 64;
  const DxfRecord& entity = entities.front();
  const std::string_view type = entity.type;
  const bool is_in_world = type == "LINE" || type == "ELLIPSE" || type == "SPLINE" ||
                           (type == "POLYLINE" && entity.has_flag(spatial_flag));
  sheet.set_transform(is_in_world ? transform : transform * object_to_world(entity));
  sheet.note_depth(depth_of(entities, is_in_world));
  if (type == "HATCH") {
    for (const DxfRecord& edge : hatch_boundary(entity)) {
      draw_dxf_entity({&edge, 1}, transform * object_to_world(entity), sheet);
    }
  } else if (type == "LINE") {
    sheet.move_to(entity.point(10));
    sheet.line_to(entity.point(11));
  } else if (type == "CIRCLE" || type == "ARC") {
    const double radius = std::abs(entity.number(40));
    const double start = entity.number(50) * full_turn / 360;
    if (type == "CIRCLE" || entity.number(50) != entity.number(51)) {
      sheet.draw(elliptic_arc(entity.point(10), {radius, 0}, {0, radius}, start,
                              sweep_between(start, entity.number(51) * full_turn / 360)));
    }
  } else if (type == "ELLIPSE") {
    const cv::Vec3d minor =
        entity.number(40, 1) *
        extrusion_of(entity).cross({entity.number(11), entity.number(21), entity.number(31)});
    const double start = entity.number(41);
    // A full turn is often written with too few digits, or too many.
    const double end = std::abs(entity.number(42, full_turn) - start - full_turn) < 1e-5
                           ? start
                           : entity.number(42, full_turn);
    sheet.draw(elliptic_arc(entity.point(10), entity.point(11), {minor[0], minor[1]}, start,
                            sweep_between(start, end)));
  } else if (type == "LWPOLYLINE") {
    draw_polyline(light_vertices(entity), entity.has_flag(closed_flag), sheet);
  } else if (type == "POLYLINE" && !entity.has_flag(mesh_flags)) {
    draw_polyline(heavy_vertices(entities.subspan(1)), entity.has_flag(closed_flag), sheet);
  } else {
    return type == "SPLINE" && draw_spline(entity, sheet);
  }
  return true;
}

}  // namespace contourmatch::detail
