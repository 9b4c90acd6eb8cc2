#include "verify/tone_histogram.hpp"

#include <algorithm>

namespace contourmatch::detail {
namespace {

constexpr int samples_a_side = 32;
/// In 8-bit levels. With the smoothing, a bin is about as wide as a copy's pixel is uncertain.
constexpr int tone_bin = 16;
constexpr int chroma_bin = 8;
constexpr int bins = 16;
/// The share that is spread evenly, as a thousand samples say nothing of rarer colours.
constexpr double unseen_share = 0.05;

int tone_index(double intensity) {
  return std::clamp(static_cast<int>(intensity) / tone_bin, 0, bins - 1);
}

int colour_index(double intensity, Point chroma) {
  const auto index = [](double value) {
    return std::clamp(static_cast<int>(value / chroma_bin + (bins + 1) / 2.0), 0, bins - 1);
  };
  return (tone_index(intensity) * bins + index(chroma.x)) * bins + index(chroma.y);
}

/// Smooths counts along each axis, and makes them a density over bins of this volume.
void normalise(std::vector<float>& counts, double volume) {
  const auto size = static_cast<int>(counts.size());
  for (int stride = 1; stride < size; stride *= bins) {
    const std::vector<float> before = counts;
    for (int i = 0; i < size; ++i) {
      const int place = i / stride % bins;
      counts[i] = (2 * before[i] + before[place > 0 ? i - stride : i] +
                   before[place < bins - 1 ? i + stride : i]) /
                  4;
    }
  }
  for (float& count : counts) {
    count = static_cast<float>(
        (count / (samples_a_side * samples_a_side) * (1 - unseen_share) + unseen_share / size) /
        volume);
  }
}

}  // namespace

ToneHistogram::ToneHistogram(const Picture::Data& picture, const std::optional<ColourAxis>& axis)
    : of_intensity_(bins), of_colour_(picture.has_colour() ? bins * bins * bins : 0) {
  for (const auto& [intensity, chroma] : picture.sample_tones(axis, samples_a_side)) {
    ++of_intensity_[tone_index(intensity)];
    if (!of_colour_.empty()) {
      ++of_colour_[colour_index(intensity, chroma)];
    }
  }
  normalise(of_intensity_, tone_bin);
  normalise(of_colour_, tone_bin * chroma_bin * chroma_bin);
}

double ToneHistogram::density(double intensity) const {
  return of_intensity_[tone_index(intensity)];
}

double ToneHistogram::density(double intensity, Point chroma) const {
  return of_colour_[colour_index(intensity, chroma)];
}

}  // namespace contourmatch::detail
