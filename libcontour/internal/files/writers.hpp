// A shape as text, with every coordinate in the fewest digits that read back exactly. The shape
// must be valid (shape/validation.hpp), or empty for WKT and GeoJSON.
#pragma once

#include <string>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

std::string to_text(double value);
std::string to_text(Point point, char separator);

/// One geometry of the simplest type that holds the shape. As GIS programs expect, rings are closed
/// and each polygon is one outer ring and then its holes; rings keep their direction.
std::string to_wkt(const Shape& shape);

enum class Winding {
  rfc_7946,  ///< Outer rings run anticlockwise with y up, and holes the other way.
  as_given,
};

/// The same geometry in GeoJSON, on one line and with no Feature about it.
std::string to_geojson(const Shape& shape, Winding winding = Winding::rfc_7946);

/// Throws OptionError unless the shape is one ring, one chain or only points.
std::string to_csv(const Shape& shape);

/// The attribute that says that an SVG's user units are the shape's own coordinates.
inline constexpr const char* svg_origin_mark = "data-keeps-origin";

std::string to_svg(const Shape& shape, bool in_millimetres = false);

/// Of release 12, which every cutter's program reads: a closed polyline for each ring.
std::string to_dxf(const Shape& shape, bool in_millimetres);

}  // namespace contourmatch::detail
