#include "model/samples.hpp"

namespace contourmatch::detail {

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
    for (; ahead < length && samples.size() < count; ahead += step) {
      samples.push_back({segment.start + (ahead / length) * segment.along, {}, id, path});
    }
    ahead -= length;
  }
  return samples;
}

std::vector<Sample> sample_with_normals(const OutlineIndex& outline, std::size_t count) {
  std::vector<Sample> samples = sample_evenly(outline, count);
  const double step = outline.length() / static_cast<double>(count);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const bool is_inner =
        i > 0 && i + 1 < samples.size() && samples[i - 1].path == samples[i + 1].path;
    const Point chord = is_inner ? samples[i + 1].point - samples[i - 1].point : Point{};
    // Round a hairpin the chord is short, and says nothing.
    samples[i].normal = squared_norm(chord) > step * step
                            ? (-1 / norm(chord)) * perpendicular(chord)
                            : normal_of(outline.segments()[samples[i].segment]);
  }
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
