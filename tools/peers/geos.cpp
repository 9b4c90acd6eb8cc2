#include <geos_c.h>

#include <memory>

#include "peers/rivals.hpp"

namespace contourmatch::tools::peers {
namespace {

class GeosPair {
 public:
  GeosPair(const Path& a, const Path& b) : a_(ring_of(a)), b_(ring_of(b)) {}
  GeosPair(const GeosPair&) = delete;
  GeosPair& operator=(const GeosPair&) = delete;
  ~GeosPair() {
    GEOSGeom_destroy_r(context_, a_);
    GEOSGeom_destroy_r(context_, b_);
    GEOS_finish_r(context_);
  }

  double hausdorff() const {
    double value = 0;
    if (a_ == nullptr || b_ == nullptr || GEOSHausdorffDistance_r(context_, a_, b_, &value) != 1) {
      throw Error("GEOS could not measure a pair of rings");
    }
    return value;
  }

 private:
  /// A closed LineString: between two LinearRings, GEOS 3.11 gives wrong distances.
  GEOSGeometry* ring_of(Path ring) const {
    ring.push_back(ring.front());
    const auto count = static_cast<unsigned>(ring.size());
    return GEOSGeom_createLineString_r(
        context_, GEOSCoordSeq_copyFromBuffer_r(context_, &ring.front().x, count, 0, 0));
  }

  GEOSContextHandle_t context_ = GEOS_init_r();
  GEOSGeometry* a_;
  GEOSGeometry* b_;
};

}  // namespace

PreparedDistance geos_hausdorff(const Path& a, const Path& b) {
  return [pair = std::make_shared<GeosPair>(a, b)] { return pair->hausdorff(); };
}

std::string geos_version() {
  return GEOS_VERSION;
}

}  // namespace contourmatch::tools::peers
