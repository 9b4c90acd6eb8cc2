#include "contour/samples.hpp"

namespace contourmatch::detail {

std::vector<Sample> sample_evenly(const OutlineIndex& outline, std::size_t count) {
  if (outline.length() == 0) {
    return sample_vertices(outline, count);
  }
  const std::span<const Segment> segments = outline.segments();
  const double steps_per_length = static_cast<double>(count) / outline.length();
  // Each segment first marks the sample at which it begins, so that neither loop has a branch that
  // depends on the lengths.
  struct Start {
    SegmentId segment = 0;
    SegmentId path = 0;
    double at = 0;  ///< In steps, from the first sample.
    double steps = 0;
  };
  std::vector<Start> starts(count + 1);
  double at = -0.5;
  SegmentId path = 0;
  for (SegmentId id = 0; id < segments.size(); ++id) {
    path = segments[id].previous + 1 == id ? path : id;
    const double steps = norm(segments[id].along) * steps_per_length;
    const auto first = static_cast<std::size_t>(static_cast<std::int64_t>(at + 1));
    starts[steps > 0 ? std::min(first, count) : count] = {id, path, at, steps};
    at += steps;
  }
  std::vector<Sample> samples(count);
  std::size_t latest = 0;
  for (std::size_t i = 0; i < count; ++i) {
    latest = starts[i].steps > 0 ? i : latest;
    const Start& start = starts[latest];
    const Segment& segment = segments[start.segment];
    const double share = std::min((static_cast<double>(i) - start.at) / start.steps, 1.0);
    samples[i] = {segment.start + share * segment.along, {}, start.segment, start.path};
  }
  return samples;
}

std::vector<Sample> sample_with_normals(const OutlineIndex& outline, std::size_t count) {
  std::vector<Sample> samples = sample_evenly(outline, count);
  // However dense the samples, a chord spans about a hundredth of a compact shape's radius.
  constexpr std::size_t samples_per_reach = 1500;
  const std::size_t reach = 1 + count / samples_per_reach;
  const double shortest =
      outline.length() * static_cast<double>(reach) / static_cast<double>(count) / 2;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const bool is_inner = i >= reach && i + reach < samples.size() &&
                          samples[i - reach].path == samples[i + reach].path;
    const Point chord = is_inner ? samples[i + reach].point - samples[i - reach].point : Point{};
    // Round a hairpin the chord is short, and says nothing.
    samples[i].normal = squared_norm(chord) > shortest * shortest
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
