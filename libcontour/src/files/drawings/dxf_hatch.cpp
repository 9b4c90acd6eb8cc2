#include "files/drawings/dxf_hatch.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace contourmatch::detail {
namespace {

/// An edge's groups have nearly the codes of the entity that it is like.
DxfRecord entity_of(DxfRecord edge) {
  const auto set = [&](int code, double number) {
    edge.groups.insert(edge.groups.begin(), {code, {}, number});
  };
  if (edge.type == "ARC" || edge.type == "ELLIPSE") {
    // A clockwise edge measures its angles clockwise too.
    const bool is_clockwise = edge.number(73, 1) == 0;
    const double start = is_clockwise ? -edge.number(51) : edge.number(50);
    const double end = is_clockwise ? -edge.number(50) : edge.number(51);
    const auto parameter = [ratio = edge.number(40)](double degrees) {
      const double angle = degrees * std::numbers::pi / 180;
      return std::atan2(std::sin(angle), ratio * std::cos(angle));
    };
    set(50, start);
    set(51, end);
    set(41, parameter(start));
    set(42, parameter(end));
  } else if (edge.type == "SPLINE") {
    std::ranges::for_each(edge.groups,
                          [](DxfGroup& group) { group.code = group.code == 42 ? 41 : group.code; });
    set(71, edge.number(94, 3));
  } else if (edge.type == "LWPOLYLINE") {
    set(70, 1);
  }
  return edge;
}

}  // namespace

std::vector<DxfRecord> hatch_boundary(const DxfRecord& hatch) {
  constexpr int path_flags = 92;
  constexpr int edge_type = 72;
  constexpr int hatch_style = 75;  // The first group after the paths.
  constexpr std::array<std::string_view, 4> edge_types{"LINE", "ARC", "ELLIPSE", "SPLINE"};
  std::vector<DxfRecord> edges;
  bool is_in_paths = false;
  bool is_polyline = false;
  for (const DxfGroup& group : hatch.groups) {
    if (group.code == hatch_style) {
      break;
    }
    if (group.code == path_flags) {
      is_in_paths = true;
      is_polyline = std::fmod(group.number, 4) >= 2;
      edges.push_back({is_polyline ? "LWPOLYLINE" : ""});
    } else if (is_in_paths && group.code == edge_type && !is_polyline) {
      edges.push_back({group.number >= 1 && group.number <= 4
                           ? edge_types[static_cast<std::size_t>(group.number) - 1]
                           : ""});
    } else if (is_in_paths) {
      edges.back().groups.push_back(group);
    }
  }
  std::erase_if(edges, [](const DxfRecord& edge) { return edge.type.empty(); });
  std::ranges::transform(edges, edges.begin(), entity_of);
  return edges;
}

}  // namespace contourmatch::detail
