#include "cosegmentation.hpp"

#include <algorithm>
#include <complex>
#include <limits>
#include <numeric>

#include "shape/rings.hpp"
#include "shape/traversal.hpp"

namespace contourmatch::detail {
namespace {

/// Enough to tell a key from its shadow, and few enough for 1,600 pairs.
constexpr std::size_t landmark_count = 96;
using Landmarks = std::array<std::complex<float>, landmark_count>;

/// Points at equal steps along the ring, turning one way, centred, at an RMS radius of 1.
Landmarks landmarks_of(const Path& ring) {
  // Every vertex would count a pixel's stairs, and any roughness, as length.
  const std::size_t stride = ring.size() / landmark_count + 1;
  Path coarse;
  for (std::size_t i = 0; i < ring.size(); i += stride) {
    coarse.push_back(ring[i] - ring[0]);
  }
  if (signed_area(coarse) < 0) {
    std::ranges::reverse(coarse);
  }
  const double step = Shape::from_ring(coarse).perimeter() / landmark_count;
  Landmarks points{};
  std::size_t count = 0;
  double ahead = step / 2;
  for_each_edge(coarse, true, [&](Point from, Point to) {
    const double length = norm(to - from);
    for (; ahead < length && count < landmark_count; ahead += step) {
      const Point point = (from + ahead / length * (to - from)) / step;
      points[count++] = {static_cast<float>(point.x), static_cast<float>(point.y)};
    }
    ahead -= length;
  });
  const auto centre = std::reduce(points.begin(), points.end()) / float{landmark_count};
  float squares = std::numeric_limits<float>::min();
  for (auto& point : points) {
    squares += std::norm(point -= centre);
  }
  for (auto& point : points) {
    point /= std::sqrt(squares / landmark_count);
  }
  return points;
}

Landmarks mirrored(Landmarks points) {
  std::ranges::reverse(points);
  std::ranges::transform(points, points.begin(), [](auto point) { return std::conj(point); });
  return points;
}

/// The full Procrustes distance (Kendall, 1984) at the best start along the ring, from 0 to 1.
double procrustes_distance(const Landmarks& a, const Landmarks& b) {
  float most = 0;
  for (std::size_t shift = 0; shift < landmark_count; ++shift) {
    float along = 0;
    float across = 0;
    for (std::size_t i = 0, j = shift; i < landmark_count; ++i, j = j + 1 < b.size() ? j + 1 : 0) {
      along += a[i].real() * b[j].real() + a[i].imag() * b[j].imag();
      across += a[i].real() * b[j].imag() - a[i].imag() * b[j].real();
    }
    most = std::max(most, along * along + across * across);
  }
  return std::sqrt(std::max(1.0 - most / (landmark_count * landmark_count), 0.0));
}

/// The logarithm of the distance. Two views of one part differ by the floor anyway.
double unlikeness(const Landmarks& a, const Landmarks& b, bool mirror) {
  constexpr double floor = 0.03;
  const double distance = procrustes_distance(a, b);
  return std::log(floor +
                  (mirror ? std::min(distance, procrustes_distance(mirrored(a), b)) : distance));
}

Landmarks landmarks_of(const Extraction& extraction) {
  return landmarks_of(extraction.shape.polygons.front().rings.front());
}

/// An outline that a picture may give.
struct Choice {
  Landmarks landmarks;
  std::optional<Alternative> alternative;  ///< None for the one that it gave by itself.

  double lag() const { return alternative ? alternative->lag : 0; }
};

std::vector<Choice> choices_of(const Segmented& picture) {
  constexpr std::size_t most_alternatives = 40;
  std::vector<Choice> choices{{landmarks_of(picture.extraction)}};
  if (picture.extractor != nullptr && picture.extraction.is_doubtful) {
    for (const Alternative& alternative : picture.extractor->alternatives(most_alternatives)) {
      choices.push_back({landmarks_of(alternative.ring), alternative});
    }
  }
  return choices;
}

}  // namespace

void cosegment(const std::array<Segmented, 2>& pictures, bool mirror) {
  // Any two small blobs are alike, so a proposal pays for its lag: half of the contrast must be
  // made up for by about 0.7 of the distance.
  constexpr double lag_weight = 0.5;
  const double least_gain = std::log(1.25);
  if (!pictures[0].extraction.is_doubtful && !pictures[1].extraction.is_doubtful) {
    return;
  }
  const std::array choices{choices_of(pictures[0]), choices_of(pictures[1])};
  const double wanted =
      unlikeness(choices[0][0].landmarks, choices[1][0].landmarks, mirror) - least_gain;
  double least = wanted;
  std::array best{choices[0].data(), choices[1].data()};
  for (const Choice& a : choices[0]) {
    for (const Choice& b : choices[1]) {
      const double cost =
          unlikeness(a.landmarks, b.landmarks, mirror) + lag_weight * (a.lag() + b.lag());
      if (cost < least) {
        least = cost;
        best = {&a, &b};
      }
    }
  }

  // A proposal is only a prior. What the cut makes of it must keep the promise.
  std::array outlines{pictures[0].extraction, pictures[1].extraction};
  for (std::size_t side = 0; side < 2; ++side) {
    if (best[side]->alternative) {
      outlines[side] = pictures[side].extractor->extract_like(*best[side]->alternative);
    }
  }
  if (outlines[0].shape.empty() || outlines[1].shape.empty() ||
      unlikeness(landmarks_of(outlines[0]), landmarks_of(outlines[1]), mirror) > wanted) {
    return;
  }
  for (std::size_t side = 0; side < 2; ++side) {
    if (best[side]->alternative) {
      outlines[side].doubts.emplace_back(
          "outline-from-pair",
          "its likeliest outline was in doubt, so another was taken, which fits that of the other "
          "picture; see it with `overlay`, or say where the part is with `box`");
      pictures[side].extraction = std::move(outlines[side]);
    }
  }
}

}  // namespace contourmatch::detail
