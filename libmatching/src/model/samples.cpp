#include "model/samples.hpp"

namespace contourmatch::detail {
namespace {

/// Replaces each normal by that of the chord between the sample's neighbours, which noise and pixel
/// steps disturb far less than they do one short edge.
void steady_normals(std::vector<Sample>& samples, double step) {
  for (std::size_t i = 1; i + 1 < samples.size(); ++i) {
    const Point chord = samples[i + 1].point - samples[i - 1].point;
    const bool is_hairpin = squared_norm(chord) < step * step;
    if (samples[i - 1].path == samples[i + 1].path && !is_hairpin) {
      samples[i].normal = (-1 / norm(chord)) * perpendicular(chord);
    }
  }
}

}  // namespace

std::vector<Sample> sample_evenly(const OutlineIndex& outline, std::size_t count) {
  if (outline.length() == 0) {
    return sample_vertices(outline, count);
  }
  const std::span<const Segment> segments = outline.segments();
  const double step = outline.length() / static_cast<double>(count);
  std::vector<Sample> samples;
  samples.reserve(count);
  double ahead = step / 2;  // From the start of the segment to the next sample.
  SegmentId path = 0;
  for (SegmentId id = 0; id < segments.size(); ++id) {
    const Segment& segment = segments[id];
    path = segment.previous + 1 == id ? path : id;
    const double length = norm(segment.along);
    if (ahead < length) {
      const Point direction = (1 / length) * segment.along;
      for (; ahead < length && samples.size() < count; ahead += step) {
        samples.push_back({segment.start + ahead * direction, -perpendicular(direction), id, path});
      }
    }
    ahead -= length;
  }
  steady_normals(samples, step);
  return samples;
}

std::vector<Sample> sample_vertices(const OutlineIndex& outline, std::size_t count) {
  const std::span<const Segment> segments = outline.segments();
  std::vector<Sample> samples;
  samples.reserve(segments.size() + 1);
  for (SegmentId id = 0; id < segments.size(); ++id) {
    const Segment& segment = segments[id];
    samples.push_back({segment.start, {}, id, id});
    if (ends_chain(segment, id)) {
      samples.push_back({segment.start + segment.along, {}, id, id});
    }
  }
  if (samples.size() > count) {
    for (std::size_t i = 0; i < count; ++i) {
      samples[i] = samples[i * samples.size() / count];
    }
    samples.resize(count);
  }
  return samples;
}

}  // namespace contourmatch::detail
