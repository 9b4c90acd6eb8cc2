// GEOS, through its C interface, in our own types. Each operation throws InputError if GEOS fails.
#pragma once

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "contourmatch/shape.hpp"

namespace contourmatch::detail {

/// For one thread. Its geometries must not outlive it.
class Geos {
 public:
  struct Destroyer {
    GEOSContextHandle_t context = nullptr;
    void operator()(GEOSGeometry* geometry) const { GEOSGeom_destroy_r(context, geometry); }
  };
  using Geometry = std::unique_ptr<GEOSGeometry, Destroyer>;

  Geos();
  Geos(const Geos&) = delete;
  Geos& operator=(const Geos&) = delete;
  ~Geos();

  /// Each path needs two points.
  Geometry lines(std::span<const Path> paths, bool are_closed) const;
  Geometry points(const Path& path) const;
  /// What the rings fill even-odd, even if they cross.
  Geometry region(const Polygon& polygon) const;
  Geometry collection(std::vector<Geometry> members) const;

  /// Calls one of GEOS's functions that give a geometry, such as GEOSLineMerge_r.
  template <typename Function, typename... Arguments>
  Geometry call(Function function, const Geometry& first, Arguments... others) const {
    return owned(function(context_, first.get(), others...));
  }
  Geometry copy(const Geometry& geometry) const { return call(GEOSGeom_clone_r, geometry); }

  /// Whether no line crosses or touches itself or another.
  bool is_simple(const Geometry& lines) const;
  /// The faces that noded lines enclose, each a polygon.
  std::vector<Geometry> faces(const Geometry& noded) const;
  Point interior_point(const Geometry& polygon) const;

  /// The polygons, outer ring first, and the lines as chains. A closed line repeats its first
  /// point.
  Shape shape_of(const Geometry& geometry) const;

 private:
  Geometry owned(GEOSGeometry* geometry) const;
  GEOSCoordSequence* sequence_of(const Path& path, bool is_closed) const;
  Path path_of(const GEOSGeometry* line) const;
  void add_to(Shape& shape, const GEOSGeometry* geometry) const;

  GEOSContextHandle_t context_;
  std::string message_;
};

}  // namespace contourmatch::detail
