// One reader for each convention of outlines in JSON. All throw InputError, with the line.
#pragma once

#include "files/json/document.hpp"
#include "files/outlines/outline_builder.hpp"

namespace contourmatch::detail {

/// A geometry, a feature or a collection. Members that are null or empty are skipped.
void read_geojson(Json object, OutlineBuilder& builder);

/// One of the "shapes" of an annotation.
void read_labelme_shape(Json shape, OutlineBuilder& builder);

/// Points as [x, y], as OpenCV's [[x, y]] or as records, in one list or in lists of lists; or an
/// object with an array for x and one for y.
void read_point_lists(Json value, OutlineBuilder& builder);

/// Throws unless `value` is an array. `what` says what it should hold.
Json expect_array(Json value, const char* what);

Point read_vertex(Json x, Json y, OutlineBuilder& builder);

/// [x, y], with any Z and M ignored.
Point read_position(Json position, OutlineBuilder& builder);
Path read_positions(Json positions, OutlineBuilder& builder);

}  // namespace contourmatch::detail
