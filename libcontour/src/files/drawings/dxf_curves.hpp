#pragma once

#include "files/drawings/dxf_records.hpp"
#include "files/drawings/sheet.hpp"

namespace contourmatch::detail {

/// From an entity's own coordinates to the world's, seen from above: the arbitrary axis algorithm.
Pose object_to_world(const DxfRecord& entity);

/// Draws the first entity, which a POLYLINE's vertices follow. False if it is of no kind that can
/// be read.
bool draw_dxf_entity(std::span<const DxfRecord> entities, const Pose& transform, Sheet& sheet);

}  // namespace contourmatch::detail
