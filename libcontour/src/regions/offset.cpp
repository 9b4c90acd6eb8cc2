#include "contourmatch/extract.hpp"
#include "regions/geos.hpp"
#include "shape/validation.hpp"

namespace contourmatch {

Shape offset(const Shape& shape, double distance) {
  using detail::Geos;
  constexpr int steps_per_quarter = 16;
  detail::validate(shape, "the shape");
  if (!(std::abs(distance) < 1e100)) {
    throw OptionError("`offset` must be a finite distance");
  }
  if (distance == 0) {
    return shape;
  }
  const Geos geos;
  std::vector<Geos::Geometry> parts;
  for (const Polygon& polygon : shape.polygons) {
    parts.push_back(geos.region(polygon));
  }
  for (const Path& chain : shape.chains) {
    parts.push_back(chain.size() > 1 ? geos.lines({&chain, 1}, false) : geos.points(chain));
  }
  parts.push_back(geos.points(shape.points));
  const Geos::Geometry whole = geos.call(GEOSUnaryUnion_r, geos.collection(std::move(parts)));
  return geos.shape_of(geos.call(GEOSBuffer_r, whole, distance, steps_per_quarter));
}

}  // namespace contourmatch
