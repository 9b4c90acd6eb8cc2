#include "regions/geos.hpp"

#include "contourmatch/error.hpp"

namespace contourmatch::detail {

Geos::Geos() : context_(GEOS_init_r()) {
  GEOSContext_setErrorMessageHandler_r(
      context_, [](const char* text, void* message) { *static_cast<std::string*>(message) = text; },
      &message_);
}

Geos::~Geos() {
  GEOS_finish_r(context_);
}

Geos::Geometry Geos::owned(GEOSGeometry* geometry) const {
  if (geometry == nullptr) {
    throw InputError("its curves give no region (" + message_ + "); clean the drawing up");
  }
  return {geometry, {context_}};
}

GEOSCoordSequence* Geos::sequence_of(const Path& path, bool is_closed) const {
  const auto count = static_cast<unsigned>(path.size() + (is_closed ? 1 : 0));
  GEOSCoordSequence* points = GEOSCoordSeq_create_r(context_, count, 2);
  for (unsigned i = 0; i < count; ++i) {
    GEOSCoordSeq_setXY_r(context_, points, i, path[i % path.size()].x, path[i % path.size()].y);
  }
  return points;
}

Geos::Geometry Geos::lines(std::span<const Path> paths, bool are_closed) const {
  std::vector<GEOSGeometry*> members;
  for (const Path& path : paths) {
    members.push_back(GEOSGeom_createLineString_r(context_, sequence_of(path, are_closed)));
  }
  return owned(GEOSGeom_createCollection_r(context_, GEOS_MULTILINESTRING, members.data(),
                                           static_cast<unsigned>(members.size())));
}

Geos::Geometry Geos::points(const Path& path) const {
  std::vector<Geometry> members;
  for (const Point point : path) {
    members.push_back(owned(GEOSGeom_createPointFromXY_r(context_, point.x, point.y)));
  }
  return collection(std::move(members));
}

Geos::Geometry Geos::region(const Polygon& polygon) const {
  std::vector<GEOSGeometry*> rings;
  for (const Path& ring : polygon.rings) {
    if (ring.size() > 2) {
      rings.push_back(GEOSGeom_createLinearRing_r(context_, sequence_of(ring, true)));
    }
  }
  if (rings.empty()) {
    return collection({});
  }
  // Making it valid parts the rings where they cross, and fills them even-odd.
  return call(GEOSMakeValid_r,
              owned(GEOSGeom_createPolygon_r(context_, rings[0], rings.data() + 1,
                                             static_cast<unsigned>(rings.size() - 1))));
}

Geos::Geometry Geos::collection(std::vector<Geometry> members) const {
  std::vector<GEOSGeometry*> released;
  released.reserve(members.size());
  for (Geometry& member : members) {
    released.push_back(member.release());
  }
  return owned(GEOSGeom_createCollection_r(context_, GEOS_GEOMETRYCOLLECTION, released.data(),
                                           static_cast<unsigned>(released.size())));
}

bool Geos::is_simple(const Geometry& lines) const {
  return GEOSisSimple_r(context_, lines.get()) == 1;
}

std::vector<Geos::Geometry> Geos::faces(const Geometry& noded) const {
  const GEOSGeometry* const input = noded.get();
  const Geometry all = owned(GEOSPolygonize_r(context_, &input, 1));
  std::vector<Geometry> faces(GEOSGetNumGeometries_r(context_, all.get()));
  for (int i = 0; i < std::ssize(faces); ++i) {
    faces[i] = owned(GEOSGeom_clone_r(context_, GEOSGetGeometryN_r(context_, all.get(), i)));
  }
  return faces;
}

Point Geos::interior_point(const Geometry& polygon) const {
  const Geometry inside = call(GEOSPointOnSurface_r, polygon);
  Point point;
  GEOSGeomGetX_r(context_, inside.get(), &point.x);
  GEOSGeomGetY_r(context_, inside.get(), &point.y);
  return point;
}

Path Geos::path_of(const GEOSGeometry* line) const {
  const GEOSCoordSequence* points = GEOSGeom_getCoordSeq_r(context_, line);
  unsigned count = 0;
  GEOSCoordSeq_getSize_r(context_, points, &count);
  Path path(count);
  for (unsigned i = 0; i < count; ++i) {
    GEOSCoordSeq_getXY_r(context_, points, i, &path[i].x, &path[i].y);
  }
  return path;
}

void Geos::add_to(Shape& shape, const GEOSGeometry* geometry) const {
  const int type = GEOSGeomTypeId_r(context_, geometry);
  if (GEOSisEmpty_r(context_, geometry) != 0 || type == GEOS_POINT) {
    return;
  }
  if (type == GEOS_POLYGON) {
    std::vector<Path>& rings = shape.polygons.emplace_back().rings;
    rings.emplace_back(path_of(GEOSGetExteriorRing_r(context_, geometry))).pop_back();
    for (int i = 0; i < GEOSGetNumInteriorRings_r(context_, geometry); ++i) {
      rings.emplace_back(path_of(GEOSGetInteriorRingN_r(context_, geometry, i))).pop_back();
    }
  } else if (type == GEOS_LINESTRING || type == GEOS_LINEARRING) {
    shape.chains.push_back(path_of(geometry));
  } else {
    for (int i = 0; i < GEOSGetNumGeometries_r(context_, geometry); ++i) {
      add_to(shape, GEOSGetGeometryN_r(context_, geometry, i));
    }
  }
}

Shape Geos::shape_of(const Geometry& geometry) const {
  Shape shape;
  add_to(shape, geometry.get());
  return shape;
}

}  // namespace contourmatch::detail
