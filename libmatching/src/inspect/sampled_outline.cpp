#include "inspect/sampled_outline.hpp"

#include "contour/contour.hpp"

namespace contourmatch::detail {
namespace {

Polygon subdivided(const Shape& shape, double step) {
  Polygon all;
  for (const Polygon& polygon : oriented({shape.polygons}).polygons) {
    for (const Path& ring : polygon.rings) {
      Path& fine = all.rings.emplace_back();
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Point edge = ring[(i + 1) % ring.size()] - ring[i];
        const auto pieces = static_cast<int>(std::ceil(norm(edge) / step));
        for (int piece = 0; piece < pieces; ++piece) {
          fine.push_back(ring[i] + (static_cast<double>(piece) / pieces) * edge);
        }
      }
    }
  }
  std::erase_if(all.rings, [](const Path& ring) { return ring.empty(); });
  return all;
}

}  // namespace

SampledOutline::SampledOutline(const Shape& shape, double step, double half_chord)
    : SampledOutline(subdivided(shape, step), half_chord) {}

SampledOutline::SampledOutline(Polygon rings, double half_chord)
    : index_(Shape{{std::move(rings)}}), half_chord_(half_chord), arcs_{0} {
  arcs_.reserve(size() + 1);
  for (SegmentId id = 0; id < size(); ++id) {
    arcs_.push_back(arcs_.back() + norm(index_.segments()[id].along));
    if (next(id) <= id) {
      rings_.push_back({next(id), id + 1});
    }
  }
  normals_.reserve(size());
  for (const Run ring : rings_) {
    // A longer chord would reach round a small ring, and point the other way.
    const double reach = std::min(half_chord, length(ring) / 8);
    // Each end of the chord walks on from where it was, however many samples the chord spans.
    Place behind = walked({ring.first, -reach});
    Place ahead = walked({ring.first, reach});
    for (SegmentId id = ring.first; id < ring.end; ++id) {
      const Point chord = point_at(ahead) - point_at(behind);
      behind = walked({behind.sample, behind.arc + length(id)});
      ahead = walked({ahead.sample, ahead.arc + length(id)});
      normals_.push_back(chord == Point{} ? normal_of(index_.segments()[id])
                                          : -perpendicular(chord) / norm(chord));
    }
  }
}

SampledOutline::Place SampledOutline::walked(Place place) const {
  while (place.arc < 0) {
    place.sample = previous(place.sample);
    place.arc += length(place.sample);
  }
  while (place.arc > length(place.sample)) {
    place.arc -= length(place.sample);
    place.sample = next(place.sample);
  }
  return place;
}

Point SampledOutline::point_at(Place place) const {
  const Segment& segment = index_.segments()[place.sample];
  return segment.start + (place.arc > 0 ? place.arc / length(place.sample) : 0) * segment.along;
}

Path SampledOutline::path_of(Run ring) const {
  Path path;
  for (SegmentId id = ring.first; id < ring.end; ++id) {
    path.push_back(point(id));
  }
  return path;
}

}  // namespace contourmatch::detail
