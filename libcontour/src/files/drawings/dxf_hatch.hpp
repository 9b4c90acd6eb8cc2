#pragma once

#include "files/drawings/dxf_records.hpp"

namespace contourmatch::detail {

/// The boundary paths of a HATCH, as the polylines, lines, arcs, ellipses and splines that would
/// draw them in its own plane.
std::vector<DxfRecord> hatch_boundary(const DxfRecord& hatch);

}  // namespace contourmatch::detail
